//! The cells of a Dublin Core or MODS record, under the headers that the `dc` profile knows.

use super::omissions::Omissions;
use super::table::{self, Column, RecordCells, SEPARATOR, Table};

/// Each field in the order of the columns: its header, its DCMI term, and whether a cell of it is a
/// list of values.
const FIELDS: [(&str, &str, bool); 59] = [
    ("Title", "title", false),
    ("Alternative Title", "alternative", false),
    ("Creator", "creator", true),
    ("Contributor", "contributor", true),
    ("Subject", "subject", true),
    ("Description", "description", false),
    ("Abstract", "abstract", false),
    ("Table of Contents", "tableOfContents", false),
    ("Note", "", false),
    ("Publisher", "publisher", true),
    ("Place of Publication", "", false),
    ("Date", "date", true),
    ("Date Created", "created", true),
    ("Date Issued", "issued", true),
    ("Date Modified", "modified", true),
    ("Date Available", "available", true),
    ("Date Digitized", "", true),
    ("Date Copyrighted", "dateCopyrighted", true),
    ("Date Submitted", "dateSubmitted", true),
    ("Date Accepted", "dateAccepted", true),
    ("Date Valid", "valid", true),
    ("Type", "type", true),
    ("Genre", "", true),
    ("Format", "format", false),
    ("Extent", "extent", false),
    ("Medium", "medium", false),
    ("Identifier", "identifier", false),
    ("Parent", "", false),
    ("Source", "source", false),
    ("Language", "language", true),
    ("Relation", "relation", false),
    ("Is Part Of", "isPartOf", false),
    ("Has Part", "hasPart", false),
    ("Is Version Of", "isVersionOf", false),
    ("Has Version", "hasVersion", false),
    ("Is Format Of", "isFormatOf", false),
    ("Has Format", "hasFormat", false),
    ("References", "references", false),
    ("Is Referenced By", "isReferencedBy", false),
    ("Replaces", "replaces", false),
    ("Is Replaced By", "isReplacedBy", false),
    ("Requires", "requires", false),
    ("Is Required By", "isRequiredBy", false),
    ("Conforms To", "conformsTo", false),
    ("Coverage", "coverage", true),
    ("Spatial Coverage", "spatial", true),
    ("Temporal Coverage", "temporal", true),
    ("Rights", "rights", false),
    ("License", "license", false),
    ("Rights Holder", "rightsHolder", false),
    ("Access Rights", "accessRights", false),
    ("Provenance", "provenance", false),
    ("Audience", "audience", false),
    ("Education Level", "educationLevel", false),
    ("Mediator", "mediator", false),
    ("Instructional Method", "instructionalMethod", false),
    ("Accrual Method", "accrualMethod", false),
    ("Accrual Policy", "accrualPolicy", false),
    ("Bibliographic Citation", "bibliographicCitation", false),
];

/// The header for a DCMI term.
pub fn field_of(term: &str) -> Option<&'static str> {
    let mut fields = FIELDS.iter().filter(|(_, known, _)| !known.is_empty());
    let found = fields.find(|(_, known, _)| known.eq_ignore_ascii_case(term));
    found.map(|&(field, ..)| field)
}

pub struct Fields<'a> {
    pub table: &'a mut Table,
    pub omissions: &'a mut Omissions,
    pub cells: RecordCells,
    /// Whether the source itself joins several values in one element.
    pub joins_values: bool,
}

impl Fields<'_> {
    pub fn add(&mut self, field: &str, text: &str) {
        self.add_detailed(field, "", text, &[]);
    }

    /// `kind` gives the value a column apart, such as `Subject (LCSH)`. Each detail, such as a URI,
    /// goes in a column beside the value's, at the same place in its list.
    pub fn add_detailed(
        &mut self,
        field: &str,
        kind: &str,
        text: &str,
        details: &[(&'static str, &str)],
    ) {
        if text.is_empty() {
            return;
        }
        let rank = FIELDS.iter().position(|(name, ..)| *name == field);
        let label = match kind {
            "" => field.to_owned(),
            _ => format!("{field} ({kind})"),
        };
        let column = self.table.column(rank.unwrap_or(FIELDS.len()), label);
        let details = details.iter().filter(|(_, detail)| !detail.is_empty());
        let (column, place) = match rank.is_some_and(|rank| FIELDS[rank].2) {
            true => {
                let stays_level = details.clone().all(|(_, detail)| !detail.contains(';'));
                self.add_to_list(column, text, stays_level)
            }
            false => (table::add_in_own_column(&mut self.cells, column, text), 0),
        };
        for &(detail, text) in details {
            let column = Column {
                detail,
                ..column.clone()
            };
            let cell = self.cells.entry(column).or_default();
            *cell += &SEPARATOR.repeat(place - cell.matches(';').count());
            *cell += text;
        }
    }

    /// Returns the column that took the text, and how many values come before it there.
    fn add_to_list(&mut self, mut column: Column, text: &str, may_share: bool) -> (Column, usize) {
        // A profile that detects separators takes a pipe for one before it takes a semicolon.
        let has_pipe = text.contains('|');
        let is_list = !table::items(text).eq([text]);
        if has_pipe || !may_share || (is_list && !self.joins_values) {
            self.omissions.kept_whole.insert(column.label.clone());
            column.is_verbatim = true;
            return (table::add_in_own_column(&mut self.cells, column, text), 0);
        }
        if table::items(text).nth(1).is_some() {
            self.omissions.split.insert(column.label.clone());
        }
        let text = match is_list {
            true => text.trim_end_matches([';', ' ']),
            false => text,
        };
        if let Some(cell) = self.cells.get_mut(&column) {
            let place = table::items(cell).count();
            if table::join(cell, text) {
                return (column, place);
            }
        }
        (table::add_in_own_column(&mut self.cells, column, text), 0)
    }
}
