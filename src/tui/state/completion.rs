//! What to offer for a value that is being typed.
//!
//! Enter takes the offer, so there is one only when a single value fits, as in Excel. A closed list
//! is the exception: nothing but its terms is right, so its first match is offered.

use super::document::Document;
use crate::profile::Field;
use crate::profile::rule::Kind;
use crate::value::list;
use crate::value::name::{NameForm, is_plainer};
use crate::vocab::{Lookup, NameList, Term};

/// How many rows each way a completion is looked for.
const SEARCH_ROWS: usize = 400;

pub fn complete(typed: &str, doc: &Document, other_names: &NameList) -> Option<String> {
    if typed.is_empty() || doc.viewport.is_on_header() {
        return None;
    }
    let nearby = nearby_values(doc);
    let offer = match doc.current_field() {
        Some(field) if field.choices().is_some() => from_closed_list(typed, field, &nearby),
        Some(field) if field.holds_names() => {
            let listed = doc.checking.setup().profile().listed_names();
            from_names(typed, listed, &nearby, other_names).map(|name| field.spelling_of(name))
        }
        field => from_column(typed, field, &nearby).map(str::to_owned),
    };
    offer.filter(|offer| offer != typed)
}

/// What follows `typed` in `value`, if it starts so in any case.
pub fn rest<'a>(value: &'a str, typed: &str) -> Option<&'a str> {
    let mut rest = value.chars();
    let is_next = |c: char| {
        rest.next()
            .is_some_and(|next| next.to_lowercase().eq(c.to_lowercase()))
    };
    let starts_so = typed.chars().all(is_next);
    starts_so.then_some(rest.as_str())
}

/// The column's values in other rows, nearest first.
fn nearby_values(doc: &Document) -> Vec<&str> {
    let (sheet, cell, separator) = (doc.sheet(), doc.cursor(), doc.current_separator());
    let rows =
        (1..=SEARCH_ROWS).flat_map(|away| [cell.row.checked_sub(away), Some(cell.row + away)]);
    rows.flatten()
        .filter(|row| sheet.body().contains(row))
        .flat_map(|row| list::items(sheet.cell(row, cell.column), separator.unwrap_or_default()))
        .map(|(_, value)| value)
        .collect()
}

fn from_closed_list(typed: &str, field: &Field, nearby: &[&str]) -> Option<String> {
    let terms: Vec<Term> = field
        .vocabularies()
        .iter()
        .flat_map(|list| list.terms())
        .collect();
    let labels = terms.iter().map(|term| (&term.label, &term.label));
    let names = terms.iter().map(|term| {
        (
            &term.name,
            if field.coded { &term.name } else { &term.label },
        )
    });
    let matches = labels
        .chain(names)
        .filter_map(|(text, value)| Some((rest(text, typed)?, value)));
    let best = matches.min_by_key(|(rest, value)| {
        let distance = nearby.iter().position(|used| *used == value.as_str());
        (!rest.is_empty(), distance.unwrap_or(usize::MAX))
    });
    best.map(|(_, value)| value.clone())
}

fn from_names<'a>(
    typed: &str,
    listed: &'a NameList,
    nearby: &[&'a str],
    others: &'a NameList,
) -> Option<&'a str> {
    let prefix = NameForm::prefix(typed);
    if prefix.trim().is_empty() {
        return None;
    }
    if let [only] = listed.matching(typed)[..] {
        return Some(&only.label);
    }
    let mut used = nearby.to_vec();
    used.sort_unstable();
    used.dedup();
    used.retain(|name| NameForm::new(name).starts_with(&prefix));
    used.extend(
        others
            .starting_with(&prefix)
            .map(|term| term.label.as_str()),
    );
    if used.iter().any(|name| rest(name, typed) == Some("")) {
        return None;
    }
    // Nobody has vouched for a sheet's form, so it must not cost the typed one its comma or accents.
    used.retain(|name| !is_plainer(name, typed));
    // The fullest form first: inverted, and then with the most dates and accents.
    used.sort_by_key(|name| (!name.contains(','), std::cmp::Reverse(name.len())));
    let mut found = listed
        .starting_with(&prefix)
        .map(|term| term.label.as_str())
        .chain(used);
    let first = found.next()?;
    let first_form = NameForm::new(first);
    found
        .all(|name| NameForm::new(name).is_form_of(&first_form))
        .then_some(first)
}

fn from_column<'a>(typed: &str, field: Option<&Field>, nearby: &[&'a str]) -> Option<&'a str> {
    // 1906 is not short for 1906-05-01, and no identifier is wanted twice.
    let is_own = |field: &Field| {
        field.date_form().is_some()
            || field
                .rules
                .iter()
                .any(|rule| matches!(rule.kind, Kind::Unique { .. }))
    };
    if typed.ends_with(char::is_numeric)
        || !typed.contains(char::is_alphabetic)
        || field.is_some_and(is_own)
    {
        return None;
    }
    let mut found = nearby
        .iter()
        .filter_map(|value| Some((*value, rest(value, typed)?)));
    let (first, added) = found.next()?;
    // Railroads is a heading in its own right, and not short for Railroads--Texas.
    let is_term = || {
        let lists = field.map(Field::vocabularies).unwrap_or_default();
        lists
            .iter()
            .any(|list| matches!(list.lookup(typed), Lookup::Exact(_)))
    };
    let is_wanted = !added.is_empty() && (added.starts_with(char::is_alphanumeric) || !is_term());
    (is_wanted && found.all(|(_, other)| rest(other, added) == Some(""))).then_some(first)
}
