//! Runs the plan's steps over rows, on one thread.

use super::bit_set::BitSet;
use super::block::Block;
use super::cache::Cache;
use super::index::RowIndexes;
use super::plan::Plan;
use super::row::RowContext;
use super::steps::{RunRule, StepRunner};
use crate::check::finding::Finding;
use crate::sheet::Cells;

/// A block is checked column by column, which keeps a column's rules in the CPU's cache. This
/// many cells fit there too.
const BLOCK_CELLS: usize = 3200;

pub struct Worker<'a> {
    plan: &'a Plan,
    indexes: &'a RowIndexes,
    cache: &'a Cache,
    run_rule: RunRule,
}

impl<'a> Worker<'a> {
    pub(super) fn new(
        plan: &'a Plan,
        indexes: &'a RowIndexes,
        cache: &'a Cache,
        run_rule: RunRule,
    ) -> Self {
        Self {
            plan,
            indexes,
            cache,
            run_rule,
        }
    }

    pub fn check_row(&self, cells: &Cells) -> Vec<Finding> {
        let mut all = Vec::new();
        self.check(&[cells], |_, findings| all.append(findings));
        all
    }

    /// Calls `on_row` for each row in turn, with its findings ordered by column and then by rule.
    pub fn check(&self, rows: &[&Cells], mut on_row: impl FnMut(&RowContext, &mut Vec<Finding>)) {
        let mut findings = vec![Vec::new(); rows.len().min(BitSet::CAPACITY)];
        for rows in rows.chunks(BitSet::CAPACITY) {
            rows.iter().for_each(|row| row.preload());
            let (mut start, mut width) = (0, 0);
            for (row, cells) in rows.iter().enumerate() {
                let row_width = self.plan.width_of(cells);
                if (row - start) * width.max(row_width) >= BLOCK_CELLS {
                    self.check_block(&rows[start..row], width, &mut findings, &mut on_row);
                    (start, width) = (row, 0);
                }
                width = width.max(row_width);
            }
            self.check_block(&rows[start..], width, &mut findings, &mut on_row);
        }
    }

    /// `findings` is scratch space, with a list for each row.
    fn check_block(
        &self,
        rows: &[&Cells],
        width: usize,
        findings: &mut [Vec<Finding>],
        on_row: &mut dyn FnMut(&RowContext, &mut Vec<Finding>),
    ) {
        let plan = self.plan;
        let block = Block::new(plan, rows, width);
        let context = |(row, &cells)| RowContext {
            plan,
            indexes: self.indexes,
            cache: self.cache,
            cells,
            block: &block,
            grid: block.row(row),
        };
        let rows: Vec<RowContext> = rows.iter().enumerate().map(context).collect();
        let mut runner = StepRunner::new(self.run_rule);
        for index in 0..width {
            for (position, active) in block.active_columns(plan, index) {
                runner.run_column(&rows, &plan.columns[position], active, findings);
            }
        }
        for (row, findings) in rows.iter().zip(findings) {
            for &position in &plan.required_forms {
                let column = &plan.columns[position];
                if row.parsed(column.index).position != position {
                    runner.run_inactive_form(row, column, findings);
                }
            }
            on_row(row, findings);
            findings.clear();
        }
    }
}
