//! `required`, `count`, `total` and `single`: how many values a field has.

use crate::check::engine::CellContext;

pub fn required(cell: &mut CellContext, or: &[String]) {
    if cell.field_values().next().is_some()
        || or
            .iter()
            .any(|other| cell.values_of(other).next().is_some())
    {
        return;
    }
    let name = cell.field_name();
    let (default, if_unknown) = cell.field().map_or((None, None), |field| {
        (field.default.clone(), field.if_unknown.clone())
    });
    let message = match (&if_unknown, or) {
        (Some(term), _) => format!("{name} is required. Enter \"{term}\" if it is not known."),
        (None, []) => format!("{name} is required. Fill it in."),
        (None, _) => format!("Fill in {name} or {}.", or.join(" or ")),
    };
    let fix = default.or(if_unknown).and_then(|value| cell.fix(value));
    cell.report(None, &message, fix);
}

/// An empty field is left to `required`.
pub fn count(cell: &mut CellContext, min: Option<usize>, max: Option<usize>) {
    let (count, name) = (cell.field_values().count(), cell.field_name());
    if let Some(min) = min.filter(|&min| (1..min).contains(&count)) {
        cell.report(
            None,
            &format!("{name} takes at least {min} values, and has {count}. Add more."),
            None,
        );
    } else if let Some(max) = max.filter(|&max| count > max) {
        cell.report(
            None,
            &format!("{name} has {count} values. Keep at most {max}."),
            None,
        );
    }
}

/// Counts the values of a field together with those of its qualified forms.
pub fn total(cell: &mut CellContext, min: usize) {
    let family = cell.field().map_or("", |field| field.family());
    let count = cell.values_of(family).take(min).count();
    if count < min {
        let message = format!(
            "{family} needs at least {min} values, of any kind, and has {count}. Add more."
        );
        cell.report(None, &message, None);
    }
}

pub fn single(cell: &mut CellContext) {
    if cell.field_values().nth(cell.values.len()).is_some() {
        let message = format!(
            "This record has {} in another column too. Keep one.",
            cell.field_name()
        );
        cell.report(None, &message, None);
    }
}
