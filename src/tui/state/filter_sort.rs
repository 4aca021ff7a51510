//! A filter and a sort, as a way of looking at the sheet.
//!
//! Both are worked out once. A record does not vanish or jump while it is being edited, and one
//! that is added afterwards is shown.

use foldhash::{HashMap, HashSet};

use crate::batch::Condition;
use crate::sheet::{ColumnId, RowId, Sheet};

#[derive(Clone, Default)]
pub struct FilterSort {
    pub conditions: Vec<Condition>,
    /// Each with whether it descends.
    pub sort: Vec<(ColumnId, bool)>,
    left_out: HashSet<RowId>,
    places: HashMap<RowId, usize>,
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
        let places: HashMap<RowId, usize> = rows.iter().map(|&row| id(row)).zip(0..).collect();
        let left_out = sheet
            .body()
            .map(id)
            .filter(|id| !places.contains_key(id))
            .collect();
        Self {
            conditions,
            sort,
            left_out,
            places,
            shown: rows.iter().map(|&row| (row, id(row))).collect(),
            row_count: sheet.row_count(),
        }
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    /// Places past the last continue below the sheet.
    pub fn row_at(&self, place: usize) -> usize {
        self.shown
            .get(place)
            .map_or_else(|| self.row_count + place - self.len(), |(row, _)| *row)
    }

    pub fn place_of(&self, row: usize) -> Option<usize> {
        self.shown
            .iter()
            .position(|(shown, _)| *shown == row)
            .or((row == self.row_count).then_some(self.len()))
    }

    /// Follows rows that came, went or moved.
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
            .filter(|(_, id)| !self.left_out.contains(id))
            .collect();
        if !self.sort.is_empty() {
            // A new row goes just ahead of the row below it, or last if there is none.
            let mut place = usize::MAX;
            let mut placed: Vec<_> = self
                .shown
                .iter()
                .rev()
                .map(|&(row, id)| {
                    place = self.places.get(&id).copied().unwrap_or(place);
                    (place, row, id)
                })
                .collect();
            placed.sort_unstable();
            self.shown = placed.into_iter().map(|(_, row, id)| (row, id)).collect();
        }
    }
}
