//! A sheet's records as JSON, for scripts.

use std::io::{self, Write};
use std::ops::Range;

use serde::Serializer as _;
use serde_json::{Serializer, json};

use crate::file;
use crate::sheet::Sheet;

/// `header_row` is 0 when there is none.
pub fn write(sheet: &Sheet, rows: &[usize], out: &mut dyn Write) -> io::Result<()> {
    let columns = (0..sheet.column_count()).map(|column| sheet.header(column));
    write!(
        out,
        r#"{{"sheet":{},"header_row":{},"columns":{},"rows":["#,
        json!(sheet.name()),
        sheet.header_row().map_or(0, |row| row + 1),
        json!(Vec::from_iter(columns))
    )?;
    let block = |range: Range<usize>| {
        let mut bytes = Vec::new();
        for index in range {
            bytes.extend((index > 0).then_some(b','));
            Serializer::new(&mut bytes).collect_seq(sheet.row(rows[index]))?;
        }
        Ok(bytes)
    };
    let take = |block: io::Result<Vec<u8>>| out.write_all(&block?);
    file::in_blocks(rows.len(), || &block, take)?;
    out.write_all(b"]}\n")
}
