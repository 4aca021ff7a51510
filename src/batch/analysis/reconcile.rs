//! The values of a column that no vocabulary confirms, each with its likeliest terms.

use rayon::prelude::*;

use crate::batch::progress::Progress;
use crate::check::in_house_style;
use crate::profile::{Field, Setup};
use crate::value::ascii::to_ascii;
use crate::vocab::{self, InUse, Lookup, SearchOptions};

const CANDIDATES: usize = 5;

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
/// main heading does.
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
    let (lists, kind) = (&field.vocabularies(), field.term_kind());
    let is_term = |text: &str| {
        lists.iter().any(|list| match list.lookup(text) {
            Lookup::Exact(_) => true,
            Lookup::Respelled(term) => to_ascii(&term.label).as_deref() == Some(text),
            _ => false,
        })
    };
    let nothing_in_use = InUse::default();
    let options = SearchOptions {
        limit: CANDIDATES,
        kind,
    };
    let search = |query: &str| vocab::search_all(lists, &nothing_in_use, query, &options);
    let examine = |(value, count): &(String, usize)| {
        let heading = value.split("--").next().unwrap_or(value).trim_end();
        if value.is_empty() || is_term(value) || is_term(heading) {
            return None;
        }
        // If no heading has all the words, search for the longest word alone.
        let longest = heading
            .split(|c: char| !c.is_alphabetic())
            .max_by_key(|word| word.len())
            .filter(|word| word.len() > 3);
        let suggestions = Some(search(heading))
            .filter(|suggestions| !suggestions.is_empty())
            .or_else(|| longest.map(search));
        let candidates = suggestions.into_iter().flatten().map(|suggestion| {
            let term = suggestion.hit.term;
            let label = term.label + &value[heading.len()..];
            Candidate {
                label: in_house_style(setup, field, &label).join(separator),
                id: term.id,
                note: term.note,
                source: suggestion.source,
                reason: "similar words".into(),
            }
        });
        Some(Unverified {
            value: value.clone(),
            count: *count,
            is_sure: false,
            candidates: candidates.collect(),
        })
    };
    progress
        .over(values.chunks(64))
        .flat_map(|chunk| chunk.par_iter().filter_map(examine).collect::<Vec<_>>())
        .collect()
}
