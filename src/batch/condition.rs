//! Which records a filter shows, or a step applies to.

use std::fmt;

use rayon::prelude::*;

use super::analysis::Facet;
use super::columns;
use super::context::Context;
use super::tokenizer::{self, SyntaxError, Word, quote};
use crate::check::{Report, Severity};
use crate::profile::advice;
use crate::sheet::Sheet;
use crate::value::fold::fold;

#[derive(Clone, Debug)]
pub struct Condition {
    pub field: String,
    pub negated: bool,
    pub test: Test,
}

#[derive(Clone, Debug)]
pub enum Test {
    Empty,
    /// The cell, or one of its repeated values, has this value, shape or length.
    Facet(Facet, String),
    /// Ignores case and accents.
    Contains(String),
    Matches(regex::Regex),
    Breaks(String),
    /// A finding of this severity or worse.
    Has(Severity),
}

pub(super) const TESTS: [&str; 8] = [
    "is", "contains", "matches", "empty", "shape", "length", "breaks", "has",
];
pub(super) const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Note];

impl Test {
    pub fn matching(pattern: &str) -> Result<Self, SyntaxError> {
        tokenizer::compile_pattern(pattern).map(Self::Matches)
    }
}

impl Condition {
    pub fn new(field: impl Into<String>, test: Test) -> Self {
        Self {
            field: field.into(),
            negated: false,
            test,
        }
    }

    /// Reads `Type is Text and Date not empty`.
    pub fn parse_all(line: &str) -> Result<Vec<Self>, SyntaxError> {
        Self::from_words(&tokenizer::split(line)?, line.len())
    }

    pub fn write_all(conditions: &[Self]) -> String {
        conditions
            .iter()
            .map(Self::to_string)
            .collect::<Vec<_>>()
            .join(" and ")
    }

    /// `end` is the byte offset to point at when a word is missing.
    pub(super) fn from_words(words: &[Word], end: usize) -> Result<Vec<Self>, SyntaxError> {
        words
            .split(|word| word.is("and"))
            .map(|words| Self::read(words, end))
            .collect()
    }

    fn read(words: &[Word], end: usize) -> Result<Self, SyntaxError> {
        let end = words.last().map_or(end, |word| word.span.end);
        let mut words = words.iter().peekable();
        let missing = |what: &str| {
            SyntaxError::new(
                format!("{what} is missing here. A condition reads like: Type is Text."),
                end..end,
            )
        };
        let field = words.next().ok_or_else(|| missing("A field"))?.text.clone();
        let negated = words.next_if(|word| word.is("not")).is_some();
        let name = words.next().ok_or_else(|| missing("A test"))?;
        let mut value = || words.next().ok_or_else(|| missing("A value"));
        let test = match name.text.as_str() {
            "empty" => Test::Empty,
            "is" => Test::Facet(Facet::Value, value()?.text.clone()),
            "shape" => Test::Facet(Facet::Shape, value()?.text.clone()),
            "length" => Test::Facet(Facet::Length, value()?.text.clone()),
            "contains" => Test::Contains(value()?.text.clone()),
            "breaks" => Test::Breaks(value()?.text.clone()),
            "matches" => value().and_then(|word| {
                Test::matching(&word.text).map_err(|mistake| word.locate(mistake))
            })?,
            "has" => value().and_then(|word| {
                let severity = SEVERITIES
                    .into_iter()
                    .find(|severity| severity.name() == word.text);
                severity
                    .map(Test::Has)
                    .ok_or_else(|| word.mistake("Write error, warning or note."))
            })?,
            other => {
                return Err(name.mistake(format!(
                    "\"{other}\" is not a test.{} Put a name with spaces in quotes.",
                    advice(other, TESTS)
                )));
            }
        };
        match words.next() {
            Some(extra) => Err(extra.mistake(
                "One word too many. Put text with spaces in quotes, and join conditions with: and.",
            )),
            None => Ok(Self {
                field,
                negated,
                test,
            }),
        }
    }

    fn needs_findings(&self) -> bool {
        matches!(self.test, Test::Breaks(_) | Test::Has(_))
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {}",
            quote(&self.field),
            if self.negated { "not " } else { "" }
        )?;
        let (name, value) = match &self.test {
            Test::Empty => return f.write_str("empty"),
            Test::Facet(Facet::Value, value) => ("is", value.as_str()),
            Test::Facet(facet, key) => (facet.name(), key.as_str()),
            Test::Contains(text) => ("contains", text.as_str()),
            Test::Matches(pattern) => ("matches", pattern.as_str()),
            Test::Breaks(rule) => ("breaks", rule.as_str()),
            Test::Has(severity) => ("has", severity.name()),
        };
        write!(f, "{name} {}", quote(value))
    }
}

/// Keeps the `rows` that meet every condition, in their given order.
pub fn matching_rows(
    context: &Context,
    sheet: &Sheet,
    conditions: &[Condition],
    mut rows: Vec<usize>,
) -> Result<Vec<usize>, String> {
    if conditions.is_empty() {
        return Ok(rows);
    }
    let mapping = context.setup.mapping(sheet);
    let report = conditions
        .iter()
        .any(Condition::needs_findings)
        .then(|| context.findings(sheet));
    for condition in conditions {
        let columns = columns::find(sheet, &mapping, &condition.field)?;
        if let Test::Breaks(rule) = &condition.test {
            context.require_rule(rule)?;
        }
        let folded = match &condition.test {
            Test::Contains(text) => fold(text),
            _ => String::new(),
        };
        let holds = |row: usize| {
            let mut cells = columns
                .iter()
                .map(|&column| (sheet.cell(row, column), mapping.separator(column)));
            let mut findings = report
                .iter()
                .flat_map(|report: &Report| report.row(row))
                .filter(|finding| finding.column().is_some_and(|at| columns.contains(&at)));
            match &condition.test {
                Test::Empty => cells.all(|(text, _)| text.trim().is_empty()),
                Test::Facet(facet, key) => cells.any(|(text, separator)| {
                    (*facet == Facet::Value && text == key)
                        || facet.keys(text, separator).any(|own| own == *key)
                }),
                Test::Contains(_) => cells.any(|(text, _)| fold(text).contains(&folded)),
                Test::Matches(pattern) => cells.any(|(text, _)| pattern.is_match(text)),
                Test::Breaks(rule) => findings.any(|finding| finding.rule() == rule),
                Test::Has(least) => findings.any(|finding| finding.severity() >= *least),
            }
        };
        rows = rows
            .into_par_iter()
            .filter(|&row| holds(row) != condition.negated)
            .collect();
    }
    Ok(rows)
}
