//! The empty required fields of a record just begun. The editor shows them as things to do, though
//! they stay errors for everything else, such as an export.

use super::Document;
use crate::check::{Finding, Severity, Totals};
use crate::entry;
use crate::profile::rule::Kind;
use crate::sheet::Address;

/// How far down a sheet an undescribed record counts as just begun, which bounds the work of a frame.
const MAX_UNDESCRIBED_ROW: usize = 1_000;

impl Document {
    /// Notes that the row's record was begun since the sheet was opened.
    pub fn mark_begun(&mut self, row: usize) {
        let id = self.sheet.rows().get(row).map(|row| row.id);
        self.begun.extend(id);
    }

    pub fn is_just_begun(&self, row: usize) -> bool {
        let is_marked = |id| self.begun.contains(&id);
        let is_undescribed = || {
            let findings = self.checking.row(&self.sheet, row).iter();
            entry::is_undescribed(self.checking.mapping(), &self.sheet, row)
                && findings.filter(|it| self.is_missing(it)).count() > 1
        };
        row >= self.sheet.body().start
            && (self
                .sheet
                .rows()
                .get(row)
                .is_none_or(|row| is_marked(row.id))
                || self.sheet.is_blank(row)
                || (row < MAX_UNDESCRIBED_ROW && is_undescribed()))
    }

    pub fn is_to_do(&self, row: usize, finding: &Finding) -> bool {
        self.is_missing(finding) && self.is_just_begun(row)
    }

    /// The columns still to be filled in, from left to right.
    pub fn to_do(&self, row: usize) -> Vec<usize> {
        let mut columns: Vec<usize> = self.missing(row).filter_map(Finding::column).collect();
        columns.dedup();
        columns
    }

    /// The cursor's record, or the one above when Enter has moved down to a blank row.
    pub fn record_in_hand(&self) -> Option<usize> {
        let Address { row, .. } = self.cursor();
        let is_record = |row: &usize| {
            let is_typed_in = !self.checking.row(&self.sheet, *row).is_empty();
            *row >= self.sheet.body().start && (!self.sheet.is_blank(*row) || is_typed_in)
        };
        [row, row.saturating_sub(1)].into_iter().find(is_record)
    }

    /// Takes the things to do out of the totals, and returns their number.
    pub fn take_to_do(&self, totals: &mut Totals) -> usize {
        let mut rows = Vec::new();
        if !self.begun.is_empty() {
            let all = self.sheet.rows().iter().enumerate();
            rows.extend(
                all.filter(|(_, row)| self.begun.contains(&row.id))
                    .map(|(at, _)| at),
            );
        }
        rows.extend(0..self.sheet.row_count().min(MAX_UNDESCRIBED_ROW));
        rows.push(self.cursor().row);
        rows.sort_unstable();
        rows.dedup();
        let mut count = 0;
        for finding in rows.into_iter().flat_map(|row| self.missing(row)) {
            let total = totals.of(finding.severity());
            *total = total.saturating_sub(1);
            count += 1;
        }
        count
    }

    fn missing(&self, row: usize) -> impl Iterator<Item = &Finding> {
        let findings = self.checking.row(&self.sheet, row);
        let is_begun = !findings.is_empty() && self.is_just_begun(row);
        findings
            .iter()
            .filter(move |it| is_begun && self.is_missing(it))
    }

    /// Whether a field only lacks a value, or enough of them.
    fn is_missing(&self, finding: &Finding) -> bool {
        let mut rules = self.checking.setup().profile().rules.iter();
        finding.severity() > Severity::Note
            && rules.any(|rule| {
                matches!(rule.kind, Kind::Required { .. } | Kind::Total { .. })
                    && rule.id == finding.rule()
            })
    }
}
