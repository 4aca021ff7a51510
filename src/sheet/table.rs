//! A worksheet as rows of text.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Cells, Chunked, Row, RowId};

/// Excel's limits, which every format shares so that any sheet can become a workbook.
pub const MAX_ROWS: usize = 1_048_576;
pub const MAX_COLUMNS: usize = 16_384;

/// Follows a column when it moves, and is its slot in every row's [`Cells`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ColumnId(pub u32);

/// Cheap to clone: a copy is a snapshot that shares its rows with the original.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sheet {
    name: String,
    pub(super) rows: Chunked<Row>,
    pub(super) columns: Vec<ColumnId>,
    pub(super) header_row: Option<usize>,
    /// A row that is a second header for as long as it lies just below the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    second_header: Option<RowId>,
    pub(super) next_row_id: u32,
    pub(super) next_column_id: u32,
    /// The ids of the columns that a text file's header row does not reach.
    #[serde(skip)]
    overflow: Range<u32>,
    /// The ids of the rows that the file has below its table's totals.
    #[serde(skip)]
    below_totals: Range<u32>,
}

impl Sheet {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// A sheet whose first row is its header.
    pub fn from_rows<R, S>(rows: impl IntoIterator<Item = R>) -> Self
    where
        R: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        let mut sheet = Self::new("Sheet1");
        for row in rows {
            let cells: Vec<S> = row.into_iter().collect();
            sheet.widen(cells.len());
            sheet.push_row(cells.into_iter().collect());
        }
        sheet.set_header_row(Some(0));
        sheet
    }

    /// For readers. Once a sheet is open, it changes only through transactions.
    pub fn push_row(&mut self, cells: Cells) {
        self.widen(cells.width());
        self.rows.push(Row {
            id: RowId(self.next_row_id),
            cells,
        });
        self.next_row_id += 1;
    }

    /// For readers: adds empty columns until there are `width`.
    pub fn widen(&mut self, width: usize) {
        while self.columns.len() < width {
            self.columns.push(ColumnId(self.next_column_id));
            self.next_column_id += 1;
        }
    }

    /// For readers: the columns from `start` on are there only because some row ran past the header.
    pub fn set_overflow(&mut self, start: usize) {
        self.overflow = start as u32..self.next_column_id;
    }

    /// Whether the column exists only because a row ran past the header, and still has no header.
    pub fn is_overflow(&self, column: usize) -> bool {
        let id = self.columns.get(column);
        id.is_some_and(|id| self.overflow.contains(&id.0)) && self.header(column).trim().is_empty()
    }

    /// Maps a row's [`Cells::width`] to the column from which the row is sure to be empty. With
    /// this, one far cell does not make every row cost as much as the widest.
    pub fn ends_by_width(&self) -> Vec<usize> {
        let slots = self.columns.iter().map(|id| id.0 as usize + 1).max();
        let mut ends = vec![0; slots.unwrap_or(0) + 1];
        for (column, id) in self.columns.iter().enumerate() {
            ends[id.0 as usize + 1] = column + 1;
        }
        for width in 1..ends.len() {
            ends[width] = ends[width].max(ends[width - 1]);
        }
        ends
    }

    /// For readers: the rows in which the file's tables have their totals.
    pub fn set_totals(&mut self, rows: &[usize]) {
        let first = rows.iter().filter(|row| self.body().contains(row)).min();
        self.below_totals = first.map_or(0..0, |&row| row as u32 + 1..self.next_row_id);
    }

    pub fn set_header_row(&mut self, row: Option<usize>) {
        self.header_row = row.filter(|&row| row < self.row_count());
    }

    /// For readers: the row below the header labels the columns too, and is no record.
    pub fn mark_second_header(&mut self) {
        let below = self.header_row.and_then(|row| self.rows.get(row + 1));
        self.second_header = below.map(|row| row.id);
    }

    /// A snapshot of the top of the sheet, the header at least.
    pub fn first_rows(&self, count: usize) -> Self {
        let mut top = self.clone();
        top.rows.truncate(count.max(self.body().start));
        top
    }

    /// A snapshot with only these rows below the header. It shares their text.
    pub fn with_body(&self, rows: &[usize]) -> Self {
        let kept = (0..self.body().start).chain(rows.iter().copied());
        Self {
            rows: kept.map(|row| self.rows[row].clone()).collect(),
            ..self.clone()
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub fn rows(&self) -> &Chunked<Row> {
        &self.rows
    }

    pub fn columns(&self) -> &[ColumnId] {
        &self.columns
    }

    pub fn position_of(&self, column: ColumnId) -> Option<usize> {
        self.columns.iter().position(|&id| id == column)
    }

    /// The positions of the rows with these ids, leaving out deleted ones.
    pub fn positions_of(&self, ids: &[RowId]) -> Vec<usize> {
        let positions: foldhash::HashMap<RowId, usize> =
            self.rows.iter().map(|row| row.id).zip(0..).collect();
        ids.iter()
            .filter_map(|id| positions.get(id).copied())
            .collect()
    }

    /// Whether every row and column has the id that reading the saved file would give it.
    pub fn has_ids_as_read(&self) -> bool {
        let columns = self.columns.iter().map(|id| id.0);
        columns.eq(0..self.next_column_id)
            && (self.rows.iter().zip(0..)).all(|(row, n)| row.id == RowId(n))
    }

    /// Empty outside the sheet.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        match (self.rows.get(row), self.columns.get(column)) {
            (Some(row), Some(column)) => row.cells.get(column.0 as usize),
            _ => "",
        }
    }

    /// One text for each column, left to right.
    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        let cells = self.rows.get(row).map(|row| &row.cells);
        self.columns
            .iter()
            .map(move |column| cells.map_or("", |cells| cells.get(column.0 as usize)))
    }

    pub fn header_row(&self) -> Option<usize> {
        self.header_row
    }

    /// The header as the sheet spells it; empty when the sheet has none.
    pub fn header(&self, column: usize) -> &str {
        self.header_row.map_or("", |row| self.cell(row, column))
    }

    pub fn second_header_row(&self) -> Option<usize> {
        let (id, row) = (self.second_header?, self.header_row? + 1);
        (self.rows.get(row)?.id == id).then_some(row)
    }

    /// The column's text in each header row that has any.
    pub fn headers(&self, column: usize) -> impl Iterator<Item = &str> {
        let rows = self.header_row.into_iter().chain(self.second_header_row());
        rows.map(move |row| self.cell(row, column))
            .filter(|text| !text.is_empty())
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.rows.get(row).is_none_or(|row| row.cells.width() == 0)
            || self.row(row).all(|cell| cell.trim().is_empty())
    }

    /// The rows below the header, blank ones included.
    pub fn body(&self) -> Range<usize> {
        let last_header = self.second_header_row().or(self.header_row);
        last_header.map_or(0, |row| row + 1)..self.row_count()
    }

    /// The body, without the notes or further tables below a totals row.
    pub fn sortable(&self) -> Range<usize> {
        if self.below_totals.is_empty() {
            return self.body();
        }
        let is_below = |&row: &usize| self.below_totals.contains(&self.rows[row].id.0);
        self.body().start..self.body().find(is_below).unwrap_or(self.row_count())
    }

    /// The rows below the header that hold something.
    pub fn records(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.body().filter(|&row| !self.is_blank(row))
    }
}

/// Equal when they read the same, whatever their histories.
impl PartialEq for Sheet {
    fn eq(&self, other: &Self) -> bool {
        let (ends, other_ends) = (self.ends_by_width(), other.ends_by_width());
        let is_same = |row: usize| {
            let end = self.rows[row].cells.end(&ends);
            let end = end.max(other.rows[row].cells.end(&other_ends));
            self.row(row).take(end).eq(other.row(row).take(end))
        };
        self.header_row == other.header_row
            && self.row_count() == other.row_count()
            && (self.row_count() == 0 || self.column_count() == other.column_count())
            && (0..self.row_count()).all(is_same)
    }
}
