//! Checks a sheet, and after that only what has changed in it.

use std::sync::Arc;

use super::compound::{self, Excuses};
use super::engine::{Plan, RowContext, RowIndexes, Worker, WorkerPool};
use super::finding::Finding;
use super::report::{Report, RowReport};
use super::rules::{self, Requirements, ShapeRules};
use super::target::TargetRules;
use crate::profile::{Families, Mapping, Setup};
use crate::sheet::{Cells, Row, RowId, Sheet};

pub struct Checker {
    setup: Setup,
    errors_only: bool,
    last: Option<CheckState>,
}

/// The last snapshot that was checked, and everything derived from it.
struct CheckState {
    sheet: Sheet,
    setup: Setup,
    workers: WorkerPool,
    report: Report,
    requirements: Requirements,
    shape: ShapeRules,
    target: Option<TargetRules>,
    /// Those that depend only on the headers.
    header_findings: Vec<Finding>,
    /// Whether the report's first row says that the sheet is empty.
    is_empty: bool,
    indexes: RowIndexes,
    /// By row id, where each row of the body was last seen.
    positions: Vec<u32>,
}

impl Checker {
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            errors_only: false,
            last: None,
        }
    }

    /// Quicker, and finds the same errors, but leaves out most warnings and notes.
    pub fn for_errors(setup: Setup) -> Self {
        Self {
            errors_only: true,
            ..Self::new(setup)
        }
    }

    /// The work is in proportion to the rows that differ from the previous call's, unless the
    /// sheet has compound objects or is in a target's form.
    pub fn check(&mut self, sheet: &Sheet) -> Report {
        let last = self.last.take().filter(|last| last.has_layout_of(sheet));
        let state = self
            .last
            .insert(last.unwrap_or_else(|| CheckState::new(sheet, &self.setup, self.errors_only)));
        state.update(sheet);
        let mut report = state.with_families();
        if let Some(target) = &state.target {
            target.add_faults(&mut report, sheet, &self.setup);
        }
        report
    }
}

impl CheckState {
    /// Starts from no rows, so that the first update finds them all new.
    fn new(sheet: &Sheet, setup: &Setup, errors_only: bool) -> Self {
        let mut plan = Plan::new(Arc::new(setup.mapping(sheet)), sheet);
        if errors_only {
            plan.keep_errors_only();
        }
        let requirements = Requirements::new(&plan);
        let mut report = Report::new(plan.mapping.clone(), requirements.count());
        if sheet.row_count() > 0 {
            report.resize(sheet.body().start);
        }
        Self {
            sheet: Sheet::default(),
            setup: setup.clone(),
            shape: ShapeRules::new(setup.profile(), sheet),
            target: (!setup.is_excerpt())
                .then(|| TargetRules::of(sheet))
                .flatten(),
            is_empty: false,
            header_findings: rules::header_findings(&plan),
            workers: WorkerPool::new(plan, rules::run),
            report,
            requirements,
            indexes: RowIndexes::default(),
            positions: Vec::new(),
        }
    }

    /// Whether the plan still fits: the columns, the header and the mapping are unchanged.
    fn has_layout_of(&self, sheet: &Sheet) -> bool {
        let old = &self.sheet;
        let mut sampled = 0..sheet.body().start + Mapping::SAMPLE;
        old.header_row() == sheet.header_row()
            && old.columns() == sheet.columns()
            && sheet
                .header_row()
                .is_none_or(|row| old.row(row).eq(sheet.row(row)))
            && (sampled.all(|row| old.rows().get(row) == sheet.rows().get(row))
                || self.setup.mapping(sheet) == *self.workers.plan().mapping)
    }

