//! The typing that recto does for a cataloger.
//!
//! `autofill` fills what follows from an edit, with `implied` and `file_names`. `next_item` makes a
//! record like another, with `numbering`. `subjects` suggests headings.

mod autofill;
mod file_names;
mod implied;
mod next_item;
mod numbering;
mod subjects;

pub use autofill::Autofill;
pub use next_item::{is_undescribed, next_item};
pub use subjects::suggest_subjects;

use crate::profile::{Field, Mapping};
use crate::sheet::Sheet;

/// The record's columns that hold a field, with the field.
pub fn fields_of<'a>(mapping: &'a Mapping, sheet: &Sheet, row: usize) -> Vec<(usize, &'a Field)> {
    let field = |column| Some((column, mapping.field_at(sheet, row, column)?));
    (0..sheet.column_count()).filter_map(field).collect()
}

/// The record's text in the fields that have one of these Dublin Core terms.
pub fn text_in(mapping: &Mapping, sheet: &Sheet, row: usize, terms: &[&str]) -> String {
    let is_wanted = |&column: &usize| mapping.field(column).is_some_and(|it| has_term(it, terms));
    let columns = (0..sheet.column_count()).filter(is_wanted);
    let cells: Vec<&str> = columns.map(|column| sheet.cell(row, column)).collect();
    cells.join(". ")
}

/// The Dublin Core terms of the fields that say what kind of thing an item is.
pub const KIND_TERMS: &[&str] = &["type", "medium", "format", "extent"];

fn has_term(field: &Field, terms: &[&str]) -> bool {
    terms.contains(&field.dc.trim_start_matches("dcterms:"))
}
