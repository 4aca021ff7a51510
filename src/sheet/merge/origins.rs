//! Where each row or column of a merged sheet comes from, and their order.

use std::hash::Hash;

use foldhash::{HashMap, HashMapExt, HashSet};

use crate::sheet::Edit;
use crate::sheet::align::Matching;

/// Where a row or a column of the result comes from: its position in each version that has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    pub base: Option<usize>,
    pub mine: Option<usize>,
    pub theirs: Option<usize>,
}

impl Origin {
    pub fn is_shared(&self) -> bool {
        self.mine.and(self.theirs).is_some()
    }

    pub fn is_deleted(&self) -> bool {
        self.base.is_some() && !self.is_shared()
    }
}

/// Every row (or column) that any version has: the base's first, at their own positions.
#[derive(Clone)]
pub struct Origins {
    pub all: Vec<Origin>,
    /// Indexes into `all`, by my position and by theirs.
    pub mine: Vec<usize>,
    pub theirs: Vec<usize>,
}

impl Origins {
    pub fn new<Id: Hash + Eq>(
        base: &[Id],
        mine: &[Id],
        their_count: usize,
        matching: &Matching,
    ) -> Self {
        let positions: HashMap<&Id, usize> = base.iter().zip(0..).collect();
        let in_base = |at| Origin {
            base: Some(at),
            ..Origin::default()
        };
        let mut all: Vec<Origin> = (0..base.len()).map(in_base).collect();
        let mut index = |base: Option<usize>| {
            base.unwrap_or_else(|| {
                all.push(Origin::default());
                all.len() - 1
            })
        };
        let mine: Vec<usize> = (mine.iter().map(|id| index(positions.get(id).copied()))).collect();
        let theirs: Vec<usize> = ((0..their_count).map(|at| index(matching.old_of(at)))).collect();
        (mine.iter().zip(0..)).for_each(|(&origin, at)| all[origin].mine = Some(at));
        (theirs.iter().zip(0..)).for_each(|(&origin, at)| all[origin].theirs = Some(at));
        Self { all, mine, theirs }
    }

    /// Reassigns their row or column at position `theirs` to `origin`.
    pub fn join(&mut self, origin: usize, theirs: usize) {
        self.all[self.theirs[theirs]].theirs = None;
        self.all[origin].theirs = Some(theirs);
        self.theirs[theirs] = origin;
    }

    /// Detaches their row or column from `origin`, so that it counts as one that they added.
    pub fn split(&mut self, origin: usize) {
        if let Some(theirs) = self.all[origin].theirs {
            self.all.push(Origin::default());
            self.join(self.all.len() - 1, theirs);
        }
    }

    /// Nothing shows which of several identical `duplicates` they deleted. Assume that it was one
    /// that I deleted too, or at least one that I did not edit.
    pub fn match_deletions(&mut self, duplicates: &[usize], is_edited: impl Fn(usize) -> bool) {
        let priority = |origin: usize| self.all[origin].mine.map(|_| is_edited(origin));
        let (mut kept, mut deleted): (Vec<_>, Vec<_>) = (duplicates.iter())
            .map(|&origin| (priority(origin), origin, self.all[origin].theirs))
            .partition(|(_, _, theirs)| theirs.is_some());
        kept.sort_unstable();
        deleted.sort_unstable();
        for (kept, deleted) in kept.into_iter().zip(deleted.into_iter().rev()) {
            if let Some(theirs) = kept.2.filter(|_| kept.0 < deleted.0) {
                self.join(deleted.1, theirs);
            }
        }
    }

    /// The origins that either side still has: in my order if I reordered any, and otherwise in
    /// theirs. One that only the other side has stays after its predecessor on that side.
    pub fn merged_order(&self) -> Vec<usize> {
        let my_order = self.mine.iter().filter_map(|&at| self.all[at].base);
        let (leading, other) = match my_order.is_sorted() {
            true => (&self.theirs, &self.mine),
            false => (&self.mine, &self.theirs),
        };
        let mut followers: HashMap<Option<usize>, Vec<usize>> = HashMap::new();
        let mut last_shared = None;
        for &origin in other {
            match self.all[origin].is_shared() {
                true => last_shared = Some(origin),
                false => followers.entry(last_shared).or_default().push(origin),
            }
        }
        let mut order = followers.remove(&None).unwrap_or_default();
        for &origin in leading {
            order.push(origin);
            order.extend(followers.remove(&Some(origin)).into_iter().flatten());
        }
        order
    }
}

/// `columns` holds their position of each column of the result, or `None` for one to insert.
pub fn arrange_columns(edit: &mut Edit, columns: &[Option<usize>]) {
    let ids = edit.sheet().columns().to_vec();
    let kept: HashSet<usize> = columns.iter().flatten().copied().collect();
    for at in (0..ids.len()).rev().filter(|at| !kept.contains(at)) {
        edit.remove_column(at);
    }
    for (at, column) in columns.iter().enumerate() {
        let rest = edit.sheet().columns().get(at..).unwrap_or_default();
        match column.and_then(|theirs| rest.iter().position(|&id| id == ids[theirs])) {
            Some(distance) => edit.move_column(at + distance, at),
            None => edit.insert_column(at),
        }
    }
}

/// As for columns. Their header and what is above it must come first, in order.
pub fn arrange_rows(edit: &mut Edit, rows: &[Option<usize>]) {
    let (start, height) = (edit.sheet().body().start, edit.sheet().row_count());
    let kept: HashSet<usize> = rows.iter().flatten().copied().collect();
    let (dropped_above, dropped): (Vec<usize>, Vec<usize>) = (0..height)
        .filter(|row| !kept.contains(row))
        .partition(|&row| row < start);

    let mut next_new = height..;
    let mut order: Vec<usize> = rows
        .iter()
        .filter_map(|row| row.or_else(|| next_new.next()))
        .filter(|&row| row >= start)
        .collect();
    let end = start + order.len();
    edit.insert_rows(height, next_new.start - height);
    order.extend(&dropped);
    edit.reorder_body(&order);
    edit.remove_rows(dropped_above.into_iter().chain(end..end + dropped.len()));
}