    fn update(&mut self, sheet: &Sheet) {
        let old = std::mem::replace(&mut self.sheet, sheet.clone());
        if self.is_empty {
            self.report.set(0, RowReport::default());
        }
        let (rows, old_rows, body) = (sheet.rows(), old.rows(), sheet.body());
        let changed: Vec<usize> = rows
            .unshared(old_rows)
            .filter(|row| body.contains(row) && old_rows.get(*row) != rows.get(*row))
            // A new blank row has nothing to check, and one distant cell can add a million.
            .filter(|&row| row < old_rows.len() || !rows[row].cells.is_empty())
            .collect();

        // A row that has only moved keeps its findings.
        let (mut moved, mut stale) = (Vec::new(), Vec::new());
        for &row in &changed {
            match self
                .position(rows[row].id, &old)
                .filter(|&was| old_rows[was] == rows[row])
            {
                Some(was) => moved.push((row, self.report.row_report(was))),
                None => stale.push(row),
            }
        }
        changed
            .iter()
            .for_each(|&row| self.set_position(&rows[row], row));

        let vacated = changed.iter().copied().chain(rows.len()..old_rows.len());
        let removed: Vec<&Row> = vacated
            .filter_map(|row| old_rows.get(row))
            .filter(|&old| {
                self.position(old.id, sheet)
                    .is_none_or(|now| rows[now] != *old)
            })
            .collect();
        let added: Vec<&Row> = stale.iter().map(|&row| &rows[row]).collect();
        let affected = self.indexes.update(self.workers.plan(), &removed, &added);
        stale.extend(
            affected
                .into_iter()
                .filter_map(|id| self.position(id, sheet)),
        );
        stale.sort_unstable();
        stale.dedup();

        self.report.resize(rows.len());
        moved
            .into_iter()
            .for_each(|(row, report)| self.report.set(row, report));
        self.recheck(&stale);
        self.check_header();
        self.is_empty =
            self.report.records() == 0 && sheet.header_row().is_none() && !self.setup.is_excerpt();
        if self.is_empty {
            let findings = Vec::from_iter(self.shape.empty_sheet());
            self.report.resize(rows.len().max(1));
            self.report.set(0, RowReport::new(findings, false));
        }
    }

    /// The report, revised for compound objects. This is not kept, so it takes linear time on a
    /// sheet that has any.
    fn with_families(&self) -> Report {
        let (sheet, plan) = (&self.sheet, self.workers.plan());
        let families = Arc::new(Families::find(sheet, &plan.mapping));
        let mut report = self.report.clone();
        report.families = families.clone();
        if !families.is_empty() {
            let excuses = Excuses::new(sheet, &plan.mapping, &families);
            excuses.withdraw_from(&mut report);
            for row in sheet.body() {
                let (met, all) = report.completeness(row);
                if met < all && (families.parent(row).is_some() || families.is_parent(row)) {
                    let count = |position| excuses.count_values(plan, row, position);
                    report.set_requirements_met(row, self.requirements.met_with(count));
                }
            }
        }
        compound::add_faults(&mut report, sheet, &self.setup, &families);
        report
    }

    fn check_header(&mut self) {
        let Some(row) = self.sheet.header_row().filter(|_| !self.setup.is_excerpt()) else {
            return;
        };
        let mut findings = self.header_findings.clone();
        findings.extend(rules::header_notes(self.workers.plan(), &self.indexes));
        findings.retain(|finding| !finding.is_dismissed(&self.setup, &self.sheet, row));
        findings.sort_by_key(Finding::column);
        self.report.set(row, RowReport::new(findings, false));
    }

    fn recheck(&mut self, stale: &[usize]) {
        let (blank, stale): (Vec<usize>, Vec<usize>) = stale
            .iter()
            .partition(|&&row| self.sheet.rows()[row].cells.is_empty());
        blank
            .into_iter()
            .for_each(|row| self.report.set(row, RowReport::default()));
        let check = |worker: &Worker, batch: &[usize]| {
            let mut reports = Vec::with_capacity(batch.len());
            let cells: Vec<&Cells> = batch
                .iter()
                .map(|&row| &self.sheet.rows()[row].cells)
                .collect();
            worker.check(&cells, |context, findings| {
                reports.push(self.row_report(batch[reports.len()], context, findings));
            });
            reports
        };
        let reports = self.workers.map_batches(&self.indexes, &stale, check);
        for (&row, report) in stale.iter().zip(reports) {
            self.report.set(row, report);
        }
    }

    fn row_report(
        &self,
        row: usize,
        context: &RowContext,
        findings: &mut Vec<Finding>,
    ) -> RowReport {
        if !context.has_values() && self.sheet.is_blank(row) {
            return RowReport::default();
        }
        findings.extend(self.shape.extra_cells(&self.sheet, row, context.width()));
        findings.retain(|finding| !finding.is_dismissed(&self.setup, &self.sheet, row));
        findings.sort_by_key(Finding::order);
        RowReport::new(findings.drain(..), true)
            .with_requirements_met(self.requirements.met_by(context))
    }

    /// The row's index in the body of `sheet`, if it is still where it was last seen.
    fn position(&self, id: RowId, sheet: &Sheet) -> Option<usize> {
        let row = *self.positions.get(id.0 as usize)? as usize;
        (sheet.body().contains(&row) && sheet.rows()[row].id == id).then_some(row)
    }

    fn set_position(&mut self, row: &Row, position: usize) {
        let id = row.id.0 as usize;
        if self.positions.len() <= id {
            self.positions.resize(id + 1, u32::MAX);
        }
        self.positions[id] = position as u32;
    }
}
