//! The list of changes that an export format required, for showing to the user.

use std::fmt::{Display, Write};
use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::{ExportError, Written};
use crate::sheet::{Address, Sheet};

/// How many cells of a column get a line each for the same change. The rest share one.
const OWN_LINES: usize = 10;
/// How many runs of cells that shared line names, before it only counts them.
const NAMED_RUNS: usize = 30;

const NO_COLUMN: usize = usize::MAX;

pub struct Changes<'a> {
    sheet: &'a Sheet,
    /// Incomplete until [`Self::finish`].
    pub lines: Vec<String>,
    /// By column and change.
    repeats: HashMap<usize, HashMap<String, Repeats>>,
    what: String,
}

#[derive(Default)]
struct Repeats {
    count: usize,
    runs: Vec<RangeInclusive<usize>>,
    unnamed: usize,
}

impl<'a> Changes<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            lines: Vec::new(),
            repeats: HashMap::default(),
            what: String::new(),
        }
    }

    pub fn cell(&mut self, cell: Address, what: impl Display) {
        self.what.clear();
        let _ = write!(self.what, "{what}");
        let of_column = self.repeats.entry(cell.column).or_default();
        let repeats = match of_column.get_mut(&self.what) {
            Some(repeats) => repeats,
            None => of_column.entry(self.what.clone()).or_default(),
        };
        repeats.count += 1;
        if repeats.count <= OWN_LINES {
            self.lines
                .push(line(self.sheet, name(cell), cell.column, &self.what));
        } else if let Some(run) = (repeats.runs.last_mut()).filter(|it| it.end() + 1 == cell.row) {
            *run = *run.start()..=cell.row;
        } else if repeats.runs.len() < NAMED_RUNS {
            repeats.runs.push(cell.row..=cell.row);
        } else {
            repeats.unnamed += 1;
        }
    }

    pub fn column(&mut self, column: usize, what: impl Display) {
        let row = self.sheet.header_row().unwrap_or(0);
        self.cell(Address::new(row, column), what);
    }

    /// For what concerns a record but none of its cells.
    pub fn row(&mut self, row: usize, what: impl Display) {
        self.cell(Address::new(row, NO_COLUMN), what);
    }

    /// Reports an omitted column, unless it is empty in these rows.
    pub fn left_out(&mut self, column: usize, rows: &[usize], why: &str) {
        if has_values(self.sheet, column, rows) {
            self.column(column, format_args!("left out, as {why}"));
        }
    }

    pub fn finish(mut self) -> Vec<String> {
        let mut shared = Vec::new();
        for (&column, of_column) in &self.repeats {
            for (what, repeats) in of_column.iter().filter(|(_, it)| !it.runs.is_empty()) {
                let cell = |row: &usize| name(Address::new(*row, column));
                let runs = repeats
                    .runs
                    .iter()
                    .map(|run| match run.start() == run.end() {
                        true => cell(run.start()),
                        false => format!("{}:{}", cell(run.start()), cell(run.end())),
                    });
                let mut cells = runs.collect::<Vec<_>>().join(", ");
                if repeats.unnamed > 0 {
                    cells += &format!(" and {} more", repeats.unnamed);
                }
                shared.push((column, line(self.sheet, cells, column, what)));
            }
        }
        shared.sort();
        self.lines.extend(shared.into_iter().map(|(_, line)| line));
        self.lines
    }

    pub fn written(self, files: usize) -> Written {
        let changes = self.finish();
        Written { files, changes }
    }

    /// For a list of causes: refuses the export if it has any.
    pub fn refuse(self) -> Result<(), ExportError> {
        match self.lines.is_empty() {
            true => Ok(()),
            false => Err(ExportError::Refused(self.finish())),
        }
    }
}

fn name(cell: Address) -> String {
    match cell.column {
        NO_COLUMN => (cell.row + 1).to_string(),
        _ => cell.to_string(),
    }
}

fn line(sheet: &Sheet, cells: impl Display, column: usize, what: &str) -> String {
    if column == NO_COLUMN {
        return format!("Row {cells}: {what}");
    }
    let header = sheet.header(column).trim().replace(char::is_control, " ");
    format!("{}: {what}", format!("{cells} {header}").trim_end())
}

pub fn has_values(sheet: &Sheet, column: usize, rows: &[usize]) -> bool {
    rows.iter()
        .any(|&row| !sheet.cell(row, column).trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_to_many_cells_takes_few_lines_and_names_them_all() {
        let sheet = Sheet::from_rows([["Title", "Date"]]);
        let mut changes = Changes::new(&sheet);
        for row in (1..500).chain([700]) {
            changes.cell(Address::new(row, 1), "trimmed");
        }
        let lines = changes.finish();
        assert_eq!(lines[0], "B2 Date: trimmed");
        assert_eq!(lines[OWN_LINES..], ["B12:B500, B701 Date: trimmed"]);
    }
}
