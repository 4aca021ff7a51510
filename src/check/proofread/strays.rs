//! `odd-shape`: values that are plainly unlike their column, even where it keeps no one pattern.

use foldhash::HashMap;

use super::role::Role;
use super::series::numbered;
use super::suspect::{Suspect, other_records};
use super::table::{Column, Table, Value};
use crate::value::case::capitalize;
use crate::value::text::is_placeholder;

const MIN_RECORDS: usize = 10;

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for column in table.columns.iter().filter(|column| column.filled > 0) {
        match column.role {
            Role::Name => suspects.extend(lower_case_names(table, column)),
            Role::Identifier | Role::File | Role::Link if super::is_read_closely(table) => {
                suspects.extend(mistyped_prefixes(table, column));
            }
            Role::Date | Role::Title | Role::Identifier | Role::File | Role::Link => {}
            _ => suspects.extend(words_among_numbers(table, column)),
        }
    }
    suspects
}

fn lower_case_names(table: &Table, column: &Column) -> Vec<Suspect> {
    const NO_NAMES: [&str; 7] = [
        "unknown",
        "unidentified",
        "anonymous",
        "various",
        "not",
        "of",
        "and",
    ];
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
    let is_lower_case = |value: &&Value| {
        let words = || value.text.split_whitespace();
        value.text.starts_with(char::is_lowercase)
            && value
                .text
                .chars()
                .all(|c| c.is_lowercase() || " .,'-".contains(c))
            && (2..=4).contains(&words().count())
            && !words().any(|word| NO_NAMES.contains(&word))
    };
    let message = format!(
        "This name has no capitals, unlike those of {}.",
        other_records(usual)
    );
    let suspect = |value: &Value| {
        let words = value.text.split(' ').map(capitalize);
        Suspect::in_value("odd-shape", column, value, 70, message.clone())
            .fix(words.collect::<Vec<_>>().join(" "))
            .see(table.evidence(column.index, example.first as usize))
    };
    column
        .values
        .iter()
        .filter(is_lower_case)
        .map(suspect)
        .collect()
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
        prefix.len() >= 4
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
        if strsim::osa_distance(prefix, usual) != 1 || is_other_part {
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
}
