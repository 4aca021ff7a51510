//! Filling a target's columns for one record.

mod cells;
mod links;
mod summary;
mod verify;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::mem;

use foldhash::HashMap;

use super::agent::AgentColumn;
use super::plan::{Plan, Source};
use crate::export::changes::Changes;
use crate::export::terms::TermCache;
use crate::profile::target::{Children, Record, Values};
use crate::sheet::Address;

/// Between values that must share a column that holds one.
const JOINER: &str = "; ";

pub struct Value<'a> {
    pub text: Cow<'a, str>,
    /// `None` for a value that the sheet does not hold.
    pub cell: Option<Address>,
}

pub struct Builder<'a> {
    pub plan: &'a Plan<'a>,
    /// By slot.
    record: Vec<Vec<Value<'a>>>,
    /// By slot, the value that the user gave for empty cells.
    given: Vec<Option<&'a str>>,
    terms: TermCache<'a>,
    /// By slot and text, a date in the slot's form.
    dates: HashMap<(usize, &'a str), Option<String>>,
    agents: HashMap<usize, AgentColumn<'a>>,
    /// `None` once the records have been through, and are built again to be written.
    reports: Option<Reports<'a>>,
}

struct Reports<'a> {
    changes: Changes<'a>,
    refusals: Changes<'a>,
    /// By the sheet's column, the slots that its values went to, and whether a cell had several.
    routes: Vec<(BTreeSet<usize>, bool)>,
    /// By slot and value, how many records were given it.
    defaults: BTreeMap<(usize, &'a str), usize>,
    /// By slot, how many records lack a value that the user must add.
    to_fill_in: BTreeMap<usize, usize>,
    made_ids: usize,
    guessed_agents: BTreeSet<usize>,
}

impl<'a> Builder<'a> {
    pub fn new(plan: &'a Plan<'a>, given: &'a [(String, String)]) -> Self {
        let given_for = |name: &String| {
            given
                .iter()
                .rfind(|it| it.0 == *name)
                .map(|it| it.1.as_str())
        };
        Self {
            plan,
            record: plan.slots.iter().map(|_| Vec::new()).collect(),
            given: plan
                .slots
                .iter()
                .map(|slot| given_for(&slot.name))
                .collect(),
            terms: TermCache::default(),
            dates: HashMap::default(),
            agents: HashMap::default(),
            reports: None,
        }
    }

    pub fn reporting_to(self, changes: Changes<'a>, refusals: Changes<'a>) -> Self {
        Self {
            reports: Some(Reports {
                changes,
                refusals,
                routes: vec![Default::default(); self.plan.sheet.column_count()],
                defaults: BTreeMap::new(),
                to_fill_in: BTreeMap::new(),
                made_ids: 0,
                guessed_agents: BTreeSet::new(),
            }),
            ..self
        }
    }

    pub fn values(&self, slot: usize) -> &[Value<'a>] {
        &self.record[slot]
    }

    pub fn is_from_sheet(&self, slot: usize) -> bool {
        self.record[slot].iter().any(|value| value.cell.is_some())
    }

    pub fn build(&mut self, row: usize) {
        let plan = self.plan;
        self.record.iter_mut().for_each(Vec::clear);
        for source in &plan.sources {
            let inherits = plan.target.children == Children::Copied && !plan.is_native
                || !plan.slots[source.routes[0]].rules.required.is_never_on();
            let ancestor = (inherits && !plan.families.is_empty())
                .then(|| plan.families.source(plan.sheet, row, source.column));
            let ancestor = ancestor.flatten().filter(|_| !self.has_own(source, row));
            if let Some(ancestor) = ancestor.filter(|_| plan.target.children == Children::Linked) {
                let what = format_args!("taken from its parent, in row {}", ancestor + 1);
                self.change(Address::new(row, source.column), what);
            }
            self.add_cell(source, Address::new(ancestor.unwrap_or(row), source.column));
        }
        if plan.target.children == Children::Merged {
            self.add_pages(row);
        }
        self.add_links(row);
        for slot in 0..plan.slots.len() {
            self.add_default(slot, row);
            self.join(slot, row);
        }
    }

