//! Finding columns by name. Steps use names rather than indexes, so that they work on other sheets.

use crate::profile::{Mapping, advice};
use crate::sheet::Sheet;
use crate::value::fold::fold_words;

pub const EVERY_COLUMN: &str = "*";

/// A field's name, a header, `Subject#2` for the second of several, `#3` for the third column, or `*`.
pub fn find(sheet: &Sheet, mapping: &Mapping, name: &str) -> Result<Vec<usize>, String> {
    let (stem, number) = match name
        .rsplit_once('#')
        .and_then(|(stem, number)| Some((stem, number.parse::<usize>().ok()?)))
    {
        Some((stem, number)) if named(sheet, mapping, name).is_empty() => (stem, Some(number)),
        _ => (name, None),
    };
    let mut columns = match stem {
        "" if number.is_none() => Vec::new(),
        "" | EVERY_COLUMN => (0..sheet.column_count()).collect(),
        _ => named(sheet, mapping, stem),
    };
    if let Some(number) = number {
        columns = number
            .checked_sub(1)
            .and_then(|n| columns.get(n).copied())
            .into_iter()
            .collect();
    }
    if columns.is_empty() {
        let headers = (0..sheet.column_count()).map(|column| sheet.header(column));
        return Err(format!(
            "The sheet has no field \"{name}\".{}",
            advice(name, headers)
        ));
    }
    Ok(columns)
}

/// An exact name wins over one that differs in case, accents or punctuation.
fn named(sheet: &Sheet, mapping: &Mapping, name: &str) -> Vec<usize> {
    let wanted = fold_words(name);
    let field = |column: usize| mapping.field(column).map(|field| field.name.as_str());
    let tests: [&dyn Fn(usize) -> bool; 4] = [
        &|column| field(column) == Some(name),
        &|column| sheet.header(column).trim() == name,
        &|column| !wanted.is_empty() && fold_words(sheet.header(column)) == wanted,
        &|column| field(column).is_some_and(|field| fold_words(field) == wanted),
    ];
    tests
        .into_iter()
        .map(|fits| Vec::from_iter((0..sheet.column_count()).filter(|&column| fits(column))))
        .find(|found| !found.is_empty())
        .unwrap_or_default()
}

/// A name that selects only this column: its field's name if possible, else its header or its
/// number.
pub fn name_for(sheet: &Sheet, mapping: &Mapping, column: usize) -> String {
    let header = sheet.header(column).trim();
    let among = find(sheet, mapping, header)
        .unwrap_or_default()
        .iter()
        .position(|&other| other == column);
    let names = [
        mapping.field(column).map(|field| field.name.clone()),
        Some(header.to_owned()),
        among.map(|n| format!("{header}#{}", n + 1)),
    ];
    let is_exact = |name: &String| find(sheet, mapping, name).is_ok_and(|found| found == [column]);
    names
        .into_iter()
        .flatten()
        .find(is_exact)
        .unwrap_or_else(|| format!("#{}", column + 1))
}

/// Like [`name_for`], but the header if possible: the name to show to the user.
pub fn header_for(sheet: &Sheet, mapping: &Mapping, column: usize) -> String {
    let header = sheet.header(column).trim();
    match only_column(sheet, mapping, header) {
        Some(found) if found == column => header.to_owned(),
        _ => name_for(sheet, mapping, column),
    }
}

/// The column that a name selects, unless it stands for several or for none.
pub fn only_column(sheet: &Sheet, mapping: &Mapping, name: &str) -> Option<usize> {
    match find(sheet, mapping, name).ok()?[..] {
        [column] if name != EVERY_COLUMN => Some(column),
        _ => None,
    }
}

pub fn has_field(sheet: &Sheet, mapping: &Mapping, name: &str) -> bool {
    find(sheet, mapping, name).is_ok()
}
