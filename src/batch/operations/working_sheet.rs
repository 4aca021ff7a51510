//! The sheet with the changes so far, and the helpers that operations change it through.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::batch::columns;
use crate::batch::context::Context;
use crate::profile::Mapping;
use crate::sheet::{ColumnId, Edit, RowId, Sheet};
use crate::value::list;

/// For list operations on a column that the profile does not know to repeat.
const DEFAULT_SEPARATOR: &str = "; ";
const ROWS_PER_BATCH: usize = 512;

/// A change to a cell that an operation was not sure of.
pub struct Guess {
    pub before: String,
    pub after: String,
    /// If not, the cell has only the changes that were sure.
    pub is_made: bool,
}

pub struct WorkingSheet {
    pub context: Context,
    pub edit: Edit,
    pub mapping: Mapping,
    /// The records that the current step applies to.
    pub rows: Vec<usize>,
    pub remarks: Vec<String>,
    /// The formulas and read-only cells that a step would have changed.
    pub protected: HashSet<(usize, usize)>,
    /// Whether someone will see the changes before they are kept.
    pub is_previewed: bool,
    /// By id, since later steps may move rows and columns.
    pub guesses: HashMap<(RowId, ColumnId), Guess>,
}

impl WorkingSheet {
    /// Call this after adding, removing or renaming columns.
    pub fn remap_columns(&mut self) {
        self.mapping = self.context.setup.mapping(self.edit.sheet());
    }

    /// A snapshot of the sheet with the changes so far.
    pub fn sheet(&self) -> Sheet {
        self.edit.sheet().clone()
    }

    pub fn columns(&self, name: &str) -> Result<Vec<usize>, String> {
        columns::find(self.edit.sheet(), &self.mapping, name)
    }

    /// Like [`Self::columns`], but fails if the name matches several columns.
    pub fn column(&self, name: &str) -> Result<usize, String> {
        match self.columns(name)?[..] {
            [column] => Ok(column),
            _ => Err(format!(
                "\"{name}\" is several columns; name one, such as \"{name}#1\"."
            )),
        }
    }

    /// The separator to use when adding a value to this column.
    pub fn separator(&self, column: usize) -> String {
        self.mapping
            .separator(column)
            .unwrap_or(DEFAULT_SEPARATOR)
            .to_owned()
    }

    /// Adds the remark "`what`: `count`.", unless the count is 0.
    pub fn note_count(&mut self, what: &str, count: usize) {
        if count > 0 {
            self.remarks.push(format!("{what}: {count}."));
        }
    }

    /// Sets a cell, unless it is a formula or read-only.
    pub fn set(&mut self, row: usize, column: usize, text: &str) {
        let sheet = self.edit.sheet();
        let is_read_only = || {
            self.mapping
                .field(column)
                .is_some_and(|field| field.read_only)
        };
        if sheet.cell(row, column) != text
            && (self.context.is_formula(sheet, row, column) || is_read_only())
        {
            self.protected.insert((row, column));
        } else {
            self.edit.set(row, column, text);
        }
    }

    /// Sets the column in each of the step's rows to `value(row)`. `None` leaves the cell
    /// unchanged.
    pub fn fill(&mut self, column: usize, mut value: impl FnMut(usize) -> Option<String>) {
        let progress = self.context.progress.clone();
        for row in progress.over(self.rows.clone().into_iter()) {
            if let Some(text) = value(row) {
                self.set(row, column, &text);
            }
        }
    }

    /// Calls `change` with each cell of the field, and with the separator if the field repeats.
    pub fn change_cells(
        &mut self,
        field: &str,
        mut change: impl FnMut(&str, Option<&str>) -> Option<String>,
    ) -> Result<(), String> {
        let sheet = self.sheet();
        for column in self.columns(field)? {
            let separator = self.mapping.separator(column).map(str::to_owned);
            self.fill(column, |row| {
                change(sheet.cell(row, column), separator.as_deref())
            });
        }
        Ok(())
    }

    /// Changes each value in a cell separately, keeping the separators and spaces between them.
    pub fn change_values(
        &mut self,
        field: &str,
        mut change: impl FnMut(&str) -> Option<String>,
    ) -> Result<(), String> {
        self.change_cells(field, |cell, separator| {
            Some(with_values_changed(cell, separator, &mut change))
        })
    }

    /// Like [`Self::change_values`], where `change` also says whether it guessed. Guesses are recorded
    /// whether or not they are made.
    pub fn guess_values(
        &mut self,
        field: &str,
        makes_guesses: bool,
        change: impl Fn(&str) -> Option<(String, bool)> + Sync,
    ) -> Result<(), String> {
        let (sheet, rows, progress) = (
            self.sheet(),
            self.rows.clone(),
            self.context.progress.clone(),
        );
        for column in self.columns(field)? {
            let separator = self.mapping.separator(column).map(str::to_owned);
            // The new text, and the text with the guesses if there are any.
            let changed = |&row: &usize| {
                let (cell, separator, mut is_guess) =
                    (sheet.cell(row, column), separator.as_deref(), false);
                let all = with_values_changed(cell, separator, |value| {
                    change(value)
                        .inspect(|(new, guessed)| is_guess |= *guessed && new != value)
                        .map(|(new, _)| new)
                });
                let sure = |value: &str| {
                    change(value)
                        .filter(|(_, guessed)| !guessed)
                        .map(|(new, _)| new)
                };
                match is_guess {
                    false => (all, None),
                    true if makes_guesses => (all.clone(), Some(all)),
                    true => (with_values_changed(cell, separator, sure), Some(all)),
                }
            };
            for rows in progress.over(rows.chunks(ROWS_PER_BATCH)) {
                let texts: Vec<_> = rows.par_iter().map(changed).collect();
                for (&row, (text, guessed)) in rows.iter().zip(texts) {
                    self.set(row, column, &text);
                    if let Some(after) =
                        guessed.filter(|_| !self.protected.contains(&(row, column)))
                    {
                        let before = sheet.cell(row, column).to_owned();
                        let id = (sheet.rows()[row].id, sheet.columns()[column]);
                        self.guesses.insert(
                            id,
                            Guess {
                                before,
                                after,
                                is_made: makes_guesses,
                            },
                        );
                    }
                }
            }
        }
        Ok(())
    }

    /// Changes a cell's list of values. A cell whose list stays the same is not rewritten.
    pub fn change_lists(
        &mut self,
        field: &str,
        change: impl Fn(&mut Vec<String>),
    ) -> Result<(), String> {
        self.change_cells(field, |cell, separator| {
            let separator = separator.unwrap_or(DEFAULT_SEPARATOR);
            let before = || list::items(cell, separator).map(|(_, value)| value);
            let mut values: Vec<String> = before().map(str::to_owned).collect();
            change(&mut values);
            (!before().eq(&values)).then(|| values.join(separator))
        })
    }
}

fn with_values_changed(
    cell: &str,
    separator: Option<&str>,
    mut change: impl FnMut(&str) -> Option<String>,
) -> String {
    let (mut changed, mut end) = (String::new(), 0);
    for (span, value) in list::items(cell, separator.unwrap_or("")) {
        changed.extend([
            &cell[end..span.start],
            change(value).as_deref().unwrap_or(value),
        ]);
        end = span.end;
    }
    changed + &cell[end..]
}
