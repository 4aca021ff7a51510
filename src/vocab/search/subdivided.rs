//! Builds subdivided headings from what is typed around `--`.

use std::collections::HashSet;
use std::sync::Arc;

use super::suggestion::{BUILT, Suggestion};
use super::{Hit, SearchOptions};
use crate::value::fold::fold_words;
use crate::vocab::{Kind, Lookup, Term, Vocabulary, store};

const LCSH: &str = "lcsh";

/// The order of the suggestions, first to last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Listed,
    /// Built, and either typed in full or the start of a longer heading that is listed.
    Likely,
    ListedLonger,
    Built,
    /// It has the typed words, under another heading.
    Elsewhere,
    AsTyped,
}

/// Puts the headings that can be built from `query` among those that were `found` for it.
pub(super) fn add_built(
    found: Vec<Suggestion>,
    lists: &[Arc<Vocabulary>],
    query: &str,
    options: &SearchOptions,
) -> Vec<Suggestion> {
    let Some((typed_stem, last)) = query.rsplit_once("--") else {
        return found;
    };
    let is_wanted =
        options.kind != Some(Kind::Genre) && lists.iter().any(|list| takes_subdivisions(list));
    // An excerpt knows too few subdivisions.
    let lcsh = store::get(LCSH).filter(|list| list.is_complete());
    let Some(lcsh) = lcsh.or_else(|| store::bundled(LCSH)).filter(|_| is_wanted) else {
        return found;
    };
    let Some(stem) = Stem::new(typed_stem, lists, &lcsh) else {
        return found;
    };

    let (last_key, query_key) = (fold_words(last), fold_words(query));
    let mut suggestions: Vec<(Priority, Suggestion)> = Vec::new();
    let mut is_last_known = last_key.is_empty();
    for (key, subdivision) in completions(&lcsh, &last_key, options.limit) {
        is_last_known |= key == last_key;
        if stem.text.split("--").any(|part| part == subdivision) {
            continue;
        }
        let label = format!("{}--{subdivision}", stem.text);
        let longer = format!("{label}--");
        let is_likely = key == last_key
            || found
                .iter()
                .any(|suggestion| suggestion.hit.term.label.starts_with(&longer));
        let known = found
            .iter()
            .find(|suggestion| suggestion.hit.term.label == label);
        suggestions.push(
            match known.cloned().or_else(|| listed(&label, lists, options)) {
                Some(suggestion) => (Priority::Listed, suggestion),
                None if is_likely && stem.is_known => (Priority::Likely, built(label)),
                None => (Priority::Built, built(label)),
            },
        );
    }
    for suggestion in found {
        let matched = suggestion
            .hit
            .variant
            .as_ref()
            .unwrap_or(&suggestion.hit.term.label);
        if !last_key.is_empty() && fold_words(matched) == query_key {
            suggestions.insert(0, (Priority::Listed, suggestion));
        } else {
            suggestions.push((stem.priority_of(&suggestion.hit.term.label), suggestion));
        }
    }
    // A place or period can be a valid subdivision even if LCSH never uses it, so suggest it as
    // typed.
    let as_typed = format!("{}--{}", stem.text, last.trim());
    let is_suggested = |suggestions: &[(Priority, Suggestion)]| {
        let key = fold_words(&as_typed);
        suggestions
            .iter()
            .any(|(_, suggestion)| fold_words(&suggestion.hit.term.label) == key)
    };
    let adds_as_typed = !is_last_known && !is_suggested(&suggestions);

    suggestions.sort_by_key(|(priority, suggestion)| {
        // Of the headings that were typed in full, the search has already put the closest first.
        let is_typed =
            !last_key.is_empty() && suggestion.hit.score >= super::query::MIN_EXACT_SCORE;
        (*priority, if is_typed { -suggestion.hit.score } else { 0 })
    });
    let mut labels = HashSet::new();
    suggestions.retain(|(_, suggestion)| labels.insert(suggestion.hit.term.label.clone()));
    if adds_as_typed {
        suggestions.truncate(options.limit.saturating_sub(1).max(1));
        suggestions.push((Priority::AsTyped, built(as_typed)));
    }
    suggestions
        .into_iter()
        .map(|(_, suggestion)| suggestion)
        .take(options.limit)
        .collect()
}

