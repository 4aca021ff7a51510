//! The picker's searches, one at a time on another thread, always ending on the newest query.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::names::NameSources;
use crate::entry;
use crate::profile::{Field, Mapping};
use crate::sheet::{Address, Sheet};
use crate::tui::state::{Jobs, State, Task};
use crate::value::list;
use crate::vocab::{self, InUse, NameAuthority, NameList, SearchOptions, Suggestion, Vocabulary};

const LIMIT: usize = 100;
/// Of a column's distinct values, how many of the most used are searched.
const MAX_TERMS_IN_USE: usize = 20_000;

struct Sources {
    lists: Vec<Arc<Vocabulary>>,
    options: SearchOptions,
    sheet: Sheet,
    mapping: Arc<Mapping>,
    cell: Address,
    /// With their separators. For a name, every column of names.
    columns: Vec<(usize, String)>,
    names: Option<NameSources>,
    /// Counted by the first search, off the input thread.
    in_use: OnceLock<InUse>,
}

pub struct Searcher {
    sources: Arc<Sources>,
    other_names: Arc<NameList>,
    /// Whether `other_names` has changed since the last search began.
    is_stale: bool,
    wanted: String,
    running: Option<Task<(String, Vec<Suggestion>)>>,
    answered: Option<(String, Vec<Suggestion>)>,
}

impl Searcher {
    pub fn for_current_column(state: &State) -> Self {
        let (doc, mapping) = (&state.doc, state.doc.checking.mapping());
        let (field, column) = (doc.current_field(), doc.cursor().column);
        let holds_names = field.is_some_and(Field::holds_names);
        let is_searched = |&other: &usize| {
            other == column || holds_names && mapping.field(other).is_some_and(Field::holds_names)
        };
        let sources = Sources {
            lists: field.map(|field| field.vocabularies()).unwrap_or_default(),
            options: SearchOptions {
                limit: LIMIT,
                kind: field.and_then(|field| field.term_kind()),
            },
            sheet: doc.sheet().clone(),
            mapping: mapping.clone(),
            cell: doc.cursor(),
            columns: (0..doc.sheet().column_count())
                .filter(is_searched)
                .map(|column| {
                    (
                        column,
                        mapping.separator(column).unwrap_or_default().to_owned(),
                    )
                })
                .collect(),
            names: holds_names.then(|| NameSources {
                listed: mapping.profile().listed_names().clone(),
                authority: NameAuthority::installed(),
            }),
            in_use: OnceLock::new(),
        };
        Self {
            sources: Arc::new(sources),
            other_names: state.other_names.list.clone(),
            is_stale: false,
            wanted: String::new(),
            running: None,
            answered: None,
        }
    }

    pub fn lists(&self) -> &[Arc<Vocabulary>] {
        &self.sources.lists
    }

    pub fn names(&self) -> Option<&NameSources> {
        self.sources.names.as_ref()
    }

    /// Searches again if the other sheets have been read since.
    pub fn use_other_names(&mut self, names: &Arc<NameList>) {
        self.is_stale |= !Arc::ptr_eq(&self.other_names, names);
        self.other_names = names.clone();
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
        if self.running.is_none() && (std::mem::take(&mut self.is_stale) || !self.is_current()) {
            let others = self.other_names.clone();
            let (sources, query) = (self.sources.clone(), self.wanted.clone());
            self.running = Some(jobs.spawn(move || {
                let in_use = sources.in_use.get_or_init(|| sources.count_terms());
                let (lists, options) = (&sources.lists, &sources.options);
                let suggestions = match &sources.names {
                    Some(names) => names.search(lists, in_use, &others, &query, options),
                    None if query.trim().is_empty() => sources.before_typing(in_use),
                    None => vocab::search_all(lists, in_use, &query, options),
                };
                (query, suggestions)
            }));
        }
    }
}

impl Sources {
    /// The subjects that suit the record come first.
    fn before_typing(&self, in_use: &InUse) -> Vec<Suggestion> {
        let (lists, options) = (&self.lists, &self.options);
        let mut all =
            entry::suggest_subjects(&self.mapping, &self.sheet, self.cell, lists, options);
        let mut usual = vocab::search_all(lists, in_use, "", options);
        usual.retain(|it| {
            all.iter()
                .all(|first| first.hit.term.label != it.hit.term.label)
        });
        // The start of the alphabet would pass for more suggestions.
        usual.retain(|it| all.is_empty() || it.uses > 0);
        all.extend(usual);
        all
    }

    fn count_terms(&self) -> InUse {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for (column, separator) in &self.columns {
            let cells = self.sheet.body().map(|row| self.sheet.cell(row, *column));
            for (_, term) in cells.flat_map(|cell| list::items(cell, separator)) {
                *counts.entry(term).or_default() += 1;
            }
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_unstable_by_key(|&(term, count)| (std::cmp::Reverse(count), term));
        InUse::new(counts.into_iter().take(MAX_TERMS_IN_USE))
    }
}
