//! What a rule sees of the cell that it checks, and how it reports a finding.

use std::ops::Range;
use std::sync::Arc;

use super::guard;
use super::plan::{Column, Step};
use super::row::RowContext;
use super::value::Value;
use crate::check::finding::{Finding, Fix, Place};
use crate::profile::rule::Condition;
use crate::profile::{Field, Pattern, Severity};

/// For one cell. Each fix is a copy of the cell, so a huge list would take quadratic memory.
const MAX_FINDINGS: usize = 100;

/// One cell being checked by one rule.
pub struct CellContext<'a, 'f> {
    pub row: &'a RowContext<'a>,
    pub column: &'a Column,
    pub step: &'a Step,
    /// The cell's text, untrimmed.
    pub raw: &'a str,
    pub values: &'a [Value<'a>],
    findings: &'f mut Vec<Finding>,
    pub(super) clean_cause: Option<&'a [usize]>,
}

impl<'a, 'f> CellContext<'a, 'f> {
    #[inline]
    pub(super) fn new(
        row: &'a RowContext<'a>,
        column: &'a Column,
        step: &'a Step,
        values: &'a [Value<'a>],
        findings: &'f mut Vec<Finding>,
    ) -> Self {
        Self {
            row,
            column,
            step,
            raw: row.text(column.position),
            values,
            findings,
            clean_cause: None,
        }
    }

    /// Says that the rule finds nothing in any row that has this row's text in these columns.
    pub fn is_clean_because_of(&mut self, columns: &'a [usize]) {
        self.clean_cause = Some(columns);
    }

    pub fn field(&self) -> Option<&'a Field> {
        self.row.plan.field(self.column)
    }

    pub fn field_name(&self) -> &'a str {
        self.field().map_or("This column", |field| &field.name)
    }

    pub fn separator(&self) -> Option<&'a str> {
        self.column.separator.as_deref()
    }

    /// The values of this field in all of its columns.
    pub fn field_values(&self) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let row = self.row;
        self.values.iter().copied().chain(
            self.column
                .siblings()
                .flat_map(move |&column| row.values(column)),
        )
    }

    /// The values of another field that the rule names.
    pub fn values_of(&self, field: &str) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let row = self.row;
        self.columns_of(field)
            .iter()
            .flat_map(move |&column| row.values(column))
    }

    pub fn columns_of(&self, field: &str) -> &'a [usize] {
        let found = self.step.fields.iter().find(|(name, _)| name == field);
        found.map_or(&[], |(_, columns)| columns)
    }

    pub fn meets_conditions(&mut self) -> bool {
        self.step.rule.when.iter().all(|condition| {
            let columns = self.columns_read_by(condition);
            let is_met = self.meets(condition, columns);
            if !is_met {
                self.is_clean_because_of(columns);
            }
            is_met
        })
    }

    fn columns_read_by(&self, condition: &Condition) -> &'a [usize] {
        match (&condition.part, &condition.field) {
            (Some(part), _) => {
                let found = self.step.parts.iter().find(|(name, _)| name == part);
                found.map_or(&[], |(_, columns)| columns)
            }
            (None, Some(field)) => self.columns_of(field),
            (None, None) => std::slice::from_ref(&self.column.position),
        }
    }

    fn meets(&self, condition: &Condition, columns: &[usize]) -> bool {
        let row = self.row;
        let matches = |pattern: &Pattern| {
            columns
                .iter()
                .any(|&column| match row.plan.columns[column].is_coded {
                    true => row.codes(column).any(|code| pattern.is_match(&code)),
                    false => pattern.is_match(row.text(column).trim()),
                })
        };
        let is_empty = || {
            columns
                .iter()
                .all(|&column| row.text(column).trim().is_empty())
        };
        let mut codes = columns.iter().flat_map(|&column| row.codes(column));
        condition.empty.is_none_or(|empty| empty == is_empty())
            && condition.matches.as_ref().is_none_or(matches)
            && !condition.lacks.as_ref().is_some_and(matches)
            && (condition.has.is_empty()
                || codes.any(|code| {
                    condition
                        .has
                        .iter()
                        .any(|term| Value::whole(&code).is(term))
                }))
    }

    /// The cell with `new` in place of the value. An empty `new` also removes one separator.
    pub fn replacing(&self, value: Value, new: &str) -> String {
        let mut span = value.span();
        if new.is_empty() {
            let before = self
                .values
                .iter()
                .rev()
                .find(|other| other.span().end <= span.start);
            let after = self.values.iter().find(|other| other.start >= span.end);
            match (before, after) {
                (_, Some(after)) => span.end = after.start,
                (Some(before), None) => span.start = before.span().end,
                (None, None) => return String::new(),
            }
        }
        [&self.raw[..span.start], new, &self.raw[span.end..]].concat()
    }

    /// Whether the cell has reached its limit of findings.
    pub fn is_full(&self) -> bool {
        self.findings.len() >= MAX_FINDINGS
    }

    pub fn finding_count(&self) -> usize {
        self.findings.len()
    }

    /// Takes back the findings from `start` on.
    pub fn withdraw_findings(&mut self, start: usize) {
        self.findings.truncate(start);
    }

    /// Makes the findings from `start` on no worse than `severity`.
    pub fn cap_findings(&mut self, start: usize, severity: Severity) {
        for finding in &mut self.findings[start..] {
            finding.severity = finding.severity.min(severity);
        }
    }

    /// A fix that is as safe as the rule says.
    pub fn fix(&self, value: String) -> Option<Fix> {
        Some(Fix {
            value,
            safe: self.step.rule.safe,
        })
    }

    /// Reports with the rule's own message, or else with `message`.
    pub fn report(
        &mut self,
        span: Option<Range<usize>>,
        message: &str,
        fixes: impl IntoIterator<Item = Fix>,
    ) {
        let found = span.clone().map_or(self.raw, |span| &self.raw[span]);
        let message = match &self.step.message {
            Some(own) if own.contains("{found}") => {
                own.replace("{found}", &shortened(found)).into()
            }
            Some(own) => own.clone(),
            None => self.row.cache.message(message),
        };
        self.report_as(self.step.rule.severity, span, message, fixes);
    }

    /// Reports with this severity, capped at the rule's.
    pub fn report_as(
        &mut self,
        severity: Severity,
        span: Option<Range<usize>>,
        message: Arc<str>,
        fixes: impl IntoIterator<Item = Fix>,
    ) {
        if self.is_full() {
            return;
        }
        let mut fixes = fixes
            .into_iter()
            .filter(|fix| fix.value != self.raw)
            .filter_map(|fix| guard::vet(self, self.findings, fix));
        let fixes: Option<Arc<[Fix]>> = fixes.next().map(|first| match fixes.next() {
            Some(second) => [first, second].into_iter().chain(fixes).collect(),
            None => [first].into(),
        });
        self.findings.push(Finding {
            rule: self.step.rule.clone(),
            severity: severity.min(self.step.rule.severity),
            message,
            place: Place::Cell {
                column: self.column.index as u32,
                span: span.map(|span| span.start as u32..span.end as u32),
            },
            fixes,
        });
    }
}

/// Truncates a text for quoting in a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
