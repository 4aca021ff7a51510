//! Which values of the unique columns occur in more than one row.

use foldhash::HashMap;

use crate::check::engine::hash;
use crate::check::engine::plan::Plan;
use crate::sheet::{Row, RowId};
use crate::value::text::trimmed;

/// A column, the hash of a value in it, and the row that has it.
pub type Key = (usize, u64, RowId);

#[derive(Default)]
pub struct Duplicates {
    occurrences: HashMap<u64, Occurrences>,
    /// How many values are in more than one row.
    duplicated: usize,
    /// By column, how many cells repeat an earlier one.
    repeats: HashMap<usize, usize>,
}

/// The rows that have one value.
#[derive(Default)]
struct Occurrences {
    count: u32,
    /// The XOR of their ids, which is the id itself when one row is left.
    ids: u32,
}

impl Duplicates {
    /// Adds to `affected` each row whose value was unique until now.
    pub fn add(&mut self, batches: &[Vec<Key>], affected: &mut Vec<RowId>) {
        self.occurrences.reserve(batches.iter().map(Vec::len).sum());
        for &(column, key, id) in batches.iter().flatten() {
            let occurrences = self.occurrences.entry(key).or_default();
            if occurrences.count == 1 {
                affected.push(RowId(occurrences.ids));
                self.duplicated += 1;
            }
            if occurrences.count > 0 {
                *self.repeats.entry(column).or_default() += 1;
            }
            occurrences.count += 1;
            occurrences.ids ^= id.0;
        }
    }

    /// Adds to `affected` each row whose value has become unique.
    pub fn remove(&mut self, plan: &Plan, row: &Row, affected: &mut Vec<RowId>) {
        for (column, key, _) in keys(plan, row) {
            let Some(occurrences) = self.occurrences.get_mut(&key) else {
                continue;
            };
            occurrences.count -= 1;
            occurrences.ids ^= row.id.0;
            if occurrences.count > 0 {
                *self.repeats.entry(column).or_default() -= 1;
            }
            match occurrences.count {
                0 => drop(self.occurrences.remove(&key)),
                1 => {
                    affected.push(RowId(occurrences.ids));
                    self.duplicated -= 1;
                }
                _ => {}
            }
        }
    }

    pub fn repeats(&self, column: usize) -> usize {
        self.repeats.get(&column).copied().unwrap_or(0)
    }

    pub fn is_duplicate(&self, column: usize, text: &str) -> bool {
        self.duplicated > 0
            && self
                .occurrences
                .get(&key(column, text))
                .is_some_and(|occurrences| occurrences.count > 1)
    }
}

pub fn keys(plan: &Plan, row: &Row) -> impl Iterator<Item = Key> {
    plan.unique.iter().filter_map(|&position| {
        let (_, text) = trimmed(plan.text(position, &row.cells));
        (!text.is_empty()).then(|| (position, key(position, text), row.id))
    })
}

fn key(column: usize, text: &str) -> u64 {
    // A fold has no early exit, so the compiler can vectorize it.
    let may_be_capital = |any, byte: u8| any | byte.is_ascii_uppercase() | !byte.is_ascii();
    match text.bytes().fold(false, may_be_capital) {
        true => hash::of_text(&text.to_lowercase(), column as u64),
        false => hash::of_text(text, column as u64),
    }
}
