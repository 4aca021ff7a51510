//! Which of a sheet's columns feed which of a target's.

use std::ptr;
use std::sync::LazyLock;

use super::ids::Ids;
use crate::export::changes::{Changes, has_values};
use crate::export::destination::Request;
use crate::export::dublin_core::element_of;
use crate::profile::target::{Children, Column, Holds, Target, Values};
use crate::profile::{Families, Field, Mapping};
use crate::sheet::{Sheet, column_letters};
use crate::value::fold::fold_words;

pub struct Plan<'a> {
    pub sheet: &'a Sheet,
    pub mapping: &'a Mapping,
    pub target: &'a Target,
    pub families: &'a Families,
    /// Another target, whose form the sheet is in.
    pub origin: Option<&'a Target>,
    /// Whether the sheet is in this target's form already.
    pub is_native: bool,
    /// The target's columns in their own positions, and then those that the sheet adds.
    pub slots: Vec<Slot<'a>>,
    /// The slots in the order of the export.
    pub order: Vec<usize>,
    pub sources: Vec<Source<'a>>,
    pub ids: Ids<'a>,
}

/// A column of the export.
pub struct Slot<'a> {
    pub name: String,
    pub rules: &'a Column,
    /// Whether it is a column of a sheet in the target's form, which is copied as it stands.
    pub is_verbatim: bool,
}

/// A column of the sheet. One that is qualified row by row is a source for each of its fields.
pub struct Source<'a> {
    pub column: usize,
    pub field: Option<&'a Field>,
    /// The field's element of simple Dublin Core.
    pub element: Option<&'static str>,
    /// Each value goes to the first of these slots that takes it. Never empty.
    pub routes: Vec<usize>,
}

/// The rules of a column that the importer takes though the target does not list it.
static OWN: LazyLock<Column> = LazyLock::new(Column::default);
/// The rules of a column that is kept for whatever use the site may have.
static OTHER: LazyLock<Column> = LazyLock::new(Column::text);

