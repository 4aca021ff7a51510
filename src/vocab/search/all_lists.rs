//! The picker's search: several lists at once, with the terms that the sheet already uses.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::query::Query;
use super::suggestion::Suggestion;
use super::{Hit, SearchOptions, subdivided};
use crate::vocab::{Lookup, Term, Vocabulary};

const SHEET: &str = "this sheet";
const IN_USE_BONUS: i32 = 180;
/// Added for each doubling of a term's uses.
const MORE_USES_BONUS: i32 = 10;
/// Subtracted once for each list that comes before the hit's list.
const LATER_LIST_COST: i32 = 30;

/// The terms of a column with their counts. Build it once, not on every keystroke.
#[derive(Debug)]
pub struct InUse {
    /// Most used first.
    terms: Vocabulary,
    counts: HashMap<String, usize>,
}

impl InUse {
    pub fn new<S: Into<String>>(terms: impl IntoIterator<Item = (S, usize)>) -> Self {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for (term, count) in terms {
            *counts.entry(term.into()).or_default() += count;
        }
        counts.retain(|term, count| *count > 0 && !term.trim().is_empty());
        let mut labels: Vec<(&String, &usize)> = counts.iter().collect();
        labels.sort_unstable_by_key(|&(label, count)| (Reverse(count), label));
        let terms = labels
            .into_iter()
            .map(|(label, _)| Term::new(label))
            .collect();
        Self {
            terms: Vocabulary::from_terms(SHEET, terms),
            counts,
        }
    }
}

impl Default for InUse {
    fn default() -> Self {
        Self::new::<String>([])
    }
}

/// Searches `lists`, given in order of preference. Results are best first, with no label twice. An
/// empty query gives the terms in use, and then the start of each list. A query with `--` also
/// gives headings built from its parts.
pub fn search_all(
    lists: &[Arc<Vocabulary>],
    in_use: &InUse,
    query: &str,
    options: &SearchOptions,
) -> Vec<Suggestion> {
    let found = listed(lists, in_use, query, options);
    subdivided::add_built(found, lists, query, options)
}

fn listed(
    lists: &[Arc<Vocabulary>],
    in_use: &InUse,
    query: &str,
    options: &SearchOptions,
) -> Vec<Suggestion> {
    let all: Vec<&Vocabulary> = lists
        .iter()
        .map(Arc::as_ref)
        .chain([&in_use.terms])
        .collect();
    let query = Query::new(query, &all);

    let uses = |hit: &Hit| in_use.counts.get(&hit.term.label).copied().unwrap_or(0);

    // Each hit goes with the position of its list.
    let mut hits: Vec<(usize, Hit)> = Vec::new();
    for mut hit in in_use.terms.hits(&query, options) {
        match authorized(lists, &hit.term.label, options) {
            Some((position, term)) => {
                hit.variant =
                    (term.label != hit.term.label && hit.lead.is_none()).then_some(hit.term.label);
                hit.term = term;
                hits.push((position, hit));
            }
            None => hits.push((lists.len(), hit)),
        }
    }
    for (position, list) in lists.iter().enumerate() {
        let own = list.hits(&query, options);
        hits.extend(own.into_iter().map(|hit| (position, hit)));
    }
    if !query.is_blank() {
        for (position, hit) in &mut hits {
            hit.score += bonus(uses(hit)) - LATER_LIST_COST * *position as i32;
        }
        hits.sort_by_key(|(position, hit)| (Reverse(hit.score), *position));
    }

    let mut labels = HashSet::new();
    hits.retain(|(_, hit)| labels.insert(hit.term.label.clone()));
    hits.truncate(options.limit);
    let suggestion = |(position, hit): (usize, Hit)| Suggestion {
        uses: uses(&hit),
        hit,
        source: all[position].title().into(),
    };
    hits.into_iter().map(suggestion).collect()
}

/// Finds the term for one of the sheet's values, with the index of its list. A respelled or
/// misspelled value gives the list's spelling, so that the picker does not spread the mistake.
fn authorized(
    lists: &[Arc<Vocabulary>],
    value: &str,
    options: &SearchOptions,
) -> Option<(usize, Term)> {
    let found = lists.iter().enumerate().filter_map(|(position, list)| {
        let lookup = list.lookup(value);
        let distance = lookup.distance();
        let term = match lookup {
            Lookup::Unknown => list.misspelling_of(value),
            known => known.into_term(),
        };
        Some((distance, position, term?))
    });
    let allowed = found.filter(|(_, _, term)| options.allows(term.kind));
    let (_, position, term) =
        allowed.min_by_key(|&(distance, position, _)| (distance, position))?;
    Some((position, term))
}

fn bonus(uses: usize) -> i32 {
    uses.checked_ilog2().map_or(0, |doublings| {
        IN_USE_BONUS + MORE_USES_BONUS * doublings.min(10) as i32
    })
}
