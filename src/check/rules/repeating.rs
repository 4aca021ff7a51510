//! `separators`, `empty-value`, `repeated-value` and `broader-value`: the values of a repeating field.

use std::hash::Hash;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::check::engine::{CellContext, Value, shortened};
use crate::check::finding::Fix;

pub fn separators(cell: &mut CellContext) {
    let Some(separator) = cell.separator() else {
        return;
    };
    if let Some(gap) = gaps(cell).find(|gap| {
        cell.raw[gap.clone()] != *separator && cell.raw[gap.clone()].trim() == separator.trim()
    }) {
        let fix = rejoined(cell, separator);
        cell.report(
            Some(gap),
            &format!("Put \"{separator}\" between values, spaced just so."),
            fix,
        );
    }
}

pub fn empty(cell: &mut CellContext) {
    let Some(separator) = cell.separator() else {
        return;
    };
    let start = cell
        .values
        .first()
        .map_or(cell.raw.len(), |value| value.start);
    let end = cell
        .values
        .last()
        .map_or(cell.raw.len(), |value| value.span().end);
    let mut ends = [0..start, end..cell.raw.len()].into_iter();
    let stray = ends.find(|end| !end.is_empty() && !cell.raw[end.clone()].trim().is_empty());
    let is_odd = |gap: &Range<usize>| {
        let gap = &cell.raw[gap.clone()];
        gap != separator && gap.trim() != separator.trim()
    };
    if let Some(span) = stray.or_else(|| gaps(cell).find(is_odd)) {
        let fix = rejoined(cell, separator);
        cell.report(
            Some(span),
            "A separator has no value on one side. Remove it.",
            fix,
        );
    }
}

/// One finding, whose fix removes them all: the exact repeats first, since those are safe.
pub fn repeated(cell: &mut CellContext) {
    let values = cell.values;
    let is_repeat = |n: usize| values[..n].iter().any(|earlier| earlier.is(values[n].text));
    // Most cells are short and have none, which is quicker to see without a table.
    if values.len() <= 16 && !(1..values.len()).any(is_repeat) {
        return;
    }
    let exact = repeats(values, |text| text);
    let safe = exact.contains(&true);
    let again = match safe {
        true => exact,
        false => repeats(values, |text| {
            text.trim_end_matches('.').to_ascii_lowercase()
        }),
    };
    let Some((first, _)) = values.iter().zip(&again).find(|(_, again)| **again) else {
        return;
    };
    let mut value = cell.raw[..values[0].span().end].to_owned();
    for n in (1..values.len()).filter(|&n| !again[n]) {
        value += &cell.raw[values[n - 1].span().end..values[n].span().end];
    }
    value += &cell.raw[values[values.len() - 1].span().end..];
    cell.report(
        Some(first.span()),
        &format!("\"{}\" is here twice. Keep one.", shortened(first.text)),
        Some(Fix { value, safe }),
    );
}

/// For each value, whether an earlier one has the same key.
fn repeats<'a, K: Hash + Eq>(values: &[Value<'a>], key: impl Fn(&'a str) -> K) -> Vec<bool> {
    let mut seen = HashSet::default();
    let is_repeat = |value: &Value<'a>| !seen.insert(key(value.text));
    values.iter().map(is_repeat).collect()
}

/// Reports a value that another value contains word for word.
pub fn broader(cell: &mut CellContext) {
    let values = cell.values;
    if values.len() < 2 {
        return;
    }
    let padded: Vec<String> = values
        .iter()
        .map(|value| format!(" {} ", value.text.to_lowercase()))
        .collect();
    let mut values_by_word: HashMap<&str, Vec<usize>> = HashMap::default();
    let mut seen = HashSet::default();
    for (n, words) in padded
        .iter()
        .enumerate()
        .filter(|(_, words)| seen.insert(*words))
    {
        for word in words.split_whitespace() {
            values_by_word.entry(word).or_default().push(n);
        }
    }
    for (value, words) in values.iter().zip(&padded) {
        // Only the values that have its rarest word can contain it.
        let lists = words.split_whitespace().map(|word| &values_by_word[word]);
        let mut others = lists.min_by_key(|list| list.len()).into_iter().flatten();
        let contains =
            |&&other: &&usize| padded[other].len() > words.len() && padded[other].contains(words);
        if let Some(&narrower) = others.find(contains).filter(|_| !cell.is_full()) {
            let (broad, narrow) = (shortened(value.text), shortened(values[narrower].text));
            let fix = cell.fix(cell.replacing(*value, ""));
            cell.report(
                Some(value.span()),
                &format!("\"{narrow}\" already says \"{broad}\". Keep the narrower term."),
                fix,
            );
        }
    }
}

/// Reports a value that is a parent of another value, in any column of the field.
pub fn parents(cell: &mut CellContext, levels: &str) {
    for value in cell.values {
        if cell.is_full() {
            break;
        }
        let is_child = |other: &Value| {
            let rest = other.text.strip_prefix(value.text);
            rest.is_some_and(|rest| rest.starts_with(levels))
        };
        if let Some(child) = cell.field_values().find(is_child) {
            let message = format!(
                "\"{}\" already includes this term. Keep the narrower one.",
                shortened(child.text)
            );
            let fix = cell.fix(cell.replacing(*value, ""));
            cell.report(Some(value.span()), &message, fix);
        }
    }
}

fn gaps<'a>(cell: &CellContext<'a, '_>) -> impl Iterator<Item = Range<usize>> + use<'a> {
    cell.values
        .windows(2)
        .map(|pair| pair[0].span().end..pair[1].start)
}

fn rejoined(cell: &CellContext, separator: &str) -> Option<Fix> {
    let texts: Vec<&str> = cell.values.iter().map(|value| value.text).collect();
    Some(Fix {
        value: texts.join(separator),
        safe: true,
    })
}
