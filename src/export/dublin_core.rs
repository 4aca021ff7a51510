//! Simple Dublin Core, as OAI-PMH harvesters take it.

use foldhash::HashSet;

use super::changes::Changes;
use super::delivery::XmlRecord;
use super::terms::{TermCache, values};
use super::{Delivery, ExportError, file_names, refusal, xml};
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
    let statements = RecordMapper::new(sheet, mapping).record(row).into_iter();
    statements
        .map(|(element, value)| (element.to_owned(), value))
        .collect()
}

pub fn prepare(sheet: &Sheet, rows: &[usize], mapping: &Mapping) -> Result<Delivery, ExportError> {
    let mut mapper = RecordMapper::new(sheet, mapping);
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
        mapper.changes.left_out(column, rows, why);
    }
    if !has_elements {
        return Err(refusal(
            "No column maps to Dublin Core; choose another profile, or map the columns to fields.",
        ));
    }
    let record = |(&row, file_name): (&usize, String)| {
        let mut xml = OPENING.to_owned();
        for (element, value) in mapper.record(row) {
            xml::push_element(&mut xml, 1, &format!("dc:{element}"), "", &value);
        }
        xml.push_str("</oai_dc:dc>\n");
        XmlRecord { file_name, xml }
    };
    let names = file_names::file_names(sheet, rows, mapping);
    let records = rows.iter().zip(names).map(record).collect();
    let changes = mapper.changes.lines;
    Ok(Delivery::of_records(records, Some("records"), changes))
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
    terms: TermCache<'a>,
    changes: Changes<'a>,
}

impl<'a> RecordMapper<'a> {
    fn new(sheet: &'a Sheet, mapping: &'a Mapping) -> Self {
        Self {
            sheet,
            mapping,
            terms: TermCache::default(),
            changes: Changes::new(sheet),
        }
    }

    fn record(&mut self, row: usize) -> Vec<(&'static str, String)> {
        let (sheet, mapping) = (self.sheet, self.mapping);
        let (mut statements, mut seen) = (Vec::new(), HashSet::default());
        for column in 0..sheet.column_count() {
            let (cell, text) = (Address::new(row, column), sheet.cell(row, column));
            let field = mapping.field_at(sheet, row, column);
            let Some(field) = field.filter(|_| !text.trim().is_empty()) else {
                continue;
            };
            let Some(element) = element_of(field) else {
                // This cell is excluded only by its row's qualifier, so no report on the whole
                // column covers it.
                if mapping.field(column).and_then(element_of).is_some() {
                    let what = format!("left out, as {} is not harvested", field.name);
                    self.changes.cell(cell, what);
                }
                continue;
            };
            xml::report_illegal(&mut self.changes, cell, text);
            for value in values(sheet, mapping, cell) {
                let value = xml::without_illegal_chars(self.in_words(field, element, value));
                let statement = (element, value.trim().to_owned());
                if !statement.1.is_empty() && seen.insert(statement.clone()) {
                    statements.push(statement);
                }
            }
        }
        statements.sort_by_key(|(element, _)| ELEMENTS.iter().position(|(e, _)| e == element));
        statements
    }

    /// A local code means nothing to other systems, so export its name. Language codes are standard
    /// and are kept.
    fn in_words(&mut self, field: &'a Field, element: &str, value: &'a str) -> &str {
        match self.terms.find(field, value) {
            Some(term) if element == "language" || term.name.is_empty() => &term.label,
            Some(term) => &term.name,
            None => value,
        }
    }
}
