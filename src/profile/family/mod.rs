//! Compound objects: which records of a sheet are the parents of which, and in what page order.

mod contentdm;
mod forms;
mod label;
mod links;
mod orphans;
mod pages;
#[cfg(test)]
mod tests;

use std::iter;

use foldhash::{HashMap, HashSet};

use super::rule::{CompoundFault, Kind};
use super::{Field, ItemFiles, Mapping};
use crate::sheet::{Address, Sheet};
use contentdm::Layout;
use forms::{FORMS, Headers, Names};
use label::Label;
use links::{Link, Links};
use pages::PageColumns;

/// Ancestors beyond these are ignored, which keeps a chain of any length linear.
const MAX_DEPTH: usize = 16;

/// Of one snapshot of a sheet. Records are named by their rows.
#[derive(Debug, Default)]
pub struct Families {
    /// Empty if no record has a parent.
    members: Vec<Member>,
    children: HashMap<usize, Vec<usize>>,
    outside_parents: HashMap<usize, Vec<String>>,
    faults: Vec<FamilyFault>,
    layout: Option<Layout>,
    id_column: Option<usize>,
    link_columns: Vec<usize>,
    /// By column.
    is_inheritable: Vec<bool>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Member {
    parent: Option<usize>,
    page: Option<usize>,
    is_collection: bool,
    inherits: bool,
}

#[derive(Debug)]
pub struct FamilyFault {
    pub cell: Address,
    pub kind: CompoundFault,
    /// False for a missing parent that may be in the repository already.
    pub is_certain: bool,
    pub message: String,
    /// The whole new cell.
    pub fix: Option<String>,
}

impl Families {
    /// Reads little more than the header of a sheet that is in none of the forms.
    pub fn find(sheet: &Sheet, mapping: &Mapping) -> Self {
        let headers = Headers::of(sheet);
        let model = headers.first(&FORMS.model);
        let is_model = |row: usize, models: &Names| {
            model.is_some_and(|model| models.contains(sheet.cell(row, model)))
        };
        let mut families = Self::default();
        let mut pairs = Vec::new();
        if let Some(links) = Links::read(sheet, mapping, &headers) {
            let title = mapping.title_column();
            let is_page = |row: usize| {
                is_model(row, &FORMS.parts)
                    || title.is_some_and(|title| is_page_label(sheet.cell(row, title)))
            };
            families.faults = orphans::find(sheet, &links, is_page);
            pairs = families.keep_links(links, sheet.row_count());
        }
        if pairs.is_empty()
            && families.outside_parents.is_empty()
            && let Some((layout, pages)) = contentdm::read(sheet, mapping, &headers)
            && !pages.is_empty()
        {
            (families.layout, pairs) = (Some(layout), pages);
            let levels = [&FORMS.contentdm.level, &FORMS.contentdm.level_name];
            let levels = levels.into_iter().flat_map(|names| headers.all(names));
            families.link_columns.extend(levels);
        }
        if pairs.is_empty() {
            return families;
        }

        let member = |row| Member {
            is_collection: is_model(row, &FORMS.collections),
            ..Member::default()
        };
        families.members = (0..sheet.row_count()).map(member).collect();
        for (child, parent) in pairs {
            let (members, is_collection) = (&mut families.members, |it: &Member| it.is_collection);
            // Of several parents, the first that is not a collection makes the family.
            let known = members[child].parent.map(|known| &members[known]);
            let is_part = !is_collection(&members[parent]);
            if known.is_none_or(|known| is_collection(known) && is_part) {
                members[child].parent = Some(parent);
                members[child].inherits = is_part && !is_model(child, &FORMS.standalone);
            }
        }
        let order = headers.first(&FORMS.order);
        families.link_columns.extend(order);
        families.order_pages(sheet, mapping, order);
        families.find_inheritable(sheet, mapping, &headers);
        families
    }

    /// Returns each child with its parent.
    fn keep_links(&mut self, mut links: Links, rows: usize) -> Vec<(usize, usize)> {
        let cycles = links::take_cycles(&mut links.resolved, rows);
        self.faults.extend(cycles.iter().map(cycle));
        for reference in links.unresolved.iter().filter(|it| it.is_to_parent) {
            let names = self.outside_parents.entry(reference.cell.row).or_default();
            names.push(reference.name.to_owned());
        }
        (self.id_column, self.link_columns) = (links.id_column, links.columns);
        let pair = |link: &Link| (link.child, link.parent);
        links.resolved.iter().map(pair).collect()
    }

    fn order_pages(&mut self, sheet: &Sheet, mapping: &Mapping, order: Option<usize>) {
        for (row, member) in self.members.iter().enumerate() {
            if let Some(parent) = member.parent {
                self.children.entry(parent).or_default().push(row);
            }
        }
        let columns = PageColumns {
            order,
            title: mapping.title_column(),
            id: self.id_column,
            file: mapping.file_name_column(),
        };
        for (&parent, children) in &mut self.children {
            if self.members[parent].is_collection {
                continue;
            }
            match self.layout {
                // CONTENTdm itself goes by the rows.
                Some(_) => columns.sort(sheet, &mut children.clone(), &mut self.faults),
                None => columns.sort(sheet, children, &mut self.faults),
            }
            for (&child, page) in children.iter().zip(1..) {
                self.members[child].page = Some(page);
            }
        }
        self.faults.sort_by_key(|it| (it.cell.row, it.cell.column));
    }

