//! `odd-shape`: values that are plainly unlike their column, even where it keeps no one pattern.

use foldhash::HashMap;

use super::role::Role;
use super::series::numbered;
use super::suspect::{Suspect, other_records};
use super::table::{Column, Table, Value};
use crate::value::case::capitalize;
use crate::value::lexicon::is_among;
use crate::value::text::is_placeholder;

const MIN_RECORDS: usize = 10;

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for column in table.columns.iter().filter(|column| column.filled > 0) {
        let is_close = super::is_read_closely(table);
        match column.role {
            Role::Name => suspects.extend(lower_case_values(table, column)),
            Role::Title | Role::Place if is_close => {
                suspects.extend(lower_case_values(table, column))
            }
            Role::Identifier | Role::File | Role::Link if is_close => {
                suspects.extend(mistyped_prefixes(table, column));
            }
            _ => {}
        }
        if column.role == Role::Number {
            suspects.extend(
                column
                    .values
                    .iter()
                    .filter_map(|it| mark_after_number(column, it)),
            );
        }
        if is_close {
            suspects.extend(sizes_without_unit(table, column));
        }
        if matches!(
            column.role,
            Role::Prose | Role::Place | Role::Term | Role::Number | Role::Other
        ) {
            suspects.extend(words_among_numbers(table, column));
        }
    }
    suspects
}

/// A name with no capitals, or a value that starts small where nearly all others do not.
fn lower_case_values(table: &Table, column: &Column) -> Vec<Suspect> {
    const NO_NAMES: &str = "unknown unidentified anonymous various not of and";
    const PARTICLES: &str = "de del della der di du el la le van von";
    let is_capitalized = |value: &&Value| value.text.starts_with(char::is_uppercase);
    let usual: usize = column
        .values
        .iter()
        .filter(is_capitalized)
        .map(|it| it.count as usize)
        .sum();
    let example = column.values.iter().find(is_capitalized);
    let Some(example) = example.filter(|_| usual >= 5 && usual * 3 >= column.filled) else {
        return Vec::new();
    };
    let is_uniform = usual >= 20 && column.filled - usual <= 1 + column.filled / 50;
    let suspect = |value: &Value| {
        let text = Some(value.text).filter(|it| it.starts_with(char::is_lowercase))?;
        let words: Vec<&str> = text.split(' ').collect();
        let is_name = column.role == Role::Name
            && text
                .chars()
                .all(|c| c.is_lowercase() || " .,'-".contains(c))
            && (2..=4).contains(&words.len())
            && !words.iter().any(|word| is_among(NO_NAMES, word));
        let is_stray = is_uniform
            && words[0].len() > 1
            && words[0]
                .trim_end_matches(',')
                .chars()
                .all(char::is_lowercase)
            && !is_among(NO_NAMES, words[0])
            && !is_among(PARTICLES, words[0])
            && !is_placeholder(text);
        let (what, meant) = match (is_name, is_stray) {
            (true, _) => (
                "This name has no capitals",
                Vec::from_iter(words.into_iter().map(capitalize)).join(" "),
            ),
            (_, true) => (
                "This starts with a small letter",
                capitalize(words[0]) + &text[words[0].len()..],
            ),
            _ => return None,
        };
        let message = format!("{what}, unlike those of {}.", other_records(usual));
        let suspect = Suspect::in_value(
            "odd-shape",
            column,
            value,
            if is_name { 70 } else { 55 },
            message,
        );
        Some(
            suspect
                .fix(meant)
                .see(table.evidence(column.index, example.first as usize)),
        )
    };
    column.values.iter().filter_map(suspect).collect()
}

/// `ms_0421_17` where nearly all start with `ms_0412_`.
fn mistyped_prefixes(table: &Table, column: &Column) -> Vec<Suspect> {
    let mut by_prefix: HashMap<&str, Vec<&Value>> = HashMap::default();
    for value in &column.values {
        if let Some(numbered) = numbered(value.text) {
            by_prefix.entry(numbered.prefix).or_default().push(value);
        }
    }
    let is_usual = |(prefix, values): &(&&str, &Vec<&Value>)| {
        prefix.len() >= 3
            && values.len() >= MIN_RECORDS
            && values.len() * 3 >= column.values.len() * 2
    };
    let Some((usual, alike)) = by_prefix.iter().find(is_usual) else {
        return Vec::new();
    };
    let mut suspects = Vec::new();
    for (prefix, values) in by_prefix.iter().filter(|(_, values)| values.len() <= 2) {
        // One character for another may only be the next box or volume.
        let is_other_part =
            strsim::hamming(prefix, usual) == Ok(1) && alike.len() * 100 < column.values.len() * 98;
        // So may one more letter before the number.
        let is_other_series = prefix.starts_with(usual) || usual.starts_with(prefix);
        if strsim::osa_distance(prefix, usual) != 1 || is_other_part || is_other_series {
            continue;
        }
        let message = format!(
            "This starts with \"{prefix}\", but {} start with \"{usual}\". Check it.",
            other_records(alike.len())
        );
        suspects.extend(values.iter().map(|value| {
            Suspect::in_value("odd-shape", column, value, 70, message.clone())
                .replace(value.text, 0..prefix.len(), usual)
                .see(table.evidence(column.index, alike[0].first as usize))
        }));
    }
    suspects
}

