//! `forbid`, `match` and `prefix`: the shape of the text.

use std::ops::Range;

use regex::Captures;

use crate::check::engine::{CellContext, Value};
use crate::profile::rule::{Change, Forbid, Match, Rewrite};
use crate::value::fold::{fold, fold_words};
use crate::value::{ascii, case, date, text};

/// One finding marks the first match, and its fix replaces them all.
pub fn forbid(cell: &mut CellContext, value: Value, rule: &Forbid) {
    let Some(regex) = rule.pattern.matching(value.text) else {
        return;
    };
    let outside = rule
        .outside
        .iter()
        .filter_map(|pattern| pattern.matching(value.text));
    let exempt: Vec<Range<usize>> = outside
        .flat_map(|regex| regex.find_iter(value.text))
        .map(|found| found.range())
        .collect();
    let (mut first, mut fixed, mut copied) = (None, String::new(), 0);
    for captures in regex.captures_iter(value.text) {
        let Some(at) = captures.name("at").or(captures.get(0)) else {
            continue;
        };
        let is_exempt = exempt.iter().any(|range| range.contains(&at.start()));
        if is_exempt
            || at.start() < copied
            || !(rule.table.is_empty() || rule.table.contains_key(at.as_str()))
        {
            continue;
        }
        first.get_or_insert(at.range());
        let listed = rule.table.get(at.as_str()).cloned();
        let new = listed.or_else(|| {
            rule.fix
                .as_deref()
                .map(|template| expand(&captures, template))
        });
        fixed += &value.text[copied..at.start()];
        copied = at.end();
        let new = new.unwrap_or_else(|| at.as_str().to_owned());
        if let Some(Change::Ascii) = rule.change {
            let spelled = ascii::in_context(&fixed, &new, &value.text[copied..]);
            let (spelled, used) = spelled.unwrap_or((new, 0));
            fixed += &spelled;
            copied += used;
        } else {
            fixed += &changed(new, rule.change);
        }
    }
    if let Some(first) = first {
        fixed += &value.text[copied..];
        let fix = cell.fix(cell.replacing(value, fixed.trim()));
        cell.report(Some(value.part(first)), "", fix);
    }
}

pub fn must_match(cell: &mut CellContext, value: Value, rule: &Match) {
    if rule.pattern.is_match(value.text) {
        return;
    }
    let rewritten = rule.rewrite.iter().fold(value.text.to_owned(), rewrite);
    let fix = rule
        .pattern
        .is_match(&rewritten)
        .then(|| cell.fix(cell.replacing(value, &rewritten)));
    cell.report(Some(value.span()), "", fix.flatten());
}

fn rewrite(text: String, rewrite: &Rewrite) -> String {
    let Some(regex) = rewrite.from.matching(&text) else {
        return text;
    };
    regex
        .replace_all(&text, |captures: &Captures| {
            changed(expand(captures, &rewrite.to), rewrite.change)
        })
        .into_owned()
}

/// The fix also corrects a prefix that is there in another case or with other punctuation.
pub fn prefix(cell: &mut CellContext, value: Value, prefix: &str) {
    if value.text.starts_with(prefix) {
        return;
    }
    let words = prefix.trim_end_matches(|c: char| !c.is_alphanumeric());
    let rest = match value.text.split_at_checked(words.len()) {
        Some((start, rest))
            if start.eq_ignore_ascii_case(words) && !rest.starts_with(char::is_alphabetic) =>
        {
            rest.trim_start_matches([' ', ':', '.', ',', '-'])
        }
        _ => value.text,
    };
    let fix =
        (!rest.is_empty()).then(|| cell.fix(cell.replacing(value, &format!("{prefix}{rest}"))));
    cell.report(None, &format!("Start with \"{prefix}\"."), fix.flatten());
}

fn expand(captures: &Captures, template: &str) -> String {
    let mut text = String::new();
    captures.expand(template, &mut text);
    text
}

fn changed(text: String, change: Option<Change>) -> String {
    match change {
        None => text,
        Some(Change::Lower) => text.to_lowercase(),
        Some(Change::Upper) => text.to_uppercase(),
        Some(Change::Title) => case::title_case(&text),
        Some(Change::Ascii) => ascii::to_ascii(&text).unwrap_or(text),
        Some(Change::Slug) => fold_words(&fold(&text)).replace(' ', "_"),
        Some(Change::Arabic) => text::roman_value(&text).map_or(text, |number| number.to_string()),
        Some(Change::Printable) => {
            let printable: Option<String> = text.chars().map(text::without_control).collect();
            printable.unwrap_or(text)
        }
        Some(Change::WrittenDate) => {
            let date = date::read(&text).ok().and_then(|reading| reading.date);
            date.and_then(|date| date.write(date::Form::Written))
                .unwrap_or(text)
        }
        Some(Change::RoundUp) => text
            .split(' ')
            .map(rounded_up)
            .collect::<Vec<_>>()
            .join(" "),
    }
}

fn rounded_up(word: &str) -> String {
    let number = word.parse::<f64>().ok().filter(|_| word.contains('.'));
    number.map_or(word.to_owned(), |number| number.ceil().to_string())
}
