//! What a kind of rule sees of a cell and its record, and how it reports.

use std::iter::{self, Copied};
use std::ops::Range;
use std::slice;
use std::sync::Arc;

use super::block::{Block, Split};
use super::duplicates::Duplicates;
use super::finding::{Finding, Fix, Place};
use super::links::Links;
use super::memo::{self, Memo};
use super::plan::{Column, Plan, Step};
use crate::profile::rule::Condition;
use crate::profile::{Field, Pattern, Severity};
use crate::sheet::Cells;
use crate::value::text::trimmed;

/// Each finding's fix is a copy of the cell, so a huge list would otherwise cost its square.
const MOST_FINDINGS: usize = 100;

pub struct Record<'a> {
    pub plan: &'a Plan,
    pub cells: &'a Cells,
    pub block: &'a Block<'a>,
    /// A cell for each column of the sheet, at least as far as [`Plan::width_of`].
    pub row: &'a [Split<'a>],
    pub duplicates: &'a Duplicates,
    pub links: &'a Links,
}

/// A cell's text, or one of its repeated values, without the spaces around it.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub text: &'a str,
    /// Its offset in the cell.
    pub start: usize,
}

/// One cell under one rule.
pub struct Cell<'a, 'f> {
    pub record: &'a Record<'a>,
    pub column: &'a Column,
    pub step: &'a Step,
    pub raw: &'a str,
    pub values: &'a [Value<'a>],
    pub findings: &'f mut Vec<Finding>,
    pub memo: &'f mut Memo,
}

impl<'a> Value<'a> {
    #[inline]
    pub fn whole(cell: &'a str) -> Self {
        let (start, text) = trimmed(cell);
        Self { text, start }
    }

    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// A range of this value's text as a range of the cell.
    pub fn part(self, range: Range<usize>) -> Range<usize> {
        self.start + range.start..self.start + range.end
    }

    /// Whether it is this term, whatever its letter case or a final period.
    #[inline]
    pub fn is(self, term: &str) -> bool {
        let (text, term) = (self.text.as_bytes(), term.as_bytes());
        if text
            .first()
            .zip(term.first())
            .is_some_and(|(one, other)| one | 0x20 != other | 0x20)
        {
            return false;
        }
        let shared = text.len().min(term.len());
        let only_periods = |rest: &[u8]| rest.iter().all(|&byte| byte == b'.');
        iter::zip(text, term).all(|(one, other)| one.eq_ignore_ascii_case(other))
            && only_periods(&text[shared..])
            && only_periods(&term[shared..])
    }
}

impl<'a> Record<'a> {
    pub fn text(&self, column: usize) -> &'a str {
        self.split(column).map_or("", |cell| cell.text)
    }

    pub fn values(&self, column: usize) -> Copied<slice::Iter<'a, Value<'a>>> {
        let values = self.split(column).map(|cell| self.block.values(cell));
        values.unwrap_or_default().iter().copied()
    }

    /// Stands in a memo for the text of these columns, as seen by whatever `id` names.
    pub fn key<'c>(&self, id: u64, columns: impl IntoIterator<Item = &'c usize>) -> u64 {
        let hash = |&column: &usize| self.split(column).map_or(0, |cell| cell.hash);
        columns.into_iter().map(hash).fold(id, memo::combine)
    }

    /// `None` unless the column is in force.
    fn split(&self, column: usize) -> Option<&'a Split<'a>> {
        let cell = self
            .row
            .get(column)
            .unwrap_or_else(|| &self.row[self.plan.columns[column].index]);
        (cell.position == column).then_some(cell)
    }
}

impl<'a> Cell<'a, '_> {
    pub fn field(&self) -> Option<&'a Field> {
        self.record.plan.field(self.column)
    }

    pub fn field_name(&self) -> &'a str {
        self.field().map_or("This column", |field| &field.name)
    }

    pub fn separator(&self) -> Option<&'a str> {
        self.column.separator.as_deref()
    }

    /// The values of this field in all of its columns.
    pub fn field_values(&self) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let record = self.record;
        self.values.iter().copied().chain(
            self.column
                .siblings()
                .flat_map(move |&column| record.values(column)),
        )
    }

    /// The values of another field that the rule names.
    pub fn values_of(&self, field: &str) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let record = self.record;
        self.columns_of(field)
            .iter()
            .flat_map(move |&column| record.values(column))
    }

    pub fn columns_of(&self, field: &str) -> &'a [usize] {
        let found = self.step.fields.iter().find(|(name, _)| name == field);
        found.map_or(&[], |(_, columns)| columns)
    }

    pub fn meets_conditions(&self) -> bool {
        self.step
            .rule
            .when
            .iter()
            .all(|condition| self.meets(condition))
    }

    fn meets(&self, condition: &Condition) -> bool {
        let (own, record) = ([self.column.position], self.record);
        let columns = match (&condition.part, &condition.field) {
            (Some(part), _) => {
                let found = self.step.parts.iter().find(|(name, _)| name == part);
                found.map_or(&[][..], |(_, columns)| columns)
            }
            (None, Some(field)) => self.columns_of(field),
            (None, None) => &own,
        };
        let matches = |pattern: &Pattern| {
            columns
                .iter()
                .any(|&column| match record.plan.columns[column].codes {
                    Some(_) => record.codes(column).any(|code| pattern.is_match(&code)),
                    None => pattern.is_match(record.text(column).trim()),
                })
        };
        let is_empty = || {
            columns
                .iter()
                .all(|&column| record.text(column).trim().is_empty())
        };
        let mut codes = columns.iter().flat_map(|&column| record.codes(column));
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

    /// The cell with `new` in place of the value. An empty `new` takes a separator with it.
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

    /// Whether the cell has all the findings that it may have.
    pub fn is_full(&self) -> bool {
        self.findings.len() >= MOST_FINDINGS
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
            None => message.into(),
        };
        self.report_as(self.step.rule.severity, span, message, fixes);
    }

    /// Reports no more severely than the rule allows.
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
        let fixes: Vec<Fix> = fixes
            .into_iter()
            .filter(|fix| fix.value != self.raw)
            .collect();
        self.findings.push(Finding {
            rule: self.step.rule.clone(),
            severity: severity.min(self.step.rule.severity),
            message,
            place: Place::Cell {
                column: self.column.index as u32,
                span: span.map(|span| span.start as u32..span.end as u32),
            },
            fixes: (!fixes.is_empty()).then(|| fixes.into()),
        });
    }
}

/// Enough of a text to recognize it in a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
