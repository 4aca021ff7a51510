//! The results that a worker reuses, since sheets repeat themselves from row to row.
//!
//! Each thread has its own [`Cache`], so no lookup takes a lock. A cache is valid for the plan
//! that it was made for and is dropped with it. Entries are keyed by a hash of their inputs, so an
//! edit invalidates none, unless it changes a column's habit.

use std::cell::{Cell, RefCell, RefMut};
use std::sync::Arc;

use foldhash::HashMap;

use super::plan::{Plan, Prefilter};
use crate::check::finding::Finding;
use crate::profile::Severity;
use crate::vocab::Term;

/// How many distinct cells of one column are cached.
const MAX_CELLS: usize = 2048;
/// Small enough to stay in the CPU's cache.
const CLEAN_INPUT_SLOTS: usize = 4096;
/// Enough for the distinct words and headings of a very large sheet.
const MAX_VALUES: usize = 200_000;
/// The size of each of the other tables.
const MAX_RESULTS: usize = 8192;

pub struct Cache {
    /// Skips all of a column's cell steps for a text seen before. Indexed by position in the plan.
    columns: Vec<RefCell<ColumnCache>>,
    /// Skips one row step for inputs in which it found nothing. A new key overwrites its slot.
    clean_inputs: Box<[Cell<u64>; CLEAN_INPUT_SLOTS]>,
    /// Skips a vocabulary or dictionary lookup: values and words recur in cells that differ.
    pub value_faults: Table<Option<Arc<ValueFault>>>,
    /// The term that a coded column's value stands for.
    pub terms: Table<Option<Arc<Term>>>,
    /// A title in title case, if it is not already.
    pub title_cases: Table<Option<Arc<str>>>,
    /// Whether a value sets off an `implies` rule.
    pub causes: Table<bool>,
    /// What a pattern captures in other cells, such as a place or a call number.
    pub captures: Table<Arc<[String]>>,
    /// The version of the habits under which the cells were checked.
    habits_version: u64,
}

/// What is wrong with a value or a word, whichever cell it is in.
pub struct ValueFault {
    pub severity: Severity,
    pub message: Arc<str>,
    /// What it could be replaced by, best first.
    pub replacements: Vec<String>,
    pub safe: bool,
}

/// A map from a hash to a computed result, which is emptied when it is full.
pub struct Table<V> {
    entries: RefCell<HashMap<u64, V>>,
    capacity: usize,
}

/// The results of one column's cell steps, by the hash of the cell's text.
#[derive(Default)]
pub struct ColumnCache {
    results: HashMap<u64, CellResult>,
    /// The previous cell, if it had no findings. Saves a lookup in a run of equal cells.
    last_clean: Option<u64>,
    /// This thread's copy, present only during a large check.
    pub prefilter: Option<Prefilter>,
}

struct CellResult {
    findings: Box<[Finding]>,
    /// Whether a rule with `alone` fired, which skips the cell's remaining rules.
    is_final: bool,
}

impl Cache {
    pub fn new(plan: &Plan) -> Self {
        Self {
            columns: plan.columns.iter().map(|_| RefCell::default()).collect(),
            clean_inputs: Box::new([const { Cell::new(0) }; CLEAN_INPUT_SLOTS]),
            value_faults: Table::new(MAX_VALUES),
            terms: Table::new(MAX_RESULTS),
            title_cases: Table::new(MAX_RESULTS),
            causes: Table::new(MAX_RESULTS),
            captures: Table::new(MAX_RESULTS),
            habits_version: 0,
        }
    }

    /// Drops what was found under other habits.
    pub(super) fn follow_habits(&mut self, version: u64) {
        if std::mem::replace(&mut self.habits_version, version) != version {
            self.clear_columns();
            self.clean_inputs.iter().for_each(|slot| slot.set(0));
        }
    }

    /// Worthwhile only for many rows: a fresh copy of a prefilter is slow until it has warmed up.
    pub(super) fn copy_prefilters(&mut self, plan: &Plan) {
        for (cache, column) in self.columns.iter_mut().zip(&plan.columns) {
            cache.get_mut().prefilter = column.prefilter.get().cloned().flatten();
        }
    }

    /// Drops the prefilters and the cells' results. A large check fills the column caches, and
    /// would otherwise leave no room for the row that the user edits next.
    pub(super) fn clear_columns(&mut self) {
        self.columns.fill_with(RefCell::default);
    }

    #[inline]
    pub(super) fn column(&self, position: usize) -> RefMut<'_, ColumnCache> {
        self.columns[position].borrow_mut()
    }

    pub fn is_clean(&self, inputs: u64) -> bool {
        self.clean_inputs[inputs as usize % CLEAN_INPUT_SLOTS].get() == inputs
    }

    pub fn mark_clean(&self, inputs: u64) {
        self.clean_inputs[inputs as usize % CLEAN_INPUT_SLOTS].set(inputs);
    }
}

impl<V: Clone> Table<V> {
    fn new(capacity: usize) -> Self {
        Self {
            entries: RefCell::default(),
            capacity,
        }
    }

    /// `key` must be a hash of everything that `compute` depends on, apart from the plan.
    #[inline]
    pub fn get_or_insert_with(&self, key: u64, compute: impl FnOnce() -> V) -> V {
        if let Some(value) = self.entries.borrow().get(&key) {
            return value.clone();
        }
        let value = compute();
        let mut entries = self.entries.borrow_mut();
        if entries.len() >= self.capacity {
            entries.clear();
        }
        entries.insert(key, value.clone());
        value
    }
}

impl ColumnCache {
    /// If the cell is cached, appends its findings and returns whether they are final.
    #[inline]
    pub fn get(&mut self, hash: u64, findings: &mut Vec<Finding>) -> Option<bool> {
        if self.last_clean == Some(hash) {
            return Some(false);
        }
        let result = self.results.get(&hash)?;
        self.last_clean = result.findings.is_empty().then_some(hash);
        findings.extend_from_slice(&result.findings);
        Some(result.is_final)
    }

    /// Adds nothing once full: a column with that many distinct cells seldom repeats one.
    pub fn insert(&mut self, hash: u64, findings: &[Finding], is_final: bool) {
        self.last_clean = findings.is_empty().then_some(hash);
        if self.results.len() < MAX_CELLS {
            let findings = findings.into();
            self.results.insert(hash, CellResult { findings, is_final });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_computes_once_and_starts_again_when_full() {
        let table = Table::new(2);
        let get = |key, value| table.get_or_insert_with(key, || value);
        assert_eq!([get(1, 'a'), get(2, 'b'), get(1, 'x')], ['a', 'b', 'a']);
        assert_eq!([get(3, 'c'), get(3, 'x'), get(1, 'd')], ['c', 'c', 'd']);
    }
}
