//! MODS 3.8. A field's Dublin Core term and MARC tag say which element it becomes.

mod authority;
mod element;
mod name;
mod place;
mod plan;

use std::array;

use foldhash::HashMap;

use super::changes::Changes;
use super::records::{self, Block, Layout};
use super::xml::{self, Nested};
use super::{ExportError, Output, Written, file_names, refusal};
use crate::profile::Mapping;
use crate::sheet::{Address, Sheet};
use element::{DETAILS, FieldWriter, Value};
use place::{Place, SECTIONS, Section};
use plan::{Column, Plan};

const NAMESPACES: &str = r#" xmlns="http://www.loc.gov/mods/v3"
    xmlns:xlink="http://www.w3.org/1999/xlink"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.loc.gov/mods/v3 http://www.loc.gov/standards/mods/v3/mods-3-8.xsd""#;

/// How many values' XML a worker remembers before it starts afresh.
const CACHED_VALUES: usize = 20_000;

pub fn write(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    output: Output,
) -> Result<Written, ExportError> {
    let mut changes = Changes::new(sheet);
    let header_fields = plan::header_fields(sheet, mapping);
    let plan = Plan::new(sheet, mapping, &header_fields);
    plan.report_left_out(rows, &mut changes);
    if plan.columns.is_empty() {
        return Err(refusal(
            "No column maps to MODS; choose another profile, or map the columns to fields.",
        ));
    }
    let opening = format!("<modsCollection{NAMESPACES}>\n");
    let layout = Layout::new(output, rows, Some([&opening, "</modsCollection>\n"]))?;
    let namespaces = if layout.is_wrapped() { "" } else { NAMESPACES };
    let new_writer = || {
        let mut writer = Writer {
            plan: &plan,
            sections: array::from_fn(|_| String::new()),
            cache: HashMap::default(),
            scratch: String::new(),
        };
        move |row, block: &mut Block| writer.record(row, namespaces, block)
    };
    let names = || file_names::file_names(sheet, rows, mapping);
    let files = layout.write(names, new_writer, &mut changes)?;
    Ok(changes.written(files))
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    sections: [String; SECTIONS],
    /// By the writer's position and the value.
    cache: HashMap<(usize, Value<'a>), (Section, String)>,
    scratch: String,
}

impl<'a> Writer<'a> {
    fn record(&mut self, row: usize, namespaces: &str, block: &mut Block) {
        let plan = self.plan;
        self.sections.iter_mut().for_each(String::clear);
        let parent = plan.families.parent(row);
        let is_linked = parent.is_some() && plan.families.outside_parents(row).is_empty();
        for column in plan.columns.iter().filter(|it| !(it.is_link && is_linked)) {
            let inherited =
                parent.and_then(|_| plan.families.source(plan.sheet, row, column.index));
            self.cell(inherited.unwrap_or(row), column, block);
        }
        self.family(row);
        if self.sections.iter().all(String::is_empty) {
            // The schema allows no empty record.
            let out = &mut self.sections[Section::Record as usize];
            Nested::new(out, 2).text("recordIdentifier", &[], &format!("row-{}", row + 1));
            let what = "the record has nothing that MODS can hold, so it has only its row's number";
            block.note(Address::new(row, 0), what.to_owned());
        }

        let out = &mut block.xml;
        out.extend(["<mods version=\"3.8\"", namespaces, ">\n"]);
        for (position, xml) in self.sections.iter().enumerate() {
            let wrapper = match position {
                _ if xml.is_empty() => continue,
                _ if position == Section::Origin as usize => "originInfo",
                _ if position == Section::Physical as usize => "physicalDescription",
                _ if position == Section::Record as usize => "recordInfo",
                _ => {
                    out.push_str(xml);
                    continue;
                }
            };
            out.extend(["  <", wrapper, ">\n", xml, "  </", wrapper, ">\n"]);
        }
        block.xml.push_str("</mods>\n");
    }

    fn cell(&mut self, row: usize, column: &Column, block: &mut Block) {
        let Plan { sheet, mapping, .. } = *self.plan;
        let (cell, details) = (Address::new(row, column.index), column.details);
        let text = sheet.cell(row, column.index);
        if text.is_empty() && details == [None; 4] {
            return;
        }
        let own = (column.own_writer).map(|position| (position, mapping.separator(column.index)));
        let Some((position, separator)) = own.or_else(|| records::field_at(sheet, mapping, cell))
        else {
            return;
        };
        let Some(writer) = &self.plan.writers[position] else {
            let name = &mapping.profile().fields[position].name;
            return block.note(cell, format!("left out, as {name} is not published"));
        };
        block.note_illegal(cell, text);
        let values = || records::values(text, separator).map(str::trim);
        let mut details: [_; 4] = array::from_fn(|kind| {
            let column = details[kind]?;
            let (cell, count) = (Address::new(cell.row, column), values().count());
            Some(level_with(cell, sheet, (kind, count), separator, block).into_iter())
        });
        for text in values().filter(|text| !xml::without_illegal_chars(text).trim().is_empty()) {
            let value = Value {
                text,
                details: array::from_fn(|kind| {
                    let next = details[kind].as_mut().and_then(Iterator::next);
                    next.unwrap_or_default()
                }),
                header: match writer.place {
                    Place::Name(_) | Place::Identifier => sheet.header(cell.column).trim(),
                    _ => "",
                },
            };
            self.value(position, writer, value);
        }
    }

    fn value(&mut self, position: usize, writer: &FieldWriter, value: Value<'a>) {
        if self.cache.len() >= CACHED_VALUES {
            self.cache.clear();
        }
        let (section, xml) = if writer.is_slow() {
            let (section, xml) = self.cache.entry((position, value)).or_insert_with(|| {
                let mut xml = String::new();
                (writer.write(value, &mut xml), xml)
            });
            (*section, &*xml)
        } else {
            self.scratch.clear();
            (writer.write(value, &mut self.scratch), &self.scratch)
        };
        // A date in words and the same in EDTF are often one text, as are two words for a type.
        let out = &mut self.sections[section as usize];
        if !(matches!(section, Section::Origin | Section::Type) && out.contains(xml.as_str())) {
            out.push_str(xml);
        }
    }

    /// A child names its parent as its host, and gives its own place there.
    fn family(&mut self, row: usize) {
        let Plan {
            sheet, families, ..
        } = self.plan;
        let text = |row: usize, column: Option<usize>| {
            let text = sheet.cell(row, column?).trim();
            (!text.is_empty()).then_some(text)
        };
        if let Some(id) = text(row, self.plan.unmapped_id) {
            let out = &mut self.sections[Section::Identifier as usize];
            Nested::new(out, 1).text("identifier", &[], id);
        }
        let attributes = [("type", "host"), ("displayLabel", "Parent")];
        let out = &mut self.sections[Section::Related as usize];
        if !families.is_empty() && !self.plan.columns.iter().any(|column| column.is_link) {
            for id in families.outside_parents(row) {
                let write = |xml: &mut Nested| xml.text("identifier", &[], id);
                Nested::new(out, 1).inside("relatedItem", &attributes, write);
            }
        }
        let Some(parent) = families.parent(row) else {
            return;
        };
        Nested::new(out, 1).inside("relatedItem", &attributes, |xml| {
            if let Some(title) = text(parent, self.plan.mapping.title_column()) {
                element::plain(&["titleInfo", "title"], title, xml);
            }
            if let Some(id) = text(parent, families.id_column()) {
                xml.text("identifier", &[], id);
            }
        });
        let out = &mut self.sections[Section::Part as usize];
        if let Some(page) = families.page(row).filter(|_| out.is_empty()) {
            let page = page.to_string();
            Nested::new(out, 1).inside("part", &[("order", &page)], |xml| {
                element::plain(&["detail", "number"], &page, xml)
            });
        }
    }
}

/// The details in a cell, each at the place of its value. An empty place stands for a value with
/// none. `kind` is a position in [`DETAILS`], and `count` is the number of values.
fn level_with<'a>(
    cell: Address,
    sheet: &'a Sheet,
    (kind, count): (usize, usize),
    separator: Option<&str>,
    block: &mut Block,
) -> Vec<&'a str> {
    let text = sheet.cell(cell.row, cell.column).trim();
    let mark = separator.map_or("", str::trim);
    let mut details: Vec<&str> = match mark {
        _ if text.is_empty() => return Vec::new(),
        "" => vec![text],
        _ => text
            .trim_end_matches(mark)
            .split(mark)
            .map(str::trim)
            .collect(),
    };
    block.note_illegal(cell, text);
    if details.len() > count {
        let what = "left out, as it has more values than the cell that it describes";
        block.note(cell, what.to_owned());
        return Vec::new();
    }
    for detail in details.iter_mut().filter(|detail| !detail.is_empty()) {
        let why = match DETAILS[kind] {
            "URI" if !authority::is_uri(detail) => "it is not a well-formed web address",
            "Type" if name::kind_named(detail).is_none() => "MODS has no such type of name",
            _ => continue,
        };
        block.note(cell, format!("a value was left out, as {why}"));
        *detail = "";
    }
    details
}
