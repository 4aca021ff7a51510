//! A filter and a sort of the grid. They do not change the sheet.
//!
//! Both are computed once, so a record does not vanish or jump while it is being edited, and a
//! record added afterwards is shown.

use foldhash::{HashMap, HashSet};

use crate::batch::Condition;
use crate::sheet::{ColumnId, RowId, Sheet};

#[derive(Clone, Default)]
pub struct FilterSort {
    pub conditions: Vec<Condition>,
    /// The sort columns; `true` means descending.
    pub sort: Vec<(ColumnId, bool)>,
    filtered_out: HashSet<RowId>,
    indexes: HashMap<RowId, usize>,
    /// In the order shown.
    shown: Vec<(usize, RowId)>,
    row_count: usize,
}

impl FilterSort {
    /// `rows` are those that the conditions let through, in the order of the sort.
    pub fn new(
        sheet: &Sheet,
        conditions: Vec<Condition>,
        sort: Vec<(ColumnId, bool)>,
        rows: &[usize],
    ) -> Self {
        let id = |row: usize| sheet.rows()[row].id;
        let indexes: HashMap<RowId, usize> = rows.iter().map(|&row| id(row)).zip(0..).collect();
        let filtered_out = sheet
            .body()
            .map(id)
            .filter(|id| !indexes.contains_key(id))
            .collect();
        Self {
            conditions,
            sort,
            filtered_out,
            indexes,
            shown: rows.iter().map(|&row| (row, id(row))).collect(),
            row_count: sheet.row_count(),
        }
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    /// The sheet row shown at `index`. Indexes past the last continue below the sheet.
    pub fn row_at(&self, index: usize) -> usize {
        self.shown
            .get(index)
            .map_or_else(|| self.row_count + index - self.len(), |(row, _)| *row)
    }

    pub fn index_of(&self, row: usize) -> Option<usize> {
        self.shown
            .iter()
            .position(|(shown, _)| *shown == row)
            .or((row == self.row_count).then_some(self.len()))
    }

    /// Updates the list after rows were inserted, deleted or moved.
    pub fn refresh(&mut self, sheet: &Sheet) {
        if self.row_count == sheet.row_count()
            && self
                .shown
                .iter()
                .all(|&(row, id)| sheet.rows()[row].id == id)
        {
            return;
        }
        self.row_count = sheet.row_count();
        self.shown = sheet
            .body()
            .map(|row| (row, sheet.rows()[row].id))
            .filter(|(_, id)| !self.filtered_out.contains(id))
            .collect();
        if !self.sort.is_empty() {
            // A new row goes just ahead of the row below it, or last if there is none.
            let mut index = usize::MAX;
            let mut placed: Vec<_> = self
                .shown
                .iter()
                .rev()
                .map(|&(row, id)| {
                    index = self.indexes.get(&id).copied().unwrap_or(index);
                    (index, row, id)
                })
                .collect();
            placed.sort_unstable();
            self.shown = placed.into_iter().map(|(_, row, id)| (row, id)).collect();
        }
    }
}
