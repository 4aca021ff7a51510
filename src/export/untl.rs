//! UNTL XML: one file per record. The profile gives each field's element and qualifier.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashSet;

use super::changes::Changes;
use super::records::{self, Block, Layout};
use super::terms::TermCache;
use super::xml::Nested;
use super::{ExportError, Output, Written, dublin_core, file_names};
use crate::file::untl::{ELEMENTS, ElementSpec, FILE_HEADER, ParsedHeader, Shape};
use crate::profile::{Field, Mapping};
use crate::sheet::{Address, Sheet};
use crate::value::fold::fold_words;

const QUALIFIER: &str = "qualifier";

/// The columns that together produce one element, or one element per value.
struct ElementColumns {
    element: &'static ElementSpec,
    /// The part that each column gives. The text of a plain element is the part `""`.
    parts: Vec<(&'static str, usize)>,
}

impl ElementColumns {
    fn column(&self, wanted: &str) -> Option<usize> {
        let found = self.parts.iter().find(|(part, _)| *part == wanted);
        found.map(|&(_, column)| column)
    }
}

pub fn write(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    output: Output,
) -> Result<Written, ExportError> {
    let mut changes = Changes::new(sheet);
    let sources = &sources(sheet, rows, mapping, &mut changes);
    if sources.is_empty() {
        return Err(super::refusal(
            "No column maps to UNTL; choose another profile, or map the columns to fields.",
        ));
    }
    refuse_empty_records(sheet, rows, mapping, sources)?;
    let new_writer = || {
        let is_verbatim = |column| ParsedHeader::parse(sheet.header(column)).is_verbatim;
        let mut writer = Writer {
            sheet,
            mapping,
            header_qualifiers: header_qualifiers(sheet, mapping),
            is_verbatim: (0..sheet.column_count()).map(is_verbatim).collect(),
            terms: TermCache::default(),
            encoded: HashSet::default(),
        };
        move |row, block: &mut Block| {
            block.xml += "<metadata>\n";
            for source in sources {
                match source.element.shape {
                    Shape::Parts(parts) => writer.push_parts(block, row, source, parts),
                    Shape::Plain | Shape::Qualified => writer.push_values(block, row, source),
                }
            }
            block.xml += "</metadata>\n";
        }
    };
    let names = || file_names::file_names(sheet, rows, mapping);
    let files = Layout::new(output, rows, None)?.write(names, new_writer, &mut changes)?;
    Ok(changes.written(files))
}

fn refuse_empty_records(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    sources: &[ElementColumns],
) -> Result<(), ExportError> {
    let has_value = |cell: Address| {
        let separator = records::field_at(sheet, mapping, cell).and_then(|(_, it)| it);
        let mut values = records::values(sheet.cell(cell.row, cell.column), separator);
        values.next().is_some()
    };
    let is_empty = |&&row: &&usize| {
        let mut parts = sources.iter().flat_map(|source| &source.parts);
        !parts.any(|&(_, column)| has_value(Address::new(row, column)))
    };
    let cause = |row: &usize| {
        let row = row + 1;
        format!("Row {row} has nothing that UNTL can hold; fill it in or delete it.")
    };
    let causes: Vec<String> = rows.iter().filter(is_empty).map(cause).collect();
    match causes.is_empty() {
        true => Ok(()),
        false => Err(ExportError::Refused(causes)),
    }
}

/// In the schema's order of elements, and then the sheet's order of columns.
fn sources(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    changes: &mut Changes,
) -> Vec<ElementColumns> {
    let mut sources: BTreeMap<(usize, usize), ElementColumns> = BTreeMap::new();
    let mut group_starts = BTreeMap::new();
    for column in (0..sheet.column_count()).filter(|&column| sheet.header(column) != FILE_HEADER) {
        let Some(field) = mapping.field(column) else {
            changes.left_out(column, rows, "it matches no field of the profile");
            continue;
        };
        let Some((rank, part)) = place_of(field) else {
            changes.left_out(column, rows, "UNTL has no element for it");
            continue;
        };
        let element = &ELEMENTS[rank];
        if part == QUALIFIER && element.shape == Shape::Qualified {
            let mut others = 0..sheet.column_count();
            if !others.any(|other| mapping.qualifier_column(other) == Some(column)) {
                changes.left_out(column, rows, "it qualifies no column");
            }
            continue;
        }
        let group = mapping.group(column).filter(|_| !part.is_empty());
        let start = group.map_or(column, |group| *group_starts.entry(group).or_insert(column));
        let is_repeat = |source: &ElementColumns| source.column(part).is_some();
        let start = match sources.get(&(rank, start)) {
            Some(source) if is_repeat(source) => column,
            _ => start,
        };
        let parts = Vec::new();
        let source = sources.entry((rank, start));
        let source = source.or_insert(ElementColumns { element, parts });
        source.parts.push((part, column));
    }
    sources.into_values().collect()
}

/// The index in `ELEMENTS` of the field's element, and which part of it the field holds. A field
/// that names no element uses its Dublin Core element.
fn place_of(field: &Field) -> Option<(usize, &'static str)> {
    let name = match field.element.as_str() {
        "" => match dublin_core::element_of(field)? {
            "type" => "resourceType",
            name => name,
        },
        name => name,
    };
    let rank = ELEMENTS.iter().position(|element| element.name == name)?;
    let part = match (ELEMENTS[rank].shape, field.part.as_str()) {
        (Shape::Parts(_), "" | "value") => "name",
        (Shape::Parts(parts), wanted) => parts.iter().find(|(part, _)| *part == wanted)?.0,
        (Shape::Qualified, QUALIFIER) => QUALIFIER,
        (_, "" | "value") => "",
        _ => return None,
    };
    Some((rank, part))
}

/// The qualifier that each column's header gives, if any.
fn header_qualifiers<'a>(sheet: &'a Sheet, mapping: &'a Mapping) -> Vec<&'a str> {
    let columns = || 0..sheet.column_count();
    let was_untl = columns().any(|column| sheet.header(column) == FILE_HEADER);
    let qualifier = |column: usize| {
        let field = mapping.field(column)?;
        let heading = ParsedHeader::parse(sheet.header(column));
        let names = || [&field.name].into_iter().chain(&field.aliases);
        let is_of_family = fold_words(heading.label) == fold_words(field.family());
        // Headers match fields loosely, but a record's own qualifier must go back letter for letter.
        let is_literal = was_untl && !names().any(|name| name == heading.unnumbered);
        let is_unknown = field.qualifier.is_empty();
        Some(if is_of_family && (is_literal || is_unknown) {
            heading.qualifier
        } else {
            field.qualifier.as_str()
        })
    };
    columns()
        .map(|column| qualifier(column).unwrap_or_default())
        .collect()
}

struct Writer<'a> {
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    header_qualifiers: Vec<&'a str>,
    is_verbatim: Vec<bool>,
    terms: TermCache<'a>,
    /// The values in each column whose conversion to a code has already been reported.
    encoded: HashSet<(usize, &'a str)>,
}

impl<'a> Writer<'a> {
    fn push_values(&mut self, block: &mut Block, row: usize, source: &ElementColumns) {
        let Some(column) = source.column("") else {
            return;
        };
        let values = self.values(Address::new(row, column), block);
        let by_row = self.mapping.qualifier_column(column);
        let by_row = by_row.and_then(|by| self.values(Address::new(row, by), block).pop());
        let qualifier = match (source.element.shape, &by_row) {
            (Shape::Plain, _) => "",
            (_, Some(given)) if self.header_qualifiers[column].is_empty() => given.trim(),
            _ => self.header_qualifiers[column],
        };
        let mut xml = Nested::new(&mut block.xml, 1);
        for value in values {
            xml.text(source.element.name, &[(QUALIFIER, qualifier)], &value);
        }
    }

