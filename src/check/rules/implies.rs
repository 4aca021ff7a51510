//! `implies`: values that a field must hold because of what another one holds.

use std::borrow::Cow;
use std::slice;

use crate::check::engine::{CellContext, Value, shortened};
use crate::profile::rule::{Implies, Pair};

pub fn check(cell: &mut CellContext, rule: &Implies) {
    let row = cell.row;
    let (columns, more) = match &rule.from {
        Some(field) => (cell.columns_of(field), None),
        None => (
            slice::from_ref(&cell.column.position),
            Some(cell.column.siblings()),
        ),
    };
    let more = more.into_iter().flatten();
    let mut codes: Vec<Cow<str>> = Vec::new();
    let known = &row.cache.causes;
    let may_hold_cause = |&&column: &&usize| known.may_hold_cause(cell.step, row, column);
    for &column in columns.iter().chain(more).filter(may_hold_cause) {
        for value in row.values(column) {
            let code = || row.code(column, value);
            let is_cause = || {
                let code = code();
                rule.pairs
                    .iter()
                    .any(|pair| triggers(pair, Value::whole(&code)))
            };
            if rule.pairs.is_empty() || known.is_cause(cell.step, column, value, is_cause) {
                codes.push(code());
            }
        }
    }
    if codes.is_empty() {
        if rule.from.is_some() {
            cell.is_clean_because_of(columns);
        }
        return;
    }
    let causes = || codes.iter().map(|code| Value::whole(code));
    if rule.pairs.is_empty() {
        causes().for_each(|cause| require(cell, rule, cause, [cause.text]));
    }
    for pair in &rule.pairs {
        if let Some(cause) = causes().find(|cause| triggers(pair, *cause)) {
            require(cell, rule, cause, pair.add.iter().map(String::as_str));
        }
    }
}

fn own_codes<'a>(cell: &CellContext<'a, '_>) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
    let (row, own) = (cell.row, cell.column);
    let columns = [&own.position].into_iter().chain(own.siblings());
    columns.flat_map(move |&column| row.codes(column))
}

#[inline]
fn triggers(pair: &Pair, value: Value) -> bool {
    pair.has.iter().any(|term| value.is(term))
        || pair
            .matches
            .as_ref()
            .is_some_and(|pattern| pattern.is_match(value.text))
}

fn require<'a>(
    cell: &mut CellContext,
    rule: &Implies,
    cause: Value,
    wanted: impl IntoIterator<Item = &'a str>,
) {
    let missing: Vec<&str> = wanted
        .into_iter()
        .filter(|term| !own_codes(cell).any(|code| Value::whole(&code).is(term)))
        .collect();
    if missing.is_empty() || cell.is_full() {
        return;
    }
    let added = missing.join(cell.separator().unwrap_or("; "));
    let source = rule.from.as_deref().unwrap_or(cell.field_name());
    let message = format!(
        "{source} has \"{}\", so add {added} here.",
        shortened(cause.text)
    );
    let fixed = match (cell.values.last(), cell.separator()) {
        (Some(last), Some(separator)) => [&cell.raw[..last.span().end], separator, &added].concat(),
        _ => added,
    };
    let fix = cell.fix(fixed);
    cell.report(None, &message, fix);
}
