//! What pasting and conversion leave in a cell: `&eacute`, MARC's `$d`, a value pasted twice or split
//! into letters, a number stuck to a word.

use std::sync::LazyLock;

use regex::Regex;

use super::customs;
use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table, Value};
use crate::value::entity;
use crate::vocab::dictionary::{self, Rank};

static SUBFIELD: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r" *[$‡]([a-z]) +").expect("a valid pattern"));

pub fn check(table: &Table) -> Vec<Suspect> {
    let (mut suspects, mut coded) = (Vec::new(), Vec::new());
    for column in &table.columns {
        let is_marc = column.header.contains('$') || column.header.to_lowercase().contains("marc");
        let values = || column.values.iter();
        suspects.extend(values().filter_map(|value| pasted_twice(column, value)));
        if !column.role.has_words() {
            continue;
        }
        suspects.extend(values().filter_map(|value| split_into_letters(column, value)));
        suspects.extend(values().filter_map(|value| stuck_number(column, value)));
        // The double dagger starts with 0xe2.
        for value in column.values_with(|it| memchr::memchr3(b'&', b'$', 0xe2, it)) {
            coded.extend(unfinished_entity(column, value));
            coded.extend(subfield_code(column, value).filter(|_| !is_marc));
        }
    }
    // Some repositories want subfield codes.
    suspects.extend(customs::fold(table, coded));
    suspects
}

fn pasted_twice(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    let half = text.len() / 2;
    let (once, rest) = text.split_at_checked(half)?;
    // With a space between, a short one may be meant: New York New York.
    let again = rest
        .strip_prefix(' ')
        .filter(|_| half >= 20)
        .unwrap_or(rest);
    // The first letters rule out most values.
    if half < 6
        || once.bytes().next() != again.bytes().next()
        || once != again
        || !once.contains(char::is_alphabetic)
        || once.ends_with(' ')
    {
        return None;
    }
    let message = "This value seems to have been pasted twice. Keep one.".to_owned();
    Some(Suspect::in_value("doubled", column, value, 85, message).fix(once))
}

/// A script that takes a text for a list joins its letters.
fn split_into_letters(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    let mark = *text.as_bytes().get(1).filter(|it| b"|;".contains(it))?;
    let letters = || text.split(char::from(mark)).map(str::trim);
    let word = letters()
        .all(|it| it.len() == 1)
        .then(|| letters().collect::<String>())?;
    if word.len() < 4 || dictionary::entry(&word.to_lowercase()).rank() < Rank::Usual {
        return None;
    }
    let message =
        format!("This is \"{word}\", split into letters. Enter the value that was meant.");
    Some(Suspect::in_value("leftover", column, value, 85, message))
}

/// `18Guide to Waco`.
fn stuck_number(column: &Column, value: &Value) -> Option<Suspect> {
    let text = Some(value.text).filter(|_| matches!(column.role, Role::Title | Role::Prose))?;
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
    let at = Some(text.len() - rest.len()).filter(|&at| text[..at].ends_with(char::is_numeric))?;
    let word = rest.split([' ', ',', '\'']).next()?;
    let is_word = word.len() > 3
        && word.starts_with(char::is_uppercase)
        && dictionary::entry(&word.to_lowercase()).english == Rank::Common;
    let message = format!("A number runs into \"{word}\". Remove it, or add a space.");
    let suspect = Suspect::in_value("run-together", column, value, 75, message);
    is_word.then(|| {
        suspect
            .at(0..at + word.len())
            .fix(rest)
            .fix(format!("{} {rest}", &text[..at]))
    })
}

/// One that has its semicolon is the `html-entity` rule's.
fn unfinished_entity(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    text.match_indices('&').find_map(|(start, _)| {
        let after = text[start + 1..].trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let code = &text[start..text.len() - after.len()];
        if code.len() < 4 || after.starts_with([';', '=']) {
            return None;
        }
        let meant = entity::character(&code[1..])?.to_string();
        let message =
            format!("{code} is what is left of a web page's code for {meant}. Use the character.");
        let suspect = Suspect::in_value("markup", column, value, 85, message);
        Some(suspect.replace(text, start..start + code.len(), &meant))
    })
}

fn subfield_code(column: &Column, value: &Value) -> Option<Suspect> {
    let text = Some(value.text).filter(|text| text.contains(['$', '‡']))?;
    let found = SUBFIELD.find(text)?;
    let plain = SUBFIELD.replace_all(text, |code: &regex::Captures| match &code[1] {
        "v" | "x" | "y" | "z" => "--",
        _ => " ",
    });
    let message = format!(
        "{} is a MARC subfield code, which means nothing here. Remove it.",
        found.as_str().trim()
    );
    let suspect = Suspect::in_value("leftover", column, value, 84, message);
    Some(suspect.at(found.range()).fix(plain.trim()))
}

#[cfg(test)]
mod tests {
    use super::super::testing::suspects;
    use super::*;

    fn found(text: &str) -> Option<Suspect> {
        Some(suspects(check, &[["Title"], [text]]).pop()?.1)
    }

    #[test]
    fn residue_is_removed() {
        for (text, fixed) in [
            ("Caf&eacute Royal", "Café Royal"),
            (
                "Lange, Dorothea, $d 1895-1965",
                "Lange, Dorothea, 1895-1965",
            ),
            ("Barns $z Texas", "Barns--Texas"),
            ("Cotton ginCotton gin", "Cotton gin"),
            ("12Harbor at dawn", "Harbor at dawn"),
        ] {
            assert_eq!(found(text).expect(text).fixes[0], fixed);
        }
        assert_eq!(found("D|e|p|o|t").unwrap().rule, "leftover");
    }

    #[test]
    fn look_alikes_pass() {
        for text in [
            "AT&T, $5 a day",
            "Caf&eacute; Royal",
            "New York New York",
            "35mm slide",
            "A|B|C|D",
        ] {
            assert!(found(text).is_none(), "{text}");
        }
    }
}
