//! `reciprocal`: a record that another points to must point back.

use crate::check::cell::{Cell, Value};
use crate::check::links;
use crate::profile::rule::Reciprocal;

pub fn check(cell: &mut Cell, value: Value, rule: &Reciprocal) {
    let (record, field) = (cell.record, cell.field_name());
    let opposites: Vec<&str> = rule
        .pairs
        .iter()
        .filter_map(|[one, other]| match field {
            _ if field == one => Some(other.as_str()),
            _ if field == other => Some(one.as_str()),
            _ => None,
        })
        .collect();
    let Some(opposite) = opposites.first() else {
        return;
    };
    let profile = record.plan.mapping.profile();
    let back: Vec<usize> = opposites
        .iter()
        .filter_map(|name| profile.field_index(name))
        .collect();
    let own = links::names(record.plan, cell.step, record.cells);
    if record.links.is_one_way(value.text, rule, &own, &back) {
        let message = format!(
            "That record is in this sheet, and does not point back. Name this one in its {opposite}."
        );
        cell.report(Some(value.span()), &message, None);
    }
}
