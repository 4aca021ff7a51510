//! The results that a worker reuses, since sheets repeat themselves from row to row.
//!
//! Each thread has its own [`Cache`], so no lookup takes a lock. A cache is valid for the plan
//! that it was made for and is dropped with it. Entries are keyed by a hash of their inputs, so an
//! edit invalidates none, unless it changes a column's habit.

use std::cell::{Cell, RefCell, RefMut};
use std::sync::Arc;

use foldhash::HashMap;

use super::bit_set::BitSet;
use super::causes::Causes;
use super::hash;
use super::plan::{Column, Plan, Prefilter};
use super::value::Value;
use crate::check::finding::Finding;
use crate::profile::Severity;
use crate::vocab::Term;

/// How many distinct cells of one column are cached.
const MAX_CELLS: usize = 2048;
/// After this many distinct cells, a column's prefilter saves more time than it takes to build.
const PREFILTER_MIN_CELLS: usize = 100;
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
    /// The answers to tests of one cell, value or word, such as whether it sets off a rule.
    pub tests: Table<bool>,
    /// Which values set off which `implies` steps.
    pub causes: Causes,
    /// What a rule makes of other cells, such as a call number's parts or a date's decades.
    pub texts: Table<Arc<[String]>>,
    /// Lets findings that say the same share their text.
    messages: Table<Arc<str>>,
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
    /// How often the results were looked in since they were full, and how often in vain.
    lookups: usize,
    misses: usize,
    /// This thread's copy.
    prefilter: Option<Prefilter>,
    /// What the prefilter made of the values of cells that have several.
    candidates: HashMap<u64, BitSet>,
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
            tests: Table::new(MAX_RESULTS),
            causes: Causes::default(),
            texts: Table::new(MAX_RESULTS),
            messages: Table::new(MAX_RESULTS),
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

    /// Drops the cells' results.
    pub(super) fn clear_columns(&mut self) {
        for column in &mut self.columns {
            let column = column.get_mut();
            (column.results, column.lookups, column.misses) = (HashMap::default(), 0, 0);
        }
    }

    #[inline]
    pub(super) fn column(&self, position: usize) -> RefMut<'_, ColumnCache> {
        self.columns[position].borrow_mut()
    }

    pub(super) fn message(&self, text: &str) -> Arc<str> {
        (self.messages).get_or_insert_with(hash::of_text(text, 0), || text.into())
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
        if self.seldom_repeats() {
            return None;
        }
        let is_full = self.results.len() >= MAX_CELLS;
        let result = self.results.get(&hash);
        self.lookups += usize::from(is_full);
        self.misses += usize::from(is_full && result.is_none());
        let result = result?;
        findings.extend_from_slice(&result.findings);
        Some(result.is_final)
    }

    /// Whether the column's cells so seldom repeat that looking them up costs more than it saves.
    pub fn seldom_repeats(&self) -> bool {
        self.lookups >= MAX_CELLS && self.misses * 10 > self.lookups * 9
    }

    /// Builds the prefilter, if the column has shown that it has many different cells. `coming`
    /// is how many are about to be checked.
    pub fn prepare(&mut self, column: &Column, coming: usize) {
        if self.prefilter.is_none() && self.results.len().max(coming) >= PREFILTER_MIN_CELLS {
            let build = || Prefilter::new(&column.cell_steps);
            self.prefilter = column.prefilter.get_or_init(build).clone();
        }
    }

    /// The cell steps that may find something in the cell, which must hold a value. Fills
    /// `by_value` with each value's own. `None` means all of them.
    pub fn candidates(
        &mut self,
        cell: &str,
        values: &[Value],
        by_value: &mut Vec<BitSet>,
    ) -> Option<BitSet> {
        let prefilter = self.prefilter.as_mut()?;
        let whole = Value::whole(cell).text;
        let mut in_cell = prefilter.candidates(whole)?;
        if whole.len() < cell.len() {
            in_cell |= prefilter.untrimmed;
        }
        by_value.clear();
        if values[0].text.len() == whole.len() {
            by_value.push(in_cell);
            return Some(in_cell & !prefilter.of_lists);
        }
        let in_cell = in_cell & !prefilter.per_value;
        for value in values {
            let key = hash::of_text(value.text, 0);
            let known = self.candidates.get(&key).copied();
            let in_value = known.or_else(|| prefilter.candidates(value.text))?;
            if known.is_none() && self.candidates.len() < MAX_CELLS {
                self.candidates.insert(key, in_value);
            }
            by_value.push(in_cell | (in_value & prefilter.per_value));
        }
        Some(by_value.iter().copied().collect())
    }

    /// Adds nothing once full: a column with that many distinct cells seldom repeats one.
    pub fn insert(&mut self, hash: u64, findings: &[Finding], is_final: bool) {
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
