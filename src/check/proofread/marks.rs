//! Marks that were left in the text: `???`, a template's `{{title}}`, HTML, a bracket or a quotation
//! mark without its partner, and punctuation inside a word.

use std::sync::LazyLock;

use memchr::{memchr, memchr2, memmem};
use rayon::prelude::*;
use regex::Regex;

use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table, Value};
use super::unbalanced::{self, is_own_text};
use crate::value::fold::fold;
use crate::value::lexicon::is_among;
use crate::value::text::{find_window, tidy_spaces};
use crate::vocab::dictionary;

/// Each is compiled only when a cell has its marks.
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    let names = "a|b|i|u|p|br|hr|em|strong|span|div|font|ul|ol|li|sup|sub|h[1-6]|img|table|tr|td|blockquote|cite";
    Regex::new(&format!(
        r"(?i-u)</?(?:{names})(?: +[a-z-]+=(?u:[^<>])*)? */?>"
    ))
    .expect("a valid pattern")
});
static VARIABLE: LazyLock<Regex> = LazyLock::new(|| {
    let words =
        "title|name|date|year|description|creator|subject|text|value|insert[a-z ]*|enter[a-z ]*";
    Regex::new(&format!(
        r"(?i-u)\{{\{{[\w .-]+\}}\}}|\$\{{[\w.]+\}}|<<[\w ]+>>|<(?:{words})>|\{{(?:{words})\}}"
    ))
    .expect("a valid pattern")
});

type Search = fn(&[u8]) -> Option<usize>;
type Finder = fn(&Column, &Value) -> Option<Suspect>;

/// Each finder, after a quick search that rules out most cells. Curly quotation marks start with 0xe2.
const FINDERS: [(Search, Finder); 7] = [
    (|it| memmem::find(it, b",, "), doubled_comma),
    (|it| memchr(b'<', it), markup),
    (|it| memchr2(b'<', b'{', it), variable),
    (|it| memmem::find(it, b"??"), question_marks),
    (unbalanced::first_bracket, unbalanced::bracket),
    (|it| memchr2(b'"', 0xe2, it), unbalanced::quote),
    (mark_before_letter, mark_in_word),
];

pub fn check(table: &Table) -> Vec<Suspect> {
    table.columns.par_iter().flat_map_iter(in_column).collect()
}

fn in_column(column: &Column) -> Vec<Suspect> {
    let found = FINDERS.iter().flat_map(|(search, finder)| {
        let values = column.values_with(search);
        values.filter_map(|value| finder(column, value))
    });
    found.collect()
}

fn mark_before_letter(bytes: &[u8]) -> Option<usize> {
    let is_mark = |it: u8| (it == b'?') | (it == b':') | (it == b';') | (it == b',');
    find_window(bytes, |[one, next]| {
        is_mark(one) & next.is_ascii_lowercase()
    })
}

fn markup(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    let tag = TAG.find(text)?;
    let is_inline = |tag: &str| {
        let name = tag
            .trim_start_matches(['<', '/'])
            .split([' ', '>', '/'])
            .next();
        is_among(
            "a b i u em strong span font sup sub cite",
            name.unwrap_or_default(),
        )
    };
    let plain = TAG.replace_all(
        text,
        |tag: &regex::Captures| if is_inline(&tag[0]) { "" } else { " " },
    );
    let message = "This has HTML tags, which may be shown as they stand. Remove them.".to_owned();
    // Many repositories allow HTML in a description.
    let confidence = if column.role == Role::Prose { 50 } else { 80 };
    let suspect = Suspect::in_value("markup", column, value, confidence, message).at(tag.range());
    Some(suspect.fix(tidy_spaces(&plain)))
}

fn variable(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    // An element that is closed is XML.
    if text.contains("</") {
        return None;
    }
    let found = VARIABLE.find(text)?;
    let message = format!(
        "\"{}\" is a template's placeholder. Put the real text in its place.",
        found.as_str()
    );
    Some(Suspect::in_value("leftover", column, value, 88, message).at(found.range()))
}

fn question_marks(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    let start = text.find("??")?;
    let end = text.len() - text[start..].trim_start_matches('?').len();
    let before = &text[..start];
    // 19?? and 1910-??-?? are ways to write a date.
    let is_date = before
        .trim_end_matches(['-', '/'])
        .ends_with(|c: char| c.is_ascii_digit())
        || text[end..]
            .trim_start_matches(['?', '-', '/'])
            .starts_with(|c: char| c.is_ascii_digit());
    let is_quoted = before.matches(['"', '“', '”']).count() % 2 == 1;
    if is_date || is_quoted || matches!(column.role, Role::Transcription | Role::Link) {
        return None;
    }
    let is_emphasis = before.ends_with(char::is_alphabetic) && end - start == 2;
    let message = format!(
        "\"{}\" stands for something unknown or lost. Fill it in, or remove it.",
        &text[start..end]
    );
    let suspect = Suspect::in_value(
        "leftover",
        column,
        value,
        if is_emphasis { 50 } else { 82 },
        message,
    );
    let rest = match before.ends_with(['(', '[']) {
        true => [before, text[end..].trim_start()].concat(),
        false => [before.trim_end(), &text[end..]].concat(),
    };
    Some(suspect.at(start..end).fix(rest.trim()))
}

