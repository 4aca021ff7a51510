//! `overlap`: a named period against the date in another field.

use crate::check::engine::{CellContext, Value};
use crate::value::date;

pub fn check(cell: &mut CellContext, value: Value, field: &str) {
    let term = cell.row.term(cell.column.position, value);
    let name = term.as_ref().map_or(value.text, |term| &term.name);
    let Some((first, last)) = years_in(name) else {
        return;
    };
    let dates: Vec<(Option<i64>, Option<i64>)> = cell
        .values_of(field)
        .filter_map(|other| Some(date::read(other.text).ok()?.date?.years()))
        .collect();
    let overlaps = |&(start, end): &(Option<i64>, Option<i64>)| {
        start.is_none_or(|start| start <= last) && end.is_none_or(|end| end >= first)
    };
    if !dates.is_empty() && !dates.iter().any(overlaps) {
        let message = format!("{field} falls outside {name}. Check both.");
        cell.report(Some(value.span()), &message, None);
    }
}

/// The years that close a name such as `Civil War, 1861-1865` or `Modern Times, 1939-Present`.
fn years_in(name: &str) -> Option<(i64, i64)> {
    let (start, end) = name.rsplit_once(['-', '–'])?;
    let first = start.trim_end().rsplit([' ', '(']).next()?.parse().ok()?;
    let end = end.trim_matches([' ', ')']);
    if end.is_empty() || end.eq_ignore_ascii_case("present") {
        return Some((first, i64::MAX));
    }
    Some((first, end.parse().ok().filter(|&last| last >= first)?))
}
