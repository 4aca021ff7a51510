//! A record's identifier, and its ties to its parent and its pages.

use super::{Builder, Value, with_record};
use crate::export::target::ids::Origin;
use crate::export::target::plan::{Plan, Source};
use crate::profile::target::{Holds, Layout, Values};
use crate::sheet::Address;

impl<'a> Builder<'a> {
    /// The pages' files join the object's. A page's title is left for the layout to use.
    pub(super) fn add_pages(&mut self, object: usize) {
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

    pub(super) fn add_links(&mut self, row: usize) {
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
}
