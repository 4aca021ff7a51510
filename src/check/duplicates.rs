//! Which values of the unique columns stand in more than one row.

use foldhash::HashMap;
use rayon::prelude::*;

use super::memo;
use super::plan::Plan;
use crate::sheet::{Row, RowId};

#[derive(Default)]
pub struct Duplicates {
    holders: HashMap<u64, Holders>,
    /// How many values have more than one holder.
    shared: usize,
}

#[derive(Default)]
struct Holders {
    count: u32,
    /// The XOR of their ids, which is the id itself when one row is left.
    ids: u32,
}

impl Duplicates {
    /// Adds to `affected` each row that had one of these rows' values to itself.
    pub fn add(&mut self, plan: &Plan, rows: &[&Row], affected: &mut Vec<RowId>) {
        let keyed = rows
            .par_iter()
            .with_min_len(1000)
            .flat_map_iter(|row| keys(plan, row).map(|key| (key, row.id)));
        let keyed: Vec<(u64, RowId)> = keyed.collect();
        self.holders.reserve(keyed.len());
        for (key, id) in keyed {
            let holders = self.holders.entry(key).or_default();
            if holders.count == 1 {
                affected.push(RowId(holders.ids));
                self.shared += 1;
            }
            holders.count += 1;
            holders.ids ^= id.0;
        }
    }

    /// Adds to `affected` each row that now has one of this row's values to itself.
    pub fn remove(&mut self, plan: &Plan, row: &Row, affected: &mut Vec<RowId>) {
        for key in keys(plan, row) {
            let Some(holders) = self.holders.get_mut(&key) else {
                continue;
            };
            holders.count -= 1;
            holders.ids ^= row.id.0;
            match holders.count {
                0 => drop(self.holders.remove(&key)),
                1 => {
                    affected.push(RowId(holders.ids));
                    self.shared -= 1;
                }
                _ => {}
            }
        }
    }

    pub fn is_shared(&self, column: usize, text: &str) -> bool {
        self.shared > 0
            && self
                .holders
                .get(&key(column, text))
                .is_some_and(|holders| holders.count > 1)
    }
}

fn keys(plan: &Plan, row: &Row) -> impl Iterator<Item = u64> {
    plan.unique.iter().filter_map(|&position| {
        let text = plan.text(position, &row.cells).trim();
        (!text.is_empty()).then(|| key(position, text))
    })
}

/// Among a million values, the odds that any two collide are under one in ten million.
fn key(column: usize, text: &str) -> u64 {
    memo::hash(&text.to_lowercase(), column as u64)
}
