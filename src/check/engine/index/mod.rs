//! What rules need to know about other rows, updated as rows come and go.

mod duplicates;
mod habits;
mod links;

use super::plan::Plan;
use crate::sheet::{Row, RowId, Sheet};
use duplicates::Duplicates;
use habits::Habits;
use links::Links;
pub use links::record_names;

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
        let mut indexes = Self::default();
        indexes
            .habits
            .update(plan, &indexes.duplicates, &[], &rows, &mut Vec::new());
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
        self.duplicates.add(plan, added, &mut affected);
        for row in added {
            self.links.add(plan, row);
        }
        self.habits
            .update(plan, &self.duplicates, removed, added, &mut affected);
        affected.extend(self.links.take_affected());
        affected
    }
}
