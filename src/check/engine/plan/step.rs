//! One rule applied to one column.

use std::sync::Arc;

use crate::profile::rule::RunsOn;
use crate::profile::{Pattern, Rule};

/// Positions in the plan, ascending. Shared, since a thousand columns may read the same thousand.
pub type Positions = Arc<[usize]>;

pub struct Step {
    /// Keeps its cache keys apart from those of every other step.
    pub id: u64,
    /// For an `implies` step, its place among the plan's others.
    pub number: u64,
    pub rule: Arc<Rule>,
    pub message: Option<Arc<str>>,
    /// The columns that its findings depend on. `None` if it is not cached, because it reads other
    /// rows or too many columns.
    pub inputs: Option<Vec<usize>>,
    pub(super) reads_other_cells: bool,
    /// Whether it checks each of the cell's values rather than the whole cell.
    pub is_per_value: bool,
    pub runs_on: RunsOn,
    /// Whether it judges by the column's habit rather than by the standard.
    pub follows_habit: bool,
    /// The columns of each field that the rule reads.
    pub fields: Vec<(String, Positions)>,
    /// The columns of each part of the group that the rule reads.
    pub parts: Vec<(String, Positions)>,
    /// For a step that reads other cells, a pattern that must match in its own.
    pub trigger: Option<Pattern>,
}
