//! What a profile requires of a sheet: the columns that it lacks, and how complete each record is.

use std::sync::Arc;

use super::cell::Record;
use super::column_sets::ColumnSets;
use super::finding::{Finding, Place};
use super::plan::Plan;
use crate::profile::rule::Kind;
use crate::profile::{Field, Rule, Severity};

/// For each required field, the columns that can satisfy it and how many values it takes.
pub struct Requirements(Vec<(Vec<usize>, usize)>);

impl Requirements {
    pub fn new(plan: &Plan) -> Self {
        let mut counted: Vec<&str> = Vec::new();
        let mut requirements = Vec::new();
        for field in &plan.mapping.profile().fields {
            let demands = field
                .rules
                .iter()
                .filter_map(|rule| Some((rule, demand(field, rule)?)));
            let Some((_, (names, least))) = demands
                .filter(|(rule, _)| field.is_required() || rule.severity == Severity::Error)
                .max_by_key(|(_, (names, least))| (*least, names.len()))
            else {
                continue;
            };
            // Fields that stand in for one another are one requirement.
            if !counted.contains(&field.name.as_str()) {
                let columns = names.iter().flat_map(|name| plan.columns_of(name));
                requirements.push((columns.collect(), least));
                counted.extend(names);
            }
        }
        Self(requirements)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn met_by(&self, record: &Record) -> usize {
        let is_met = |(columns, least): &&(Vec<usize>, usize)| {
            let counts = columns.iter().map(|&column| record.values(column).len());
            counts.sum::<usize>() >= *least
        };
        self.0.iter().filter(is_met).count()
    }
}

/// The fields of which the rule wants a value in every record, and how many values.
fn demand<'a>(field: &'a Field, rule: &'a Rule) -> Option<(Vec<&'a str>, usize)> {
    let own = field.name.as_str();
    match &rule.kind {
        _ if !rule.when.is_empty() => None,
        Kind::Required { or } => Some((or.iter().map(String::as_str).chain([own]).collect(), 1)),
        Kind::Total { min } if field.family() == own => Some((vec![own], *min)),
        _ => None,
    }
}

impl Plan {
    pub fn header_findings(&self) -> Vec<Finding> {
        let is_absent = |name: &str| self.columns_of(name).is_empty();
        let sets = ColumnSets::new(&self.mapping, &self.columns);
        let mut missing = Vec::new();
        for field in &self.mapping.profile().fields {
            let wanting = field.rules.iter().filter(|rule| match demand(field, rule) {
                Some((names, _)) => names.into_iter().all(is_absent),
                None => {
                    matches!(rule.kind, Kind::Column {})
                        && companion(rule).is_none()
                        && is_absent(&field.name)
                }
            });
            let worst = wanting.max_by_key(|rule| rule.severity);
            missing.extend(worst.map(|rule| no_column(rule, &field.name)));
            missing.extend(self.missing_from_groups(field, &sets));
        }
        missing.extend(self.column_out_of_order());
        missing
    }

    /// The first column whose field the profile lists before the one to its left.
    fn column_out_of_order(&self) -> Option<Finding> {
        let profile = self.mapping.profile();
        let rule = profile
            .rules
            .iter()
            .find(|rule| matches!(rule.kind, Kind::ColumnOrder {}))?;
        let placed = self.columns.iter().filter_map(|column| {
            Some((
                column.index,
                profile.field_index(&self.mapping.field(column.index)?.name)?,
            ))
        });
        let placed: Vec<(usize, usize)> = placed.collect();
        let [(_, left), (column, field)] = *placed.windows(2).find(|pair| pair[0].1 > pair[1].1)?
        else {
            return None;
        };
        Some(Finding {
            rule: rule.clone(),
            severity: rule.severity,
            message: format!(
                "Move {} to the left of {}.",
                profile.fields[field].name, profile.fields[left].name
            )
            .into(),
            place: Place::Cell {
                column: column as u32,
                span: None,
            },
            fixes: None,
        })
    }

    /// A finding for each group that has the part which calls for this field, but not the field.
    fn missing_from_groups<'a>(&self, field: &'a Field, sets: &ColumnSets<'a>) -> Vec<Finding> {
        let mut rules = field.rules.iter();
        let Some((rule, part)) = rules.find_map(|rule| Some((rule, companion(rule)?))) else {
            return Vec::new();
        };
        let lacking = (0..self.width).filter_map(|index| {
            let (group, number) = self.mapping.group(index)?;
            let calls = group == field.group && self.mapping.field(index)?.part == part;
            (calls && sets.part(index, &field.part).is_empty()).then_some(number)
        });
        let finding = |number: usize| match number {
            1 => no_column(rule, &field.name),
            _ => no_column(rule, &format!("{} {number}", field.name)),
        };
        lacking.map(finding).collect()
    }
}

/// The part of a group beside which a `column` rule wants its field.
fn companion(rule: &Rule) -> Option<&str> {
    let part = rule.when.first()?.part.as_deref();
    part.filter(|_| matches!(rule.kind, Kind::Column {}))
}

fn no_column(rule: &Arc<Rule>, header: &str) -> Finding {
    Finding {
        rule: rule.clone(),
        severity: rule.severity,
        message: format!(
            "The sheet has no {header} column. Add one, or rename the column that holds it."
        )
        .into(),
        place: Place::MissingColumn(Arc::new(header.into())),
        fixes: None,
    }
}
