//! When a record may do without a title.

use crate::profile::Mapping;
use crate::sheet::Sheet;
use crate::value::fold::fold_words;

/// How the headers end that say what kind of record a row is, without spaces or punctuation.
const MODEL_HEADERS: [&str; 6] = [
    "model",
    "recordtype",
    "objecttype",
    "level",
    "worktype",
    "objectcomponent",
];
/// The kinds of record that are a part of another.
const PARTS: [&str; 8] = [
    "page",
    "file",
    "fileset",
    "child",
    "component",
    "subcomponent",
    "attachment",
    "part",
];

/// The columns, by their index in the sheet, that can excuse an empty title.
#[derive(Default)]
pub struct TitleExcuses {
    titles: Vec<usize>,
    parents: Vec<usize>,
    models: Vec<usize>,
}

impl TitleExcuses {
    pub fn new(mapping: &Mapping, sheet: &Sheet) -> Self {
        let mut excuses = Self::default();
        for column in 0..sheet.column_count() {
            let header = fold_words(sheet.header(column)).replace([' ', '_'], "");
            let dc = mapping.field(column).map_or("", |field| &field.dc);
            if matches!(dc, "dcterms:title" | "dcterms:alternative") {
                excuses.titles.push(column);
            } else if is_parent_header(&header) {
                excuses.parents.push(column);
            } else if MODEL_HEADERS.iter().any(|end| header.ends_with(end)) {
                excuses.models.push(column);
            }
        }
        excuses
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        [&self.titles, &self.parents, &self.models]
            .into_iter()
            .flatten()
            .copied()
    }

    /// Whether the record has a title in some column, or is a page of a compound object.
    pub fn cover<'a>(&self, text: impl Fn(usize) -> &'a str) -> bool {
        let is_filled = |&column: &usize| !text(column).trim().is_empty();
        if self.titles.iter().any(is_filled) {
            return true;
        }
        let models: Vec<String> = self
            .models
            .iter()
            .map(|&column| fold_words(text(column)).replace(' ', ""))
            .collect();
        // A work's parent is its collection.
        let is_whole = |model: &String| model.ends_with("work") || model == "collection";
        models.iter().any(|model| PARTS.contains(&model.as_str()))
            || (self.parents.iter().any(is_filled) && !models.iter().any(is_whole))
    }
}

fn is_parent_header(header: &str) -> bool {
    let header = header.strip_prefix("field").unwrap_or(header);
    (header.starts_with("parent") && !header.contains("collection"))
        || ["pageof", "childof", "constituentof"]
            .iter()
            .any(|end| header.ends_with(end))
        || matches!(header, "pagenumber" | "pagesequence" | "pageorder")
}
