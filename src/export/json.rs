//! A sheet's records as JSON, for scripts.

use serde::Serialize;

use crate::sheet::Sheet;

#[derive(Serialize)]
struct Document<'a> {
    sheet: &'a str,
    /// 0 when there is none.
    header_row: usize,
    columns: Vec<&'a str>,
    rows: Vec<Vec<&'a str>>,
}

pub fn write(sheet: &Sheet) -> Vec<u8> {
    let document = Document {
        sheet: sheet.name(),
        header_row: sheet.header_row().map_or(0, |row| row + 1),
        columns: (0..sheet.column_count())
            .map(|column| sheet.header(column))
            .collect(),
        rows: sheet
            .records()
            .map(|row| sheet.row(row).collect())
            .collect(),
    };
    let mut bytes = serde_json::to_vec(&document).expect("strings and numbers always serialize");
    bytes.push(b'\n');
    bytes
}
