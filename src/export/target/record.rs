//! Filling a target's columns for one record, and holding them against its rules.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::mem;

use foldhash::HashMap;

use super::agent::AgentColumn;
use super::ids::Origin;
use super::plan::{Plan, Source, is_same};
use crate::export::changes::Changes;
use crate::export::dublin_core::element_of;
use crate::export::terms::{TermCache, values};
use crate::profile::target::{Children, Column, Holds, Layout, Record, Values};
use crate::profile::{ItemFiles, Severity};
use crate::sheet::Address;
use crate::value::date::{self, Verdict};
use crate::value::list;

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
    pub fn new(
        plan: &'a Plan<'a>,
        given: &'a [(String, String)],
        changes: Changes<'a>,
        refusals: Changes<'a>,
    ) -> Self {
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
            reports: Some(Reports {
                changes,
                refusals,
                routes: vec![Default::default(); plan.sheet.column_count()],
                defaults: BTreeMap::new(),
                to_fill_in: BTreeMap::new(),
                made_ids: 0,
                guessed_agents: BTreeSet::new(),
            }),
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

    fn add_cell(&mut self, source: &'a Source<'a>, cell: Address) {
        let &Plan { sheet, mapping, .. } = self.plan;
        let (whole, first) = (sheet.cell(cell.row, cell.column), source.routes[0]);
        let (text, slot) = (whole.trim(), &self.plan.slots[first]);
        if text.is_empty() {
            return;
        }
        if slot.is_verbatim {
            let (text, cell) = (whole.into(), Some(cell));
            return self.record[first].push(Value { text, cell });
        }
        if mapping.qualifier_column(cell.column).is_some()
            && let field = mapping.field_at(sheet, cell.row, cell.column)
            && !is_same(field, source.field)
        {
            let own = || {
                self.plan
                    .sources
                    .iter()
                    .filter(|it| it.column == cell.column)
            };
            let is_first = own().next().is_some_and(|it| std::ptr::eq(it, source));
            if is_first && !own().any(|it| is_same(field, it.field)) {
                let name = field.map_or("it", |it| &it.name);
                self.change(cell, format_args!("left out, as {name} is not exported"));
            }
            return;
        }
        let origin = self
            .plan
            .origin
            .filter(|origin| text.contains(origin.separator.trim()));
        let origin = origin.map(|origin| {
            let position = origin.position(sheet.header(cell.column).trim());
            (origin, position.map(|it| origin.columns[it].values))
        });
        let items: Vec<&'a str> = match origin {
            Some((origin, Some(values))) => origin.split(text, values).collect(),
            // A target that keeps any column does not say how such a column is split.
            Some((origin, None)) if !origin.keeps_any_column() => {
                origin.split(text, Values::Many).collect()
            }
            _ if slot.rules.holds == Some(Holds::File) => {
                let separator = ItemFiles::separator(text, mapping, cell.column);
                list::items(text, separator).map(|(_, name)| name).collect()
            }
            _ => values(sheet, mapping, cell),
        };
        let has_several = items.len() > 1;
        for item in items {
            self.add_value(source, cell, item.trim(), has_several);
        }
    }

    fn add_value(
        &mut self,
        source: &'a Source<'a>,
        cell: Address,
        item: &'a str,
        has_several: bool,
    ) {
        let plan = self.plan;
        let mut text: Cow<'a, str> = plan
            .origin
            .map_or(item.into(), |it| it.without_markup(item));
        if text.len() < item.len() {
            self.change(
                cell,
                "the role, vocabulary or authority that only its own importer reads was left out",
            );
        }
        // A local code means nothing to other systems, but a language's code is standard.
        if let Some(field) = source.field
            && let Some(term) = self.terms.find(field, item)
        {
            let is_standard = term.name.is_empty() || element_of(field) == Some("language");
            text = if is_standard { &term.label } else { &term.name }
                .clone()
                .into();
            if text != item {
                self.change(cell, format_args!("{item:?} became {text:?}"));
            }
        }
        let mut routes = source.routes.iter();
        let Some(&slot) = routes.find(|&&slot| self.takes(slot, item, &text)) else {
            let first = &plan.slots[source.routes[0]];
            return match first.rules.date {
                Some(_) => self.refuse(
                    cell,
                    format_args!(
                        "{} cannot take {item:?} without guessing; write it like 1910-06-29",
                        first.name
                    ),
                ),
                None => self.change(
                    cell,
                    format_args!("left out, as {} cannot take it", first.name),
                ),
            };
        };
        let rules = plan.slots[slot].rules;
        let date = rules
            .date
            .and_then(|_| self.dates.get(&(slot, item))?.as_deref());
        if let Some(date) = date.filter(|&date| date != item) {
            text = date.to_owned().into();
            self.change(cell, format_args!("{item:?} became {text:?}"));
        } else if rules.date.is_none() && plan.slots[source.routes[0]].rules.date.is_some() {
            let name = &plan.slots[slot].name;
            self.change(
                cell,
                format_args!("went to {name}, as the date cannot be converted without guessing"),
            );
        }
        if let Some(term) = rules.terms.get(&*text) {
            self.change(cell, format_args!("{text:?} became {term:?}"));
            text = term.as_str().into();
        }
        if plan.cutting_mark(slot, &text).is_some()
            && let Some((label, _)) = list::label_and_uri(&text)
        {
            self.change(
                cell,
                "the URI after the term was left out, as its | would cut the value",
            );
            text = label.to_owned().into();
        }
        let text = self.dressed(rules, source, cell, text);
        if let Some(reports) = &mut self.reports {
            let (slots, is_list) = &mut reports.routes[cell.column];
            slots.insert(slot);
            *is_list |= has_several && rules.values == Values::Many;
        }
        let others = self.record[slot]
            .iter()
            .take_while(|it| it.cell != Some(cell));
        if !others.take(100).any(|known| known.text == text) {
            let cell = Some(cell);
            self.record[slot].push(Value { text, cell });
        }
    }

    fn takes(&mut self, slot: usize, item: &'a str, text: &str) -> bool {
        let rules = self.plan.slots[slot].rules;
        let in_form = |form| match date::validate(item, form) {
            Verdict::Right(_) => Some(item.to_owned()),
            Verdict::Discouraged { .. } if rules.takes_date(item) => Some(item.to_owned()),
            Verdict::OtherForm {
                rewritten,
                keeps_meaning: true,
                ..
            } => rewritten,
            Verdict::Discouraged { better, .. } => better,
            _ => None,
        };
        rules.only.iter().all(|only| only.is_match(text))
            && rules.date.is_none_or(|form| {
                self.dates
                    .entry((slot, item))
                    .or_insert_with(|| in_form(form))
                    .is_some()
            })
    }

    /// The value with its label, or in its template.
    fn dressed(
        &mut self,
        rules: &Column,
        source: &Source,
        cell: Address,
        text: Cow<'a, str>,
    ) -> Cow<'a, str> {
        let plan = self.plan;
        let element = || source.field.and_then(element_of);
        if rules.labelled && source.field.is_some() && element() != Some("description") {
            let label = plan.sheet.header(cell.column).trim();
            return match text.get(..label.len()) {
                Some(start) if start.eq_ignore_ascii_case(label) => text,
                _ => format!("{label}: {text}").into(),
            };
        }
        let is_wanted = |_: &&String| !rules.unless.iter().any(|it| it.is_match(&text));
        let Some(mut template) = rules.template.as_ref().filter(is_wanted).cloned() else {
            return text;
        };
        if rules.agents.is_some() || template.contains("{relator}") {
            let column =
                (self.agents.entry(cell.column)).or_insert_with(|| AgentColumn::new(plan, source));
            let (is_organization, is_guess) = column.is_organization(plan, cell.row, &text);
            let (relator, unknown_role) = column.relator(plan, cell.row);
            template = template.replace("{relator}", relator);
            if let Some(agents) = &rules.agents {
                let kind = if is_organization {
                    &agents.organization
                } else {
                    &agents.person
                };
                template = template.replace("{agent}", kind);
            }
            if let Some(role) = unknown_role {
                self.change(
                    Address::new(cell.row, role),
                    "left out, as no relator code is known for it",
                );
            }
            if let Some(reports) = self
                .reports
                .as_mut()
                .filter(|_| is_guess && rules.agents.is_some())
            {
                reports.guessed_agents.insert(cell.column);
            }
        }
        template.replace("{value}", &text).into()
    }

    /// The pages' files join the object's. A page's title is left for the layout to use.
    fn add_pages(&mut self, object: usize) {
        let plan = self.plan;
        let files = plan.holder(Holds::File);
        let pages_of = |row: usize| {
            let children = plan.families.children(row).iter().rev().copied();
            children.filter(|&it| plan.families.sources(it).next().is_some())
        };
        let mut pages: Vec<usize> = pages_of(object).collect();
        while let Some(page) = pages.pop() {
            pages.extend(pages_of(page));
            let is_filled = |it: &&Source| !plan.sheet.cell(page, it.column).trim().is_empty();
            let has_file = plan
                .sources
                .iter()
                .filter(is_filled)
                .any(|it| Some(it.routes[0]) == files);
            for source in plan.sources.iter().filter(is_filled) {
                let cell = Address::new(page, source.column);
                let is_described = has_file && plan.target.layout == Layout::ItemFolders;
                if Some(source.routes[0]) == files {
                    self.add_cell(source, cell);
                } else if is_described && plan.mapping.title_column() == Some(source.column) {
                    self.change(cell, "became the description of the page's file");
                } else if plan.sheet.cell(page, cell.column) != plan.sheet.cell(object, cell.column)
                {
                    self.change(cell, "left out, as a page has no record of its own");
                }
            }
        }
    }

    fn add_links(&mut self, row: usize) {
        let plan @ &Plan {
            families, sheet, ..
        } = self.plan;
        let title = &plan.target.title;
        let is_wanted = |builder: &Self, slot: &usize| {
            let slot_has_source = plan.slots[*slot].is_verbatim;
            !plan.is_native
                || slot_has_source
                || with_record(plan, &builder.record, row, |it| {
                    plan.slots[*slot].rules.present.is_on(it)
                })
        };
        if let Some(slot) = plan.holder(Holds::Id).filter(|it| is_wanted(self, it)) {
            let (id, name) = (plan.ids.of(row), &plan.slots[slot].name);
            let cell = plan.ids.column().map(|column| Address::new(row, column));
            match (id.origin, cell) {
                (Origin::Repeated, Some(cell)) => {
                    self.refuse(cell, "an earlier record has the same; give each its own")
                }
                (Origin::Slug, Some(cell)) => self.change(
                    cell,
                    format_args!("put in lower case, with _ for other marks, as its {name}"),
                ),
                (Origin::Numbered, Some(cell)) => self.change(
                    cell,
                    format_args!(
                        "its {name} is {:?}, as an earlier record has the same",
                        id.text
                    ),
                ),
                (Origin::Made, _) => self.reports.iter_mut().for_each(|it| it.made_ids += 1),
                _ => {}
            }
            let cell = cell.filter(|_| id.origin != Origin::Made);
            if let Some((reports, cell)) = self.reports.as_mut().zip(cell) {
                reports.routes[cell.column].0.insert(slot);
            }
            self.record[slot] = vec![Value {
                text: id.text.as_ref().into(),
                cell,
            }];
        }
        if let Some(slot) = plan.holder(Holds::Page).filter(|it| is_wanted(self, it))
            && let Some(page) = families.page(row).filter(|_| self.record[slot].is_empty())
        {
            let text = page.to_string().into();
            self.record[slot].push(Value { text, cell: None });
        }
        let Some(slot) = plan.holder(Holds::Parent) else {
            return;
        };
        let (rules, parent) = (plan.slots[slot].rules, families.parent(row));
        if plan.is_native && !(rules.slug && parent.is_some()) {
            return;
        }
        let link = (0..sheet.column_count())
            .filter(|_| parent.is_some() || !families.outside_parents(row).is_empty());
        let link = link
            .filter(|&it| families.is_link_column(it))
            .find(|&it| !sheet.cell(row, it).is_empty());
        let at = Address::new(row, link.unwrap_or(0));
        for name in families
            .outside_parents(row)
            .iter()
            .filter(|_| !families.is_empty())
        {
            match rules.values {
                Values::Many => self.record[slot].push(Value {
                    text: name.into(),
                    cell: Some(at),
                }),
                _ => self.change(
                    at,
                    format_args!("{name:?} was left out, as it is not in the sheet"),
                ),
            }
        }
        let Some(parent) = parent else {
            return;
        };
        if rules.nested == Some(false) && families.is_collection(parent) {
            return self.change(at, format_args!("left out, as {title} has no collections"));
        }
        if rules.nested == Some(false) && families.page(parent).is_some() {
            self.refuse(at, format_args!("its parent is itself a child, and {title} has only one level; name the top record"));
        }
        let id = plan.ids.of(parent);
        let text = match plan.mapping.title_column() {
            // An identifier that the export does not hold would lead nowhere.
            Some(column) if id.origin == Origin::Made && plan.holder(Holds::Id).is_none() => {
                sheet.cell(parent, column).trim()
            }
            _ => &id.text,
        };
        if plan.is_native {
            self.record[slot].clear();
        }
        self.record[slot].push(Value {
            text: text.into(),
            cell: Some(at),
        });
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

    /// Holds the record that was just built against the target's rules. `widths` gains the most
    /// values that each slot holds, and at least 1 for a slot that the record needs.
    pub fn verify(&mut self, row: usize, widths: &mut [usize]) {
        let (plan, Some(reports)) = (self.plan, &mut self.reports) else {
            return;
        };
        let title = &plan.target.title;
        with_record(plan, &self.record, row, |record| {
            for (index, (slot, values)) in plan.slots.iter().zip(&self.record).enumerate() {
                let (rules, name) = (slot.rules, &slot.name);
                let mut report = |severity, cell: Option<Address>, what: &dyn Display| {
                    let list = match severity {
                        Severity::Error => &mut reports.refusals,
                        _ => &mut reports.changes,
                    };
                    match cell {
                        Some(cell) => list.cell(cell, what),
                        None => list.row(row, format_args!("{name}: {what}")),
                    }
                };
                widths[index] = widths[index].max(values.len());
                for (position, value) in values.iter().enumerate() {
                    let separator = plan.target.separator.trim();
                    // Half of a doubled mark, next to the separator, moves the cut.
                    let runs_on = separator.len() > 1
                        && position + 1 < values.len()
                        && value
                            .text
                            .ends_with(separator.chars().next().unwrap_or(' '));
                    let mark = plan
                        .cutting_mark(index, &value.text)
                        .or(runs_on.then_some(separator));
                    if let Some(mark) = mark {
                        let what = format!(
                            "{title} would cut a value at {mark:?}. Reword it, or if {mark:?} parts values, give the column that separator"
                        );
                        report(Severity::Error, value.cell, &what);
                    }
                    if !rules.has_value_rules() {
                        continue;
                    }
                    let split = if slot.is_verbatim {
                        rules.values
                    } else {
                        Values::Text
                    };
                    let mut pieces = plan.target.split(&value.text, split);
                    if let Some(fault) = pieces.find_map(|piece| rules.fault(piece, record, title))
                    {
                        report(fault.severity, value.cell, &fault.message);
                    }
                }
                let is_optional = rules.present.is_never_on() && rules.required.is_never_on();
                if is_optional
                    || index >= plan.target.columns.len()
                    || !(record.text)(&rules.name).is_empty()
                {
                    continue;
                }
                let is_present = rules.present.is_on(record);
                let is_required = (is_present || slot.is_verbatim || !plan.is_native)
                    && rules.required.is_on(record);
                widths[index] = widths[index].max(usize::from(is_present || is_required));
                if is_required && rules.fill_in.is_some() && !slot.is_verbatim {
                    *reports.to_fill_in.entry(index).or_default() += 1;
                } else if is_required {
                    let source = plan.sources.iter().find(|it| it.routes.contains(&index));
                    let cell = source.map(|it| Address::new(row, it.column));
                    report(
                        rules.severity(),
                        cell,
                        &format_args!("empty, and {title} needs it; fill it in"),
                    );
                }
            }
        });
    }

    /// Reports what holds of whole columns. Returns what the user must do before loading.
    pub fn summarize(&mut self) -> Vec<String> {
        let (plan, Some(reports)) = (self.plan, &mut self.reports) else {
            return Vec::new();
        };
        let of_cells = mem::take(&mut reports.changes.lines);
        for (column, (slots, is_list)) in reports.routes.iter().enumerate() {
            let names: Vec<&str> = slots
                .iter()
                .map(|&it| plan.slots[it].name.as_str())
                .collect();
            let mut what = names.join(" and ");
            for rules in slots.iter().map(|&it| plan.slots[it].rules) {
                if let Some(template) = &rules.template {
                    what += &format!(", as {template}");
                }
            }
            let separator = plan.target.separator.as_str();
            let is_joined = !separator.is_empty() && slots.iter().any(|&it| !plan.is_numbered(it));
            if *is_list && is_joined && plan.mapping.separator(column) != Some(separator) {
                what += &format!(", with {separator:?} between values");
            }
            if !names.is_empty() && what != plan.sheet.header(column) {
                reports
                    .changes
                    .column(column, format_args!("became {what}"));
            }
            if reports.guessed_agents.contains(&column) {
                reports.changes.column(column, "whether each name is a person's or an organization's is a guess from its words; check them");
            }
        }
        let lines = &mut reports.changes.lines;
        lines.extend(of_cells);
        for (&(slot, value), count) in &reports.defaults {
            lines.push(format!(
                "{}: set to {value:?} in {}",
                plan.slots[slot].name,
                records(*count)
            ));
        }
        if let Some(slot) = plan.holder(Holds::Id).filter(|_| reports.made_ids > 0) {
            lines.push(format!(
                "{}: made up for {} with no identifier. It changes whenever the record does, so give the sheet identifiers",
                plan.slots[slot].name,
                records(reports.made_ids)
            ));
        }
        let to_fill_in = reports.to_fill_in.iter().map(|(&slot, &count)| {
            let (name, advice) = (&plan.slots[slot].name, plan.slots[slot].rules.fill_in.as_deref().unwrap_or_default());
            format!("The load will fail, as {name} is empty in {}. {advice}, in a column named {name} or with --set {name}=VALUE.", records(count))
        });
        to_fill_in.collect()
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

fn records(count: usize) -> String {
    format!("{count} record{}", if count == 1 { "" } else { "s" })
}
