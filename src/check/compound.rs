//! Compound objects: their own faults, and the findings that belonging to a family excuses.
//!
//! The engine checks each row alone and caches by what the row holds, so this goes over its report
//! afterwards.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::engine::Plan;
use super::finding::{Evidence, Finding, Fix, Place};
use super::report::Report;
use crate::profile::rule::Kind;
use crate::profile::{Families, Field, ItemFiles, Mapping, Rule, Setup, Severity, is_page_label};
use crate::sheet::Sheet;
use crate::value::list;

/// The proofreader's checks that hold a cell against the rest of its column. Pages and the objects
/// that they belong to are not alike.
const LIKENESS_RULES: [&str; 5] = [
    "odd-shape",
    "broken-series",
    "unusual-pair",
    "cut-short",
    "boilerplate",
];

pub struct Excuses<'a> {
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    families: &'a Families,
    /// By column, whether it names files or describes them.
    is_about_files: Vec<bool>,
    /// By column, how many records have each value, without those that may share it.
    counts: Vec<OnceLock<HashMap<String, usize>>>,
}

pub fn add_faults(report: &mut Report, sheet: &Sheet, setup: &Setup, families: &Families) {
    let (rules, faults) = (&setup.profile().rules, families.faults());
    for in_row in faults.chunk_by(|one, next| one.cell.row == next.cell.row) {
        let row = in_row[0].cell.row;
        let found = in_row.iter().filter_map(|it| {
            let is_its = |rule: &&Arc<Rule>| matches!(rule.kind, Kind::Compound { fault } if fault == it.kind);
            let rule = rules.iter().find(is_its)?;
            let fix = |value: &String| Fix {
                value: value.clone(),
                safe: false,
            };
            Some(Finding {
                rule: rule.clone(),
                severity: match it.is_certain {
                    true => rule.severity,
                    false => rule.severity.min(Severity::Warning),
                },
                message: rule.message.as_deref().unwrap_or(&it.message).into(),
                place: Place::Cell {
                    column: it.cell.column as u32,
                    span: None,
                },
                fixes: it.fix.as_ref().map(|value| Arc::from([fix(value)])),
            })
        });
        let mut findings = report.row(row).to_vec();
        findings.extend(found.filter(|finding| !finding.is_dismissed(setup, sheet, row)));
        findings.sort_by_key(Finding::order);
        report.set_findings(row, findings);
    }
}

