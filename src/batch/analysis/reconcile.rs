//! The values of a column that no vocabulary confirms, each with its likeliest terms.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::facet::values;
use crate::batch::columns;
use crate::batch::progress::Progress;
use crate::check::in_house_style;
use crate::profile::{Field, Setup};
use crate::sheet::Sheet;
use crate::value::ascii::to_ascii;
use crate::value::list::label_and_uri;
use crate::vocab::{self, Lookup, Term, Vocabulary};

pub struct Unverified {
    pub value: String,
    pub count: usize,
    /// Whether accepting all takes the first candidate. Every other candidate is a guess.
    pub is_sure: bool,
    /// Best first.
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Debug, Default)]
pub struct Candidate {
    /// What goes in the cell, in the field's house style.
    pub label: String,
    pub id: String,
    pub note: String,
    /// The title of the term's list.
    pub source: String,
    /// How it relates to the value, such as "plural".
    pub reason: String,
}

/// `values` are a column's distinct values with their counts. A subdivided heading passes if its
/// main heading does and no subdivision is mistyped.
pub fn unverified(
    values: &[(String, usize)],
    setup: &Setup,
    field: &Field,
    separator: &str,
    progress: &Progress,
) -> Vec<Unverified> {
    if field.holds_names() {
        return super::names::unverified(values, setup, field, separator, progress);
    }
    let lists = field.vocabularies();
    let examine = |(value, count): &(String, usize)| {
        let (text, has_uri) =
            label_and_uri(value).map_or((value.trim(), false), |(label, _)| (label, true));
        if text.is_empty() {
            return None;
        }
        let (mut is_sure, mut candidates) = candidates(text, &lists, field)?;
        for (position, candidate) in candidates.iter_mut().enumerate() {
            let styled = in_house_style(setup, field, &candidate.label).join(separator);
            // The value is that term, written as the guidelines ask.
            if position == 0 && is_sure && styled == text {
                return None;
            }
            candidate.label = value.trim().replacen(text, &styled, 1);
        }
        // The URI may name another term than the label suggests.
        is_sure &= !has_uri;
        Some(Unverified {
            value: value.clone(),
            count: *count,
            is_sure,
            candidates,
        })
    };
    progress
        .over(values.chunks(64))
        .flat_map(|chunk| chunk.par_iter().filter_map(examine).collect::<Vec<_>>())
        .collect()
}

/// [`unverified`] for every column of the field with this name, most used first.
pub fn unverified_in(sheet: &Sheet, setup: &Setup, name: &str) -> Result<Vec<Unverified>, String> {
    let mapping = setup.mapping(sheet);
    let columns = columns::find(sheet, &mapping, name)?;
    let has_list = |field: &&Field| field.holds_names() || !field.vocabularies().is_empty();
    type RowsByValue<'a> = BTreeMap<&'a str, Vec<usize>>;
    // A qualifier beside a cell may give each row another field, and so other lists.
    let mut fields: BTreeMap<&str, (&Field, usize, RowsByValue)> = BTreeMap::new();
    for &column in &columns {
        for row in sheet.records() {
            let Some(field) = mapping.field_at(sheet, row, column) else {
                continue;
            };
            let (_, _, rows) =
                fields
                    .entry(&field.name)
                    .or_insert((field, column, BTreeMap::new()));
            for value in values(sheet.cell(row, column), mapping.separator(column)) {
                rows.entry(value).or_default().push(row);
            }
        }
    }
    fields.retain(|_, (field, ..)| has_list(field));
    if fields.is_empty()
        && !columns
            .iter()
            .filter_map(|&column| mapping.field(column))
            .any(|field| has_list(&field))
    {
        return Err(format!(
            "\"{name}\" has no vocabulary to reconcile with in the {} profile. Name another field, or another profile with --profile.",
            setup.profile().name
        ));
    }
    let mut found = Vec::new();
    for (field, column, rows) in fields.into_values() {
        let counted = |(value, mut rows): (&str, Vec<usize>)| {
            rows.sort_unstable();
            rows.dedup();
            (value.to_owned(), rows.len())
        };
        let counts: Vec<_> = rows.into_iter().map(counted).collect();
        let separator = mapping.separator(column).unwrap_or("; ");
        found.extend(unverified(
            &counts,
            setup,
            field,
            separator,
            &Progress::default(),
        ));
    }
    found.sort_by_key(|it| Reverse(it.count));
    Ok(found)
}

/// The term that the text is, in the first list that has it. Some guidelines ban accents, so those
/// may be left off.
pub fn term_in(lists: &[Arc<Vocabulary>], text: &str) -> Option<Term> {
    lists.iter().find_map(|list| match list.lookup(text) {
        Lookup::Exact(term) => Some(term),
        Lookup::Respelled(term) if to_ascii(&term.label).as_deref() == Some(text) => Some(term),
        _ => None,
    })
}

/// Whether the first candidate is sure, and the candidates. `None` if the text needs no change.
fn candidates(
    text: &str,
    lists: &[Arc<Vocabulary>],
    field: &Field,
) -> Option<(bool, Vec<Candidate>)> {
    if term_in(lists, text).is_some() {
        return None;
    }
    let candidate = |found: vocab::Match| Candidate {
        label: found.term.label,
        id: found.term.id,
        note: found.term.note,
        source: found.source,
        reason: found.reason,
    };
    let whole = vocab::closest(lists, text, field.term_kind());
    let is_sure = |found: &[vocab::Match]| found.first().is_some_and(|best| best.is_sure);
    let Some((heading, _)) = text.split_once("--").filter(|_| !is_sure(&whole)) else {
        return Some((is_sure(&whole), whole.into_iter().map(candidate).collect()));
    };

    let heading = heading.trim_end();
    let fixes = vocab::subdivision_fixes(text);
    let subdivisions = &fixes.as_ref().map_or(text, |fixes| &fixes.corrected)[heading.len()..];
    let is_term = term_in(lists, heading).is_some();
    let mains = match is_term {
        true => Vec::new(),
        false => vocab::closest(lists, heading, field.term_kind()),
    };
    // Only a heading that is listed whole has an id.
    let subdivided = |main: Candidate| {
        let label = main.label + subdivisions;
        let id = term_in(lists, &label)
            .map(|term| term.id)
            .unwrap_or_default();
        Candidate { label, id, ..main }
    };
    let is_main_sure = is_sure(&mains);
    let mut found: Vec<Candidate> = mains.into_iter().map(candidate).map(subdivided).collect();
    if fixes.is_some() && !is_main_sure {
        let as_written = Candidate {
            label: heading.into(),
            source: "LCSH".into(),
            reason: "a slip in a subdivision".into(),
            ..Candidate::default()
        };
        found.insert(0, subdivided(as_written));
    }
    (fixes.is_some() || !is_term).then_some((is_main_sure || fixes.is_some(), found))
}
