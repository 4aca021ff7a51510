//! `punctuation`: a value that ends otherwise than nearly all the rest of its column.

use super::role::Role;
use super::suspect::{Suspect, other_records};
use super::table::{Column, Table, Value};
use crate::value::abbreviation;
use crate::value::text::looks_transcribed;

const MIN_RECORDS: usize = 15;
/// At most one value in this many may end differently, or the column has no habit.
const ONE_IN: usize = 20;
/// A shorter text is no sentence, and needs no period.
const MIN_WORDS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Period,
    Bare,
}

pub fn check(table: &Table) -> Vec<Suspect> {
    let columns = table.with_role(&[Role::Title, Role::Prose]);
    let columns = columns.filter(|_| super::is_read_closely(table));
    columns.flat_map(|it| exceptions(table, it)).collect()
}

/// `None` where it ends in a bracket, an address or an abbreviation, which tell nothing.
fn ending(text: &str) -> Option<Ending> {
    let text = text.trim_end();
    let last_word = text.rsplit(char::is_whitespace).next()?;
    match text.strip_suffix('.') {
        _ if last_word.contains(['/', '@']) || text.ends_with("..") => None,
        Some(_) => (!abbreviation::ends(text)).then_some(Ending::Period),
        None => text
            .ends_with(char::is_alphanumeric)
            .then_some(Ending::Bare),
    }
}

fn exceptions(table: &Table, column: &Column) -> Vec<Suspect> {
    let ended = column
        .values
        .iter()
        .filter_map(|it| Some((it, ending(it.text)?)));
    let (periods, bare): (Vec<_>, Vec<_>) = ended.partition(|it| it.1 == Ending::Period);
    // Distinct values are counted, since copies of one statement show no habit.
    let (usual, odd) = match periods.len() > bare.len() {
        true => (periods, bare),
        false => (bare, periods),
    };
    if usual.len() < MIN_RECORDS || odd.len() > (usual.len() / ONE_IN).max(1) {
        return Vec::new();
    }
    let others = other_records(usual.iter().map(|it| it.0.count as usize).sum());
    let suspect = |(value, ending): (&Value, Ending)| {
        let text = value.text.trim_end();
        let (message, fix) = match ending {
            Ending::Bare if text.split(' ').count() >= MIN_WORDS => (
                format!("This has no final period, but {others} have one."),
                format!("{text}."),
            ),
            // A text of several sentences needs its period.
            Ending::Period if column.role == Role::Title && !text.contains(". ") => (
                format!("This ends in a period, but {others} do not."),
                text.trim_end_matches('.').to_owned(),
            ),
            _ => return None,
        };
        let suspect = Suspect::in_value("punctuation", column, value, 55, message).fix(fix);
        let example = table.evidence(column.index, usual[0].0.first as usize);
        (value.count == 1 && !looks_transcribed(text)).then(|| suspect.see(example))
    };
    odd.into_iter().filter_map(suspect).collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn the_one_value_that_ends_differently_is_noted() {
        let mut rows = numbered("Title|Description", 20, |n| {
            format!("Depot {n}|Men stand by track {n} at the depot.")
        });
        rows[2] = vec!["Old depot.".into(), "See http://x.org/a".into()];
        rows[3] = vec!["Depot, Tex.".into(), "Men stand by the old depot".into()];
        assert_eq!(
            fixes(check, &rows),
            ["A3 Old depot", "B4 Men stand by the old depot."]
        );
        rows[4][1] = "Men stand by the new depot".into();
        assert_eq!(fixes(check, &rows), ["A3 Old depot"]);
    }
}
