//! Runs the plan's steps over rows, on one thread.

use super::block::Block;
use super::cache::Cache;
use super::cell::CellContext;
use super::index::RowIndexes;
use super::plan::{Column, Plan, Step};
use super::row::RowContext;
use super::value::Value;
use crate::check::finding::Finding;
use crate::profile::Pattern;
use crate::profile::rule::RunsOn;
use crate::sheet::Cells;

/// A block is checked column by column, which keeps a column's rules in the CPU's cache. This
/// many cells fit there too.
const BLOCK_CELLS: usize = 2400;

/// Runs the context's rule on one value, or on the whole cell.
pub type RunRule = fn(&mut CellContext, Value);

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
        self.check(&[cells], |_, findings| all = findings);
        all
    }

    /// Calls `on_row` for each row in turn, with its findings ordered by column and then by rule.
    pub fn check(&self, rows: &[&Cells], mut on_row: impl FnMut(&RowContext, Vec<Finding>)) {
        let (mut start, mut width) = (0, 0);
        for (row, cells) in rows.iter().enumerate() {
            let row_width = self.plan.width_of(cells);
            if (row - start) * width.max(row_width) >= BLOCK_CELLS {
                self.check_block(&rows[start..row], width, &mut on_row);
                (start, width) = (row, 0);
            }
            width = width.max(row_width);
        }
        self.check_block(&rows[start..], width, &mut on_row);
    }

    fn check_block(
        &self,
        rows: &[&Cells],
        width: usize,
        on_row: &mut dyn FnMut(&RowContext, Vec<Finding>),
    ) {
        let plan = self.plan;
        let block = Block::new(plan, rows, width);
        let context = |(row, &cells)| RowContext {
            plan,
            indexes: self.indexes,
            cache: self.cache,
            cells,
            block: &block,
            parsed: block.row(row),
        };
        let rows: Vec<RowContext> = rows.iter().enumerate().map(context).collect();
        let mut findings = vec![Vec::new(); rows.len()];
        let mut is_final = vec![false; rows.len()];
        let mut runner = StepRunner {
            run_rule: self.run_rule,
            candidates: Vec::new(),
            findings: Vec::new(),
        };
        for index in 0..width {
            let active = |row: &RowContext| &plan.columns[row.parsed[index].position];
            for (n, row) in rows.iter().enumerate() {
                is_final[n] = runner.run_cell_steps(row, active(row));
                runner.move_findings_to(&mut findings[n]);
            }
            for (n, row) in rows.iter().enumerate().filter(|&(n, _)| !is_final[n]) {
                runner.run_row_steps(row, active(row));
                runner.move_findings_to(&mut findings[n]);
            }
        }
        for (row, mut findings) in rows.iter().zip(findings) {
            for &position in &plan.required_forms {
                let column = &plan.columns[position];
                if row.parsed[column.index].position != position {
                    runner.run_inactive_form(row, column);
                    runner.move_findings_to(&mut findings);
                }
            }
            on_row(row, findings);
        }
    }
}

/// Checks one cell at a time, reusing its buffers.
struct StepRunner {
    run_rule: RunRule,
    /// The cell steps that passed the prefilter.
    candidates: Vec<usize>,
    /// Those of the current cell.
    findings: Vec<Finding>,
}

impl StepRunner {
    fn move_findings_to(&mut self, findings: &mut Vec<Finding>) {
        if !self.findings.is_empty() {
            findings.append(&mut self.findings);
        }
    }

    /// Returns whether a rule with `alone` fired, which skips the cell's remaining rules.
    fn run_cell_steps(&mut self, row: &RowContext, column: &Column) -> bool {
        let cell = &row.parsed[column.index];
        let mut cache = row.cache.column(column.position);
        if let Some(is_final) = cache.get(cell.hash, &mut self.findings) {
            return is_final;
        }
        let (whole, values) = (Value::whole(cell.text), row.block.values(cell));
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        match &cache.prefilter {
            Some(prefilter) if !values.is_empty() && whole.text.len() == cell.text.len() => {
                prefilter.candidates(whole.text, values, &mut candidates)
            }
            _ => candidates.extend(0..column.cell_steps.len()),
        }
        let mut steps = candidates.iter().map(|&step| &column.cell_steps[step]);
        let is_final =
            steps.any(|step| self.run_step(row, column, step, whole, values) && step.rule.alone);
        self.candidates = candidates;
        cache.insert(cell.hash, &self.findings, is_final);
        is_final
    }

    fn run_row_steps(&mut self, row: &RowContext, column: &Column) {
        for step in &column.row_steps {
            let inputs = step.inputs.as_ref();
            let key = inputs.map(|inputs| row.cache_key(step.id, inputs));
            if key.is_some_and(|key| row.cache.is_clean(key)) {
                continue;
            }
            let cell = &row.parsed[column.index];
            let (whole, values) = (Value::whole(cell.text), row.block.values(cell));
            match (self.run_step(row, column, step, whole, values), key) {
                (true, _) if step.rule.alone => break,
                (false, Some(key)) if self.findings.is_empty() => row.cache.mark_clean(key),
                _ => {}
            }
        }
    }

    /// Checks a required qualified form that this row's qualifier does not select. No fix is
    /// offered: the cell holds another field's value, which a fix would overwrite.
    fn run_inactive_form(&mut self, row: &RowContext, column: &Column) {
        for step in column.steps() {
            if step.runs_on == RunsOn::NoValue {
                self.run_step(row, column, step, Value::whole(""), &[]);
            }
        }
        for finding in &mut self.findings {
            finding.fixes = None;
        }
    }

    /// Returns whether the step found anything.
    #[inline(always)]
    fn run_step(
        &mut self,
        row: &RowContext,
        column: &Column,
        step: &Step,
        whole: Value,
        values: &[Value],
    ) -> bool {
        let rule = &*step.rule;
        if whole.text.is_empty() && step.runs_on == RunsOn::Text {
            return false;
        }
        let before = self.findings.len();
        let mut cell = CellContext {
            row,
            column,
            step,
            raw: row.text(column.position),
            values,
            findings: &mut self.findings,
        };
        if !rule.when.is_empty() && !cell.meets_conditions() {
            return false;
        }
        let whole = [whole];
        for &value in if step.is_per_value { values } else { &whole } {
            if cell.is_full() {
                break;
            }
            if rule
                .only
                .as_ref()
                .is_some_and(|only| !only.is_match(value.text))
            {
                continue;
            }
            let earlier = cell.findings.len();
            (self.run_rule)(&mut cell, value);
            // `unless` is matched last, since most values have no finding to withdraw.
            let is_exempt = |unless: &Pattern| unless.is_match(value.text);
            if cell.findings.len() > earlier && rule.unless.as_ref().is_some_and(is_exempt) {
                cell.findings.truncate(earlier);
            }
        }
        self.findings.len() > before
    }
}
