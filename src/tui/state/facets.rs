//! The facets beside the grid, and keeping their counts in step with the sheet on another thread.
//!
//! A facet's ticks are not stored here. They are one of the filter's conditions, so whatever
//! changes the filter changes them too.

use std::sync::Arc;

use super::document::Document;
use super::jobs::{Jobs, Task};
use crate::batch::{self, Condition, Facet, Progress};
use crate::profile::Mapping;
use crate::sheet::ColumnId;
use crate::value::fold::fold;

/// A value, shape or length, and how many records have it. The empty key counts the empty cells.
pub struct FacetEntry {
    pub key: String,
    pub count: usize,
    /// The label, as a search compares it.
    folded: String,
}

impl FacetEntry {
    fn new((key, count): (String, usize)) -> Self {
        let mut entry = Self {
            key,
            count,
            folded: String::new(),
        };
        entry.folded = fold(entry.label());
        entry
    }

    pub fn label(&self) -> &str {
        if self.key.is_empty() {
            "(empty)"
        } else {
            &self.key
        }
    }
}

/// One column's facet.
pub struct FacetList {
    pub column: ColumnId,
    /// The column's name in conditions.
    pub field: String,
    pub by: Facet,
    /// `None` until the first count.
    entries: Option<Vec<FacetEntry>>,
    query: String,
    /// The entries that match the query.
    listed: Vec<usize>,
    pub selected: usize,
    /// The first entry in sight and the lines in a page, as last drawn.
    pub top: usize,
    pub page: usize,
    /// The other conditions and the mapping of the last count; `None` if the sheet has changed since.
    counted_for: Option<(String, Arc<Mapping>)>,
    running: Option<Task<Vec<FacetEntry>>>,
}

impl FacetList {
    pub fn new(column: ColumnId, field: String, by: Facet) -> Self {
        Self {
            column,
            field,
            by,
            entries: None,
            query: String::new(),
            listed: Vec::new(),
            selected: 0,
            top: 0,
            page: 1,
            counted_for: None,
            running: None,
        }
    }

    /// How many entries there are, listed or not; `None` until they have been counted.
    pub fn total(&self) -> Option<usize> {
        self.entries.as_ref().map(Vec::len)
    }

    pub fn listed(&self) -> usize {
        self.listed.len()
    }

    pub fn entry(&self, n: usize) -> Option<&FacetEntry> {
        self.entries.as_ref()?.get(*self.listed.get(n)?)
    }

    /// Which of the conditions holds this facet's ticks, and the ticked keys.
    pub fn ticks<'a>(&self, conditions: &'a [Condition]) -> Option<(usize, Vec<&'a str>)> {
        let keys = |(n, condition): (usize, &'a Condition)| {
            Some((n, condition.facet_keys(&self.field, self.by)?))
        };
        conditions.iter().enumerate().find_map(keys)
    }

    pub fn query(&self) -> &str {
        &self.query
    }

    pub fn search(&mut self, query: String) {
        let kept = self.entry(self.selected).map(|entry| entry.key.clone());
        (self.query, self.selected) = (query, 0);
        self.list(kept.filter(|_| self.query.is_empty()));
    }

    pub fn move_by(&mut self, step: isize) {
        let last = self.listed.len().saturating_sub(1);
        self.selected = self.selected.saturating_add_signed(step).min(last);
    }

    fn set_entries(&mut self, entries: Vec<FacetEntry>) {
        let kept = self.entry(self.selected).map(|entry| entry.key.clone());
        let old = self.entries.replace(entries);
        // Freeing 100,000 strings would delay the next key.
        rayon::spawn(move || drop(old));
        self.list(kept);
    }

    /// Lists the entries that match the query, and selects `key` if it is among them.
    fn list(&mut self, key: Option<String>) {
        let (entries, query) = (self.entries.as_deref().unwrap_or(&[]), fold(&self.query));
        let words: Vec<&str> = query.split_whitespace().collect();
        let fits = |&n: &usize| words.iter().all(|word| entries[n].folded.contains(word));
        self.listed = (0..entries.len()).filter(fits).collect();
        let place = key.and_then(|key| self.listed.iter().position(|&n| entries[n].key == key));
        self.selected = place.unwrap_or(self.selected);
        self.move_by(0);
    }
}