impl<'a> Plan<'a> {
    pub fn new(
        request: &Request<'a>,
        target: &'a Target,
        origin: Option<&'a Target>,
        families: &'a Families,
        rows: &[usize],
        changes: &mut Changes,
    ) -> Self {
        let &Request { sheet, mapping, .. } = request;
        let is_native = target.headers.are_verbatim() && target.is_form_of(sheet);
        let slot = |rules: &'a Column| Slot {
            name: rules.name.clone(),
            rules,
            is_verbatim: false,
        };
        let mut plan = Self {
            sheet,
            mapping,
            target,
            families,
            origin: origin.filter(|it| !is_native && it.headers.are_verbatim()),
            is_native,
            slots: target.columns.iter().map(slot).collect(),
            order: Vec::new(),
            sources: Vec::new(),
            ids: Ids::new(sheet, mapping, families, target),
        };
        // The main title goes first, so that it gets the column that holds only one.
        let mut columns: Vec<usize> = (0..sheet.column_count()).collect();
        columns.sort_by_key(|&column| {
            let is_own = plan.is_native && plan.is_own(column);
            (!is_own, !is_own && Some(column) != mapping.title_column())
        });
        for column in columns {
            plan.add_column(column, rows, changes);
        }
        let rest = (0..plan.slots.len()).filter(|&slot| !plan.slots[slot].is_verbatim);
        plan.order.extend(rest);
        plan
    }

    pub fn holder(&self, what: Holds) -> Option<usize> {
        (self.target.columns.iter()).position(|column| column.holds == Some(what))
    }

    /// In a sheet of the target's form, a header that is unknown may be one of the site's own.
    fn is_own(&self, column: usize) -> bool {
        let (header, headers) = (self.sheet.header(column).trim(), &self.target.headers);
        let is_known = self.target.position(header).is_some()
            || headers.own.as_ref().is_none_or(|own| own.is_match(header));
        !header.is_empty()
            && headers.fault(header).is_none()
            && (is_known || self.mapping.field(column).is_none())
    }

    fn add_column(&mut self, column: usize, rows: &[usize], changes: &mut Changes) {
        let (sheet, target, mapping) = (self.sheet, self.target, self.mapping);
        let header = sheet.header(column).trim();
        let source = |routes: Vec<usize>| Source {
            column,
            field: mapping.field(column),
            element: mapping.field(column).and_then(element_of),
            routes,
        };
        if self.is_native && self.is_own(column) {
            let position = target.position(header);
            let rules = position.map_or(&*OWN, |it| &target.columns[it]);
            let slot = match position.filter(|&it| !self.slots[it].is_verbatim) {
                Some(slot) => slot,
                None => self.add_slot(header, rules),
            };
            (self.slots[slot].name, self.slots[slot].is_verbatim) = (header.to_owned(), true);
            self.order.push(slot);
            return self.sources.push(source(vec![slot]));
        }
        if self.families.is_link_column(column) && !self.families.is_empty() {
            return self.report_link(column, rows, changes);
        }
        if let Some(slot) = self
            .holder(Holds::File)
            .filter(|&it| self.holds_files(it, column))
        {
            return self.sources.push(source(vec![slot]));
        }
        let is_taken_as_is = target
            .headers
            .own
            .as_ref()
            .is_some_and(|it| it.is_match(header));
        if is_taken_as_is && target.headers.fault(header).is_none() {
            let slot = self.slots.iter().position(|slot| slot.name == header);
            let rules = target
                .position(header)
                .map_or(&*OWN, |it| &target.columns[it]);
            let slot = slot.unwrap_or_else(|| self.add_slot(header, rules));
            return self.sources.push(source(vec![slot]));
        }

        self.add_by_fields(column, rows, changes);
    }

    fn add_by_fields(&mut self, column: usize, rows: &[usize], changes: &mut Changes) {
        let (sheet, target, mapping) = (self.sheet, self.target, self.mapping);
        let mut fields = vec![mapping.field(column)];
        for &row in rows
            .iter()
            .filter(|_| mapping.qualifier_column(column).is_some())
        {
            let field = mapping.field_at(sheet, row, column);
            if !fields.iter().any(|known| is_same(*known, field)) {
                fields.push(field);
            }
        }
        let (sources_before, is_empty) = (self.sources.len(), !has_values(sheet, column, rows));
        for field in fields {
            let mut routes = self.routes(column, field);
            let has_room = |&slot: &usize| self.takes_anything(slot) && self.has_room(slot, column);
            let is_public =
                field.is_none_or(|it| !it.dc.is_empty()) && self.is_worth_keeping(column);
            if let Some(last) = routes.iter().position(has_room) {
                routes.truncate(last + 1);
                routes.retain(|&slot| self.has_room(slot, column));
            } else if target.keeps_any_column() && is_public && !is_empty {
                routes.retain(|&slot| self.has_room(slot, column));
                let name = self.unused_name(column);
                routes.push(self.add_slot(&name, &OTHER));
            }
            if !routes.is_empty() {
                self.sources.push(Source {
                    column,
                    field,
                    element: field.and_then(element_of),
                    routes,
                });
            }
        }
        if self.sources.len() > sources_before {
            return;
        }
        let why = match mapping.field(column) {
            _ if self.ids.column() == Some(column) && self.holder(Holds::Id).is_some() => return,
            _ if self.is_agent_part(column) => return,
            Some(field) if field.dc.is_empty() => "it is not for publishing".to_owned(),
            _ => format!("{} has no column for it", target.title),
        };
        changes.left_out(column, rows, &why);
    }

    /// The slots that name the column, the most specific first.
    fn routes(&self, column: usize, field: Option<&Field>) -> Vec<usize> {
        let header = fold_words(self.sheet.header(column));
        let field = field.filter(|it| matches!(it.part.as_str(), "" | "value" | "name"));
        let is_public = field.is_none_or(|it| !it.dc.is_empty());
        let (name, term) = (
            field.map(|it| fold_words(&it.name)),
            field.map(|it| it.dc.as_str()),
        );
        let element = field.and_then(element_of);
        let rank = |rules: &Column| {
            let is_derived = matches!(rules.holds, Some(Holds::Id | Holds::Page | Holds::File));
            let ranks = rules
                .from
                .iter()
                .filter_map(|from| match from.strip_prefix("dcterms:") {
                    Some(_) if Some(from.as_str()) == term => Some(3),
                    Some(broad) => (Some(broad) == element).then_some(4),
                    None if fold_words(from) == header => Some(1),
                    None => (Some(fold_words(from)) == name).then_some(2),
                });
            // A column of the same name gets no precedence over its neighbours with the same source.
            let is_namesake = rules.holds.is_none() && fold_words(&rules.name) == header;
            ranks
                .min()
                .or(is_namesake.then_some(0))
                .filter(|_| is_public && !is_derived)
        };
        let columns = self.target.columns.iter().enumerate();
        let mut ranked: Vec<(u8, usize)> = columns
            .filter_map(|(slot, rules)| Some((rank(rules)?, slot)))
            .collect();
        ranked.retain(|&(_, slot)| !self.slots[slot].is_verbatim);
        ranked.sort_unstable();
        // A date that its own column cannot take is no better off in another column of dates.
        let mut has_date = false;
        let slots = ranked.into_iter().map(|(_, slot)| slot);
        slots
            .filter(|&slot| {
                self.slots[slot].rules.date.is_none() || !std::mem::replace(&mut has_date, true)
            })
            .collect()
    }

    fn takes_anything(&self, slot: usize) -> bool {
        let rules = self.slots[slot].rules;
        rules.only.is_none() && rules.date.is_none()
    }

    fn has_room(&self, slot: usize, column: usize) -> bool {
        self.slots[slot].rules.values == Values::Many
            || (self.sources.iter()).all(|it| it.column == column || !it.routes.contains(&slot))
    }

    fn holds_files(&self, slot: usize, column: usize) -> bool {
        let (rules, header) = (self.slots[slot].rules, self.sheet.header(column).trim());
        let is_origins = self.origin.is_some_and(|origin| {
            origin
                .position(header)
                .is_some_and(|it| origin.columns[it].holds == Some(Holds::File))
        });
        let is_named =
            header == rules.name || rules.from.iter().any(|it| it.eq_ignore_ascii_case(header));
        (is_named || is_origins || self.mapping.file_name_column() == Some(column))
            && !self.slots[slot].is_verbatim
            && self.has_room(slot, column)
    }

    /// The column that gave the identifiers is in the export already.
    fn is_worth_keeping(&self, column: usize) -> bool {
        let is_id = |slot: usize| self.slots[slot].name == self.sheet.header(column).trim();
        !self.holder(Holds::Id).is_some_and(is_id)
    }

    /// Whether the column gives the roles or the types of names that go through a template.
    fn is_agent_part(&self, column: usize) -> bool {
        let is_part = (self.mapping.field(column))
            .is_some_and(|it| matches!(it.part.as_str(), "qualifier" | "type"));
        is_part
            && self.sources.iter().any(|source| {
                self.mapping.group(source.column) == self.mapping.group(column)
                    && self.slots[source.routes[0]].rules.agents.is_some()
            })
    }

    fn unused_name(&self, column: usize) -> String {
        let letters = column_letters(column).to_lowercase();
        let mut name = match fold_words(self.sheet.header(column)).replace(' ', "_") {
            none if none.is_empty() => format!("column_{letters}"),
            name => name,
        };
        while self.slots.iter().any(|slot| slot.name == name) {
            name = format!("{name}_{letters}");
        }
        name
    }

    fn add_slot(&mut self, name: &str, rules: &'a Column) -> usize {
        self.slots.push(Slot {
            name: name.to_owned(),
            rules,
            is_verbatim: false,
        });
        self.slots.len() - 1
    }

    fn report_link(&self, column: usize, rows: &[usize], changes: &mut Changes) {
        let parent = self
            .holder(Holds::Parent)
            .map(|slot| &self.slots[slot].name);
        let what = match (self.target.children, parent) {
            (Children::Merged, _) => {
                "each page became a file of its parent, in page order".to_owned()
            }
            (_, None) => {
                return changes.left_out(column, rows, "the target has no column for a parent");
            }
            (Children::Linked, Some(name)) => {
                format!("replaced by the order of the rows and by {name}, which names one parent")
            }
            (Children::Copied, Some(name)) => format!(
                "each child became a record with what it inherits, and names its parent in {name}"
            ),
        };
        if has_values(self.sheet, column, rows) {
            changes.column(column, what);
        }
    }
}

pub fn is_same(one: Option<&Field>, other: Option<&Field>) -> bool {
    one.map(ptr::from_ref) == other.map(ptr::from_ref)
}
