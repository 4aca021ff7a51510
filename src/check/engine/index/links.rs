//! Which records of a sheet point to which, for the `reciprocal` kind of rule.

use foldhash::{HashMap, HashSet};
use xxhash_rust::xxh3::xxh3_64;

use crate::check::engine::plan::{Column, Plan, Step};
use crate::profile::rule::{Kind, Reciprocal};
use crate::sheet::{Cells, Row, RowId};
use crate::value::fold::fold_words;

/// A title or an identifier by which a record is known, hashed.
type Name = u64;

/// A title is assumed to have no more commas than this.
const MAX_COMMAS: usize = 20;

#[derive(Default)]
pub struct Links {
    /// How many records have each name.
    records: HashMap<Name, u32>,
    /// The number of links for each field, source record and target record.
    links: HashMap<(usize, Name, Name), u32>,
    /// The rows that point to each name.
    referrers: HashMap<Name, HashSet<RowId>>,
    /// The names of the records that have changed since the last `take_affected`.
    changed: HashSet<Name>,
}

impl Links {
    pub fn add(&mut self, plan: &Plan, row: &Row) {
        self.count(plan, row, true);
    }

    pub fn remove(&mut self, plan: &Plan, row: &Row) {
        self.count(plan, row, false);
    }

    /// The rows that point to a record that has changed.
    pub fn take_affected(&mut self) -> impl Iterator<Item = RowId> {
        let referrers = self
            .changed
            .drain()
            .filter_map(|name| self.referrers.get(&name));
        referrers.flatten().copied()
    }

    /// Whether `text` names a record of the sheet that points back through none of these fields.
    pub fn is_one_way(&self, text: &str, rule: &Reciprocal, own: &[Name], back: &[usize]) -> bool {
        let mut targets = keys(text, rule).chain([name(title(text, rule))]);
        let Some(target) = targets.find(|target| self.records.contains_key(target)) else {
            return false;
        };
        let points_back = |field: &usize| {
            own.iter()
                .any(|&name| self.links.contains_key(&(*field, target, name)))
        };
        !own.is_empty() && !back.iter().any(points_back)
    }

    fn count(&mut self, plan: &Plan, row: &Row, adding: bool) {
        let Some((step, rule)) = plan.linking().find_map(reciprocal) else {
            return;
        };
        let own = record_names(plan, step, &row.cells);
        self.changed.extend(&own);
        own.iter()
            .for_each(|&name| tally(&mut self.records, name, adding));
        for column in plan.linking() {
            let text = plan.text(column.position, &row.cells).trim();
            let Some(field) = column.field.filter(|_| !text.is_empty()) else {
                continue;
            };
            for target in possible_targets(text, rule) {
                own.iter()
                    .for_each(|&name| tally(&mut self.links, (field, name, target), adding));
                let referrers = self.referrers.entry(target).or_default();
                if adding {
                    referrers.insert(row.id);
                } else {
                    referrers.remove(&row.id);
                }
            }
        }
    }
}

/// The titles and identifiers by which other records can point to this one.
pub fn record_names(plan: &Plan, step: &Step, cells: &Cells) -> Vec<Name> {
    let columns = step.fields.iter().flat_map(|(_, columns)| columns.iter());
    let texts = columns.map(|&column| plan.text(column, cells).trim());
    texts.filter(|text| !text.is_empty()).map(name).collect()
}

fn reciprocal(column: &Column) -> Option<(&Step, &Reciprocal)> {
    column.row_steps.iter().find_map(|step| {
        let Kind::Reciprocal(rule) = &step.rule.kind else {
            return None;
        };
        Some((step, rule))
    })
}

fn tally<K: std::hash::Hash + Eq + Copy>(counts: &mut HashMap<K, u32>, key: K, adding: bool) {
    let count = counts.entry(key).or_default();
    *count = count.saturating_add_signed(if adding { 1 } else { -1 });
    if *count == 0 {
        counts.remove(&key);
    }
}

fn name(text: &str) -> Name {
    xxh3_64(fold_words(text).as_bytes())
}

fn keys(text: &str, rule: &Reciprocal) -> impl Iterator<Item = Name> {
    let found = rule
        .key
        .regex()
        .into_iter()
        .flat_map(|key| key.find_iter(text));
    found.map(|key| name(key.as_str()))
}

/// The text before the first identifier.
fn title<'a>(text: &'a str, rule: &Reciprocal) -> &'a str {
    let key = rule.key.regex().ok().and_then(|key| key.find(text));
    key.map_or(text, |key| &text[..key.start()])
}

/// Other details may follow the title, so it could end at any comma.
fn possible_targets(text: &str, rule: &Reciprocal) -> Vec<Name> {
    let title = title(text, rule);
    let ends = title.match_indices(',').map(|(at, _)| at).take(MAX_COMMAS);
    let titles = ends.chain([title.len()]).map(|end| name(&title[..end]));
    keys(text, rule).chain(titles).collect()
}
