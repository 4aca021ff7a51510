//! Caches which values set off which `implies` steps. Many steps read the same list of subjects,
//! and few of its values set off any.

use std::cell::{Cell, RefCell};

use foldhash::HashMap;

use super::hash;
use super::plan::Step;
use super::row::RowContext;
use super::value::Value;

const MAX_VALUES: usize = 8192;
/// Enough for the cells of a block of rows.
const CELL_SLOTS: usize = 512;

pub struct Causes {
    by_value: RefCell<HashMap<u64, Outcomes>>,
    /// For a cell's key, the steps that none of its values sets off. A new key overwrites its slot.
    by_cell: Box<[Cell<(u64, u64)>; CELL_SLOTS]>,
}

/// A bit for each of 64 steps, in one of the two once it has been tried.
#[derive(Clone, Copy, Default)]
struct Outcomes {
    set_off: u64,
    not_set_off: u64,
}

impl Default for Causes {
    fn default() -> Self {
        Self {
            by_value: RefCell::default(),
            by_cell: Box::new([const { Cell::new((0, 0)) }; CELL_SLOTS]),
        }
    }
}

impl Causes {
    /// Whether the value sets off the step. `test` must depend on nothing else.
    #[inline]
    pub fn is_cause(
        &self,
        step: &Step,
        column: usize,
        value: Value,
        test: impl FnOnce() -> bool,
    ) -> bool {
        let key = value_key(step, column, value);
        let mut known = self.get(key);
        if (known.set_off | known.not_set_off) & bit(step) == 0 {
            match test() {
                true => known.set_off |= bit(step),
                false => known.not_set_off |= bit(step),
            }
            let mut by_value = self.by_value.borrow_mut();
            if by_value.len() >= MAX_VALUES {
                by_value.clear();
            }
            by_value.insert(key, known);
        }
        known.set_off & bit(step) != 0
    }

    /// False if no value of the cell sets off the step. One pass over the values serves every step.
    #[inline]
    pub fn may_hold_cause(&self, step: &Step, row: &RowContext, column: usize) -> bool {
        let key = row.cache_key(step.number / 64, [&column]);
        let slot = &self.by_cell[key as usize % CELL_SLOTS];
        if slot.get().0 != key {
            let of_value = |value| self.get(value_key(step, column, value)).not_set_off;
            let of_all = row
                .values(column)
                .map(of_value)
                .fold(!0, |all, it| all & it);
            slot.set((key, of_all));
        }
        slot.get().1 & bit(step) == 0
    }

    fn get(&self, key: u64) -> Outcomes {
        self.by_value
            .borrow()
            .get(&key)
            .copied()
            .unwrap_or_default()
    }
}

fn value_key(step: &Step, column: usize, value: Value) -> u64 {
    hash::of_text(value.text, column as u64).wrapping_add(step.number / 64)
}

fn bit(step: &Step) -> u64 {
    1 << (step.number % 64)
}
