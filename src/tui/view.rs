//! What part of the sheet is in sight, and where the cursor and the selection are.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use super::text;
use super::views::DetailScroll;
use crate::sheet::{Address, ColumnId, MAX_ROWS, Sheet};

const AUTOMATIC_WIDTHS: RangeInclusive<usize> = 6..=28;
const WIDTHS: RangeInclusive<usize> = 3..=200;
/// How many records a column's width is judged by.
const SAMPLE: usize = 200;

/// A place in the grid. Line 0 is the header, if there is one; the last line is the blank one
/// where a new record is typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub line: usize,
    pub column: usize,
}

#[derive(Default)]
pub struct View {
    pub cursor: Spot,
    /// The selection's other corner.
    anchor: Option<Spot>,
    /// The first line and column of the part that scrolls.
    pub scroll: Spot,
    /// How many lines a page has, as last drawn.
    pub page: usize,
    pub detail: DetailScroll,
    header: Option<usize>,
    body: Range<usize>,
    column_count: usize,
    widths: HashMap<ColumnId, usize>,
}

impl View {
    /// Follows a change in the sheet's size.
    pub fn refresh(&mut self, sheet: &Sheet) {
        let first_sight = self.column_count == 0;
        self.header = sheet.header_row();
        self.body = sheet.body().start..(sheet.row_count() + 1).min(MAX_ROWS);
        self.column_count = sheet.column_count();
        if first_sight {
            self.cursor.line = self.first_record();
        }
        self.cursor = self.within(self.cursor);
        self.anchor = self.anchor.map(|anchor| self.within(anchor));
    }

    pub fn first_record(&self) -> usize {
        usize::from(self.header.is_some())
    }

    pub fn last_line(&self) -> usize {
        (self.first_record() + self.body.len()).saturating_sub(1)
    }

    pub fn last_column(&self) -> usize {
        self.column_count.saturating_sub(1)
    }

    /// Lines past the last continue down the sheet, which is where a long paste goes.
    pub fn row_at(&self, line: usize) -> usize {
        match self.header {
            Some(header) if line == 0 => header,
            _ => self.body.start + line - self.first_record(),
        }
    }

    pub fn line_of(&self, row: usize) -> Option<usize> {
        if self.header == Some(row) {
            return Some(0);
        }
        self.body
            .contains(&row)
            .then(|| row - self.body.start + self.first_record())
    }

    pub fn address(&self) -> Address {
        Address::new(self.row_at(self.cursor.line), self.cursor.column)
    }

    pub fn is_on_header(&self) -> bool {
        self.cursor.line < self.first_record()
    }

    pub fn move_to(&mut self, spot: Spot) {
        self.anchor = None;
        self.cursor = self.within(spot);
    }

    pub fn select_to(&mut self, spot: Spot) {
        self.anchor.get_or_insert(self.cursor);
        self.cursor = self.within(spot);
    }

    /// Returns whether the grid has that cell.
    pub fn go_to(&mut self, cell: Address) -> bool {
        let line = self
            .line_of(cell.row)
            .filter(|_| cell.column <= self.last_column());
        line.inspect(|&line| {
            self.move_to(Spot {
                line,
                column: cell.column,
            })
        })
        .is_some()
    }

    /// Every row in turn from the cursor's, round the end, and the cursor's once more.
    pub fn rows_from_cursor(&self, forward: bool) -> impl Iterator<Item = usize> + Send + use<> {
        let mut rows: Vec<usize> = (0..=self.last_line())
            .map(|line| self.row_at(line))
            .collect();
        rows.rotate_left(self.cursor.line);
        rows.push(rows[0]);
        if !forward {
            rows.reverse();
        }
        rows.into_iter()
    }

    /// Every cell in reading order, from the one beside the cursor round to the cursor's own.
    pub fn cells_from_cursor(&self, forward: bool) -> impl Iterator<Item = Address> + Send + use<> {
        let last = self.last_column();
        let facing = move |column: usize| if forward { column } else { last - column };
        let cells = move |row| (0..=last).map(move |column| Address::new(row, facing(column)));
        self.rows_from_cursor(forward)
            .flat_map(cells)
            .skip(facing(self.cursor.column) + 1)
    }

    pub fn has_selection(&self) -> bool {
        self.anchor.is_some_and(|anchor| anchor != self.cursor)
    }

    pub fn selected_lines(&self) -> RangeInclusive<usize> {
        let other = self.anchor.unwrap_or(self.cursor).line;
        other.min(self.cursor.line)..=other.max(self.cursor.line)
    }

    pub fn selected_rows(&self) -> Vec<usize> {
        self.selected_lines()
            .map(|line| self.row_at(line))
            .collect()
    }

    /// The selected rows below the header.
    pub fn selected_records(&self) -> Vec<usize> {
        let lines = self
            .selected_lines()
            .filter(|&line| line >= self.first_record());
        lines.map(|line| self.row_at(line)).collect()
    }

    pub fn selected_columns(&self) -> RangeInclusive<usize> {
        let other = self.anchor.unwrap_or(self.cursor).column;
        other.min(self.cursor.column)..=other.max(self.cursor.column)
    }

    pub fn is_selected(&self, spot: Spot) -> bool {
        self.selected_lines().contains(&spot.line) && self.selected_columns().contains(&spot.column)
    }

    /// Worked out when the column is first seen, so that it does not shift under the user.
    pub fn width(&mut self, sheet: &Sheet, column: usize) -> usize {
        let Some(&id) = sheet.columns().get(column) else {
            return *AUTOMATIC_WIDTHS.end();
        };
        *self
            .widths
            .entry(id)
            .or_insert_with(|| content_width(sheet, column, AUTOMATIC_WIDTHS))
    }

    pub fn set_width(&mut self, sheet: &Sheet, column: usize, width: usize) {
        if let Some(&id) = sheet.columns().get(column) {
            self.widths
                .insert(id, width.clamp(*WIDTHS.start(), *WIDTHS.end()));
        }
    }

    pub fn fit_width(&mut self, sheet: &Sheet, column: usize) {
        self.set_width(sheet, column, content_width(sheet, column, WIDTHS));
    }

    fn within(&self, spot: Spot) -> Spot {
        Spot {
            line: spot.line.min(self.last_line()),
            column: spot.column.min(self.last_column()),
        }
    }
}

fn content_width(sheet: &Sheet, column: usize, limits: RangeInclusive<usize>) -> usize {
    let most = *limits.end();
    let cells = sheet
        .body()
        .take(SAMPLE)
        .map(|row| text::width_up_to(sheet.cell(row, column), most));
    // The header is drawn after the column's letters.
    let header = text::width_up_to(sheet.header(column), most) + if column < 26 { 2 } else { 3 };
    let widest = cells.max().filter(|&width| width > 0).unwrap_or(12);
    widest.max(header).clamp(*limits.start(), most)
}
