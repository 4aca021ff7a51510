//! `places-disagree`: the title names one town, and the place column another.

use std::ops::Range;

use foldhash::HashSet;

use super::coordinates::distance;
use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table};
use crate::value::fold::fold_words;
use crate::vocab::places::{self, Level};

const SAMPLE: usize = 200;

pub fn check(table: &Table) -> Vec<Suspect> {
    let title = table
        .mapping
        .title_column()
        .and_then(|at| table.columns.get(at));
    let Some(title) = title.or_else(|| table.with_role(&[Role::Title]).next()) else {
        return Vec::new();
    };
    let columns: Vec<&Column> = table.with_role(&[Role::Place]).collect();
    let suspects = columns
        .iter()
        .take(4)
        .flat_map(|place| disagreements(table, title, place, &columns));
    suspects.collect()
}

/// The parts of a place, however it is written: `Waco, Texas`, `Texas -- Waco`, `Waco (Tex.)`.
pub fn parts(text: &str) -> impl Iterator<Item = &str> {
    let parts = text
        .split([',', ';', '|', '(', ')'])
        .flat_map(|part| part.split("--"));
    parts
        .flat_map(|part| part.split(" - "))
        .map(str::trim)
        .filter(|part| !part.is_empty())
}

/// False for a name that is also a state's or a country's.
pub fn is_town(name: &str) -> bool {
    let found = places::named(name);
    name.len() > 3
        && !found.is_empty()
        && found
            .iter()
            .all(|place| matches!(place.level(), Level::Town))
}

/// A title may name a district or a suburb of the record's town.
fn are_neighbors(one: &str, other: &str) -> bool {
    let points = |name| Vec::from_iter(places::named(name).iter().filter_map(|place| place.point));
    let others = points(other);
    points(one)
        .iter()
        .any(|&one| others.iter().any(|&other| distance(one, other) < 15.0))
}

/// The runs of capitalized words that stand where a title puts a place: after a comma, `in` or
/// `at`, and before a comma or the end.
fn candidates(title: &str) -> impl Iterator<Item = Range<usize>> {
    let starts = [", ", " in ", " at "]
        .into_iter()
        .flat_map(|mark| title.match_indices(mark));
    starts.filter_map(|(at, mark)| {
        let start = at + mark.len();
        let name = title[start..]
            .split([',', ']', '(', ';'])
            .next()?
            .trim_end_matches(['.', ' ']);
        let is_name = name.len() < 30
            && name
                .split(' ')
                .all(|word| word.starts_with(char::is_uppercase));
        is_name.then_some(start..start + name.len())
    })
}

fn disagreements(table: &Table, title: &Column, place: &Column, all: &[&Column]) -> Vec<Suspect> {
    if place.values.len() > 5000 {
        return Vec::new();
    }
    let towns: Vec<Vec<&str>> = (place.values.iter())
        .map(|value| parts(value.text).filter(|part| is_town(part)).collect())
        .collect();
    let in_column: HashSet<&str> = towns.iter().flatten().copied().collect();
    // The town that the title names instead, `None` if it names the record's own, or nothing.
    let compare = |record: usize| -> Option<Option<Range<usize>>> {
        let (text, own) = (
            title.text(record),
            towns.get(place.ids[record] as usize)?.first()?,
        );
        if towns[place.ids[record] as usize]
            .iter()
            .any(|town| text.contains(town))
        {
            return Some(None);
        }
        // Many towns are also surnames, so one that the column lacks must have its state after it.
        let is_named = |span: &Range<usize>| {
            let (name, next) = (&text[span.clone()], parts(&text[span.end..]).next());
            let state = next.map(|next| next.trim_end_matches([']', '.']));
            let is_in = |state| places::named(name).iter().any(|it| it.state == state);
            in_column.contains(name) || (state.is_some_and(is_in) && is_town(name))
        };
        let span = candidates(text).find(is_named)?;
        let has = |text: &str, name: &str| fold_words(text).contains(&fold_words(name));
        let is_listed = all
            .iter()
            .any(|it| has(it.text(record), &text[span.clone()]));
        let is_meant = is_listed || has(text, own) || are_neighbors(&text[span.clone()], own);
        Some(Some(span).filter(|_| !is_meant))
    };
    let sampled: Vec<_> = table.sample(SAMPLE).filter_map(compare).collect();
    let agreeing = sampled.iter().filter(|other| other.is_none()).count();
    let differing = sampled.len() - agreeing;
    if sampled.is_empty() || differing > 1.max(sampled.len() / 8) {
        return Vec::new();
    }
    let confidence = if agreeing >= 8 && differing <= 1.max(agreeing / 30) {
        80
    } else {
        55
    };
    let suspect = |record: usize| {
        let span = compare(record)??;
        let named = &title.text(record)[span.clone()];
        let (text, own) = (place.text(record), towns[place.ids[record] as usize][0]);
        // The descriptions may settle which is right.
        let says = |town| {
            table.with_role(&[Role::Prose]).any(|it| {
                it.value(record)
                    .is_some_and(|value| value.count <= 3 && value.text.contains::<&str>(town))
            })
        };
        if says(own) && !says(named) {
            let message = format!(
                "This says {named}, but {} and the description say {own}. Check which is right.",
                place.name()
            );
            let suspect = Suspect::in_record("places-disagree", title, record, confidence, message);
            return Some(suspect.at(span).see(table.evidence(place.index, record)));
        }
        let message = format!(
            "This says {own}, but {} says {named}. Check which is right.",
            title.name()
        );
        // With no state after it, the title may name a district that the gazetteer lacks.
        let is_bare = !title.text(record)[span.end..].starts_with(',');
        let confidence = if is_bare { 55 } else { confidence };
        let suspect = Suspect::in_record("places-disagree", place, record, confidence, message)
            .see(table.evidence(title.index, record));
        // Another record's cell has the right county too.
        let theirs = place
            .values
            .iter()
            .zip(&towns)
            .filter(|(_, towns)| towns[..] == [named]);
        Some(match theirs.max_by_key(|(value, _)| value.count) {
            Some((value, _)) if place.items(text).count() == 1 => suspect.fix(value.text),
            _ => suspect,
        })
    };
    (0..table.len()).filter_map(suspect).collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_town_in_the_title_is_told_from_a_street_or_a_surname() {
        let mut rows = numbered("Title|Place", 24, |n| {
            let town = ["Waco", "Marfa"][n % 2];
            format!("Depot, {town}, Texas|{town}, Texas")
        });
        rows[2][0] = "Depot at Marfa".into();
        rows[4][0] = "Shops, Marfa Street".into();
        rows[6][0] = "Smith, Tyler".into();
        rows[8][0] = "Mill, Tyler, Texas".into();
        assert_eq!(fixes(check, &rows), ["B3 Marfa, Texas", "B9"]);
    }
}
