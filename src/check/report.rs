//! The findings of one snapshot of a sheet.

use std::sync::Arc;

use foldhash::HashMap;

use super::finding::Finding;
use crate::profile::target::Target;
use crate::profile::{Families, Mapping, Severity};
use crate::sheet::Chunked;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub errors: usize,
    pub warnings: usize,
    pub notes: usize,
}

impl Totals {
    pub fn of(&mut self, severity: Severity) -> &mut usize {
        match severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
            Severity::Note => &mut self.notes,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct RowReport {
    findings: Option<Arc<[Finding]>>,
    is_record: bool,
    /// How many of the required fields it has.
    met: u16,
    /// Counted by the thread that made the findings, while they are in its cache.
    errors: u32,
    warnings: u32,
}

impl RowReport {
    pub fn new(
        findings: impl IntoIterator<Item = Finding, IntoIter: ExactSizeIterator>,
        is_record: bool,
    ) -> Self {
        let findings = findings.into_iter();
        let findings: Option<Arc<[Finding]>> = (findings.len() > 0).then(|| findings.collect());
        let all = findings.as_deref().unwrap_or(&[]);
        let count = |severity| all.iter().filter(|it| it.severity == severity).count() as u32;
        Self {
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            findings,
            is_record,
            met: 0,
        }
    }

    pub fn with_requirements_met(self, requirements: usize) -> Self {
        Self {
            met: requirements as u16,
            ..self
        }
    }

    fn counts(&self) -> [(Severity, usize); 3] {
        let (errors, warnings) = (self.errors as usize, self.warnings as usize);
        let notes = self.findings().len() - errors - warnings;
        [
            (Severity::Error, errors),
            (Severity::Warning, warnings),
            (Severity::Note, notes),
        ]
    }

    fn findings(&self) -> &[Finding] {
        self.findings.as_deref().unwrap_or(&[])
    }
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct Report {
    rows: Chunked<RowReport>,
    /// By row, findings that stand in for its own. Changing `rows` would copy a chunk for each.
    overlay: Arc<HashMap<usize, Vec<Finding>>>,
    totals: Totals,
    records: usize,
    requirements: usize,
    mapping: Arc<Mapping>,
    pub(super) families: Arc<Families>,
    pub(super) target: Option<Arc<Target>>,
}

impl Report {
    /// Sorted by column, then damage first, then worst first. Empty for a row that is out of range.
    pub fn row(&self, row: usize) -> &[Finding] {
        match self.overlay.get(&row) {
            Some(findings) => findings,
            None => self.rows.get(row).map_or(&[], RowReport::findings),
        }
    }

    pub fn totals(&self) -> Totals {
        self.totals
    }

    pub fn records(&self) -> usize {
        self.records
    }

    /// Which record this row is, counted from 1; `None` for a blank row.
    pub fn record_number(&self, row: usize) -> Option<usize> {
        let is_record = |row: &&RowReport| row.is_record;
        self.rows.get(row).filter(is_record)?;
        // Usually the header is the only row that is not a record, so the scan stops there.
        let others = self.rows.iter().take(row).filter(|row| !is_record(row));
        Some(row + 1 - others.take(self.rows.len() - self.records).count())
    }

    /// How many of the profile's required fields the record has, out of how many.
    pub fn completeness(&self, row: usize) -> (usize, usize) {
        let met = self.rows.get(row).map_or(0, |row| row.met as usize);
        (met, self.requirements)
    }

    pub fn mapping(&self) -> &Arc<Mapping> {
        &self.mapping
    }

    pub fn families(&self) -> &Families {
        &self.families
    }

    /// The target whose form the sheet is in.
    pub fn target(&self) -> Option<&Target> {
        self.target.as_deref()
    }

    /// Every finding with its row, top to bottom.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Finding)> {
        self.rows.iter().enumerate().flat_map(|(row, report)| {
            let findings = self
                .overlay
                .get(&row)
                .map_or(report.findings(), Vec::as_slice);
            findings.iter().map(move |finding| (row, finding))
        })
    }

    pub(super) fn new(mapping: Arc<Mapping>, requirements: usize) -> Self {
        Self {
            rows: Chunked::default(),
            overlay: Arc::default(),
            totals: Totals::default(),
            records: 0,
            requirements,
            mapping,
            families: Arc::default(),
            target: None,
        }
    }

    pub(super) fn row_report(&self, row: usize) -> RowReport {
        self.rows[row].clone()
    }

    pub(super) fn resize(&mut self, rows: usize) {
        if rows < self.rows.len() {
            self.rows
                .split_off(rows)
                .iter()
                .for_each(|gone| self.subtract(gone));
        }
        self.rows
            .extend((self.rows.len()..rows).map(|_| RowReport::default()));
    }

    pub(super) fn set(&mut self, row: usize, new: RowReport) {
        let Some(slot) = self.rows.get_mut(row) else {
            return;
        };
        self.records += usize::from(new.is_record);
        for (severity, count) in new.counts() {
            *self.totals.of(severity) += count;
        }
        let old = std::mem::replace(slot, new);
        self.subtract(&old);
    }

    pub(super) fn set_findings(&mut self, row: usize, findings: Vec<Finding>) {
        if let Some(old) = self.rows.get(row) {
            let new = RowReport::new(findings, old.is_record);
            self.set(row, new.with_requirements_met(old.met as usize));
        }
    }

    /// A copy with other findings in some rows. It is final: no row of it may be set afterwards.
    pub(super) fn with_overlay(&self, mut overlay: HashMap<usize, Vec<Finding>>) -> Self {
        let mut copy = self.clone();
        // A sheet that is checked in stages has rows that the report lacks as yet.
        overlay.retain(|&row, _| row < self.rows.len());
        for (&row, findings) in &overlay {
            findings
                .iter()
                .for_each(|new| *copy.totals.of(new.severity) += 1);
            self.row(row)
                .iter()
                .for_each(|old| *copy.totals.of(old.severity) -= 1);
        }
        copy.overlay = Arc::new(overlay);
        copy
    }

    pub(super) fn set_requirements_met(&mut self, row: usize, requirements: usize) {
        if let Some(report) = self.rows.get_mut(row) {
            report.met = requirements as u16;
        }
    }

    fn subtract(&mut self, old: &RowReport) {
        self.records -= usize::from(old.is_record);
        for (severity, count) in old.counts() {
            *self.totals.of(severity) -= count;
        }
    }
}
