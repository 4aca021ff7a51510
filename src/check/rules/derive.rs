//! `derive`: a date, or its decades, that restates another field.

use std::fmt::Write;

use crate::check::engine::{CellContext, Value, hash};
use crate::check::finding::Fix;
use crate::profile::rule::Derive;
use crate::value::date::{self, Date, Form};

struct Source<'a> {
    field: &'a str,
    text: &'a str,
    /// `None` when the field says that there is no date.
    date: Option<Date>,
}

pub fn check(cell: &mut CellContext, value: Value, rule: &Derive) {
    let source = rule.from.iter().find_map(|field| {
        let text = cell.values_of(field).next()?.text;
        let reading = date::read(text).ok()?;
        Some(Source {
            field,
            text,
            date: reading.date,
        })
    });
    let Some(source) = source else {
        return;
    };
    let expected = match (&source.date, rule.form, &rule.decade) {
        (None, ..) => (!value.text.is_empty()).then(String::new),
        (Some(date), Some(form), _) => restated(value, date, form),
        (Some(date), None, Some(template)) => decades(cell, date, template, rule.max),
        (Some(_), None, None) => None,
    };
    let Some(expected) = expected else {
        return;
    };
    let (field, text) = (source.field, source.text);
    let message = match (&source.date, expected.as_str()) {
        (None, _) => format!("{field} says \"{text}\", so leave this empty."),
        (_, "") => format!("{field} ({text}) covers too many decades, so leave this empty."),
        _ => format!("{field} is {text}, so this should be {expected}."),
    };
    // Where the two disagree, either may be the wrong one.
    let safe = value.text.is_empty() && date::has_one_reading(text);
    cell.report(
        None,
        &message,
        Some(Fix {
            value: expected,
            safe,
        }),
    );
}

/// The expected text, if the cell disagrees with it. Text that is not a date is left to the `date` rule.
fn restated(value: Value, source: &Date, form: Form) -> Option<String> {
    let agrees = || {
        date::read(value.text).map_or(true, |reading| {
            reading
                .date
                .is_some_and(|date| date == *source || date.agrees_with(source))
        })
    };
    if !value.text.is_empty() && agrees() {
        return None;
    }
    source.write(form).filter(|expected| expected != value.text)
}

fn decades(
    cell: &CellContext,
    source: &Date,
    template: &str,
    max: Option<usize>,
) -> Option<String> {
    let mut decades = source.decades()?;
    if max.is_some_and(|max| decades.len() > max) {
        decades.clear();
    }
    let years = decades.iter().map(|&first| first as u64);
    let key = years.fold(cell.step.id, hash::combine);
    let write = || decades.iter().map(|&it| decade(template, it)).collect();
    let expected = cell.row.cache.texts.get_or_insert_with(key, write);
    let agrees = cell
        .field_values()
        .map(|value| value.text)
        .eq(expected.iter().map(String::as_str));
    (!agrees).then(|| expected.join(cell.separator().unwrap_or("; ")))
}

fn decade(template: &str, first: i64) -> String {
    let (mut written, mut rest) = (String::with_capacity(16), template);
    while let Some(c) = rest.chars().next() {
        let mut places = [("{first}", first), ("{last}", first + 9)].into_iter();
        match places.find(|(name, _)| rest.starts_with(name)) {
            Some((name, year)) => {
                let _ = write!(written, "{year}");
                rest = &rest[name.len()..];
            }
            None => {
                written.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
    }
    written
}
