//! Where a reader's rows go: into a sheet, into a short preview, or to be verified after a save.

use std::time::{Duration, Instant};

use super::error::ReadErrorKind;
use super::header;
use crate::file::options::ReadOptions;
use crate::sheet::{Address, Cells, MAX_COLUMNS, MAX_ROWS, Sheet, column_letters};

/// The most text that is read from one file, or inflated from one part of a workbook.
pub const MAX_BYTES: u64 = 2 << 30;
pub const TOO_MUCH_TEXT: ReadErrorKind = ReadErrorKind::TooBig("2 GB of text");
pub const TOO_MANY_ROWS: ReadErrorKind = ReadErrorKind::TooBig("1,048,576 rows");
pub const TOO_MANY_COLUMNS: ReadErrorKind = ReadErrorKind::TooBig("16,384 columns");

const FIRST_ROWS: usize = 200;
/// Enough for a check to start on, long before the first interval is over.
const EARLY_ROWS: usize = 5000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

pub struct ReadRow {
    pub index: usize,
    pub cells: Cells,
    /// How many cells the file gives it, counting empty ones at the end.
    pub width: usize,
    /// How much of the file has been read.
    pub fraction: f32,
}

/// Takes rows in ascending order. Readers leave out blank ones.
pub trait RowSink {
    fn push(&mut self, row: ReadRow) -> Result<(), ReadErrorKind>;

    fn has_enough(&self) -> bool {
        false
    }

    /// Forgets the rows so far, as the reader starts again.
    fn restart(&mut self) {}

    /// Reports something that the user should know about the worksheet, in one sentence.
    fn warn(&mut self, _sentence: String) {}

    /// Reports that a row, whose cells the reader leaves out, holds a table's totals.
    fn mark_totals_row(&mut self, _row: usize) {}
}

pub struct Loader<'a> {
    sheet: Sheet,
    /// As in [`ReadOptions`].
    header_row: Option<usize>,
    has_second_header: bool,
    warnings: Vec<String>,
    totals: Vec<usize>,
    /// For a text file, the index and width of each row read before the header row is chosen.
    widths: Option<Vec<(usize, usize)>>,
    /// How many cells a text file's rows should have.
    table_width: Option<usize>,
    bytes: u64,
    /// When progress was last reported. `None` until the header row is chosen.
    reported: Option<Instant>,
    progress: &'a mut dyn FnMut(&Sheet, f32),
}

impl<'a> Loader<'a> {
    pub fn new(
        name: &str,
        options: &ReadOptions,
        progress: &'a mut dyn FnMut(&Sheet, f32),
    ) -> Self {
        Self {
            sheet: Sheet::new(name),
            header_row: options.header_row,
            has_second_header: options.has_second_header,
            warnings: Vec::new(),
            totals: Vec::new(),
            widths: None,
            table_width: None,
            bytes: 0,
            reported: None,
            progress,
        }
    }

    /// In a text file, unlike a workbook, the header row says how many cells a row has.
    pub fn for_text(self) -> Self {
        let widths = Some(Vec::new());
        Self { widths, ..self }
    }

    /// Returns the sheet, and any warnings about its shape.
    pub fn finish(mut self) -> Result<(Sheet, Vec<String>), ReadErrorKind> {
        let rows = self.sheet.row_count();
        if let Some(wanted) = self.header_row.filter(|&wanted| wanted > rows.max(1)) {
            return Err(ReadErrorKind::NoHeaderRow { wanted, rows });
        }
        if self.reported.is_none() {
            self.report(1.0);
        }
        self.sheet.set_totals(&self.totals);
        Ok((self.sheet, self.warnings))
    }

    fn report(&mut self, fraction: f32) {
        if self.reported.is_none() {
            let (row, has_second_header) = match self.header_row {
                Some(number) => (number.checked_sub(1), self.has_second_header),
                None => {
                    let guess = header::detect(&self.sheet);
                    self.warnings.extend(guess.warning);
                    (guess.row, guess.has_second_header)
                }
            };
            self.sheet.set_header_row(row);
            if has_second_header {
                self.sheet.mark_second_header();
            }
            self.table_width = self.decide_width();
            self.mark_overflow();
        }
        (self.progress)(&self.sheet, fraction.min(1.0));
        self.reported = Some(Instant::now());
    }