    /// A cell of several names makes an element for each, and they share the other parts.
    fn push_parts(
        &mut self,
        block: &mut Block,
        row: usize,
        source: &ElementColumns,
        parts: &[(&str, &str)],
    ) {
        let (mut names, mut qualifier, mut details) = (Vec::new(), String::new(), Vec::new());
        for &(part, _) in parts {
            let Some(column) = source.column(part) else {
                continue;
            };
            let values = self.values(Address::new(row, column), block);
            match part {
                _ if values.is_empty() => {}
                "name" => names = values,
                QUALIFIER => qualifier = values.join("; "),
                _ => details.push((part, values.join("; "))),
            }
        }
        if names.is_empty() && !(qualifier.is_empty() && details.is_empty()) {
            names.push("".into());
        }
        let (element, attributes) = (source.element.name, [(QUALIFIER, qualifier.trim())]);
        for name in names {
            Nested::new(&mut block.xml, 1).inside(element, &attributes, |xml| {
                // The schema requires a `name` in every element but `publisher`.
                if !name.is_empty() || element != "publisher" {
                    xml.text("name", &[], &name);
                }
                (details.iter()).for_each(|(part, text)| xml.text(part, &[], text));
            });
        }
    }

    fn values(&mut self, cell: Address, block: &mut Block) -> Vec<Cow<'a, str>> {
        let (text, mapping) = (self.sheet.cell(cell.row, cell.column), self.mapping);
        let found = (!text.trim().is_empty()).then(|| records::field_at(self.sheet, mapping, cell));
        let Some((field, separator)) = found.flatten() else {
            return Vec::new();
        };
        block.note_illegal(cell, text);
        if self.is_verbatim[cell.column] {
            return vec![text.into()];
        }
        let field = &mapping.profile().fields[field];
        let values = records::values(text, separator);
        values.map(|it| self.code(cell, field, it, block)).collect()
    }

    /// UNTL stores codes, though a sheet may give their names.
    fn code(
        &mut self,
        cell: Address,
        field: &'a Field,
        value: &'a str,
        block: &mut Block,
    ) -> Cow<'a, str> {
        let term = self.terms.find(field, value);
        let Some(code) = term.map(|term| &term.label).filter(|code| *code != value) else {
            return value.into();
        };
        if self.encoded.insert((cell.column, value)) {
            let what = format!("{value:?} became its code {code:?}, here and below");
            block.note_once(cell, what);
        }
        code.clone().into()
    }
}
