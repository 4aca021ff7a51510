//! Helpers for the formats that keep a sheet's cells unchanged: XLSX, CSV, TSV and JSON.

use crate::file::{self, ColumnGuide, SaveError};
use crate::profile::{Field, Mapping};
use crate::sheet::Sheet;

/// The sheet with only the header, the rows above it, and these records. Its text is not copied.
pub fn part(sheet: &Sheet, rows: &[usize]) -> Sheet {
    match sheet.records().eq(rows.iter().copied()) {
        true => sheet.clone(),
        false => sheet.with_body(rows),
    }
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
