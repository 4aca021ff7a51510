//! A copy of some records, laid out column by column.
//!
//! Every check goes down columns. In the sheet, a column's cells lie a row apart in memory, and each
//! check would wait for the processor to fetch them one by one.

use std::ops::Range;

use crate::sheet::{Cells, Sheet};

/// Rows are read a block at a time, so that they are still in the processor's cache for the next column.
const BLOCK_ROWS: usize = 64;
/// Columns beyond these are not proofread, which bounds the checks that compare columns.
const MAX_COLUMNS: usize = 512;
const MAX_RESERVED: usize = 1 << 20;

pub struct Transposed {
    /// The sheet's row for each record. Blank rows are left out.
    pub rows: Vec<usize>,
    /// False for one part of a large sheet.
    pub is_whole: bool,
    columns: Vec<Runs>,
}

/// One column, with the text of equal neighbours stored once.
#[derive(Default)]
struct Runs {
    text: String,
    /// Each run's first record, and its start in `text`. The records above the first are empty.
    starts: Vec<(usize, usize)>,
}

impl Transposed {
    pub fn whole(sheet: &Sheet) -> Self {
        Self::new(sheet, sheet.sortable())
    }

    pub fn new(sheet: &Sheet, range: Range<usize>) -> Self {
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        let (ends, cells) = (sheet.ends_by_width(), |row: usize| &sheet.rows()[row].cells);
        let mut block: Vec<&Cells> = Vec::new();
        for start in range.clone().step_by(BLOCK_ROWS) {
            let (all, first) = (start..range.end.min(start + BLOCK_ROWS), rows.len());
            all.clone().for_each(|row| cells(row).preload());
            rows.extend(all.filter(|&row| !sheet.is_blank(row)));
            block.clear();
            block.extend(rows[first..].iter().map(|&row| cells(row)));
            let width = block.iter().map(|cells| cells.end(&ends)).max();
            let width = width.unwrap_or(0).clamp(columns.len(), MAX_COLUMNS);
            columns.resize_with(width, Runs::default);
            let shares = Vec::from_iter(block.windows(2).map(|two| two[1].shares_with(two[0])));
            for (runs, id) in columns.iter_mut().zip(sheet.columns()) {
                let slot = id.0 as usize;
                for (n, cells) in block.iter().enumerate() {
                    if n == 0 || !shares[n - 1](slot) {
                        runs.add(first + n, cells.get(slot));
                    }
                }
                if first == 0 {
                    runs.expect(range.len() / BLOCK_ROWS);
                }
            }
        }
        Self {
            rows,
            is_whole: range == sheet.sortable(),
            columns,
        }
    }

    /// The columns from here on are empty, or too many.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn text(&self, column: usize) -> &str {
        &self.columns[column].text
    }

    /// Each text of the column in turn, with the neighbouring records that have it.
    pub fn runs(&self, column: usize) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> {
        let Runs { text, starts } = &self.columns[column];
        starts.iter().enumerate().map(|(run, &(first, start))| {
            let last = (self.rows.len(), text.len());
            let (next, end) = starts.get(run + 1).copied().unwrap_or(last);
            (first..next, &text[start..end])
        })
    }
}

impl Runs {
    /// Makes room for more blocks like the first, which spares copying the text as it grows.
    fn expect(&mut self, blocks: usize) {
        if self.starts.len() > 1 {
            let bytes = self.text.len() * (blocks + blocks / 8);
            self.text.reserve(bytes.min(MAX_RESERVED));
            self.starts.reserve(self.starts.len() * blocks);
        }
    }

    fn add(&mut self, record: usize, text: &str) {
        let last = self.starts.last();
        if last.is_none_or(|&(_, start)| self.text.as_bytes()[start..] != *text.as_bytes()) {
            self.starts.push((record, self.text.len()));
            self.text.push_str(text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_cross_blocks_and_a_column_may_start_late() {
        let record = |n: usize| match n {
            10 => vec![" "],
            ..100 => vec!["a"],
            _ => vec!["b", "é"],
        };
        let sheet = Sheet::from_rows((0..=200).map(record));
        let all = Transposed::whole(&sheet);
        assert_eq!((all.rows.len(), all.rows[9], all.width()), (199, 11, 2));
        assert!(all.runs(0).eq([(0..98, "a"), (98..199, "b")]));
        assert!(all.runs(1).eq([(63..98, ""), (98..199, "é")]));
    }
}
