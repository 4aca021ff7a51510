//! What rules need to know about other rows, updated as rows come and go.

mod duplicates;
mod links;

use super::plan::Plan;
use crate::sheet::{Row, RowId};
use duplicates::Duplicates;
use links::Links;
pub use links::record_names;

#[derive(Default)]
pub struct RowIndexes {
    pub duplicates: Duplicates,
    pub links: Links,
}

impl RowIndexes {
    /// Returns the rows whose findings may have changed as a result. An edited row is in both
    /// lists: its old version in `removed`, and its new one in `added`.
    pub fn update(&mut self, plan: &Plan, removed: &[&Row], added: &[&Row]) -> Vec<RowId> {
        let mut affected = Vec::new();
        for row in removed {
            self.duplicates.remove(plan, row, &mut affected);
            self.links.remove(plan, row);
        }
        self.duplicates.add(plan, added, &mut affected);
        for row in added {
            self.links.add(plan, row);
        }
        affected.extend(self.links.take_affected());
        affected
    }
}
