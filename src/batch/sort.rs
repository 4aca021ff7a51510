//! Ordering records: dates by date, and other text with its numbers by number.

use std::cmp::Ordering;

use foldhash::HashSet;
use rayon::prelude::*;

use crate::profile::{Families, Mapping};
use crate::sheet::Sheet;
use crate::value::date;
use crate::value::text::natural_key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SortKey {
    pub column: usize,
    pub descending: bool,
}

/// Sorts records by their own cells, and keeps each one's pages with it, in page order.
pub fn sorted(sheet: &Sheet, mapping: &Mapping, keys: &[SortKey], rows: Vec<usize>) -> Vec<usize> {
    if keys.is_empty() {
        return rows;
    }
    let families = Families::find(sheet, mapping);
    if families.is_empty() {
        return sorted_singly(sheet, mapping, keys, rows);
    }
    // A parent that a filter hides still decides where its pages go.
    let mut all = families.with_ancestors(&rows);
    all.sort_unstable();
    let mut all = families.together(&sorted_singly(sheet, mapping, keys, all));
    let wanted: HashSet<usize> = rows.into_iter().collect();
    all.retain(|row| wanted.contains(row));
    all
}

/// A stable sort of the rows. Empty cells come last in both directions. In a date column, text that
/// is not a date comes just before them.
fn sorted_singly(
    sheet: &Sheet,
    mapping: &Mapping,
    keys: &[SortKey],
    mut rows: Vec<usize>,
) -> Vec<usize> {
    // The sort is stable, so the most significant key is applied last.
    for key in keys.iter().rev() {
        let by_date = holds_dates(sheet, mapping, key.column);
        let rank = |&row: &usize| {
            let text = sheet.cell(row, key.column).trim();
            let date = by_date
                .then(|| date::read(text).ok()?.date.map(|date| date.sort_key()))
                .flatten();
            let words = if date.is_some() {
                Vec::new()
            } else {
                natural_key(text)
            };
            (date.is_none(), (date, words), row)
        };
        // A stray cell far down leaves a million empty rows, which need no ranking.
        let is_empty = |row: &mut usize| sheet.cell(*row, key.column).trim().is_empty();
        let empty: Vec<usize> = rows.extract_if(.., is_empty).collect();
        let mut ranked: Vec<_> = rows.par_iter().map(rank).collect();
        let direction = if key.descending {
            Ordering::reverse
        } else {
            std::convert::identity
        };
        ranked.par_sort_by(|a, b| a.0.cmp(&b.0).then_with(|| direction(a.1.cmp(&b.1))));
        rows = ranked.into_iter().map(|(_, _, row)| row).collect();
        rows.extend(empty);
    }
    rows
}

/// Whether to sort by date. A column of plain numbers does not count, unless its field is a date
/// field.
fn holds_dates(sheet: &Sheet, mapping: &Mapping, column: usize) -> bool {
    let sample: Vec<&str> = sheet
        .body()
        .map(|row| sheet.cell(row, column).trim())
        .filter(|text| !text.is_empty())
        .take(200)
        .collect();
    let dates = sample
        .iter()
        .filter(|text| date::read(text).is_ok())
        .count();
    let is_numeric = sample
        .iter()
        .all(|text| text.bytes().all(|byte| byte.is_ascii_digit()));
    mapping
        .field(column)
        .is_some_and(|field| field.date_form().is_some())
        || (!is_numeric && dates * 5 >= sample.len() * 4)
}
