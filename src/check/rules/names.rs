//! `initials` and `inverted-name`: personal names. A name that looks corporate is left alone.

use crate::check::engine::{CellContext, Value};
use crate::value::name::{PersonalName, looks_corporate, space_initials};

pub fn initials(cell: &mut CellContext, value: Value) {
    let spaced = space_initials(value.text);
    if spaced != value.text && !looks_corporate(value.text) {
        let fix = cell.fix(cell.replacing(value, &spaced));
        cell.report(Some(value.span()), "Put a space between the initials.", fix);
    }
}

pub fn inverted(cell: &mut CellContext, value: Value) {
    // A name in direct order with dates after its comma may well be the authorized form.
    let before_suffix = [", Jr.", ", Sr."]
        .iter()
        .find_map(|suffix| value.text.strip_suffix(suffix));
    if before_suffix.unwrap_or(value.text).contains(',') || looks_corporate(value.text) {
        return;
    }
    let inverted = PersonalName::parse(value.text).map(|name| name.inverted());
    if let Some(inverted) = inverted.filter(|inverted| inverted != value.text) {
        let fix = cell.fix(cell.replacing(value, &inverted));
        cell.report(
            Some(value.span()),
            &format!("If this is a person, put the surname first: {inverted}."),
            fix,
        );
    }
}
