//! Simple Dublin Core, as OAI-PMH harvesters take it.

use std::borrow::Cow;

use super::changes::Changes;
use super::records::{self, Block, Layout};
use super::terms::TermCache;
use super::xml::{self, Nested};
use super::{ExportError, Output, Written, file_names, refusal};
use crate::file::untl::FILE_HEADER;
use crate::profile::{Field, Mapping};
use crate::sheet::{Address, Sheet};

const OPENING: &str = r#"<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"
    xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/oai_dc/ http://www.openarchives.org/OAI/2.0/oai_dc.xsd">
"#;

/// The fifteen elements in their usual order, each with the DCMI terms that refine it.
const ELEMENTS: [(&str, &str); 15] = [
    ("title", "alternative"),
    ("creator", ""),
    ("subject", ""),
    ("description", "abstract tableOfContents"),
    ("publisher", ""),
    ("contributor", ""),
    (
        "date",
        "available created dateAccepted dateCopyrighted dateSubmitted issued modified valid",
    ),
    ("type", ""),
    ("format", "extent medium"),
    ("identifier", "bibliographicCitation"),
    ("source", ""),
    ("language", ""),
    (
        "relation",
        "conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy isReplacedBy \
         isRequiredBy isVersionOf references replaces requires",
    ),
    ("coverage", "spatial temporal"),
    ("rights", "accessRights license rightsHolder"),
];

/// The record as a harvester will see it: each element's name, such as `title`, with its value.
pub fn dublin_core(sheet: &Sheet, row: usize, mapping: &Mapping) -> Vec<(String, String)> {
    let mut mapper = RecordMapper::new(sheet, mapping);
    mapper.read(row, &mut Block::default());
    let statements = mapper.statements();
    statements
        .map(|(rank, value)| (ELEMENTS[rank].0.to_owned(), value.to_owned()))
        .collect()
}

pub fn write(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    output: Output,
) -> Result<Written, ExportError> {
    let mut changes = Changes::new(sheet);
    let mut has_elements = false;
    for column in 0..sheet.column_count() {
        let why = match mapping.field(column) {
            None if sheet.header(column) == FILE_HEADER => continue,
            None => "it matches no field of the profile",
            Some(field) if element_of(field).is_none() => "Dublin Core has no element for it",
            Some(_) => {
                has_elements = true;
                continue;
            }
        };
        changes.left_out(column, rows, why);
    }
    if !has_elements {
        return Err(refusal(
            "No column maps to Dublin Core; choose another profile, or map the columns to fields.",
        ));
    }
    let tags = &ELEMENTS.map(|(element, _)| format!("dc:{element}"));
    let new_writer = || {
        let mut mapper = RecordMapper::new(sheet, mapping);
        move |row, block: &mut Block| {
            mapper.read(row, block);
            block.xml += OPENING;
            let mut xml = Nested::new(&mut block.xml, 1);
            for (rank, value) in mapper.statements() {
                xml.text(&tags[rank], &[], value);
            }
            block.xml += "</oai_dc:dc>\n";
        }
    };
    let layout = Layout::new(output, rows, Some(["<records>\n", "</records>\n"]))?;
    let names = || file_names::file_names(sheet, rows, mapping);
    let files = layout.write(names, new_writer, &mut changes)?;
    Ok(changes.written(files))
}

/// An agent's role or a publisher's place would read as another name, so they have no element.
pub(super) fn element_of(field: &Field) -> Option<&'static str> {
    if !matches!(field.part.as_str(), "" | "value" | "name") {
        return None;
    }
    let term = field.dc.rsplit([':', '.']).next()?;
    let found = ELEMENTS.iter().find(|(element, refinements)| {
        *element == term || refinements.split_whitespace().any(|name| name == term)
    });
    found.map(|(element, _)| *element)
}

struct RecordMapper<'a> {
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    /// For each field of the profile, the position of its element.
    ranks: Vec<Option<usize>>,
    terms: TermCache<'a>,
    /// The last record's values of each element.
    values: [Vec<Cow<'a, str>>; ELEMENTS.len()],
}

impl<'a> RecordMapper<'a> {
    fn new(sheet: &'a Sheet, mapping: &'a Mapping) -> Self {
        let rank = |field| {
            let element = element_of(field)?;
            ELEMENTS.iter().position(|(name, _)| *name == element)
        };
        Self {
            sheet,
            mapping,
            ranks: mapping.profile().fields.iter().map(rank).collect(),
            terms: TermCache::default(),
            values: Default::default(),
        }
    }

    fn read(&mut self, row: usize, block: &mut Block) {
        let (sheet, mapping) = (self.sheet, self.mapping);
        self.values.iter_mut().for_each(Vec::clear);
        for (column, text) in sheet.row(row).enumerate() {
            let cell = Address::new(row, column);
            let found = (!text.trim().is_empty()).then(|| records::field_at(sheet, mapping, cell));
            let Some((position, separator)) = found.flatten() else {
                continue;
            };
            let field = &mapping.profile().fields[position];
            let Some(rank) = self.ranks[position] else {
                // This cell is excluded only by its row's qualifier, so no report on the whole
                // column covers it.
                let usual = mapping.qualified(column, "");
                if usual.is_some_and(|usual| self.ranks[usual].is_some()) {
                    let what = format!("left out, as {} is not harvested", field.name);
                    block.note(cell, what);
                }
                continue;
            };
            block.note_illegal(cell, text);
            for value in records::values(text, separator) {
                let value = match self.in_words(field, ELEMENTS[rank].0, value) {
                    Some(words) => words.trim().to_owned().into(),
                    None => match xml::without_illegal_chars(value) {
                        Cow::Borrowed(value) => Cow::Borrowed(value.trim()),
                        cleaned => cleaned.trim().to_owned().into(),
                    },
                };
                if !value.is_empty() && !self.values[rank].contains(&value) {
                    self.values[rank].push(value);
                }
            }
        }
    }

    /// Each value of the record last read, with the position of its element.
    fn statements(&self) -> impl Iterator<Item = (usize, &str)> {
        let elements = self.values.iter().enumerate();
        elements.flat_map(|(rank, values)| values.iter().map(move |value| (rank, &**value)))
    }

    /// A local code means nothing to other systems, so export its name. Language codes are standard
    /// and are kept.
    fn in_words(&mut self, field: &'a Field, element: &str, value: &'a str) -> Option<&str> {
        let term = self.terms.find(field, value)?;
        match element == "language" || term.name.is_empty() {
            true => Some(&term.label),
            false => Some(&term.name),
        }
    }
}