impl<'a> Excuses<'a> {
    pub fn new(sheet: &'a Sheet, mapping: &'a Mapping, families: &'a Families) -> Self {
        let files = [
            mapping.file_name_column(),
            ItemFiles::master_column(sheet, mapping),
        ];
        let is_about_files = |column: usize| {
            files.contains(&Some(column))
                || (mapping.field(column)).is_some_and(|field| !field.from_file.is_empty())
        };
        let columns = 0..sheet.column_count();
        Self {
            sheet,
            mapping,
            families,
            is_about_files: columns.clone().map(is_about_files).collect(),
            counts: columns.map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn cover(&self, row: usize, finding: &Finding) -> bool {
        let Some(column) = finding.column().filter(|&it| it < self.counts.len()) else {
            return false;
        };
        let rule = &*finding.rule;
        let is_blank = self.text(row, column).is_empty();
        match &rule.kind {
            _ if self.families.is_empty() => false,
            Kind::Proofread {} => self.covers_suspect(row, column, finding),
            Kind::Unique {} => self.may_repeat(row, column) || self.count(row, column) < 2,
            _ if is_blank && self.is_left_to_children(row, column) => true,
            _ if self.families.sources(row).next().is_none() => false,
            Kind::Required { or } => {
                self.inherits_field_of(row, column) || or.iter().any(|it| self.inherits(row, it))
            }
            Kind::Match(wanted) if self.is_about_files[column] && !is_blank => {
                // A page's file is in its object's folder, which is no part of its name.
                let (text, span) = (self.sheet.cell(row, column), finding.span());
                let path = span.and_then(|span| text.get(span)).unwrap_or(text);
                let name = path.rsplit_once('/').map(|(_, name)| name.trim());
                name.is_some_and(|name| wanted.pattern.is_match(name))
            }
            Kind::Total { .. } => self.inherits_field_of(row, column),
            // The parent's value does not fit a child that has, say, a date of its own.
            _ if is_blank => {
                self.inherits_field_of(row, column) && !rule.reads().any(|it| self.differs(row, it))
            }
            _ => rule.when.iter().any(|condition| {
                condition.empty == Some(true)
                    && (condition.field.iter()).any(|name| self.inherits(row, name))
            }),
        }
    }

    pub fn withdraw_from(&self, report: &mut Report) {
        for row in self.sheet.body() {
            let findings = report.row(row);
            let kept = findings.iter().filter(|it| !self.cover(row, it));
            let kept: Vec<Finding> = kept.cloned().collect();
            if kept.len() < findings.len() {
                report.set_findings(row, kept);
            }
        }
    }

    /// How many values the record has in a column of the plan, with those that its family supplies.
    pub fn count_values(&self, plan: &Plan, row: usize, position: usize) -> usize {
        let column = &plan.columns[position];
        let source = self.families.source(self.sheet, row, column.index);
        let text = plan.text(position, &self.sheet.rows()[source.unwrap_or(row)].cells);
        let values = list::items(text, column.separator.as_deref().unwrap_or("")).count();
        values.max(self.is_left_to_children(row, column.index).into())
    }

    fn covers_suspect(&self, row: usize, column: usize, finding: &Finding) -> bool {
        let (families, text) = (self.families, self.text(row, column));
        let is_child = families.page(row).is_some();
        let is_parent = families.is_parent(row);
        let is_own = !families.is_inheritable(column);
        let is_about_likeness = LIKENESS_RULES.contains(&finding.rule());
        let other = finding.evidence().filter(|it| it.path.is_none());
        match finding.rule() {
            _ if families.is_link_column(column) => true,
            "wrong-column" if is_parent && families.id_column() == Some(column) => true,
            "odd-blank" if families.is_collection(row) => true,
            "odd-blank" => is_child || (is_parent && (is_own || self.is_about_files[column])),
            "duplicate" => other.is_some_and(|other| {
                let (one, other) = (row.min(other.cell.row), row.max(other.cell.row));
                self.shares_with_parent(one, column) || self.shares_with_parent(other, column)
            }),
            _ if is_about_likeness && is_child => {
                self.is_title(column) || is_page_label(text) || self.is_unlike(row, other)
            }
            _ if is_about_likeness && is_parent => self.is_unlike(row, other),
            _ => false,
        }
    }

    /// Whether a finding's evidence is missing, or is at another level of a family.
    fn is_unlike(&self, row: usize, evidence: Option<&Evidence>) -> bool {
        let depth = |row: usize| self.families.ancestors(row).count();
        evidence.is_none_or(|it| depth(it.cell.row) != depth(row))
    }

    fn is_left_to_children(&self, row: usize, column: usize) -> bool {
        self.is_about_files.get(column) == Some(&true) && self.families.is_parent(row)
    }

    fn inherits_field_of(&self, row: usize, column: usize) -> bool {
        let field = self.mapping.field(column);
        field.is_some_and(|field| self.inherits(row, field.family()))
    }

    fn inherits(&self, row: usize, field: &str) -> bool {
        let mut columns = self.columns_of(field);
        columns.any(|column| self.families.source(self.sheet, row, column).is_some())
    }

    fn differs(&self, row: usize, field: &str) -> bool {
        let mut columns = self.columns_of(field);
        columns.any(|it| !self.text(row, it).is_empty() && !self.shares_with_parent(row, it))
    }

    fn columns_of(&self, name: &str) -> impl Iterator<Item = usize> {
        let holds = move |field: &Field| field.is_in(name) || field.family() == name;
        (0..self.counts.len()).filter(move |&column| self.mapping.field(column).is_some_and(holds))
    }

    /// Every object may have a "Page 1", and a first page often stands for the whole.
    fn may_repeat(&self, row: usize, column: usize) -> bool {
        self.families.page(row).is_some()
            && (self.is_title(column) || self.shares_with_parent(row, column))
    }

    fn shares_with_parent(&self, row: usize, column: usize) -> bool {
        let is_same = |parent: usize| self.text(parent, column) == self.text(row, column);
        self.families.id_column() != Some(column) && self.families.parent(row).is_some_and(is_same)
    }

    fn count(&self, row: usize, column: usize) -> usize {
        let key = |row: usize| self.text(row, column).to_lowercase();
        let counts = self.counts[column].get_or_init(|| {
            let mut counts = HashMap::default();
            for row in self.sheet.body().filter(|&it| !self.may_repeat(it, column)) {
                *counts.entry(key(row)).or_default() += 1;
            }
            counts
        });
        counts.get(&key(row)).copied().unwrap_or(0)
    }

    fn is_title(&self, column: usize) -> bool {
        let field = self.mapping.field(column);
        field.is_some_and(|field| field.dc == "dcterms:title")
    }

    fn text(&self, row: usize, column: usize) -> &'a str {
        self.sheet.cell(row, column).trim()
    }
}
