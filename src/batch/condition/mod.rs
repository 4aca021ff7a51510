//! Which records a filter shows, or a step applies to.

mod parse;

use std::fmt;

use rayon::prelude::*;

use super::analysis::Facet;
use super::columns;
use super::context::Context;
use super::tokenizer::{self, SyntaxError, quote};
use crate::check::{Report, Severity};
use crate::profile::Mapping;
use crate::sheet::Sheet;
use crate::value::fold::fold;

/// A record meets a list of conditions when it meets each of them.
#[derive(Clone, Debug)]
pub enum Condition {
    Field {
        field: String,
        negated: bool,
        test: Test,
    },
    /// Two or more lists of conditions, of which a record must meet one.
    Any(Vec<Vec<Condition>>),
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
        Self::Field {
            field: field.into(),
            negated: false,
            test,
        }
    }

    /// The records that have one of a facet's keys; `None` if there are no keys.
    pub fn from_facet_keys(field: &str, by: Facet, keys: &[&str]) -> Option<Self> {
        let one = |key: &str| match key {
            "" => Self::new(field, Test::Empty),
            _ => Self::new(field, Test::Facet(by, key.to_owned())),
        };
        match keys {
            [] => None,
            [key] => Some(one(key)),
            _ => Some(Self::Any(keys.iter().map(|key| vec![one(key)]).collect())),
        }
    }

    /// The inverse of [`from_facet_keys`](Self::from_facet_keys); `None` for any other condition.
    pub fn facet_keys(&self, name: &str, by: Facet) -> Option<Vec<&str>> {
        match self {
            Self::Field {
                field,
                negated: false,
                test,
            } if field == name => match test {
                Test::Empty => Some(vec![""]),
                Test::Facet(own, key) if *own == by => Some(vec![key]),
                _ => None,
            },
            Self::Field { .. } => None,
            Self::Any(lists) => {
                let keys = lists.iter().map(|list| match &list[..] {
                    [only] => only.facet_keys(name, by),
                    _ => None,
                });
                keys.collect::<Option<Vec<_>>>().map(|keys| keys.concat())
            }
        }
    }

    /// Gives each field the name that `rename` returns for it.
    pub fn rename_fields(conditions: &mut [Self], rename: &dyn Fn(&str) -> String) {
        for condition in conditions {
            match condition {
                Self::Field { field, .. } => *field = rename(field),
                Self::Any(lists) => lists
                    .iter_mut()
                    .for_each(|list| Self::rename_fields(list, rename)),
            }
        }
    }

    pub fn write_all(conditions: &[Self]) -> String {
        let write = |condition: &Self| match condition {
            Self::Any(_) if conditions.len() > 1 => format!("({condition})"),
            _ => condition.to_string(),
        };
        Vec::from_iter(conditions.iter().map(write)).join(" and ")
    }

    pub fn needs_findings(&self) -> bool {
        match self {
            Self::Field { test, .. } => matches!(test, Test::Breaks(_) | Test::Has(_)),
            Self::Any(lists) => lists.iter().flatten().any(Self::needs_findings),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (field, negated, test) = match self {
            Self::Field {
                field,
                negated,
                test,
            } => (field, *negated, test),
            Self::Any(lists) => {
                let written = lists.iter().map(|list| Self::write_all(list));
                return f.write_str(&Vec::from_iter(written).join(" or "));
            }
        };
        write!(f, "{} {}", quote(field), if negated { "not " } else { "" })?;
        let (name, value) = match test {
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
    rows: Vec<usize>,
) -> Result<Vec<usize>, String> {
    if conditions.is_empty() {
        return Ok(rows);
    }
    let needs_findings = conditions.iter().any(Condition::needs_findings);
    let records = Records {
        context,
        sheet,
        mapping: context.setup.mapping(sheet),
        report: needs_findings.then(|| context.findings(sheet)),
    };
    let meets = records.meeting_all(conditions)?;
    Ok(rows.into_par_iter().filter(|&row| meets(row)).collect())
}

type RowPredicate<'a> = Box<dyn Fn(usize) -> bool + Send + Sync + 'a>;

/// What conditions are tested against.
struct Records<'a> {
    context: &'a Context,
    sheet: &'a Sheet,
    mapping: Mapping,
    report: Option<Report>,
}

impl Records<'_> {
    fn meeting_all<'a>(&'a self, conditions: &'a [Condition]) -> Result<RowPredicate<'a>, String> {
        let all = conditions.iter().map(|condition| self.meeting(condition));
        let all = all.collect::<Result<Vec<_>, _>>()?;
        Ok(Box::new(move |row| all.iter().all(|meets| meets(row))))
    }

    fn meeting<'a>(&'a self, condition: &'a Condition) -> Result<RowPredicate<'a>, String> {
        let (field, negated, test) = match condition {
            Condition::Field {
                field,
                negated,
                test,
            } => (field, *negated, test),
            Condition::Any(lists) => {
                let any = lists.iter().map(|list| self.meeting_all(list));
                let any = any.collect::<Result<Vec<_>, _>>()?;
                return Ok(Box::new(move |row| any.iter().any(|meets| meets(row))));
            }
        };
        let (sheet, mapping, report) = (self.sheet, &self.mapping, &self.report);
        let columns = columns::find(sheet, mapping, field)?;
        if let Test::Breaks(rule) = test {
            self.context.require_rule(rule)?;
        }
        let folded = match test {
            Test::Contains(text) => fold(text),
            _ => String::new(),
        };
        Ok(Box::new(move |row| {
            let mut cells = columns
                .iter()
                .map(|&column| (sheet.cell(row, column), mapping.separator(column)));
            let mut findings = report
                .iter()
                .flat_map(|report| report.row(row))
                .filter(|finding| finding.column().is_some_and(|at| columns.contains(&at)));
            let holds = match test {
                Test::Empty => cells.all(|(text, _)| text.trim().is_empty()),
                Test::Facet(facet, key) => cells.any(|(text, separator)| {
                    (*facet == Facet::Value && text == key)
                        || facet.keys(text, separator).any(|own| own == *key)
                }),
                Test::Contains(_) => cells.any(|(text, _)| fold(text).contains(&folded)),
                Test::Matches(pattern) => cells.any(|(text, _)| pattern.is_match(text)),
                Test::Breaks(rule) => findings.any(|finding| finding.rule() == rule),
                Test::Has(least) => findings.any(|finding| finding.severity() >= *least),
            };
            holds != negated
        }))
    }
}
