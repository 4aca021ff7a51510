//! Building a transaction, a step at a time.

use super::transaction::Change;
use super::{Cells, ColumnId, MAX_COLUMNS, MAX_ROWS, Row, RowId, Sheet, Transaction};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("a sheet holds at most 1,048,576 rows and 16,384 columns; split it in two")]
pub struct SheetFull;

/// Works on a snapshot; each step sees the result of those before it.
#[derive(Debug)]
pub struct Edit {
    draft: Sheet,
    changes: Vec<Change>,
    overflowed: bool,
}

impl Edit {
    pub fn new(sheet: &Sheet) -> Self {
        Self {
            draft: sheet.clone(),
            changes: Vec::new(),
            overflowed: false,
        }
    }

    /// The sheet as it will be.
    pub fn sheet(&self) -> &Sheet {
        &self.draft
    }

    /// Grows the sheet when the cell lies outside it.
    pub fn set(&mut self, row: usize, column: usize, text: &str) {
        let old = self.draft.cell(row, column);
        if old == text {
            return;
        }
        let change = Change::Cell {
            row,
            column,
            old: old.into(),
            new: text.into(),
        };
        let height = self.draft.row_count();
        self.insert_rows(height, (row + 1).saturating_sub(height));
        while self.draft.column_count() <= column && !self.overflowed {
            self.insert_column(self.draft.column_count());
        }
        if !self.overflowed {
            self.push(change);
        }
    }

    /// Inserts blank rows before `at`.
    pub fn insert_rows(&mut self, at: usize, count: usize) {
        self.overflowed |= self.draft.row_count() + count > MAX_ROWS;
        if count == 0 || self.overflowed {
            return;
        }
        let at = at.min(self.draft.row_count());
        let blank = |id| Row {
            id: RowId(id),
            cells: Cells::default(),
        };
        let rows = (at..at + count).zip((self.draft.next_row_id..).map(blank));
        self.keeping_header(Change::InsertRows(rows.collect()));
    }

    pub fn remove_rows(&mut self, rows: impl IntoIterator<Item = usize>) {
        let held = |at| Some((at, self.draft.rows.get(at)?.clone()));
        let mut rows: Vec<_> = rows.into_iter().filter_map(held).collect();
        rows.sort_by_key(|(at, _)| *at);
        rows.dedup_by_key(|(at, _)| *at);
        if !rows.is_empty() {
            self.keeping_header(Change::RemoveRows(rows));
        }
    }

    /// Reorders the first `order.len()` rows below the header. `order` must list each of them once.
    pub fn reorder_body(&mut self, order: &[usize]) {
        let start = self.draft.body().start;
        if !order.is_sorted() {
            let from = order.iter().map(|row| row.saturating_sub(start)).collect();
            self.push(Change::ReorderRows { start, from });
        }
    }

    pub fn insert_column(&mut self, at: usize) {
        self.overflowed |= self.draft.column_count() >= MAX_COLUMNS;
        if !self.overflowed {
            let at = at.min(self.draft.column_count());
            self.push(Change::InsertColumn {
                at,
                id: ColumnId(self.draft.next_column_id),
            });
        }
    }

    pub fn remove_column(&mut self, at: usize) {
        if let Some(&id) = self.draft.columns.get(at) {
            self.push(Change::RemoveColumn { at, id });
        }
    }

    pub fn move_column(&mut self, from: usize, to: usize) {
        if from != to {
            self.push(Change::MoveColumn { from, to });
        }
    }

    pub(super) fn set_header_row(&mut self, new: Option<usize>) {
        let old = self.draft.header_row;
        if old != new {
            self.push(Change::HeaderRow { old, new });
        }
    }

    pub fn finish(self, label: impl Into<String>) -> Result<Transaction, SheetFull> {
        if self.overflowed {
            return Err(SheetFull);
        }
        Ok(Transaction {
            label: label.into(),
            changes: self.changes,
        })
    }

    /// A change that names a place outside the sheet does nothing.
    fn push(&mut self, change: Change) {
        if change.fits(&self.draft) {
            change.apply(&mut self.draft);
            self.changes.push(change);
        }
    }

    /// Makes the header follow its row when rows come or go above it.
    fn keeping_header(&mut self, change: Change) {
        let (Change::InsertRows(rows) | Change::RemoveRows(rows)) = &change else {
            return;
        };
        let Some(header) = self.draft.header_row.filter(|&header| rows[0].0 <= header) else {
            return self.push(change);
        };
        let id = self.draft.rows[header].id;
        // Unset in between, so that the header is inside the sheet at every step of an undo too.
        self.set_header_row(None);
        self.push(change);
        let moved = self.draft.rows.iter().position(|row| row.id == id);
        self.set_header_row(moved);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Sheet {
        Sheet::from_rows([["Title", "Date"], ["Depot", "1906"], ["Wharf", "1912"]])
    }

    /// Returns the edited sheet, having checked that the edit replays from JSON and undoes.
    fn edited(steps: impl FnOnce(&mut Edit)) -> Sheet {
        let mut edit = Edit::new(&sample());
        steps(&mut edit);
        let draft = edit.sheet().clone();
        let json = serde_json::to_string(&edit.finish("test").unwrap()).unwrap();
        let transaction: Transaction = serde_json::from_str(&json).unwrap();
        let mut sheet = sample();
        transaction.apply(&mut sheet).unwrap();
        assert_eq!(sheet, draft);
        transaction.inverted().apply(&mut sheet).unwrap();
        assert_eq!(sheet, sample());
        draft
    }

    #[test]
    fn a_cell_outside_the_sheet_grows_it() {
        let sheet = edited(|edit| edit.set(4, 3, "x"));
        assert_eq!(
            (sheet.row_count(), sheet.column_count(), sheet.cell(4, 3)),
            (5, 4, "x")
        );
        assert_eq!(sheet.records().collect::<Vec<_>>(), [1, 2, 4]);
    }

    #[test]
    fn rows_and_columns_move_with_their_text() {
        let sheet = edited(|edit| {
            edit.reorder_body(&[2, 1]);
            edit.insert_column(1);
            edit.set(0, 1, "Place");
            edit.move_column(0, 2);
            edit.remove_column(1);
            edit.remove_rows([2]);
        });
        assert_eq!(sheet, Sheet::from_rows([["Place", "Title"], ["", "Wharf"]]));
    }

    #[test]
    fn the_header_follows_its_row() {
        assert_eq!(edited(|edit| edit.insert_rows(0, 2)).header_row(), Some(2));
        assert_eq!(edited(|edit| edit.insert_rows(1, 2)).header_row(), Some(0));
        assert_eq!(
            edited(|edit| edit.remove_rows([0, 1, 2])).header_row(),
            None
        );
    }

    #[test]
    fn a_transaction_that_does_not_fit_changes_nothing() {
        let mut edit = Edit::new(&sample());
        edit.set(1, 0, "Station");
        edit.set(2, 1, "1913");
        let other = Sheet::from_rows([["Title", "Date"], ["Depot", "1906"], ["Wharf", "1920"]]);
        let mut sheet = other.clone();
        assert!(edit.finish("paste").unwrap().apply(&mut sheet).is_err());
        assert_eq!(sheet, other);
    }

    #[test]
    fn a_sheet_stops_at_excels_size() {
        let mut edit = Edit::new(&sample());
        edit.set(MAX_ROWS, 0, "x");
        assert_eq!(edit.finish("paste"), Err(SheetFull));
    }
}
