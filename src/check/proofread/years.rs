//! `odd-year`: a year far from all the others in its column, a year that became a date, or a life
//! that is too long.

use std::collections::BTreeMap;

use foldhash::HashMap;
use memchr::memmem;

use super::mention::mentions;
use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table, Value};
use crate::value::date;
use crate::value::lexicon::{Lexicon, Tag};

const MIN_RECORDS: usize = 10;
/// The least distance in years from the rest of the column.
const MIN_GAP: u16 = 30;
/// The same for a sheet so small that wide gaps come by chance.
const SMALL_SHEET: usize = 30;
const MIN_GAP_IF_SMALL: u16 = 70;

const MAX_AGE: u16 = 105;

pub fn check(table: &Table) -> Vec<Suspect> {
    let columns = table.with_role(&[Role::Date]);
    let mut suspects = Vec::new();
    for column in columns {
        suspects.extend(outliers(table, column));
        let values = column.values_with(|it| memmem::find(it, b"1905"));
        suspects.extend(values.filter_map(|value| converted_year(table, column, value)));
    }
    for column in table.with_role(&[Role::Name, Role::Term]) {
        let values = column
            .values
            .iter()
            .filter(|_| super::is_read_closely(table));
        suspects.extend(values.filter_map(|value| impossible_life(column, value)));
    }
    suspects
}

/// `5/22/1905` in a record that mentions 1969. The rule `year-as-date` passes over a column that has
/// real dates from those years.
fn converted_year(table: &Table, column: &Column, value: &Value) -> Option<Suspect> {
    let (year, record) = (date::typed_year(value.text.trim())?, value.first as usize);
    let has_year = |other: &&Column, year: usize| {
        other.index != column.index
            && mentions(other.text(record)).any(|it| usize::from(it.first) == year)
    };
    let witness = table.columns.iter().find(|it| has_year(it, year))?;
    if year == 1905
        || table
            .with_role(&[Role::Title, Role::Prose])
            .any(|it| has_year(&it, 1905))
    {
        return None;
    }
    let message = format!(
        "A spreadsheet turns the year {year} into this date, and {} has {year}. Check it against the item.",
        witness.name()
    );
    let suspect = Suspect::in_value("odd-year", column, value, 85, message);
    Some(
        suspect
            .fix(year.to_string())
            .see(table.evidence(witness.index, record)),
    )
}

/// `Roe, Ann, 1827-1934`.
fn impossible_life(column: &Column, value: &Value) -> Option<Suspect> {
    let text = value.text;
    text.match_indices(", 1").find_map(|(at, _)| {
        let span = at + 2..at + 11;
        let (born, died) = text.get(span.clone())?.split_once('-')?;
        let (born, died) = (born.parse::<u16>().ok()?, died.parse::<u16>().ok()?);
        // An event or a family has no forename before its dates.
        let name = text[..at].rsplit([';', '|', '\n']).next()?;
        let forename = name.split_once(", ")?.1.split(' ').next()?;
        let is_person = !name.contains("--")
            && Lexicon::default()
                .look_up(forename)
                .has(Tag::MostlyForename);
        let is_possible = (born..=born + MAX_AGE).contains(&died);
        let message = format!("Hardly anyone lives from {born} to {died}. Check the years.");
        (is_person && born >= 1000 && !is_possible)
            .then(|| Suspect::in_value("odd-year", column, value, 75, message).at(span))
    })
}

