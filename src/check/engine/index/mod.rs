//! What rules need to know about other rows, updated as rows come and go.

mod duplicates;
mod habits;
mod links;

use rayon::prelude::*;

use super::plan::Plan;
use crate::sheet::{Row, RowId, Sheet};
use duplicates::{Duplicates, Key};
use habits::{Habits, Sorted};
use links::Links;
pub use links::record_names;

/// Each thread reads this many rows at a time.
const BATCH_ROWS: usize = 8192;

#[derive(Default)]
pub struct RowIndexes {
    pub duplicates: Duplicates,
    pub links: Links,
    pub habits: Habits,
}

impl RowIndexes {
    /// Only the habits: the rules that read the other indexes offer no fixes.
    pub fn for_fixing(plan: &Plan, sheet: &Sheet) -> Self {
        let rows: Vec<&Row> = sheet.body().map(|row| &sheet.rows()[row]).collect();
        let (mut indexes, (_, styles)) = (Self::default(), read(plan, &rows));
        indexes
            .habits
            .update(plan, &indexes.duplicates, &[], &styles, &mut Vec::new());
        indexes
    }

    /// Returns the rows whose findings may have changed as a result. An edited row is in both
    /// lists: its old version in `removed`, and its new one in `added`.
    pub fn update(&mut self, plan: &Plan, removed: &[&Row], added: &[&Row]) -> Vec<RowId> {
        let mut affected = Vec::new();
        for row in removed {
            self.duplicates.remove(plan, row, &mut affected);
            self.links.remove(plan, row);
        }
        let (keys, styles) = read(plan, added);
        self.duplicates.add(&keys, &mut affected);
        for row in added {
            self.links.add(plan, row);
        }
        self.habits
            .update(plan, &self.duplicates, removed, &styles, &mut affected);
        affected.extend(self.links.take_affected());
        affected
    }
}

/// What the indexes need of each batch of rows. One pass serves them all, so that a row is fetched
/// from memory once.
fn read<'a>(plan: &'a Plan, rows: &[&'a Row]) -> (Vec<Vec<Key>>, Vec<Sorted<'a>>) {
    let read_batch = |batch: &[&'a Row]| {
        let (mut keys, mut styles) = (Vec::new(), Sorted::new(plan));
        for few in batch.chunks(32) {
            few.iter().for_each(|row| row.cells.preload());
            for row in few {
                keys.extend(duplicates::keys(plan, row));
                styles.add(plan, row);
            }
        }
        (keys, styles)
    };
    match rows.len() {
        ..=BATCH_ROWS => [read_batch(rows)].into_iter().unzip(),
        _ => rows.par_chunks(BATCH_ROWS).map(read_batch).unzip(),
    }
}
