//! Children that are folded away under their parents.
//!
//! A fold only takes lines off the screen. Its rows still count as shown, so searches, exports and
//! operations on whole columns reach them. Going to one, or selecting across its parent, opens it.
//!
//! A *place* is a row's index below the header with the filter and sort applied and nothing folded.

use foldhash::{HashMap, HashSet};

use super::Viewport;
use crate::sheet::{RowId, Sheet};

#[derive(Default)]
pub struct Folds {
    /// The snapshot that `hidden` was listed for.
    sheet: Sheet,
    /// For each folded row, the row that it is folded under.
    heads: HashMap<RowId, RowId>,
    /// How many rows are hidden under each head.
    counts: HashMap<RowId, usize>,
    /// The place of each hidden row, ascending, and how many lines come before it.
    hidden: Vec<(usize, usize)>,
}

impl Folds {
    pub fn hidden_count(&self) -> usize {
        self.hidden.len()
    }

    /// The place of the row on the nth line below the header.
    pub fn place_at(&self, nth: usize) -> usize {
        nth + self.hidden.partition_point(|&(_, before)| before <= nth)
    }

    /// The opposite of [`Self::place_at`].
    pub fn nth_of(&self, place: usize) -> Option<usize> {
        let found = self.hidden.binary_search_by_key(&place, |it| it.0);
        found.err().map(|hidden_before| place - hidden_before)
    }

    fn id(&self, row: usize) -> Option<RowId> {
        Some(self.sheet.rows().get(row)?.id)
    }

    fn head_of(&self, row: usize) -> Option<RowId> {
        self.heads.get(&self.id(row)?).copied()
    }
}

impl Viewport {
    pub fn folded_count(&self) -> usize {
        self.folds.hidden_count()
    }

    pub fn folded_under(&self, row: usize) -> usize {
        let count = self.folds.id(row).and_then(|id| self.folds.counts.get(&id));
        count.copied().unwrap_or(0)
    }

    /// Hides the first row of each pair under the second.
    pub fn fold(&mut self, sheet: &Sheet, pairs: &[(usize, usize)]) {
        let (mut cell, id) = (self.address(), |row: usize| sheet.rows()[row].id);
        let heads = pairs.iter().map(|&(row, head)| (id(row), id(head)));
        self.folds.heads.extend(heads);
        self.refresh_folds(sheet);
        if self.line_of(cell.row).is_none() {
            let own = pairs.iter().find(|pair| pair.0 == cell.row);
            cell.row = own.map_or(cell.row, |pair| pair.1);
        }
        self.go_to(cell);
    }

    pub fn unfold_all(&mut self) {
        let heads = self.folds.counts.keys().copied().collect();
        self.unfold(&heads);
    }

    /// Opens the fold under this row, and returns how many rows that shows.
    pub fn unfold_under(&mut self, row: usize) -> usize {
        let count = self.folded_under(row);
        self.unfold(&self.folds.id(row).into_iter().collect());
        count
    }

    /// Opens every fold that hides a row between two of these lines, and returns whether any did.
    pub fn unfold_between(&mut self, first: usize, last: usize) -> bool {
        let places = self.place_on(first)..self.place_on(last);
        let heads = places.filter_map(|place| self.folds.head_of(self.row_in(place)));
        let heads: HashSet<RowId> = heads.collect();
        self.unfold(&heads);
        !heads.is_empty()
    }

    pub(super) fn unfold_row(&mut self, row: usize) {
        self.unfold(&self.folds.head_of(row).into_iter().collect());
    }

    /// Opens the folds that a selection of several lines covers, so that it holds no hidden row.
    /// It grows to take in the children at its ends.
    pub(super) fn unfold_selection(&mut self) {
        let lines = self.selected_lines();
        if self.folded_count() == 0 || lines.start() == lines.end() {
            return;
        }
        let rows = lines.clone().map(|line| self.row_at(line));
        let selected: HashSet<RowId> = rows.filter_map(|row| self.folds.id(row)).collect();
        let is_theirs = |place: &usize| {
            let head = self.folds.head_of(self.row_in(*place));
            head.is_some_and(|head| selected.contains(&head))
        };
        let (first, last) = (self.place_on(*lines.start()), self.place_on(*lines.end()));
        let first = (0..first)
            .rev()
            .take_while(is_theirs)
            .last()
            .unwrap_or(first);
        let last = (last + 1..).take_while(is_theirs).last().unwrap_or(last);
        let between = (first..=last).filter_map(|place| self.folds.head_of(self.row_in(place)));
        let heads = between.chain(selected.iter().copied()).collect();
        self.unfold(&heads);

        let line = |place| self.folds.nth_of(place).unwrap_or(0) + self.first_record();
        let top = match *lines.start() < self.first_record() {
            true => *lines.start(),
            false => line(first),
        };
        let ends = [top, line(last)];
        let anchor = self.anchor.get_or_insert(self.cursor);
        let is_downward = anchor.line < self.cursor.line;
        anchor.line = ends[usize::from(!is_downward)];
        self.cursor.line = ends[usize::from(is_downward)];
    }

    /// Keeps the cursor and the selection's other corner on their rows.
    fn unfold(&mut self, heads: &HashSet<RowId>) {
        if !heads.iter().any(|id| self.folds.counts.contains_key(id)) {
            return;
        }
        let corners = [self.cursor, self.anchor.unwrap_or(self.cursor)];
        let rows = corners.map(|corner| self.row_at(corner.line));
        self.folds.heads.retain(|_, head| !heads.contains(head));
        self.list_folded();
        let [cursor, anchor] = rows.map(|row| self.line_of(row).unwrap_or(0));
        self.cursor.line = cursor;
        if let Some(corner) = &mut self.anchor {
            corner.line = anchor;
        }
    }

    pub(super) fn refresh_folds(&mut self, sheet: &Sheet) {
        if !self.folds.heads.is_empty() {
            self.folds.sheet = sheet.clone();
            self.list_folded();
        }
    }

    /// A fold lasts only while its head is shown, so no row is hidden with no way to open it.
    pub(super) fn list_folded(&mut self) {
        if self.folds.heads.is_empty() {
            self.folds = Folds::default();
            return;
        }
        let ids: Vec<Option<RowId>> = self.shown_rows().map(|row| self.folds.id(row)).collect();
        let Folds {
            heads,
            counts,
            hidden,
            ..
        } = &mut self.folds;
        let on_screen = ids.iter().flatten().filter(|id| !heads.contains_key(id));
        let on_screen: HashSet<RowId> = on_screen.copied().collect();
        counts.clear();
        hidden.clear();
        for (place, id) in ids.iter().enumerate() {
            let head = id.and_then(|id| heads.get(&id));
            if let Some(head) = head.filter(|head| on_screen.contains(head)) {
                *counts.entry(*head).or_default() += 1;
                hidden.push((place, place - hidden.len()));
            }
        }
        heads.retain(|_, head| counts.contains_key(head));
    }

    /// The header counts as the first place.
    pub(super) fn place_on(&self, line: usize) -> usize {
        match line.checked_sub(self.first_record()) {
            Some(nth) => self.folds.place_at(nth),
            None => 0,
        }
    }
}