#[derive(Default)]
pub struct Facets {
    pub lists: Vec<FacetList>,
    /// The list that gets the keys.
    pub current: usize,
    /// Whether the last key was part of a search, which a space then continues.
    pub is_searching: bool,
}

impl Facets {
    pub fn invalidate(&mut self) {
        self.lists
            .iter_mut()
            .for_each(|list| list.counted_for = None);
    }

    pub fn remove(&mut self, n: usize) -> FacetList {
        let removed = self.lists.remove(n);
        self.current = self.current.min(self.lists.len().saturating_sub(1));
        removed
    }
}

impl Document {
    /// Takes each facet's finished count, and starts its next if what it counts has changed.
    pub fn poll_facets(&mut self, jobs: &Jobs) {
        let mapping = self.checking.mapping().clone();
        let suits_sheet = |list: &FacetList| {
            (list.counted_for.as_ref()).is_some_and(|(_, used)| Arc::ptr_eq(used, &mapping))
        };
        if !self.facets.lists.iter().all(suits_sheet) {
            self.follow_faceted_columns();
        }
        for n in 0..self.facets.lists.len() {
            let list = &mut self.facets.lists[n];
            if let Some(entries) = Task::finished(&mut list.running) {
                list.set_entries(entries);
            }
            // A facet counts the records that every condition but its own lets through.
            let conditions = self.viewport.conditions();
            let (mut others, mut ticked) = (conditions.to_vec(), Vec::new());
            if let Some((own, keys)) = list.ticks(conditions) {
                others.remove(own);
                ticked.extend(keys.into_iter().map(str::to_owned));
            }
            let filter = Condition::write_all(&others);
            let is_current =
                suits_sheet(list) && matches!(&list.counted_for, Some((old, _)) if *old == filter);
            let awaits_findings =
                others.iter().any(Condition::needs_findings) && !self.checking.is_current();
            if !is_current && !awaits_findings && list.running.is_none() {
                list.counted_for = Some((filter, mapping.clone()));
                let count = self.counting(&self.facets.lists[n], others, ticked);
                self.facets.lists[n].running = Some(jobs.spawn(count));
            }
        }
    }

    /// Keeps a renamed column's ticks, and closes a deleted column's facet.
    fn follow_faceted_columns(&mut self) {
        for n in (0..self.facets.lists.len()).rev() {
            let list = &self.facets.lists[n];
            let Some(column) = self.sheet().position_of(list.column) else {
                if list.ticks(self.viewport.conditions()).is_some() {
                    self.viewport.set_filter_sort(None);
                }
                self.facets.remove(n);
                continue;
            };
            let new = self.field_name(column);
            let old = std::mem::replace(&mut self.facets.lists[n].field, new.clone());
            if old != new {
                self.viewport.rename_in_conditions(&old, &new);
            }
        }
    }

    fn counting(
        &self,
        list: &FacetList,
        conditions: Vec<Condition>,
        ticked: Vec<String>,
    ) -> impl FnOnce() -> Vec<FacetEntry> + Send + use<> {
        let (sheet, context) = (self.sheet().clone(), self.context(Progress::default()));
        let (column, by) = (sheet.position_of(list.column).unwrap_or_default(), list.by);
        let mapping = self.checking.mapping().clone();
        move || {
            // A condition on a column that has since gone narrows nothing.
            let rows =
                batch::matching_rows(&context, &sheet, &conditions, sheet.records().collect())
                    .unwrap_or_else(|_| sheet.records().collect());
            let mut counts = batch::facet(&sheet, column, mapping.separator(column), &rows, by);
            // A ticked key stays listed, so that it can be unticked.
            for key in ticked {
                if counts.iter().all(|(other, _)| *other != key) {
                    counts.push((key, 0));
                }
            }
            counts.into_iter().map(FacetEntry::new).collect()
        }
    }
}