fn takes_subdivisions(list: &Vocabulary) -> bool {
    list.name() == LCSH || list.index.subdivisions().next().is_some()
}

/// The parts before the last `--`.
struct Stem {
    /// Each part as the lists spell it, or else as typed.
    text: String,
    /// Whether the lists have every part. If not, one may be unfinished or mistyped.
    is_known: bool,
}

impl Stem {
    fn new(typed: &str, lists: &[Arc<Vocabulary>], lcsh: &Vocabulary) -> Option<Self> {
        let mut parts = typed.split("--").map(str::trim);
        let main = parts.next().filter(|main| !fold_words(main).is_empty())?;
        let subdivision = |part: &str| {
            let wanted = fold_words(part);
            let found = lcsh.index.subdivisions().find(|&(key, _)| key == wanted);
            found.map(|(_, text)| text.to_owned())
        };
        // A country or a state is no subject heading, but LCSH spells it as a subdivision.
        let known = heading(main, lists).or_else(|| subdivision(main));
        let mut stem = Self {
            is_known: known.is_some(),
            text: known.unwrap_or_else(|| main.into()),
        };
        for part in parts.filter(|part| !part.is_empty()) {
            let known = subdivision(part);
            stem.is_known &= known.is_some();
            stem.text = format!("{}--{}", stem.text, known.as_deref().unwrap_or(part));
        }
        Some(stem)
    }

    fn priority_of(&self, label: &str) -> Priority {
        let rest = label
            .strip_prefix(&self.text)
            .and_then(|rest| rest.strip_prefix("--"));
        match rest {
            Some(rest) if rest.contains("--") => Priority::ListedLonger,
            None if self.is_known => Priority::Elsewhere,
            _ => Priority::Listed,
        }
    }
}

/// The authorized form of a main heading.
fn heading(typed: &str, lists: &[Arc<Vocabulary>]) -> Option<String> {
    let lookups = lists.iter().map(|list| list.lookup(typed));
    let found = lookups.filter_map(|lookup| Some((lookup.distance(), lookup.into_term()?)));
    Some(found.min_by_key(|&(distance, _)| distance)?.1.label)
}

/// Subdivisions that match `typed`: the exact match, then prefix matches, then matches by word
/// prefixes.
fn completions<'a>(lcsh: &'a Vocabulary, typed: &str, limit: usize) -> Vec<(&'a str, &'a str)> {
    let words: Vec<&str> = typed.split_terminator(' ').collect();
    let has_words = |key: &str| {
        words
            .iter()
            .all(|typed| key.split(' ').any(|word| word.starts_with(typed)))
    };
    let mut tiers: [Vec<(&str, &str)>; 3] = Default::default();
    for (key, text) in lcsh.index.subdivisions() {
        let tier = if key == typed {
            0
        } else if key.starts_with(typed) {
            1
        } else if tiers[1].len() + tiers[2].len() < limit && has_words(key) {
            2
        } else {
            continue;
        };
        if tiers[tier].len() < limit {
            tiers[tier].push((key, text));
        }
    }
    // Two spellings of one subdivision: the more used is the right one.
    tiers[0].truncate(1);
    tiers.into_iter().flatten().take(limit).collect()
}

fn listed(label: &str, lists: &[Arc<Vocabulary>], options: &SearchOptions) -> Option<Suggestion> {
    lists.iter().find_map(|list| match list.lookup(label) {
        Lookup::Exact(term) if options.allows(term.kind) => Some(suggestion(term, list.title())),
        // The built heading is a variant, so suggest the list's authorized form.
        Lookup::Variant(mut terms) if terms.len() == 1 => {
            let mut suggestion = suggestion(terms.pop()?, list.title());
            suggestion.hit.variant = Some(label.into());
            Some(suggestion)
        }
        _ => None,
    })
}

fn built(label: String) -> Suggestion {
    suggestion(Term::new(label), BUILT)
}

fn suggestion(term: Term, source: &str) -> Suggestion {
    Suggestion {
        hit: Hit {
            term,
            ..Hit::default()
        },
        source: source.into(),
        uses: 0,
    }
}
