//! Chooses the project's other sheets that the proofreader compares a sheet with.

use std::fs;

use foldhash::HashSet;

use super::table::Table;
use super::transposed::Transposed;
use crate::profile::{OtherSheet, Setup};

// Every `check` reads these, so they are few and small.
const MAX_SHEETS: usize = 12;
const MAX_BYTES: u64 = 3 << 20;

/// The nearest and newest. Without a `recto.toml`, the sheets of a folder may be unrelated.
pub fn read(setup: &Setup) -> Vec<(OtherSheet, Transposed)> {
    if !setup.project().is_declared() {
        return Vec::new();
    }
    let mut room = MAX_BYTES;
    let small = setup.project().other_sheets().into_iter().filter(|path| {
        let left = fs::metadata(path)
            .ok()
            .and_then(|file| room.checked_sub(file.len()));
        room = left.unwrap_or(room);
        left.is_some()
    });
    small
        .take(MAX_SHEETS)
        .filter_map(|path| setup.other_sheet(path))
        .map(|other| {
            let records = Transposed::whole(&other.sheet);
            (other, records)
        })
        .collect()
}

/// Leaves out copies and exports of the sheet itself, which would bear out its every mistake.
pub fn tables<'a>(others: &'a [(OtherSheet, Transposed)], own: &Table) -> Vec<Table<'a>> {
    let varied = own.columns.iter().filter(|column| column.role.has_words());
    let Some(varied) = varied.max_by_key(|column| column.values.len()) else {
        return Vec::new();
    };
    let sample: HashSet<&str> = varied.sample(500).map(|value| value.text).collect();
    let is_copy = |other: &Table| {
        other.columns.iter().any(|column| {
            let shared = column
                .values
                .iter()
                .filter(|it| sample.contains(it.text))
                .count();
            shared * 2 > sample.len()
        })
    };
    let table = |(other, records): &'a (OtherSheet, Transposed)| Table {
        path: Some(other.path.as_path().into()),
        ..Table::new(&other.sheet, &other.mapping, records)
    };
    others
        .iter()
        .map(table)
        .filter(|other| !is_copy(other))
        .collect()
}
