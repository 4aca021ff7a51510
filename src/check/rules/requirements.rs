//! How many of the profile's required fields a record has.

use crate::check::engine::{Plan, RowContext};
use crate::profile::rule::Kind;
use crate::profile::{Field, Rule, Severity};

/// For each required field, the columns that can satisfy it and how many values it takes.
pub struct Requirements(Vec<(Vec<usize>, usize)>);

impl Requirements {
    pub fn new(plan: &Plan) -> Self {
        let mut counted: Vec<&str> = Vec::new();
        let mut requirements = Vec::new();
        for field in &plan.mapping.profile().fields {
            let required = field
                .rules
                .iter()
                .filter_map(|rule| Some((rule, required_values(field, rule)?)));
            let Some((_, (names, min))) = required
                .filter(|(rule, _)| field.is_required() || rule.severity == Severity::Error)
                .max_by_key(|(_, (names, min))| (*min, names.len()))
            else {
                continue;
            };
            // Fields that are alternatives count as one requirement.
            if !counted.contains(&field.name.as_str()) {
                let columns = names.iter().flat_map(|name| plan.columns_of(name));
                requirements.push((columns.collect(), min));
                counted.extend(names);
            }
        }
        Self(requirements)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn met_by(&self, row: &RowContext) -> usize {
        self.met_with(|column| row.values(column).len())
    }

    /// `count` gives the number of values in a column of the plan.
    pub fn met_with(&self, count: impl Fn(usize) -> usize) -> usize {
        let is_met = |(columns, min): &&(Vec<usize>, usize)| {
            columns.iter().map(|&column| count(column)).sum::<usize>() >= *min
        };
        self.0.iter().filter(is_met).count()
    }
}

/// If the rule requires values in every record: the fields that can supply them, and how many.
pub(super) fn required_values<'a>(
    field: &'a Field,
    rule: &'a Rule,
) -> Option<(Vec<&'a str>, usize)> {
    let own = field.name.as_str();
    match &rule.kind {
        _ if !rule.when.is_empty() => None,
        Kind::Required { or } => Some((or.iter().map(String::as_str).chain([own]).collect(), 1)),
        Kind::Total { min } if field.family() == own => Some((vec![own], *min)),
        _ => None,
    }
}
