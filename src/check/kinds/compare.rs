//! `compare`: a value against another field's, by their words alone.

use crate::check::cell::{Cell, Value};
use crate::profile::rule::{Compare, Relation};
use crate::value::fold::fold_words;

pub fn check(cell: &mut Cell, value: Value, rule: &Compare) {
    let mut others: Vec<&str> = cell
        .values_of(&rule.field)
        .map(|other| other.text)
        .collect();
    if let Some(regex) = rule.part.as_ref().and_then(|part| part.regex().ok()) {
        let captures = others.iter().flat_map(|other| regex.captures_iter(other));
        others = captures
            .filter_map(|captures| Some(captures.get(1).or(captures.get(0))?.as_str()))
            .collect();
    }
    if others.is_empty() {
        return;
    }
    let own = words(value.text);
    match rule.must {
        Relation::Contain if !others.iter().any(|other| own.contains(&words(other))) => {
            cell.report(Some(value.span()), "", None);
        }
        Relation::Differ if others.iter().any(|other| own == words(other)) => {
            let fix = cell.fix(cell.replacing(value, ""));
            cell.report(Some(value.span()), "", fix);
        }
        _ => {}
    }
}

/// Each word between spaces and without leading zeros, so that `Ag2001.0136` is in `ag2001_136_01`.
fn words(text: &str) -> String {
    let mut words = String::with_capacity(text.len() + 2);
    for word in fold_words(text).split(' ') {
        words.extend([" ", word.trim_start_matches('0')]);
    }
    words + " "
}
