//! A cell's values, and the terms that coded ones stand for.

use foldhash::HashMap;

use crate::profile::{Field, Mapping};
use crate::sheet::{Address, Sheet};
use crate::value::list;
use crate::vocab::Term;

/// Each value of a repeating cell, or else the whole cell. Blank ones are left out.
pub fn values<'a>(sheet: &'a Sheet, mapping: &Mapping, cell: Address) -> Vec<&'a str> {
    let text = sheet.cell(cell.row, cell.column);
    let qualifier = mapping
        .qualifier_column(cell.column)
        .map_or("", |by| sheet.cell(cell.row, by));
    match mapping.separator_as(cell.column, mapping.qualified(cell.column, qualifier)) {
        Some(separator) => list::items(text, separator).map(|(_, item)| item).collect(),
        None if text.trim().is_empty() => Vec::new(),
        None => vec![text],
    }
}

/// Caches term lookups, because a column repeats a few terms many times.
#[derive(Default)]
pub struct TermCache<'a>(HashMap<(&'a str, &'a str), Option<Term>>);

impl<'a> TermCache<'a> {
    /// `None` unless the field is coded and the text is one of its terms.
    pub fn find(&mut self, field: &'a Field, text: &'a str) -> Option<&Term> {
        if !field.coded {
            return None;
        }
        let known = self.0.entry((&field.name, text));
        known.or_insert_with(|| field.term(text.trim())).as_ref()
    }
}
