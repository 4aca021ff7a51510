//! How wide the grid's columns are.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use crate::sheet::{ColumnId, Sheet};
use crate::tui::text;

const AUTOMATIC_WIDTHS: RangeInclusive<usize> = 6..=28;
pub const WIDTHS: RangeInclusive<usize> = 3..=200;
/// How many records a column's width is judged by.
const SAMPLE: usize = 200;

#[derive(Clone, Copy)]
pub struct ColumnWidth {
    /// Measured when the column is first shown, so that it does not shift while the user edits.
    pub least: usize,
    /// The widest text seen so far, which the column grows to where there is width to spare.
    /// `None` once the user has set the width.
    pub most: Option<usize>,
    /// As last drawn, with its share of the spare width.
    pub grown: usize,
}

impl ColumnWidth {
    /// Within the limit for automatic widths. One that the user has set stays.
    pub fn at_least(mut self, width: usize) -> Self {
        if self.most.is_some() {
            self.least = self.least.max(width.min(*AUTOMATIC_WIDTHS.end()));
        }
        self
    }
}

#[derive(Default)]
pub struct ColumnWidths(HashMap<ColumnId, ColumnWidth>);

impl ColumnWidths {
    pub fn get(&self, sheet: &Sheet, column: usize) -> ColumnWidth {
        let id = sheet.columns().get(column);
        id.and_then(|id| self.0.get(id).copied())
            .unwrap_or_else(|| {
                let least = match id {
                    Some(_) => content_width(sheet, column, AUTOMATIC_WIDTHS),
                    None => *AUTOMATIC_WIDTHS.end(),
                };
                ColumnWidth {
                    least,
                    most: Some(header_width(sheet, column, *WIDTHS.end())),
                    grown: least,
                }
            })
    }

    pub fn keep(&mut self, sheet: &Sheet, column: usize, width: ColumnWidth) {
        (self.0).extend(sheet.columns().get(column).map(|&id| (id, width)));
    }

    pub fn set(&mut self, sheet: &Sheet, column: usize, width: usize) {
        let width = width.clamp(*WIDTHS.start(), *WIDTHS.end());
        let fixed = ColumnWidth {
            least: width,
            most: None,
            grown: width,
        };
        self.keep(sheet, column, fixed);
    }

    pub fn fit(&mut self, sheet: &Sheet, column: usize) {
        self.set(sheet, column, content_width(sheet, column, WIDTHS));
    }
}

/// The header is drawn after the column's letters.
fn header_width(sheet: &Sheet, column: usize, most: usize) -> usize {
    text::width_up_to(sheet.header(column), most) + if column < 26 { 2 } else { 3 }
}

fn content_width(sheet: &Sheet, column: usize, limits: RangeInclusive<usize>) -> usize {
    let most = *limits.end();
    let cells = sheet
        .body()
        .take(SAMPLE)
        .map(|row| text::width_up_to(sheet.cell(row, column), most));
    let widest = cells.max().filter(|&width| width > 0).unwrap_or(12);
    (widest.max(header_width(sheet, column, most))).clamp(*limits.start(), most)
}