fn doubled_comma(column: &Column, value: &Value) -> Option<Suspect> {
    let text = Some(value.text).filter(|_| is_own_text(column))?;
    let at = text.find(",, ")?;
    let message = "This comma is typed twice. Remove one.".to_owned();
    Some(Suspect::in_value("doubled", column, value, 80, message).replace(text, at..at + 2, ","))
}

/// `M:oody`, or the `Qu?bec` of a program that could not write the accent.
fn mark_in_word(column: &Column, value: &Value) -> Option<Suspect> {
    let text = Some(value.text).filter(|_| is_own_text(column))?;
    let is_inside = |three: &[u8]| {
        matches!(three[1], b'?' | b':' | b';' | b',')
            && three[0].is_ascii_alphabetic()
            && three[2].is_ascii_lowercase()
    };
    let places = text
        .as_bytes()
        .windows(3)
        .enumerate()
        .filter(|it| is_inside(it.1));
    places.take(20).find_map(|(before, _)| {
        let at = before + 1;
        let start = text[..at].trim_end_matches(char::is_alphabetic).len();
        let end = text.len() - text[at + 1..].trim_start_matches(char::is_alphabetic).len();
        let (first, second) = (fold(&text[start..at]), fold(&text[at + 1..end]));
        let is_word = |part: &str| {
            part.len() > 2 && dictionary::entry(part).rank() >= dictionary::Rank::Usual
        };
        let is_in_address = text[..start].ends_with(['/', '.', '=', '&'])
            || text[end..].starts_with(['=', ':', '/']);
        if is_in_address || (is_word(&first) && is_word(&second)) {
            return None;
        }
        let typed = &text[start..end];
        let suspect = |message| Suspect::in_value("typo", column, value, 82, message).word(typed);
        if &text[at..=at] == "?" {
            let message =
                format!("The ? in \"{typed}\" stands where a character was lost. Retype it.");
            let suspect = suspect(message).at(start..end);
            return Some(match is_among("s t ll re ve", &second) {
                true => suspect.fix([&text[..at], "'", &text[at + 1..]].concat()),
                false => suspect,
            });
        }
        let whole = typed.replacen(&text[at..=at], "", 1);
        let message =
            format!("\"{typed}\" has a stray mark in it: \"{whole}\" is in the dictionary.");
        (whole.len() > 3 && is_word(&fold(&whole)))
            .then(|| suspect(message).replace(text, start..end, &whole))
    })
}

#[cfg(test)]
mod tests {
    use super::super::testing::suspects;
    use super::*;

    #[test]
    fn leftover_marks_are_found() {
        for (text, rule, fix) in [
            (
                "The <i>Texas</i> at<br/>sea",
                "markup",
                Some("The Texas at sea"),
            ),
            ("View of {{place}}", "leftover", None),
            ("Depot at ???", "leftover", Some("Depot at")),
            ("Depot (Waco", "unbalanced", Some("Depot (Waco)")),
            ("[Depot)", "unbalanced", Some("[Depot]")),
            ("Depot, Waco]", "unbalanced", Some("Depot, Waco")),
            (
                "The Katy\" and \"Eagle\"",
                "unbalanced",
                Some("The Katy and \"Eagle\""),
            ),
            ("Depot,, Waco", "doubled", Some("Depot, Waco")),
            ("Main Str:eet", "typo", Some("Main Street")),
            ("The men?s club", "typo", Some("The men's club")),
        ] {
            let found = suspects(check, &[["Title"], [text]]);
            let found: Vec<_> = found
                .iter()
                .map(|(_, it)| (it.rule, it.fixes.first().map(String::as_str)))
                .collect();
            assert_eq!(found, [(rule, fix)], "{text}");
        }
    }

    #[test]
    fn marks_that_are_meant_pass() {
        for text in [
            "1) Depot; 2) Gin; b) Mill",
            "A 5\" x 7\" print of \"Route 66\", 8\" wide",
            "[Depot (Waco?), 19??]",
            "Vol. 1 <1910-1912>, see http://x.org/a?b=1",
            "“Why??” cattle,horses",
        ] {
            assert!(suspects(check, &[["Title"], [text]]).is_empty(), "{text}");
        }
    }
}