    /// A child with a title of its own in another column does not take this one from its parent.
    fn has_own(&self, source: &Source, row: usize) -> bool {
        let is_rival = |other: &&Source| other.routes[0] == source.routes[0];
        let mut rivals = self.plan.sources.iter().filter(is_rival);
        self.plan.target.children == Children::Linked
            && rivals.any(|it| !self.plan.sheet.cell(row, it.column).trim().is_empty())
    }

    /// A sheet in the target's form gets defaults only in a column that it lacks and needs.
    fn add_default(&mut self, slot: usize, row: usize) {
        let (plan, rules) = (self.plan, self.plan.slots[slot].rules);
        if !self.record[slot].is_empty() || (rules.default.is_empty() && self.given[slot].is_none())
        {
            return;
        }
        let default = with_record(plan, &self.record, row, |record| {
            let is_wanted =
                !plan.is_native || (!plan.slots[slot].is_verbatim && rules.present.is_on(record));
            rules
                .default
                .iter()
                .find(|it| is_wanted && it.when.holds(record))
        });
        // A default would overwrite what the published record has.
        let is_update = plan
            .target
            .update
            .key
            .as_deref()
            .and_then(|key| plan.target.position(key))
            .is_some_and(|key| {
                plan.slots[key].rules.holds.is_none()
                    && plan.slots[key].rules.from.is_empty()
                    && self.is_from_sheet(key)
            });
        let default = default.filter(|_| !is_update).map(|it| it.value.as_str());
        if let Some(text) = self.given[slot].or(default) {
            self.record[slot].push(Value {
                text: text.into(),
                cell: None,
            });
            if let Some(reports) = &mut self.reports {
                *reports.defaults.entry((slot, text)).or_default() += 1;
            }
        }
    }

    fn join(&mut self, slot: usize, row: usize) {
        let (rules, name) = (self.plan.slots[slot].rules, &self.plan.slots[slot].name);
        if rules.values == Values::Many || self.record[slot].len() < 2 {
            return;
        }
        let values = mem::take(&mut self.record[slot]);
        let last = values
            .iter()
            .rev()
            .find_map(|it| it.cell)
            .unwrap_or(Address::new(row, 0));
        let texts: Vec<&str> = values.iter().map(|it| &*it.text).collect();
        let text = texts.join(JOINER);
        if rules.holds.is_some() || rules.date.is_some() {
            let title = &self.plan.target.title;
            self.refuse(
                last,
                format_args!("{title} takes one {name} for a record; make a child record for each"),
            );
        } else if text != self.plan.sheet.cell(last.row, last.column).trim() {
            self.change(
                last,
                format_args!("joined with {JOINER:?}, as {name} holds one value"),
            );
        }
        let cell = values[0].cell;
        self.record[slot].push(Value {
            text: text.into(),
            cell,
        });
    }

    /// The changes and the refusals. Nothing more is reported after this.
    pub fn take_reports(&mut self) -> (Changes<'a>, Changes<'a>) {
        let none = || (Changes::new(self.plan.sheet), Changes::new(self.plan.sheet));
        (self.reports.take()).map_or_else(none, |it| (it.changes, it.refusals))
    }

    fn change(&mut self, cell: Address, what: impl Display) {
        if let Some(reports) = &mut self.reports {
            reports.changes.cell(cell, what);
        }
    }

    fn refuse(&mut self, cell: Address, what: impl Display) {
        if let Some(reports) = &mut self.reports {
            reports.refusals.cell(cell, what);
        }
    }
}

impl<'a> Plan<'a> {
    /// The mark at which the importer would cut a value of this slot.
    fn cutting_mark(&self, slot: usize, text: &str) -> Option<&'a str> {
        let is_whole =
            self.slots[slot].is_verbatim || self.slots[slot].rules.values == Values::Text;
        (!is_whole && !self.is_numbered(slot)).then(|| self.target.cutting_mark(text))?
    }
}

fn with_record<T>(
    plan: &Plan,
    values: &[Vec<Value>],
    row: usize,
    then: impl FnOnce(&Record) -> T,
) -> T {
    let text = |name: &str| {
        let named = plan
            .slots
            .iter()
            .zip(values)
            .filter(|(slot, _)| slot.rules.name == name);
        named
            .flat_map(|(_, values)| values)
            .next()
            .map_or("", |it| it.text.trim())
    };
    then(&Record {
        row,
        families: plan.families,
        text: &text,
    })
}
