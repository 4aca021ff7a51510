//! `compare`: a value against another field's.

use std::borrow::Cow;
use std::iter;
use std::sync::Arc;

use crate::check::engine::{CellContext, Value};
use crate::profile::Pattern;
use crate::profile::rule::{Compare, Relation};
use crate::value::fold::fold_words;

pub fn check(cell: &mut CellContext, value: Value, rule: &Compare) {
    match &rule.part {
        Some(part) => {
            let parts = parts(cell, rule, part);
            compare(cell, value, rule, parts.iter().map(Cow::from))
        }
        None if rule.must == Relation::Contain => {
            let others = codes(cell, &rule.field).map(|code| words(&code).into());
            compare(cell, value, rule, others)
        }
        None => compare(cell, value, rule, codes(cell, &rule.field)),
    }
}

/// For `Relation::Contain`, the `others` are already [`words`].
fn compare<'a>(
    cell: &mut CellContext,
    value: Value,
    rule: &Compare,
    others: impl Iterator<Item = Cow<'a, str>>,
) {
    let mut others = others.peekable();
    let Some(first) = others.peek() else {
        return cell.is_clean_because_of(cell.columns_of(&rule.field));
    };
    match rule.must {
        Relation::StartWith => start_with(cell, value, first, &rule.joiner),
        Relation::Contain => {
            // A file's name mostly starts with what is looked for, and then the rest is not read.
            let is_start = |other: &str| word_bytes(value.text).take(other.len()).eq(other.bytes());
            let is_in = |other: &str| {
                (value.text.is_ascii() && is_start(other)) || words(value.text).contains(other)
            };
            if !others.any(|other| is_in(&other)) {
                cell.report(Some(value.span()), "", None);
            }
        }
        Relation::Differ
            if others.any(|other| is_same(value.text, &other))
                || names_term(cell, value.text, rule) =>
        {
            let fix = cell.fix(cell.replacing(value, "")).filter(|_| !rule.keep);
            cell.report(Some(value.span()), "", fix);
        }
        Relation::Follow if others.any(|other| precedes(value.text, &other)) => {
            cell.report(Some(value.span()), "", None);
        }
        _ => {}
    }
}

fn codes<'a>(
    cell: &CellContext<'a, '_>,
    field: &str,
) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
    let row = cell.row;
    cell.columns_of(field)
        .iter()
        .flat_map(move |&column| row.codes(column))
}

fn parts(cell: &CellContext, rule: &Compare, part: &Pattern) -> Arc<[String]> {
    let key = cell
        .row
        .cache_key(cell.step.id, cell.columns_of(&rule.field));
    cell.row.cache.texts.get_or_insert_with(key, || {
        let mut found = Vec::new();
        for code in codes(cell, &rule.field) {
            let matches = part
                .regex()
                .into_iter()
                .flat_map(|regex| regex.captures_iter(&code));
            let groups = matches.filter_map(|captures| captures.get(1).or(captures.get(0)));
            found.extend(groups.map(|group| match rule.must {
                Relation::Contain => words(group.as_str()),
                _ => group.as_str().to_owned(),
            }));
        }
        found.into()
    })
}

/// Whether the words are the name, singular or plural, of a term in the other field.
fn names_term(cell: &CellContext, own: &str, rule: &Compare) -> bool {
    let row = cell.row;
    let coded = cell
        .columns_of(&rule.field)
        .iter()
        .filter(|&&column| row.plan.columns[column].is_coded);
    let mut terms = coded.flat_map(|&column| {
        row.values(column)
            .filter_map(move |value| row.term(column, value))
    });
    terms.any(|term| {
        words(&term.name).trim_end_matches([' ', 's']) == words(own).trim_end_matches([' ', 's'])
    })
}

/// Compares whole numbers, or plain dates as far as both go. False for any other text.
fn precedes(own: &str, other: &str) -> bool {
    let numbers = |text: &str| -> Option<Vec<u64>> {
        text.split('-').map(|part| part.parse().ok()).collect()
    };
    numbers(own)
        .zip(numbers(other))
        .is_some_and(|(own, other)| {
            let shared = own.len().min(other.len());
            own[..shared] < other[..shared]
        })
}

fn start_with(cell: &mut CellContext, value: Value, code: &str, joiner: &str) {
    let start = [code, joiner].concat();
    if value.text.starts_with(&start) {
        return;
    }
    let rest = match value.text.split_at_checked(code.len()) {
        Some((head, rest))
            if head.eq_ignore_ascii_case(code) && !rest.starts_with(char::is_alphabetic) =>
        {
            rest.trim_start_matches(|c: char| !c.is_alphanumeric())
        }
        _ => value.text,
    };
    // With another code in that place, either field could be the wrong one.
    let has_other_code = !joiner.is_empty()
        && rest
            .split_once(joiner)
            .is_some_and(|(head, _)| head.chars().all(char::is_uppercase));
    let fix = cell.fix(cell.replacing(value, &[&start, rest].concat()));
    cell.report(Some(value.span()), "", fix.filter(|_| !has_other_code));
}

fn is_same(text: &str, other: &str) -> bool {
    // Most pairs differ in their first letters, and then need no folding.
    let opening = iter::zip(text.bytes(), other.bytes());
    opening
        .take_while(|(one, other)| one.is_ascii_alphabetic() && other.is_ascii_alphabetic())
        .all(|(one, other)| one.eq_ignore_ascii_case(&other))
        && words(text) == words(other)
}

/// Each folded word between spaces and without leading zeros, so that `Ag2001.0136` is in
/// `ag2001_136_01`.
fn words(text: &str) -> String {
    let mut words = match text.is_ascii() {
        true => Vec::from_iter(word_bytes(text)),
        false => Vec::from_iter(word_bytes(&fold_words(text))),
    };
    words.resize(words.len().max(2), b' ');
    String::from_utf8(words).unwrap_or_default()
}

/// The bytes of [`words`], for a text that is ASCII or already folded.
fn word_bytes(text: &str) -> impl Iterator<Item = u8> {
    let (mut is_started, mut in_word) = (false, false);
    let rest = text
        .bytes()
        .chain([b' '])
        .filter_map(move |byte| match byte {
            b'\'' => None,
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | 0x80.. => {
                (is_started, in_word) = (is_started || byte != b'0', true);
                is_started.then(|| byte.to_ascii_lowercase())
            }
            _ => {
                is_started = false;
                std::mem::take(&mut in_word).then_some(b' ')
            }
        });
    iter::once(b' ').chain(rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_lose_their_case_punctuation_and_leading_zeros() {
        for (text, expected) in [
            ("[Ag2001.0136--O'Neil]", " ag2001 136 oneil "),
            ("Peña’s 007", " penas 7 "),
            ("a_000_b", " a  b "),
            ("?", "  "),
        ] {
            assert_eq!(words(text), expected);
        }
        assert!(is_same("O'Neil", "oneil.") && !is_same("Oneida", "Oneil"));
    }
}
