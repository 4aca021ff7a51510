//! `reciprocal` and `unique`: a value against the sheet's other rows.

use crate::check::engine::{CellContext, Value, record_names};
use crate::profile::rule::Reciprocal;

/// A record that another points to must point back.
pub fn reciprocal(cell: &mut CellContext, value: Value, rule: &Reciprocal) {
    let (row, field) = (cell.row, cell.field_name());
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
    let profile = row.plan.mapping.profile();
    let back: Vec<usize> = opposites
        .iter()
        .filter_map(|name| profile.field_index(name))
        .collect();
    let own = record_names(row.plan, cell.step, row.cells);
    if row.indexes.links.is_one_way(value.text, rule, &own, &back) {
        let message = format!(
            "That record is in this sheet, and does not point back. Name this one in its {opposite}."
        );
        cell.report(Some(value.span()), &message, None);
    }
}

pub fn unique(cell: &mut CellContext, value: Value) {
    if cell
        .row
        .indexes
        .duplicates
        .is_duplicate(cell.column.position, value.text)
    {
        let message = format!(
            "Another record has the same {}. Make each one different.",
            cell.field_name()
        );
        cell.report(None, &message, None);
    }
}