    /// The header's width, unless the records all agree on a greater one.
    fn decide_width(&mut self) -> Option<usize> {
        let header = self.sheet.header_row()?;
        let mut rows = self.widths.as_ref()?.iter();
        let &(_, named) = rows.find(|(row, _)| *row == header)?;
        let records = rows.as_slice();
        let agreed = match records {
            [(_, first), _, _, ..] if records.iter().all(|(_, width)| width == first) => *first,
            _ => named,
        };
        let has_text = |column| {
            records
                .iter()
                .any(|&(row, _)| !self.sheet.cell(row, column).trim().is_empty())
        };
        if let Some(column) = (named..agreed).find(|&column| has_text(column)) {
            self.warnings.push(format!(
                "The records have more cells than the header, so column {} has no name; check that the values stand under the right headers.",
                column_letters(column)
            ));
            return Some(agreed);
        }
        Some(named)
    }

    fn mark_overflow(&mut self) {
        if let Some(width) = self.table_width {
            self.sheet.set_overflow(width);
        }
    }
}

impl RowSink for Loader<'_> {
    fn push(&mut self, row: ReadRow) -> Result<(), ReadErrorKind> {
        if row.index >= MAX_ROWS {
            return Err(TOO_MANY_ROWS);
        }
        if row.width > MAX_COLUMNS {
            return Err(TOO_MANY_COLUMNS);
        }
        // A small workbook can repeat one long string, or one far column, in every row.
        self.bytes += (row.cells.text_length() + 4 * row.cells.width()) as u64;
        if self.bytes > MAX_BYTES {
            return Err(TOO_MUCH_TEXT);
        }
        while self.sheet.row_count() < row.index {
            self.sheet.push_row(Cells::default());
        }
        self.sheet.widen(row.width);
        self.sheet.push_row(row.cells);
        self.mark_overflow();
        if let Some(widths) = self.widths.as_mut().filter(|_| self.reported.is_none()) {
            widths.push((row.index, row.width));
        }
        let is_due = match self.reported {
            None => self.sheet.row_count() >= FIRST_ROWS.max(self.header_row.unwrap_or(0) + 1),
            Some(_) if row.index == EARLY_ROWS => true,
            Some(last) => row.index.is_multiple_of(64) && last.elapsed() >= PROGRESS_INTERVAL,
        };
        if is_due {
            self.report(row.fraction);
        }
        Ok(())
    }

    fn warn(&mut self, sentence: String) {
        self.warnings.push(sentence);
    }

    fn mark_totals_row(&mut self, row: usize) {
        self.totals.push(row);
    }

    fn restart(&mut self) {
        self.sheet = Sheet::new(self.sheet.name());
        (self.reported, self.bytes, self.table_width) = (None, 0, None);
        self.warnings.clear();
        self.widths.iter_mut().for_each(Vec::clear);
    }
}

/// The first rows that hold something.
#[derive(Default)]
pub struct Preview(pub Sheet);

impl RowSink for Preview {
    fn push(&mut self, row: ReadRow) -> Result<(), ReadErrorKind> {
        self.0.push_row(row.cells);
        Ok(())
    }

    fn has_enough(&self) -> bool {
        self.0.row_count() >= 30
    }
}

/// Fails at the first cell that differs from a sheet.
pub struct Verifier<'a> {
    sheet: &'a Sheet,
    ends: Vec<usize>,
    next: usize,
}

impl<'a> Verifier<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            ends: sheet.ends_by_width(),
            next: 0,
        }
    }

    pub fn finish(mut self) -> Result<(), ReadErrorKind> {
        self.expect_blank_until(self.sheet.row_count())
    }

    fn expect_blank_until(&mut self, end: usize) -> Result<(), ReadErrorKind> {
        let rows = self.sheet.rows();
        (self.next..end)
            .filter(|&row| rows.get(row).is_some_and(|row| row.cells.width() > 0))
            .try_for_each(|row| self.expect(row, &Cells::default()))
    }

    fn expect(&self, row: usize, cells: &Cells) -> Result<(), ReadErrorKind> {
        let own = self.sheet.rows().get(row);
        let width = cells
            .width()
            .max(own.map_or(0, |own| own.cells.end(&self.ends)));
        match (0..width).find(|&column| cells.get(column) != self.sheet.cell(row, column)) {
            Some(column) => Err(ReadErrorKind::damaged(format!(
                "{} reads back differently",
                Address::new(row, column)
            ))),
            None => Ok(()),
        }
    }
}

impl RowSink for Verifier<'_> {
    fn push(&mut self, row: ReadRow) -> Result<(), ReadErrorKind> {
        self.expect_blank_until(row.index)?;
        self.next = row.index + 1;
        self.expect(row.index, &row.cells)
    }
}
