//! The visible part of the sheet, the cursor and the selection.

mod folds;

use std::collections::{HashMap, HashSet};
use std::ops::{Range, RangeInclusive};

use super::column_widths::ColumnWidths;
use super::filter_sort::FilterSort;
use super::position::GridPosition;
use super::record_scroll::RecordScroll;
use crate::batch::Condition;
use crate::sheet::{Address, ColumnId, MAX_ROWS, Sheet};
use folds::Folds;

#[derive(Default)]
pub struct Viewport {
    pub cursor: GridPosition,
    /// The selection's other corner.
    anchor: Option<GridPosition>,
    /// The first line and column of the part that scrolls.
    pub scroll: GridPosition,
    /// How many lines a page has, as last drawn.
    pub page: usize,
    pub record_scroll: RecordScroll,
    header: Option<usize>,
    body: Range<usize>,
    filter_sort: Option<FilterSort>,
    folds: Folds,
    ids: Vec<ColumnId>,
    hidden: HashSet<ColumnId>,
    /// The columns that are not hidden.
    columns: Vec<usize>,
    /// Columns that the user froze or unfroze. By default only the title column is frozen.
    frozen: HashMap<ColumnId, bool>,
    pub widths: ColumnWidths,
}

impl Viewport {
    /// Updates the rows, the columns and the cursor after the sheet has changed.
    pub fn refresh(&mut self, sheet: &Sheet) {
        let is_first_refresh = self.columns.is_empty();
        self.header = sheet.header_row();
        self.body = sheet.body().start..(sheet.row_count() + 1).min(MAX_ROWS);
        if let Some(filter_sort) = &mut self.filter_sort {
            filter_sort.refresh(sheet);
        }
        self.refresh_folds(sheet);
        self.ids = sheet.columns().to_vec();
        self.list_columns();
        if is_first_refresh {
            self.cursor.line = self.first_record();
        }
        self.cursor = self.clamp_to_grid(self.cursor);
        self.anchor = self.anchor.map(|anchor| self.clamp_to_grid(anchor));
    }

    pub fn first_record(&self) -> usize {
        usize::from(self.header.is_some())
    }

    pub fn last_line(&self) -> usize {
        (self.first_record() + self.place_count() - self.folded_count()).saturating_sub(1)
    }

    /// With the line for a new record. See [`folds`] for what a place is.
    fn place_count(&self) -> usize {
        let filter_sort = self.filter_sort.as_ref();
        filter_sort.map_or(self.body.len(), |filter_sort| filter_sort.len() + 1)
    }

