//! Runs one column's steps down a block of rows, skipping what is known to find nothing.

use super::bit_set::BitSet;
use super::cache::ColumnCache;
use super::cell::CellContext;
use super::plan::{Column, Step};
use super::row::RowContext;
use super::value::Value;
use crate::check::finding::Finding;
use crate::profile::Pattern;
use crate::profile::rule::RunsOn;

/// Runs the context's rule on one value, or on the whole cell.
pub type RunRule = fn(&mut CellContext, Value);

/// Checks one cell at a time, reusing its buffers.
pub struct StepRunner {
    run_rule: RunRule,
    /// Those of the current cell.
    findings: Vec<Finding>,
    /// For each of the current cell's values, the steps that passed the prefilter.
    by_value: Vec<BitSet>,
}

impl StepRunner {
    pub fn new(run_rule: RunRule) -> Self {
        Self {
            run_rule,
            findings: Vec::new(),
            by_value: Vec::new(),
        }
    }

    /// Checks the rows in which the column is `active`, and adds to each one's `findings`. A step
    /// that finds nothing in a row is not run again until something that it reads has changed.
    pub fn run_column(
        &mut self,
        rows: &[RowContext],
        column: &Column,
        active: BitSet,
        findings: &mut [Vec<Finding>],
    ) {
        let finished = self.run_cell_steps(rows, column, active, findings);
        let changes = |columns: &[usize]| rows[0].block.changes_in(rows[0].plan, columns);
        // For each step, the rows on which it must run.
        let inputs = column.row_steps.iter().map(|step| step.inputs.as_deref());
        let mut due = Vec::from_iter(inputs.map(|inputs| inputs.map_or(active, changes)));
        // Inputs that seldom repeat are not worth caching, and would crowd the others out.
        let is_varied = |&position: &usize| rows[0].cache.column(position).seldom_repeats();
        let is_cached = |step: &Step| !step.inputs.iter().flatten().any(is_varied);
        let are_cached = Vec::from_iter(column.row_steps.iter().map(is_cached));
        let any_due = |due: &[BitSet]| due.iter().copied().collect::<BitSet>() & active;
        let mut next = 0;
        while let Some(n) = any_due(&due).first_from(next) {
            next = n + 1;
            let mut is_finished = finished.contains(n);
            let steps = column.row_steps.iter().zip(&are_cached).zip(&mut due);
            for ((step, &is_cached), due) in steps.filter(|(_, due)| due.contains(n)) {
                let before = self.findings.len();
                if is_finished {
                    due.insert(next);
                } else if let Some(cause) = self.run_row_step(&rows[n], column, step, is_cached) {
                    let end = changes(cause).first_from(next).unwrap_or(rows.len());
                    *due = *due & !BitSet::below(end);
                    due.insert(end);
                } else if !self.findings.is_empty() {
                    is_finished = step.rule.alone && self.findings.len() > before;
                    due.insert(next);
                }
            }
            if !self.findings.is_empty() {
                findings[n].append(&mut self.findings);
            }
        }
    }

    /// Returns the rows in which a rule with `alone` fired, which skips the cell's remaining rules.
    fn run_cell_steps(
        &mut self,
        rows: &[RowContext],
        column: &Column,
        active: BitSet,
        findings: &mut [Vec<Finding>],
    ) -> BitSet {
        let mut cache = rows[0].cache.column(column.position);
        let (mut due, mut finished) = (rows[0].block.changes(column.index), BitSet::default());
        cache.prepare(column, (due & active).len());
        let mut next = 0;
        while let Some(n) = (due & active).first_from(next) {
            next = n + 1;
            let cached = cache.get(rows[n].parsed(column.index).hash, &mut self.findings);
            if cached.unwrap_or_else(|| self.check_cell(&rows[n], column, &mut cache)) {
                finished.insert(n);
            }
            if !self.findings.is_empty() {
                findings[n].append(&mut self.findings);
                due.insert(next);
            }
        }
        finished
    }

    /// Checks a required qualified form that this row's qualifier does not select. No fix is
    /// offered: the cell holds another field's value, which a fix would overwrite.
    pub fn run_inactive_form(&mut self, row: &RowContext, column: &Column, all: &mut Vec<Finding>) {
        for step in column.steps() {
            if step.runs_on == RunsOn::NoValue {
                self.run_step(row, column, step, Value::whole(""), &[]);
            }
        }
        for finding in &mut self.findings {
            finding.fixes = None;
        }
        all.append(&mut self.findings);
    }

