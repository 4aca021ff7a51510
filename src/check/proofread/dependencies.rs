//! `unusual-pair`: the exception where one column nearly always determines another.

use foldhash::HashMap;

use super::role::Role;
use super::suspect::{Suspect, excerpt, other_records};
use super::table::{Column, Table};
use crate::value::text::is_placeholder;

const SAMPLE: usize = 600;
const MAX_COLUMNS: usize = 32;
/// Each dependency costs a pass over the sheet.
const MAX_DEPENDENCIES: usize = 24;
/// How many records must agree before one that does not is suspect.
const MIN_AGREEING: u32 = 6;

/// The records that share a value of the determining column.
#[derive(Clone, Copy, Default)]
struct Group {
    /// The value of the other column that most of them have, if most have one.
    usual: u32,
    lead: u32,
    size: u32,
    agreeing: u32,
    example: u32,
}

pub fn check(table: &Table) -> Vec<Suspect> {
    let is_category = |column: &&Column| {
        (2..=column.filled / 4).contains(&column.values.len())
            && column.values.len() <= 2000
            && column.role != Role::Date
    };
    let columns: Vec<&Column> = table
        .columns
        .iter()
        .filter(is_category)
        .take(MAX_COLUMNS)
        .collect();
    let sample: Vec<usize> = table.sample(SAMPLE).collect();
    let pairs = columns
        .iter()
        .flat_map(|&key| columns.iter().map(move |&other| (key, other)));
    let dependencies = pairs
        .filter(|(key, other)| key.index != other.index && determines(key, other, &sample))
        .take(MAX_DEPENDENCIES);
    let all: Vec<usize> = (0..table.len()).collect();
    let (mut suspects, mut exceptions) = (Vec::new(), HashMap::<_, u32>::default());
    for (key, other) in dependencies {
        let (groups, is_mutual) = (groups(key, other, &all), determines(other, key, &sample));
        for (record, key_id, id) in filled(key, other, &all) {
            let group = groups[key_id];
            let is_exception = id != group.usual
                && group.agreeing >= MIN_AGREEING
                && group.size - group.agreeing <= 1 + group.size / 50;
            if !is_exception || is_placeholder(key.text(record)) {
                continue;
            }
            let usual = other.values[group.usual as usize].text;
            let message = format!(
                "{} with {} \"{}\" have \"{}\" here. Check both cells.",
                other_records(group.agreeing as usize),
                key.name(),
                excerpt(key.text(record)),
                excerpt(usual),
            );
            // Where either cell may be the wrong one, the later is likelier to follow from the earlier.
            let is_sure = is_mutual
                && key.values.len() > 2
                && other.values.len() > 2
                && group.agreeing >= 10
                && key.index < other.index;
            let confidence = if is_sure { 80 } else { 50 };
            let suspect = Suspect::in_record("unusual-pair", other, record, confidence, message);
            let suspect = suspect
                .fix(usual)
                .see(table.evidence(other.index, group.example as usize));
            *exceptions.entry((key.index, record)).or_default() += 1;
            suspects.push(((key.index, record), suspect));
        }
    }
    // A record that differs in several such columns is another kind of record.
    suspects.retain(|(cell, _)| exceptions[cell] < 3);
    suspects.into_iter().map(|(_, suspect)| suspect).collect()
}

fn filled(
    key: &Column,
    other: &Column,
    records: &[usize],
) -> impl Iterator<Item = (usize, usize, u32)> {
    let ids = records.iter().map(|&at| (at, key.ids[at], other.ids[at]));
    ids.filter(|(_, key, other)| *key != Column::BLANK && *other != Column::BLANK)
        .map(|(record, key, other)| (record, key as usize, other))
}

fn groups(key: &Column, other: &Column, records: &[usize]) -> Vec<Group> {
    let mut groups = vec![Group::default(); key.values.len()];
    // The Boyer-Moore majority vote, which needs no count of each pair.
    for (_, key, id) in filled(key, other, records) {
        let group = &mut groups[key];
        if group.lead == 0 {
            group.usual = id;
        }
        group.lead = if group.usual == id {
            group.lead + 1
        } else {
            group.lead - 1
        };
    }
    for (record, key, id) in filled(key, other, records) {
        let group = &mut groups[key];
        group.size += 1;
        if group.usual == id {
            (group.agreeing, group.example) = (group.agreeing + 1, record as u32);
        }
    }
    groups
}

/// Whether the key predicts the other column nearly always, and far better than guessing its
/// commonest value would.
fn determines(key: &Column, other: &Column, sample: &[usize]) -> bool {
    let groups = groups(key, other, sample);
    let shared = || groups.iter().filter(|group| group.size > 1);
    let predicted: u32 = shared().map(|group| group.size - 1).sum();
    let wrong: u32 = shared().map(|group| group.size - group.agreeing).sum();
    if predicted < 12 || wrong > 1 + predicted / 100 {
        return false;
    }
    let mut by_usual: HashMap<u32, u32> = HashMap::default();
    shared().for_each(|group| *by_usual.entry(group.usual).or_default() += group.size - 1);
    let gained = predicted - by_usual.into_values().max().unwrap_or(0);
    gained * 5 >= predicted && gained >= 5 * wrong.max(1)
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn only_the_exception_to_a_dependency_is_suspect() {
        let mut rows = numbered("Town|County|Side", 45, |n| {
            let place = ["Waco|McLennan", "Marfa|Presidio", "Tyler|Smith"][n % 3];
            format!("{place}|{}", ["front", "back"][n % 2])
        });
        rows[3][1] = "Smith".into();
        assert_eq!(fixes(check, &rows), ["A4 Tyler", "B4 McLennan"]);
    }
}
