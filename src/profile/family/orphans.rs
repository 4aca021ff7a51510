//! Tells a name that leads nowhere from one of a collection or a record that is already published.

use foldhash::{HashMap, HashSet};

use super::FamilyFault;
use super::forms::{Outside, normalized};
use super::links::{Links, Reference};
use crate::profile::rule::CompoundFault;
use crate::sheet::Sheet;

/// What the sheet's own links and identifiers are like.
struct Evidence<'a> {
    sheet: &'a Sheet,
    links: &'a Links<'a>,
    id_column: usize,
    /// Each identifier by its loose spelling.
    ids: HashMap<String, &'a str>,
    /// The series of the identifiers that are named, or of all if none is.
    series: HashSet<String>,
    /// Whether some record names no parent. If all do, the topmost are in collections.
    has_top_records: bool,
    /// Whether the links that work are by title or the like, and most do work.
    are_names_phrases: bool,
}

/// `is_page` tells whether a row is plainly a part of something.
pub fn find(sheet: &Sheet, links: &Links, is_page: impl Fn(usize) -> bool) -> Vec<FamilyFault> {
    let Some(id_column) = links.id_column.filter(|_| !links.unresolved.is_empty()) else {
        return Vec::new();
    };
    let evidence = Evidence::new(sheet, links, id_column);
    let fault = |reference: &Reference| evidence.judge(reference, is_page(reference.cell.row));
    links.unresolved.iter().filter_map(fault).collect()
}

impl<'a> Evidence<'a> {
    fn new(sheet: &'a Sheet, links: &'a Links<'a>, id_column: usize) -> Self {
        let id = |row: usize| sheet.cell(row, id_column).trim();
        let all = sheet.body().map(id).filter(|id| !id.is_empty());
        let named = links.resolved.iter().map(|link| match link.cell.row {
            row if row == link.child => id(link.parent),
            _ => id(link.child),
        });
        let named: HashSet<&str> = named.collect();
        let missing: HashSet<&str> = links.unresolved.iter().map(|it| it.name).collect();
        let has_no_link = |row| {
            let mut columns = links.columns.iter();
            columns.all(|&column| sheet.cell(row, column).trim().is_empty())
        };
        Self {
            sheet,
            links,
            id_column,
            series: match named.is_empty() {
                true => all
                    .clone()
                    .map(series)
                    .filter(|it| !it.is_empty())
                    .collect(),
                false => named.iter().map(|id| series(id)).collect(),
            },
            ids: all.map(|id| (loose(id), id)).collect(),
            has_top_records: sheet.records().any(has_no_link),
            are_names_phrases: named.len() >= missing.len() && named.iter().any(|it| is_phrase(it)),
        }
    }

    fn judge(&self, reference: &Reference, is_page: bool) -> Option<FamilyFault> {
        let Reference { cell, name, .. } = *reference;
        let own_id = self.sheet.cell(cell.row, self.id_column).trim();
        let near = self.ids.get(&loose(name)).filter(|id| **id != own_id);
        let is_in_series = near.is_some() || self.series.contains(&series(name));
        let has_families = !self.links.resolved.is_empty();
        let is_certain = match self.links.form.outside {
            Outside::Never => self.has_top_records || has_families,
            _ if near.is_none() && name.contains("://") && !own_id.contains("://") => return None,
            Outside::Often if near.is_some() => false,
            Outside::Often if has_families && (is_in_series || is_page) => false,
            Outside::Often => return None,
            Outside::Unknown if is_in_series => true,
            Outside::Unknown if is_page => self.has_top_records,
            Outside::Unknown if !self.has_top_records || !has_families => return None,
            Outside::Unknown if is_phrase(name) && !self.are_names_phrases => return None,
            Outside::Unknown => true,
        };
        let role = if reference.is_to_parent {
            "parent"
        } else {
            "child"
        };
        let advice = match (near, is_certain) {
            (Some(near), _) => format!("Did you mean \"{near}\"?"),
            (None, true) => format!("Correct this, or add the {role}'s record."),
            (None, false) => format!("Correct this, unless the {role} is already published."),
        };
        let header = self.sheet.header(self.id_column).trim();
        let is_whole_cell = self.sheet.cell(cell.row, cell.column).trim() == name;
        Some(FamilyFault {
            cell,
            kind: CompoundFault::Orphan,
            is_certain,
            message: format!("No record in this sheet has the {header} \"{name}\". {advice}"),
            fix: near.filter(|_| is_whole_cell).map(|id| (*id).to_owned()),
        })
    }
}

/// Equal for identifiers that differ in case, punctuation or the zeros that a spreadsheet drops.
fn loose(id: &str) -> String {
    normalized(id).trim_start_matches('0').to_owned()
}

/// Equal for `PC.1` and `pc_27`.
fn series(id: &str) -> String {
    let mut letters = normalized(id);
    letters.retain(char::is_alphabetic);
    letters
}

/// Whether it reads like the name of a collection rather than like an identifier.
fn is_phrase(name: &str) -> bool {
    let is_word = |word: &&str| word.chars().filter(|c| c.is_alphabetic()).count() > 2;
    name.split_whitespace().filter(is_word).count() > 1
}
