//! The values of a column that no vocabulary confirms, each with its likeliest terms.

use std::sync::Arc;

use rayon::prelude::*;

use crate::batch::progress::Progress;
use crate::value::ascii::to_ascii;
use crate::vocab::{self, InUse, Lookup, SearchOptions, Vocabulary};

const CANDIDATES: usize = 5;

pub struct Unverified {
    pub value: String,
    pub count: usize,
    /// Best first, each with the title of its list.
    pub candidates: Vec<(String, String)>,
}

/// `values` are a column's distinct values with their counts. A subdivided heading passes if its
/// main heading does.
pub fn unverified(
    values: &[(String, usize)],
    lists: &[Arc<Vocabulary>],
    kind: Option<vocab::Kind>,
    progress: &Progress,
) -> Vec<Unverified> {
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
            (
                suggestion.hit.term.label + &value[heading.len()..],
                suggestion.source,
            )
        });
        Some(Unverified {
            value: value.clone(),
            count: *count,
            candidates: candidates.collect(),
        })
    };
    progress
        .over(values.chunks(64))
        .flat_map(|chunk| chunk.par_iter().filter_map(examine).collect::<Vec<_>>())
        .collect()
}
