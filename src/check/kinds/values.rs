//! `separators`, `empty-value`, `repeated-value` and `broader-value`: the values of a repeating field.

use std::ops::Range;

use crate::check::Fix;
use crate::check::cell::{Cell, Value, shortened};

pub fn separators(cell: &mut Cell) {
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

pub fn empty(cell: &mut Cell) {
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

pub fn repeated(cell: &mut Cell) {
    let values = cell.values;
    let again = values.iter().enumerate().find_map(|(n, value)| {
        let first = values[..n].iter().find(|earlier| earlier.is(value.text))?;
        Some((*value, first.text == value.text))
    });
    if let Some((value, safe)) = again {
        let fix = Fix {
            value: cell.replacing(value, ""),
            safe,
        };
        cell.report(
            Some(value.span()),
            &format!("\"{}\" is here twice. Keep one.", shortened(value.text)),
            Some(fix),
        );
    }
}

/// A value that another one holds word for word.
pub fn broader(cell: &mut Cell) {
    let values = cell.values;
    let padded: Vec<String> = values
        .iter()
        .map(|value| format!(" {} ", value.text.to_lowercase()))
        .collect();
    for (value, words) in values.iter().zip(&padded) {
        if let Some(narrower) = padded
            .iter()
            .position(|other| other.len() > words.len() && other.contains(words))
        {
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

/// A value whose levels begin another one, in any column of the field.
pub fn parents(cell: &mut Cell, levels: &str) {
    for value in cell.values {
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

fn gaps<'a>(cell: &Cell<'a, '_>) -> impl Iterator<Item = Range<usize>> + use<'a> {
    cell.values
        .windows(2)
        .map(|pair| pair[0].span().end..pair[1].start)
}

fn rejoined(cell: &Cell, separator: &str) -> Option<Fix> {
    let texts: Vec<&str> = cell.values.iter().map(|value| value.text).collect();
    Some(Fix {
        value: texts.join(separator),
        safe: true,
    })
}