    /// The columns that are not hidden. Never empty.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    pub fn last_column(&self) -> usize {
        self.columns.last().copied().unwrap_or(0)
    }

    /// The visible columns from `first` on. They continue past the last, to make room for a wide
    /// paste.
    pub fn columns_from(&self, first: usize) -> impl Iterator<Item = usize> {
        self.columns
            .iter()
            .copied()
            .filter(move |&column| column >= first)
            .chain(self.ids.len().max(1)..)
    }

    /// The sheet row on a line of the grid. Lines continue past the last, to make room for a long
    /// paste.
    pub fn row_at(&self, line: usize) -> usize {
        match self.header {
            Some(header) if line == 0 => header,
            _ => self.row_in(self.place_on(line)),
        }
    }

    fn row_in(&self, place: usize) -> usize {
        match &self.filter_sort {
            Some(filter_sort) => filter_sort.row_at(place),
            None => self.body.start + place,
        }
    }

    fn place_of(&self, row: usize) -> Option<usize> {
        match &self.filter_sort {
            Some(filter_sort) => filter_sort.index_of(row),
            None => self.body.contains(&row).then(|| row - self.body.start),
        }
    }

    fn line_of(&self, row: usize) -> Option<usize> {
        if self.header == Some(row) {
            return Some(0);
        }
        Some(self.folds.nth_of(self.place_of(row)?)? + self.first_record())
    }

    /// The rows below the header in the order shown, folded ones included.
    pub fn shown_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.place_count().saturating_sub(1)).map(|place| self.row_in(place))
    }

    pub fn filter_sort(&self) -> Option<&FilterSort> {
        self.filter_sort.as_ref()
    }

    /// Those of the filter; none if there is no filter.
    pub fn conditions(&self) -> &[Condition] {
        self.filter_sort()
            .map_or(&[], |filter_sort| &filter_sort.conditions)
    }

    pub(super) fn rename_in_conditions(&mut self, old: &str, new: &str) {
        if let Some(filter_sort) = &mut self.filter_sort {
            let rename = |name: &str| if name == old { new } else { name }.to_owned();
            Condition::rename_fields(&mut filter_sort.conditions, &rename);
        }
    }

    /// Clearing the filter and sort keeps the cursor on its record; setting one moves it to the
    /// top.
    pub fn set_filter_sort(&mut self, filter_sort: Option<FilterSort>) {
        let cell = self.address();
        self.filter_sort = filter_sort;
        self.list_folded();
        self.move_to(GridPosition {
            line: self.first_record(),
            column: cell.column,
        });
        if self.filter_sort.is_none() {
            self.go_to(cell);
        }
    }

    pub fn hide_selected_columns(&mut self) {
        let selected = self.selected_columns();
        self.hidden.extend(
            selected
                .into_iter()
                .filter_map(|column| self.ids.get(column)),
        );
        self.list_columns();
        self.move_to(self.cursor);
    }

    pub fn show_all_columns(&mut self) {
        self.hidden.clear();
        self.list_columns();
    }

    fn list_columns(&mut self) {
        self.columns = (0..self.ids.len())
            .filter(|&column| !self.hidden.contains(&self.ids[column]))
            .collect();
        if self.columns.is_empty() {
            self.columns.push(0);
        }
    }

    pub fn is_frozen(&self, column: usize, title: Option<usize>) -> bool {
        self.ids
            .get(column)
            .and_then(|id| self.frozen.get(id))
            .copied()
            .unwrap_or(title == Some(column))
    }

    pub fn set_frozen(&mut self, column: usize, is_frozen: bool) {
        self.frozen
            .extend(self.ids.get(column).map(|&id| (id, is_frozen)));
    }

    pub fn address(&self) -> Address {
        Address::new(self.row_at(self.cursor.line), self.cursor.column)
    }

    pub fn is_on_header(&self) -> bool {
        self.cursor.line < self.first_record()
    }

    pub fn move_to(&mut self, position: GridPosition) {
        self.anchor = None;
        self.cursor = self.clamp_to_grid(position);
    }

    pub fn select_to(&mut self, position: GridPosition) {
        self.anchor.get_or_insert(self.cursor);
        self.cursor = self.clamp_to_grid(position);
        self.unfold_selection();
    }

    /// Returns whether the grid has that cell. Unhides its row and column if necessary.
    pub fn go_to(&mut self, cell: Address) -> bool {
        self.unfold_row(cell.row);
        let Some(line) = self
            .line_of(cell.row)
            .filter(|_| cell.column < self.ids.len().max(1))
        else {
            return false;
        };
        if self
            .ids
            .get(cell.column)
            .is_some_and(|id| self.hidden.remove(id))
        {
            self.list_columns();
        }
        self.move_to(GridPosition {
            line,
            column: cell.column,
        });
        true
    }

    /// As [`go_to`](Self::go_to), dropping a filter that hides the record.
    pub fn reveal(&mut self, cell: Address) -> bool {
        if self.body.contains(&cell.row) && self.place_of(cell.row).is_none() {
            self.set_filter_sort(None);
        }
        self.go_to(cell)
    }

    /// Every row, starting at the cursor's, wrapping at the end, and finishing with the cursor's
    /// again.
    pub fn rows_from_cursor(&self, forward: bool) -> impl Iterator<Item = usize> + Send + use<> {
        let below = (0..self.place_count()).map(|place| self.row_in(place));
        let mut rows: Vec<usize> = self.header.into_iter().chain(below).collect();
        if !self.is_on_header() {
            rows.rotate_left(self.first_record() + self.place_on(self.cursor.line));
        }
        rows.push(rows[0]);
        if !forward {
            rows.reverse();
        }
        rows.into_iter()
    }

    /// Every cell in reading order, from the one beside the cursor round to the cursor's own.
    pub fn cells_from_cursor(&self, forward: bool) -> impl Iterator<Item = Address> + Send + use<> {
        let last = self.ids.len().saturating_sub(1);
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

    /// The selected columns, without hidden ones.
    pub fn selected_columns(&self) -> Vec<usize> {
        self.columns
            .iter()
            .copied()
            .filter(|column| self.column_span().contains(column))
            .collect()
    }

    pub fn column_span(&self) -> RangeInclusive<usize> {
        let other = self.anchor.unwrap_or(self.cursor).column;
        other.min(self.cursor.column)..=other.max(self.cursor.column)
    }

    pub fn is_selected(&self, position: GridPosition) -> bool {
        self.selected_lines().contains(&position.line)
            && self.column_span().contains(&position.column)
    }

    fn clamp_to_grid(&self, position: GridPosition) -> GridPosition {
        GridPosition {
            line: position.line.min(self.last_line()),
            column: self
                .columns
                .iter()
                .copied()
                .find(|&column| column >= position.column)
                .unwrap_or(self.last_column()),
        }
    }
}
