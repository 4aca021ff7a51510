//! `boilerplate`: a statement that differs by one word from its many copies.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashMap;

use super::role::Role;
use super::suspect::{Suspect, excerpt, other_records};
use super::table::{Column, Table};
use crate::check::finding::Evidence;

const MIN_COPIES: u32 = 5;
const MIN_WORDS: usize = 6;
/// How many of a column's commonest values are compared with the rest.
const MAX_STATEMENTS: usize = 8;

struct Statement<'a> {
    text: &'a str,
    copies: u32,
    evidence: Evidence,
}

pub fn check(table: &Table) -> Vec<Suspect> {
    let columns = table
        .columns
        .iter()
        .filter(|column| !matches!(column.role, Role::Title | Role::File));
    columns
        .flat_map(|column| near_copies(table, column))
        .collect()
}

fn near_copies(table: &Table, column: &Column) -> Vec<Suspect> {
    let (mut common, mut total) = (HashMap::<&str, Statement>::default(), 0);
    for (sheet, column) in [(table, column)]
        .into_iter()
        .chain(table.counterparts(column))
    {
        total += column.filled;
        for value in column.values.iter().filter(|value| value.count > 1) {
            let (text, evidence) = (
                value.text.trim(),
                sheet.evidence(column.index, value.first as usize),
            );
            common
                .entry(text)
                .or_insert(Statement {
                    text,
                    copies: 0,
                    evidence,
                })
                .copies += value.count;
        }
    }
    let mut statements: Vec<&Statement> = common
        .values()
        .filter(|it| it.copies >= MIN_COPIES)
        .collect();
    statements.sort_by_key(|it| (Reverse(it.copies), it.text));
    let mut suspects = Vec::new();
    for usual in statements.into_iter().take(MAX_STATEMENTS) {
        let is_constant = usual.copies >= 10 && total - usual.copies as usize <= 1 + total / 100;
        let is_long = usual.text.split(' ').count() >= MIN_WORDS;
        // A list of terms that has one more or less is no statement.
        let is_list = column.role != Role::Prose && column.items(usual.text).count() > 1;
        if !is_constant && (!is_long || is_list || (usual.copies as usize) * 10 < total) {
            continue;
        }
        let near = column
            .values
            .iter()
            .filter_map(|value| Some((value, one_word_apart(value.text.trim(), usual.text)?)));
        let near: Vec<_> = near.take(100).collect();
        for (value, (own, theirs)) in &near {
            let text = value.text.trim();
            let (word, usual_word) = (text[own.clone()].trim(), usual.text[theirs.clone()].trim());
            let copies = common.get(text).map_or(value.count, |it| it.copies);
            // A place where the copies have several words is a blank to fill in.
            let is_slot = near
                .iter()
                .filter(|(_, (_, it))| it.start == theirs.start)
                .count()
                > 2;
            let has_digits = [word, usual_word]
                .concat()
                .contains(|c: char| c.is_ascii_digit());
            let is_slip = strsim::osa_distance(word, usual_word) <= 1
                && !word.is_empty()
                && !usual_word.is_empty();
            let is_count = |word: &str| word.trim_end_matches([',', '.']).parse::<u8>().is_ok();
            let is_next_folder = is_count(word)
                && is_count(usual_word)
                && word.len() == usual_word.len()
                && usual.copies < 50;
            let is_natural = if is_constant {
                (!is_long && !is_slip)
                    || (has_digits && column.role == Role::Date)
                    || is_next_folder
            } else {
                has_digits
            };
            // A text that varies in several places, or that most records lack, is a description.
            let varies =
                (near.len() > 2 || (usual.copies as usize) * 2 < total) && !is_constant && !is_slip;
            if varies || copies > 3 || copies * MIN_COPIES > usual.copies || is_slot || is_natural {
                continue;
            }
            let others = other_records(usual.copies as usize);
            let (shown, usual_shown) = (excerpt(word), excerpt(usual_word));
            let message = match (word, usual_word) {
                ("", _) => format!("{others} have the same text with \"{usual_shown}\" in it."),
                (_, "") => format!("{others} have the same text without \"{shown}\"."),
                _ => format!("{others} have \"{usual_shown}\" where this has \"{shown}\"."),
            };
            let confidence = if is_constant || (is_slip && usual.copies >= 10) {
                83
            } else {
                60
            };
            let start = value.text.len() - value.text.trim_start().len();
            let suspect = Suspect::in_value("boilerplate", column, value, confidence, message)
                .fix(usual.text)
                .see(usual.evidence.clone());
            suspects.push(if word.is_empty() {
                suspect
            } else {
                suspect.at(start + own.start..start + own.end)
            });
        }
    }
    suspects
}

/// Where two texts differ, widened to whole words, if that is at most one word of each.
fn one_word_apart(one: &str, other: &str) -> Option<(Range<usize>, Range<usize>)> {
    if one.len().abs_diff(other.len()) > 25 {
        return None;
    }
    let (a, b) = (one.as_bytes(), other.as_bytes());
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let ends_word = |text: &[u8], at: usize| text.get(at).is_none_or(|&byte| byte == b' ');
    let start = match ends_word(a, same) && ends_word(b, same) {
        true => same,
        false => a[..same]
            .iter()
            .rposition(|&byte| byte == b' ')
            .map_or(0, |at| at + 1),
    };
    let mut kept = a[start..]
        .iter()
        .rev()
        .zip(b[start..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let is_edge =
        |text: &[u8], at: usize| at == start || ends_word(text, at) || text[at - 1] == b' ';
    while !(is_edge(a, a.len() - kept) && is_edge(b, b.len() - kept)) {
        kept -= 1;
    }
    let (own, theirs) = (start..a.len() - kept, start..b.len() - kept);
    let (word, usual) = (
        one.get(own.clone())?.trim(),
        other.get(theirs.clone())?.trim(),
    );
    (word != usual && !word.contains(' ') && !usual.contains(' ')).then_some((own, theirs))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_word_may_be_changed_added_or_dropped() {
        let apart = |one: &'static str, other: &'static str| {
            one_word_apart(one, other).map(|(a, b)| (one[a].trim(), other[b].trim()))
        };
        assert_eq!(apart("may be used", "may not be used"), Some(("", "not")));
        assert_eq!(
            apart("the café here", "the cafè here"),
            Some(("café", "cafè"))
        );
        assert_eq!(apart("a b c", "a b"), Some(("c", "")));
        assert_eq!(apart("a b c", "x b y"), None);
    }

    #[test]
    fn the_next_folder_is_no_slip() {
        let rows = numbered("Shelf", 20, |n| format!("Box 1, Folder {}", 1 + n / 20));
        assert_eq!(fixes(check, &rows), [""; 0]);
    }

    #[test]
    fn a_statement_is_told_from_a_template() {
        let rights = "This item may not be copied without permission.";
        let mut rows = numbered("Rights|Note", 20, |n| {
            let color = ["red", "tan", "blue"].get(n).unwrap_or(&"black");
            format!("{rights}|The album is bound in {color} leather.")
        });
        rows[3][1] = "The album is bound in green leather.".into();
        rows[7][0] = rights.replace("not ", "");
        assert_eq!(fixes(check, &rows), [format!("A8 {rights}")]);
    }
}