    fn find_inheritable(&mut self, sheet: &Sheet, mapping: &Mapping, headers: &Headers) {
        let is_key = |field: &Field| {
            let mut kinds = field.rules.iter().map(|rule| &rule.kind);
            field.dc != "dcterms:title" && kinds.any(|kind| matches!(kind, Kind::Unique {}))
        };
        let mut own = self.link_columns.clone();
        own.extend(headers.all(&FORMS.own).chain(headers.all(&FORMS.model)));
        own.extend(self.id_column);
        own.extend(mapping.file_name_column());
        own.extend(ItemFiles::master_column(sheet, mapping));
        self.is_inheritable = (0..sheet.column_count())
            .map(|column| !own.contains(&column) && !mapping.field(column).is_some_and(is_key))
            .collect();
    }

    /// Whether no record has a parent in the sheet. There may still be faults.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Following parents never leads round in a circle.
    pub fn parent(&self, row: usize) -> Option<usize> {
        self.members.get(row)?.parent
    }

    /// Nearest first.
    pub fn ancestors(&self, row: usize) -> impl Iterator<Item = usize> {
        iter::successors(self.parent(row), |&row| self.parent(row)).take(MAX_DEPTH)
    }

    /// In page order.
    pub fn children(&self, row: usize) -> &[usize] {
        self.children.get(&row).map_or(&[], Vec::as_slice)
    }

    pub fn is_parent(&self, row: usize) -> bool {
        self.children.contains_key(&row)
    }

    /// A child's place among its siblings, from 1. A collection's members have none.
    pub fn page(&self, row: usize) -> Option<usize> {
        self.members.get(row)?.page
    }

    pub fn is_collection(&self, row: usize) -> bool {
        self.members.get(row).is_some_and(|it| it.is_collection)
    }

    /// The parents that the record names and the sheet does not hold.
    pub fn outside_parents(&self, row: usize) -> &[String] {
        self.outside_parents.get(&row).map_or(&[], Vec::as_slice)
    }

    /// By row.
    pub fn faults(&self) -> &[FamilyFault] {
        &self.faults
    }

    /// Whether the families were inferred from how the rows look, since the sheet does not say.
    pub fn is_guess(&self) -> bool {
        matches!(self.layout, Some(Layout::Export | Layout::OneObject))
    }

    /// The column whose values the links name.
    pub fn id_column(&self) -> Option<usize> {
        self.id_column
    }

    /// Whether the column holds parents, children, levels or page numbers.
    pub fn is_link_column(&self, column: usize) -> bool {
        self.link_columns.contains(&column)
    }

    pub fn is_inheritable(&self, column: usize) -> bool {
        self.is_inheritable.get(column) == Some(&true)
    }

    /// The ancestors that the record inherits from, nearest first.
    pub fn sources(&self, row: usize) -> impl Iterator<Item = usize> {
        let source = |row: usize| self.members.get(row).filter(|it| it.inherits)?.parent;
        iter::successors(source(row), move |&row| source(row)).take(MAX_DEPTH)
    }

    /// For an empty cell, the ancestor whose value it inherits.
    pub fn source(&self, sheet: &Sheet, row: usize, column: usize) -> Option<usize> {
        let is_filled = |&row: &usize| !sheet.cell(row, column).trim().is_empty();
        if is_filled(&row) || !self.is_inheritable(column) {
            return None;
        }
        self.sources(row).find(is_filled)
    }

    /// The same rows, with each parent followed by its descendants in page order.
    pub fn parents_first(&self, rows: &[usize]) -> Vec<usize> {
        let wanted: HashSet<usize> = rows.iter().copied().collect();
        let mut ordered = self.flatten(&self.with_ancestors(rows), false);
        ordered.retain(|row| wanted.contains(row));
        ordered
    }

    /// The rows, and after them those of their ancestors that are not among them.
    pub fn with_ancestors(&self, rows: &[usize]) -> Vec<usize> {
        let mut all = rows.to_vec();
        let mut seen: HashSet<usize> = rows.iter().copied().collect();
        for &row in rows {
            let ancestors = iter::successors(self.parent(row), |&row| self.parent(row));
            all.extend(ancestors.take_while(|&ancestor| seen.insert(ancestor)));
        }
        all
    }

    /// Gathers each family at its top record, laid out so that the sheet's form still holds.
    /// `rows` must include their ancestors.
    pub fn together(&self, rows: &[usize]) -> Vec<usize> {
        self.flatten(rows, self.layout == Some(Layout::Export))
    }

    /// Top records and a collection's members keep the order that they have in `rows`.
    fn flatten(&self, rows: &[usize], is_parent_last: bool) -> Vec<usize> {
        let mut below: HashMap<Option<usize>, Vec<usize>> = HashMap::default();
        for &row in rows {
            below.entry(self.parent(row)).or_default().push(row);
        }
        let mut stack = below.remove(&None).unwrap_or_default();
        stack.reverse();
        let mut ordered = Vec::with_capacity(rows.len());
        while let Some(row) = stack.pop() {
            let Some(mut children) = below.remove(&Some(row)) else {
                ordered.push(row);
                continue;
            };
            match is_parent_last {
                true => stack.push(row),
                false => ordered.push(row),
            }
            children.sort_by_key(|&child| self.page(child));
            stack.extend(children.into_iter().rev());
        }
        ordered
    }
}

/// Whether the text is only a page's name, such as "Front" or "Page 3".
pub fn is_page_label(text: &str) -> bool {
    Label::read(text).is_some_and(|label| label.rest.is_empty())
}

fn cycle(link: &Link) -> FamilyFault {
    let message = match link.child == link.parent {
        true => "A record cannot be its own parent. Name another record, or none.".to_owned(),
        false => format!(
            "This puts row {} inside row {}, which is itself inside it. Remove one of the links.",
            link.child + 1,
            link.parent + 1
        ),
    };
    FamilyFault {
        cell: link.cell,
        kind: CompoundFault::Cycle,
        is_certain: true,
        message,
        fix: None,
    }
}
