//! `implies`: values that a field must hold because of what another one holds.

use std::borrow::Cow;
use std::cell::RefCell;

use crate::check::cell::{Cell, Value, shortened};
use crate::check::memo::{self, Quiet};
use crate::profile::rule::{Implies, Pair};

thread_local! {
    /// The other field often repeats from row to row when the rule's own does not.
    static CAUSELESS: RefCell<Quiet> = RefCell::new(Quiet::for_rows(4));
}

pub fn check(cell: &mut Cell, rule: &Implies) {
    let record = cell.record;
    let own = [cell.column.position];
    let (columns, more) = match &rule.from {
        Some(field) => (cell.columns_of(field), &[][..]),
        None => (&own[..], &cell.column.siblings[..]),
    };
    let hashes = columns
        .iter()
        .chain(more)
        .map(|&column| record.hash(column));
    let key = hashes.fold(cell.step.id, memo::combine);
    if CAUSELESS.with_borrow(|causeless| causeless.has(key)) {
        return;
    }
    let is_cause = |code: Cow<str>| {
        let value = Value {
            text: &code,
            start: 0,
        };
        rule.pairs.is_empty() || rule.pairs.iter().any(|pair| triggers(pair, value))
    };
    if !columns
        .iter()
        .chain(more)
        .any(|&column| record.codes(column).any(is_cause))
    {
        return CAUSELESS.with_borrow_mut(|causeless| causeless.add(key));
    }
    let mut codes: Vec<Cow<str>> = Vec::new();
    for &column in columns.iter().chain(more) {
        codes.extend(record.codes(column));
    }
    let causes = || codes.iter().map(|text| Value { text, start: 0 });
    if rule.pairs.is_empty() {
        causes().for_each(|cause| require(cell, rule, cause, [cause.text]));
    }
    for pair in &rule.pairs {
        if let Some(cause) = causes().find(|cause| triggers(pair, *cause)) {
            require(cell, rule, cause, pair.add.iter().map(String::as_str));
        }
    }
}

fn own_codes<'a>(cell: &Cell<'a, '_>) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
    let (record, own) = (cell.record, cell.column);
    let columns = [&own.position].into_iter().chain(&own.siblings);
    columns.flat_map(move |&column| record.codes(column))
}

fn triggers(pair: &Pair, value: Value) -> bool {
    pair.has.iter().any(|term| value.is(term))
        || pair
            .matches
            .as_ref()
            .is_some_and(|pattern| pattern.is_match(value.text))
}

fn require<'a>(
    cell: &mut Cell,
    rule: &Implies,
    cause: Value,
    wanted: impl IntoIterator<Item = &'a str>,
) {
    let missing: Vec<&str> = wanted
        .into_iter()
        .filter(|term| !own_codes(cell).any(|code| Value::whole(&code).is(term)))
        .collect();
    if missing.is_empty() {
        return;
    }
    let added = missing.join(cell.separator().unwrap_or("; "));
    let source = rule.from.as_deref().unwrap_or(cell.field_name());
    let message = format!(
        "{source} has \"{}\", so add {added} here.",
        shortened(cause.text)
    );
    let mended = match (cell.values.last(), cell.separator()) {
        (Some(last), Some(separator)) => [&cell.raw[..last.span().end], separator, &added].concat(),
        _ => added,
    };
    let fix = cell.fix(mended);
    cell.report(None, &message, fix);
}