    /// Returns whether a rule with `alone` fired.
    fn check_cell(&mut self, row: &RowContext, column: &Column, cache: &mut ColumnCache) -> bool {
        let cell = row.parsed(column.index);
        let (whole, values) = (Value::whole(cell.text), row.block.values(cell));
        let candidates = (!values.is_empty())
            .then(|| cache.candidates(cell.text, values, &mut self.by_value))
            .flatten();
        let is_final = match candidates {
            Some(candidates) => candidates.iter().any(|number| {
                let (step, before) = (&column.cell_steps[number], self.findings.len());
                let mut cell = CellContext::new(row, column, step, values, &mut self.findings);
                if step.rule.when.is_empty() || cell.meets_conditions() {
                    match step.is_per_value {
                        true => (values.iter().zip(&self.by_value))
                            .filter(|(_, steps)| steps.contains(number))
                            .for_each(|(&value, _)| run_rule(self.run_rule, &mut cell, value)),
                        false => run_rule(self.run_rule, &mut cell, whole),
                    }
                }
                self.findings.len() > before && step.rule.alone
            }),
            None => column.cell_steps.iter().any(|step| {
                let before = self.findings.len();
                self.run_step(row, column, step, whole, values);
                self.findings.len() > before && step.rule.alone
            }),
        };
        cache.insert(cell.hash, &self.findings, is_final);
        is_final
    }

    /// Returns the columns whose text is enough for the step to find nothing, if it can tell.
    fn run_row_step<'a>(
        &mut self,
        row: &'a RowContext<'a>,
        column: &'a Column,
        step: &'a Step,
        is_cached: bool,
    ) -> Option<&'a [usize]> {
        let inputs = step.inputs.as_ref().filter(|_| is_cached);
        let key = inputs.map(|inputs| row.cache_key(step.id, inputs));
        if key.is_some_and(|key| row.cache.is_clean(key)) {
            return None;
        }
        let cell = row.parsed(column.index);
        let (whole, values) = (Value::whole(cell.text), row.block.values(cell));
        if let Some(trigger) = &step.trigger {
            let checked = if step.is_per_value { values } else { &[whole] };
            let is_triggered = || checked.iter().any(|value| trigger.is_match(value.text));
            let key = row.cache_key(!step.id, [&column.position]);
            let is_triggered = match is_cached {
                true => row.cache.tests.get_or_insert_with(key, is_triggered),
                false => is_triggered(),
            };
            if !is_triggered {
                return Some(std::slice::from_ref(&column.position));
            }
        }
        let cause = self.run_step(row, column, step, whole, values);
        if let Some(key) = key.filter(|_| self.findings.is_empty()) {
            row.cache.mark_clean(key);
        }
        cause
    }

    /// Returns what the rule passed to [`CellContext::is_clean_because_of`].
    fn run_step<'a>(
        &mut self,
        row: &'a RowContext<'a>,
        column: &'a Column,
        step: &'a Step,
        whole: Value<'a>,
        values: &'a [Value<'a>],
    ) -> Option<&'a [usize]> {
        if whole.text.is_empty() && step.runs_on == RunsOn::Text {
            return Some(std::slice::from_ref(&column.position));
        }
        let mut cell = CellContext::new(row, column, step, values, &mut self.findings);
        if step.rule.when.is_empty() || cell.meets_conditions() {
            let only = step.rule.only.as_ref();
            for &value in if step.is_per_value {
                values
            } else {
                std::slice::from_ref(&whole)
            } {
                if only.is_none_or(|only| only.is_match(value.text)) {
                    run_rule(self.run_rule, &mut cell, value);
                }
            }
        }
        cell.clean_cause
    }
}

#[inline]
fn run_rule(run: RunRule, cell: &mut CellContext, value: Value) {
    if cell.is_full() {
        return;
    }
    let (rule, earlier) = (&cell.step.rule, cell.finding_count());
    run(cell, value);
    // These are matched last, since most values have no finding to withdraw.
    let matches = |pattern: &Pattern| pattern.is_match(value.text);
    if cell.finding_count() > earlier
        && (rule.unless.as_ref().is_some_and(matches) || !rule.only.as_ref().is_none_or(matches))
    {
        cell.withdraw_findings(earlier);
    }
}