fn outliers(table: &Table, column: &Column) -> Vec<Suspect> {
    let years = column.dates().iter().map(|it| Some(it.as_ref()?.opening));
    let mut counts: HashMap<u16, (usize, u32)> = HashMap::default();
    for (value, year) in column.values.iter().zip(years.clone()) {
        if let Some(year) = year {
            counts.entry(year).or_insert((0, value.first)).0 += value.count as usize;
        }
    }
    let counts = BTreeMap::from_iter(counts);
    let total: usize = counts.values().map(|(count, _)| count).sum();
    if total < MIN_RECORDS {
        return Vec::new();
    }
    let year_at = |rank: usize| {
        let mut passed = 0;
        let found = counts.iter().find(|(_, (count, _))| {
            passed += count;
            passed > rank
        });
        found.map_or(0, |(year, _)| *year)
    };
    let few = (total / 100).clamp(1, 5) + usize::from(total >= SMALL_SHEET);
    let (mut low, mut high) = (year_at(few), year_at(total - 1 - few));
    let least = if total < SMALL_SHEET {
        MIN_GAP_IF_SMALL
    } else {
        MIN_GAP
    };
    let gap = least.max((high - low) / 2);
    // The span takes in every year that a chain of small steps reaches.
    for (&year, _) in counts.range(high..) {
        high = if year - high <= gap { year } else { high };
    }
    for (&year, _) in counts.range(..low).rev() {
        low = if low - year <= gap { year } else { low };
    }

    let values = column.values.iter().zip(years);
    let outside = values.filter(|(_, year)| year.is_some_and(|it| !(low..=high).contains(&it)));
    let suspects = outside.filter_map(|(value, _)| {
        let mention = mentions(value.text).next()?;
        let (year, written) = (mention.first, &value.text[mention.span.clone()]);
        let bears_it_out = |other: &Column| {
            let mut theirs = mentions(other.text(value.first as usize));
            other.index != column.index
                && theirs.any(|it| it.first <= mention.last && year <= it.last)
        };
        if table.columns.iter().any(bears_it_out) {
            return None;
        }
        let nearest = year.clamp(low, high);
        let meant = likely_years(written).filter(|it| (low..=high).contains(it));
        let meant = meant.max_by_key(|it| counts.get(it).map(|(count, _)| *count));
        let is_far = year.abs_diff(nearest) >= 2 * gap && meant.is_some();
        let span = if low == high {
            format!("of {low}")
        } else {
            format!("from {low} to {high}")
        };
        let message = format!(
            "{year} is far from this column's other dates, which are {span}. Check the year."
        );
        let suspect = Suspect::in_value(
            "odd-year",
            column,
            value,
            if is_far { 82 } else { 55 },
            message,
        )
        .see(table.evidence(column.index, counts[&nearest].1 as usize));
        Some(match meant {
            Some(meant) => suspect.replace(value.text, mention.span, &meant.to_string()),
            None => suspect,
        })
    });
    suspects.collect()
}

/// The year in another century, or with its middle digits exchanged.
fn likely_years(written: &str) -> impl Iterator<Item = u16> {
    let swapped = [&written[..1], &written[2..3], &written[1..2], &written[3..]].concat();
    let centuries = (10..=20).map(move |century| format!("{century}{}", &written[2..]));
    centuries
        .chain([swapped])
        .filter_map(|year| year.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_far_year_is_suspect_unless_the_record_bears_it_out() {
        let mut rows = numbered("Title|Date", 40, |n| format!("Depot|{}-05", 1900 + n));
        rows[3][1] = "1093-05".into();
        rows[4][1] = "1965".into();
        rows[5] = vec!["Charter of 1776".into(), "1776".into()];
        assert_eq!(fixes(check, &rows), ["B4 1903-05"]);
    }

    #[test]
    fn the_record_shows_that_a_date_was_a_year() {
        let titles = [
            "Cookbook of 1969",
            "Letter",
            "Letter of 1905, copied in 1969",
        ];
        let rows = numbered("Title|Date", 3, |n| format!("{}|5/22/1905", titles[n - 1]));
        for (record, expected) in [(1, &["B2 1969"][..]), (2, &[]), (3, &[])] {
            assert_eq!(
                fixes(check, &[rows[0].clone(), rows[record].clone()]),
                expected
            );
        }
    }

    #[test]
    fn only_a_person_cannot_live_so_long() {
        let names = [
            "Roe, Mary, 1827-1934",
            "Roe, John, 1934-1872",
            "Roe, Mary, 1872-1934",
            "Roe family, 1700-1934",
        ];
        let rows = numbered("Subject", 4, |n| names[n - 1].into());
        assert_eq!(fixes(check, &rows), ["A2", "A3"]);
    }
}
