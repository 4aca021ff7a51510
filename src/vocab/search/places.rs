//! Searches the bundled and the installed places as one list.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::query::Query;
use super::{Hit, SearchOptions};
use crate::vocab::{Vocabulary, places};

impl Vocabulary {
    /// `None` unless this is a list of places.
    pub(super) fn place_hits(&self, query: &Query, options: &SearchOptions) -> Option<Vec<Hit>> {
        self.place_label.as_ref()?;
        let mut hits: Vec<Hit> = places::gazetteers()
            .flat_map(|list| list.labelled(None).hits(query, options))
            .collect();
        hits.sort_by_key(|hit| Reverse(hit.score));
        let mut labels = HashSet::new();
        let shown = hits.into_iter().map(|hit| Hit {
            term: self.shown(hit.term),
            // It is only the place's own name, or a code.
            variant: None,
            ..hit
        });
        let distinct = shown.filter(|hit| labels.insert(hit.term.label.clone()));
        Some(distinct.take(options.limit).collect())
    }
}