/// Half of a pair of coordinates, pasted with its comma.
fn mark_after_number(column: &Column, value: &Value) -> Option<Suspect> {
    let number = value.text.trim().strip_suffix([',', ';'])?;
    let message = "This number has a stray mark after it. Remove it.".to_owned();
    let suspect = || Suspect::in_value("odd-shape", column, value, 85, message).fix(number);
    number.parse::<f64>().is_ok().then(suspect)
}

/// `8 x 10` among `8 x 10 in`.
fn sizes_without_unit(table: &Table, column: &Column) -> Vec<Suspect> {
    let sizes = column
        .values
        .iter()
        .filter(|it| it.text.starts_with(|c: char| c.is_ascii_digit()) && it.text.contains(" x "));
    let is_bare = |it: &&Value| {
        it.text
            .chars()
            .all(|c| c.is_ascii_digit() || "x ./".contains(c))
    };
    let (bare, whole): (Vec<&Value>, Vec<&Value>) = sizes.partition(is_bare);
    let records = |values: &[&Value]| values.iter().map(|it| it.count as usize).sum::<usize>();
    let usual = records(&whole);
    if usual < MIN_RECORDS.max(5 * records(&bare)) {
        return Vec::new();
    }
    let suspect = |value: &Value| {
        let message = format!(
            "This size has no unit, unlike those of {}. Add it.",
            other_records(usual)
        );
        Suspect::in_value("odd-shape", column, value, 75, message)
            .see(table.evidence(column.index, whole[0].first as usize))
    };
    bare.into_iter().map(suspect).collect()
}

fn words_among_numbers(table: &Table, column: &Column) -> Vec<Suspect> {
    let is_number = |value: &&Value| {
        value
            .text
            .bytes()
            .all(|byte| b"0123456789.,- ".contains(&byte))
    };
    let example = column.sample(20).find(is_number);
    let Some(example) = example.filter(|_| column.filled >= MIN_RECORDS) else {
        return Vec::new();
    };
    let has_word = |value: &&Value| value.text.contains(' ') && !is_placeholder(value.text);
    let others: Vec<&Value> = column.values.iter().filter(|it| !is_number(it)).collect();
    let count: usize = others.iter().map(|it| it.count as usize).sum();
    if count * 8 > column.filled || count > 10 {
        return Vec::new();
    }
    let message = format!(
        "This has words, but {} have only a number here. Check that it is in the right column.",
        other_records(column.filled - count)
    );
    let suspect = |value: &Value| {
        Suspect::in_value("odd-shape", column, value, 60, message.clone())
            .see(table.evidence(column.index, example.first as usize))
    };
    others.into_iter().filter(has_word).map(suspect).collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_title_may_lose_its_capital() {
        let mut rows = numbered("Title", 25, |n| format!("View {n}"));
        rows[2][0] = "view of Waco".into();
        assert_eq!(fixes(check, &rows), ["A3 View of Waco"]);
    }

    #[test]
    fn each_kind_of_stray_is_found() {
        let mut rows = numbered("Identifier|Creator|Pages", 15, |n| {
            format!("card_0{n}|Jane Roe|{n}")
        });
        rows[3][1] = "john doe".into();
        rows[4][1] = "unknown photographer".into();
        rows[5][2] = "Good condition".into();
        rows[7][0] = "crad_07".into();
        rows[8][0] = "cards_08".into();
        rows[9][0] = "cart_09".into();
        assert_eq!(
            fixes(check, &rows),
            ["A8 card_07", "A9 card_08", "B4 John Doe", "C6"]
        );
    }

    #[test]
    fn a_size_needs_its_unit_and_a_number_no_comma() {
        let mut rows = numbered("Size|Latitude", 12, |n| format!("{n} x 9 in|31.{n}"));
        rows[2] = vec!["8 x 10.5".into(), "31.55,".into()];
        assert_eq!(fixes(check, &rows), ["A3", "B3 31.55"]);
    }
}
