//! The picker's searches, one at a time on another thread, always ending on the newest query.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use crate::sheet::Sheet;
use crate::tui::state::{Document, Jobs, Task};
use crate::value::list;
use crate::vocab::{self, InUse, SearchOptions, Suggestion, Vocabulary};

const LIMIT: usize = 100;
/// Of a column's distinct values, how many of the most used are searched.
const MAX_TERMS_IN_USE: usize = 20_000;

struct Sources {
    lists: Vec<Arc<Vocabulary>>,
    options: SearchOptions,
    sheet: Sheet,
    column: usize,
    separator: Option<String>,
    /// Counted by the first search, off the input thread.
    in_use: OnceLock<InUse>,
}

pub struct Searcher {
    sources: Arc<Sources>,
    wanted: String,
    running: Option<Task<(String, Vec<Suggestion>)>>,
    answered: Option<(String, Vec<Suggestion>)>,
}

impl Searcher {
    pub fn for_current_column(doc: &Document) -> Self {
        let (field, column) = (doc.current_field(), doc.cursor().column);
        let sources = Sources {
            lists: field.map(|field| field.vocabularies()).unwrap_or_default(),
            options: SearchOptions {
                limit: LIMIT,
                kind: field.and_then(|field| field.term_kind()),
            },
            sheet: doc.sheet().clone(),
            column,
            separator: doc.checking.mapping().separator(column).map(str::to_owned),
            in_use: OnceLock::new(),
        };
        Self {
            sources: Arc::new(sources),
            wanted: String::new(),
            running: None,
            answered: None,
        }
    }

    pub fn lists(&self) -> &[Arc<Vocabulary>] {
        &self.sources.lists
    }

    /// Returns whether the query is a new one.
    pub fn ask(&mut self, query: &str) -> bool {
        std::mem::replace(&mut self.wanted, query.to_owned()) != query
    }

    pub fn is_current(&self) -> bool {
        self.answered
            .as_ref()
            .is_some_and(|(query, _)| *query == self.wanted)
    }

    pub fn suggestions(&self) -> &[Suggestion] {
        self.answered
            .as_ref()
            .map_or(&[], |(_, suggestions)| suggestions)
    }

    pub fn poll(&mut self, jobs: &Jobs) {
        if let Some(answer) = Task::finished(&mut self.running) {
            self.answered = Some(answer);
        }
        if self.running.is_none() && !self.is_current() {
            let (sources, query) = (self.sources.clone(), self.wanted.clone());
            self.running = Some(jobs.spawn(move || {
                let in_use = sources.in_use.get_or_init(|| sources.count_terms());
                let suggestions =
                    vocab::search_all(&sources.lists, in_use, &query, &sources.options);
                (query, suggestions)
            }));
        }
    }
}

impl Sources {
    fn count_terms(&self) -> InUse {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for row in self.sheet.body() {
            let items = list::items(
                self.sheet.cell(row, self.column),
                self.separator.as_deref().unwrap_or(""),
            );
            items.for_each(|(_, term)| *counts.entry(term).or_default() += 1);
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_unstable_by_key(|&(term, count)| (std::cmp::Reverse(count), term));
        InUse::new(counts.into_iter().take(MAX_TERMS_IN_USE))
    }
}
