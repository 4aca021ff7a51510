//! UNTL XML: its elements, the headers that stand for them, and a record's cells.

mod cells;

use super::table::{VERBATIM, without_number};
pub(super) use cells::{cells, is_record};

/// The column that names each record's file. It also marks a sheet as having been UNTL.
pub const FILE_HEADER: &str = "UNTL File";

#[derive(Debug)]
pub struct ElementSpec {
    pub name: &'static str,
    label: &'static str,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Plain,
    Qualified,
    /// Each child or attribute, with what it adds to the element's label in a header.
    Parts(&'static [(&'static str, &'static str)]),
}

const AGENT: Shape = Shape::Parts(&[
    ("name", ""),
    ("type", " Type"),
    ("qualifier", " Role"),
    ("info", " Info"),
]);
const PUBLISHER: Shape =
    Shape::Parts(&[("name", ""), ("location", " Location"), ("info", " Info")]);

const fn element(name: &'static str, label: &'static str, shape: Shape) -> ElementSpec {
    ElementSpec { name, label, shape }
}

/// In the schema's order.
pub static ELEMENTS: [ElementSpec; 22] = [
    element("title", "Title", Shape::Qualified),
    element("creator", "Creator", AGENT),
    element("contributor", "Contributor", AGENT),
    element("publisher", "Publisher", PUBLISHER),
    element("date", "Date", Shape::Qualified),
    element("language", "Language", Shape::Plain),
    element("description", "Description", Shape::Qualified),
    element("subject", "Subject", Shape::Qualified),
    element("primarySource", "Primary Source", Shape::Plain),
    element("coverage", "Coverage", Shape::Qualified),
    element("source", "Source", Shape::Qualified),
    element("citation", "Citation", Shape::Qualified),
    element("relation", "Relation", Shape::Qualified),
    element("collection", "Collection", Shape::Plain),
    element("institution", "Institution", Shape::Plain),
    element("rights", "Rights", Shape::Qualified),
    element("resourceType", "Resource Type", Shape::Plain),
    element("format", "Format", Shape::Plain),
    element("identifier", "Identifier", Shape::Qualified),
    element("degree", "Degree", Shape::Qualified),
    element("note", "Note", Shape::Qualified),
    element("meta", "Meta", Shape::Qualified),
];

/// A parsed header, such as `Subject: LCSH 2 (=)`.
#[derive(Debug, PartialEq, Eq)]
pub struct ParsedHeader<'a> {
    /// The label and the qualifier together.
    pub unnumbered: &'a str,
    pub label: &'a str,
    pub qualifier: &'a str,
    pub is_verbatim: bool,
}

impl<'a> ParsedHeader<'a> {
    pub fn parse(header: &'a str) -> Self {
        let unmarked = header.trim().strip_suffix(VERBATIM);
        let unnumbered = without_number(unmarked.unwrap_or(header.trim()));
        let (label, qualifier) = unnumbered.split_once(':').unwrap_or((unnumbered, ""));
        Self {
            unnumbered,
            label: label.trim(),
            qualifier: qualifier.trim(),
            is_verbatim: unmarked.is_some(),
        }
    }
}
