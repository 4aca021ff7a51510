//! Helpers for the formats that keep a sheet's cells unchanged: XLSX, CSV, TSV and JSON.

use crate::file::{self, ColumnGuide, SaveError};
use crate::profile::{Field, Mapping};
use crate::sheet::Sheet;

/// A copy of the sheet with only the header, the rows above it, and these records.
pub fn part(sheet: &Sheet, rows: &[usize]) -> Sheet {
    if sheet.records().eq(rows.iter().copied()) {
        return sheet.clone();
    }
    let mut part = Sheet::new(sheet.name());
    part.widen(sheet.column_count());
    for row in (0..sheet.body().start).chain(rows.iter().copied()) {
        part.push_row(sheet.row(row).collect());
    }
    part.set_header_row(sheet.header_row());
    if sheet.second_header_row().is_some() {
        part.mark_second_header();
    }
    part
}

pub fn workbook(sheet: &Sheet, mapping: &Mapping) -> Result<Vec<u8>, SaveError> {
    let guides: Vec<_> = (0..sheet.column_count())
        .map(|column| mapping.field(column).map(guide).unwrap_or_default())
        .collect();
    file::write_workbook(sheet, &guides)
}

fn guide(field: &Field) -> ColumnGuide {
    ColumnGuide {
        note: Some(field.hint.clone()).filter(|hint| !hint.is_empty()),
        choices: field.choices().unwrap_or_default(),
    }
}
