//! A name, a place or a term that is mostly written another way.

mod pool;

use foldhash::HashMap;

use super::role::{Role, header_words};
use super::suspect::{Suspect, other_records};
use super::table::{Column, Table};
use crate::vocab::Lookup;
use pool::{Pool, Verdict, items};

const ROLES: [Role; 4] = [Role::Name, Role::Place, Role::Term, Role::Other];
/// A form in more records than these is a choice, not a slip.
const MOST_RECORDS: u32 = 5;

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut groups: HashMap<String, Vec<(&Table, &Column)>> = HashMap::default();
    for source in std::iter::once(table).chain(&table.others) {
        // Some identifiers name a collection or a box, and repeat as terms do.
        let repeats = |it: &&Column| it.values.len() * 3 <= it.filled;
        let shared_ids = source.with_role(&[Role::Identifier]).filter(repeats);
        for column in source.with_role(&ROLES).chain(shared_ids) {
            groups
                .entry(group_name(column))
                .or_default()
                .push((source, column));
        }
    }
    let mut suspects = Vec::new();
    for columns in groups.values() {
        let pool = Pool::new(columns);
        let rare = pool
            .forms
            .iter()
            .filter(|form| form.records <= MOST_RECORDS);
        let verdicts: HashMap<&str, Verdict> = rare
            .filter_map(|form| Some((form.text, pool.judge(form)?)))
            .collect();
        let own = columns
            .iter()
            .filter(|it| std::ptr::eq(it.0, table) && !verdicts.is_empty());
        for (_, column) in own {
            for value in &column.values {
                for (span, text) in items(column, value.text) {
                    let Some(verdict) = verdicts.get(text) else {
                        continue;
                    };
                    let labels: Vec<&str> = verdict.meant.iter().map(|form| form.text).collect();
                    let meant = labels.join(column.separator.unwrap_or("; "));
                    // A list that is written as a sentence starts with a capital.
                    let is_sentence = span.start == 0
                        && text.starts_with(char::is_uppercase)
                        && text.get(1..) == meant.get(1..)
                        && span.end + 1 < value.text.len();
                    if is_sentence || is_in_local_list(table, column, text) {
                        continue;
                    }
                    let usual = verdict.meant[0];
                    let message = format!(
                        "\"{text}\" {}: \"{}\" is in {}.",
                        verdict.difference,
                        usual.text,
                        other_records(usual.records as usize)
                    );
                    let suspect =
                        Suspect::in_value("variant", column, value, verdict.confidence, message);
                    suspects.push(
                        suspect
                            .replace(value.text, span, &meant)
                            .see(usual.first.clone())
                            .word(text),
                    );
                }
            }
        }
    }
    suspects
}

/// Subject 1 and Subject 2 are one group. Subjects and Keywords may rightly differ in style.
fn group_name(column: &Column) -> String {
    match column.field {
        Some(field) if field.dc.ends_with(":creator") || field.dc.ends_with(":contributor") => {
            "names".into()
        }
        _ => format!(
            "{:?} {}",
            column.role,
            header_words(column.header).join(" ").trim()
        ),
    }
}

fn is_in_local_list(table: &Table, column: &Column, text: &str) -> bool {
    let list = column
        .field
        .and_then(|field| table.mapping.profile().vocabulary(&field.name));
    list.is_some_and(|list| matches!(list.lookup(text), Lookup::Exact(_)))
}

#[cfg(test)]
mod tests {
    use super::super::testing::suspects;
    use super::*;

    /// The fix for `odd`, below five of `usual`.
    fn fix(header: &str, usual: &str, odd: &str) -> Option<String> {
        let mut found = suspects(
            check,
            &[[header], [usual], [usual], [usual], [usual], [usual], [odd]],
        );
        let (cell, suspect) = found.pop()?;
        assert!(
            cell == "A7" && found.is_empty() && suspect.message.ends_with("in 5 other records.")
        );
        suspect.fixes.into_iter().next()
    }

    #[test]
    fn the_usual_form_is_offered() {
        for (header, usual, odd) in [
            ("Subject", "Railroad stations", "Railroad Stations"),
            ("Subject", "log cabins", "log cabin"),
            ("Subject", "tents", "tens"),
            ("Subject", "rivers; houses", "rivers houses"),
            ("Place", "Querétaro, Mexico", "Queretaro Mexico"),
            ("Creator", "Lange, Dorothea, 1895-1965", "Lange, Dorothea"),
            (
                "Creator",
                "Lange, Dorothea, 1895-1965",
                "Lange, Dorothea, 1895-1956",
            ),
            ("Publisher", "Harbor Match Co", "Harbor Match"),
            ("Place", "Waco (Tex.)", "Waco"),
            ("Creator", "Lange, Dorothea", "Dorothea Lange"),
            ("Publisher", "Bank of Waco", "Bank or Waco"),
        ] {
            assert_eq!(fix(header, usual, odd).as_deref(), Some(usual), "{odd}");
        }
    }

    #[test]
    fn different_things_are_no_variants() {
        for (header, usual, odd) in [
            ("Subject", "Boats", "Goats"),
            ("Subject", "Buildings", "Building"),
            ("Subject", "river; boats", "river boats"),
            ("Subject", "Barns", "Barns."),
            ("Place", "Waco", "Waco?"),
            ("Subject", "World War II", "World War I"),
            ("Publisher", "Harbor Studio A", "Harbor Studio B"),
            ("Creator", "Adams, John, 1735-1826", "Adams, John, 1947-"),
            ("Creator", "Smith, J. A.", "Smith, A. J."),
        ] {
            assert_eq!(fix(header, usual, odd), None, "{odd}");
        }
    }
}
