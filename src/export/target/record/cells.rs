//! Turning a cell's values into the target's: where each goes, and in what form.

use std::borrow::Cow;

use super::{Builder, Value};
use crate::export::target::agent::AgentColumn;
use crate::export::target::plan::{Plan, Source, is_same};
use crate::export::terms::values;
use crate::profile::ItemFiles;
use crate::profile::target::{Column, Holds, Values};
use crate::sheet::Address;
use crate::value::date::{self, Verdict};
use crate::value::list;

impl<'a> Builder<'a> {
    pub(super) fn add_cell(&mut self, source: &'a Source<'a>, cell: Address) {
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
            let is_standard = term.name.is_empty() || source.element == Some("language");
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
        if rules.labelled && source.field.is_some() && source.element != Some("description") {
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
}
