//! `column` and `column-order`, and required fields that have no column: findings on the header.

use std::sync::Arc;

use super::requirements::required_values;
use crate::check::engine::{ColumnSets, Plan};
use crate::check::finding::{Finding, Place};
use crate::profile::rule::Kind;
use crate::profile::{Field, Rule};
use crate::sheet::column_letters;

pub fn header_findings(plan: &Plan) -> Vec<Finding> {
    let is_absent = |name: &str| plan.columns_of(name).is_empty();
    let sets = ColumnSets::new(&plan.mapping, &plan.columns);
    let mut missing = Vec::new();
    for field in &plan.mapping.profile().fields {
        let unmet = field
            .rules
            .iter()
            .filter(|rule| match required_values(field, rule) {
                Some((names, _)) => names.into_iter().all(is_absent),
                None => {
                    matches!(rule.kind, Kind::Column {})
                        && requiring_part(rule).is_none()
                        && is_absent(&field.name)
                }
            });
        let worst = unmet.max_by_key(|rule| rule.severity);
        missing.extend(worst.map(|rule| no_column(plan, rule, &field.name)));
        missing.extend(missing_from_groups(plan, field, &sets));
    }
    missing.extend(column_out_of_order(plan));
    missing
}

/// The first column whose field the profile lists before the one to its left.
fn column_out_of_order(plan: &Plan) -> Option<Finding> {
    let profile = plan.mapping.profile();
    let rule = profile
        .rules
        .iter()
        .find(|rule| matches!(rule.kind, Kind::ColumnOrder {}))?;
    let placed = plan.columns.iter().filter_map(|column| {
        Some((
            column.index,
            profile.field_index(&plan.mapping.field(column.index)?.name)?,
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

/// A finding for each group that lacks this field, but has the part that requires it.
fn missing_from_groups<'a>(plan: &Plan, field: &'a Field, sets: &ColumnSets<'a>) -> Vec<Finding> {
    let mut rules = field.rules.iter();
    let Some((rule, part)) = rules.find_map(|rule| Some((rule, requiring_part(rule)?))) else {
        return Vec::new();
    };
    let lacking = (0..plan.width).filter_map(|index| {
        let (group, number) = plan.mapping.group(index)?;
        let requires = group == field.group && plan.mapping.field(index)?.part == part;
        (requires && sets.part(index, &field.part).is_empty()).then_some(number)
    });
    let finding = |number: usize| match number {
        1 => no_column(plan, rule, &field.name),
        _ => no_column(plan, rule, &format!("{} {number}", field.name)),
    };
    lacking.map(finding).collect()
}

/// For a `column` rule in a group: the part whose presence makes the field's column required.
fn requiring_part(rule: &Rule) -> Option<&str> {
    let part = rule.when.first()?.part.as_deref();
    part.filter(|_| matches!(rule.kind, Kind::Column {}))
}

fn no_column(plan: &Plan, rule: &Arc<Rule>, header: &str) -> Finding {
    let advice = match plan.mapping.likely_column(header) {
        Some((column, likely)) => format!(
            "If it is column {} ({likely}), rename that {header}, or use map-columns in the editor.",
            column_letters(column)
        ),
        None => "Add one, or rename the column that holds it.".to_owned(),
    };
    Finding {
        rule: rule.clone(),
        severity: rule.severity,
        message: format!("The sheet has no {header} column. {advice}").into(),
        place: Place::MissingColumn(Arc::new(header.into())),
        fixes: None,
    }
}
