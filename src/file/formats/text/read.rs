//! Streaming a text file's records into rows.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::UTF_8;

use super::detect::detect;
use super::dialect::{Dialect, Quoting};
use super::record::{RawRecord, unquote};
use super::utf16;
use crate::file::formats::common::{
    MAX_BYTES, ReadErrorKind, ReadRow, RowSink, SharedFile, TOO_MANY_COLUMNS, TOO_MANY_ROWS,
    TOO_MUCH_TEXT,
};
use crate::file::options::ReadOptions;
use crate::sheet::{Address, CellsBuilder, MAX_COLUMNS, MAX_ROWS};

const SAMPLE: u64 = 256 << 10;
const BLOCK: usize = 256 << 10;
const MAX_RECORD: usize = 16 << 20;
/// How much of a file is sampled when its start has proved misleading.
const LARGE_SAMPLE: u64 = 128 << 20;

/// What did not fit the dialect.
#[derive(Default)]
pub struct Anomalies {
    undecodable: Option<Address>,
    misquoted_row: Option<usize>,
}

pub fn detect_and_read(
    file: &SharedFile,
    extension: &str,
    options: &ReadOptions,
    sink: &mut dyn RowSink,
    warnings: &mut Vec<String>,
) -> Result<Dialect, ReadErrorKind> {
    if file.length() > MAX_BYTES {
        return Err(TOO_MUCH_TEXT);
    }
    let (mut dialect, mut dialect_warnings) = detect(file, SAMPLE, extension, options)?;
    refuse_too_many_rows(file, &dialect)?;
    let mut anomalies = read(file, &dialect, sink)?;
    let may_be_unquoted = anomalies.misquoted_row.is_some() && dialect.delimiter == b'\t';
    if file.length() > SAMPLE && (anomalies.undecodable.is_some() || may_be_unquoted) {
        let (better, better_warnings) = detect(file, LARGE_SAMPLE, extension, options)?;
        if better != dialect {
            (dialect, dialect_warnings) = (better, better_warnings);
            sink.restart();
            anomalies = read(file, &dialect, sink)?;
        }
    }
    warnings.extend(dialect_warnings);
    warnings.extend(anomalies.undecodable.map(|cell| {
        format!("Bytes that are not {} show as \u{FFFD}, first in {cell}, and are kept unless their cell is edited; for another encoding, use --encoding.", dialect.encoding_name())
    }));
    warnings.extend(anomalies.misquoted_row.map(|row| {
        format!("A quotation mark in row {} does not enclose its cell, and is read as part of the text; check that row.", row + 1)
    }));
    Ok(dialect)
}

/// Refuses the file before its rows fill memory. The extra pass is made only if the start of the
/// file suggests that many lines.
fn refuse_too_many_rows(file: &SharedFile, dialect: &Dialect) -> Result<(), ReadErrorKind> {
    let head = file.head(SAMPLE)?;
    let lines = memchr::memchr_iter(
        if dialect.line_end == "\r" {
            b'\r'
        } else {
            b'\n'
        },
        &head,
    )
    .count() as u64;
    if lines * file.length() / SAMPLE < MAX_ROWS as u64 / 2 {
        return Ok(());
    }
    for_each_record(file, dialect, |index, _, record, _| {
        match record.fields.iter().any(|field| !field.is_empty()) {
            true if index >= MAX_ROWS => Err(TOO_MANY_ROWS),
            _ => Ok(()),
        }
    })
}

pub fn read(
    file: &SharedFile,
    dialect: &Dialect,
    sink: &mut dyn RowSink,
) -> Result<Anomalies, ReadErrorKind> {
    let mut anomalies = Anomalies::default();
    let (mut builder, mut scratch) = (CellsBuilder::default(), String::new());
    let encoding = dialect.working_encoding();
    for_each_record(file, dialect, |index, bytes, record, fraction| {
        if record.fields.len() > MAX_COLUMNS {
            return Err(TOO_MANY_COLUMNS);
        }
        if record.misquoted > 0 && dialect.quoting != Quoting::Never {
            anomalies.misquoted_row.get_or_insert(index);
        }
        // Validating a record at once is much quicker than field by field.
        let start = record.fields[0].start;
        let line = &bytes[start..record.line_end.start];
        let valid = (encoding == UTF_8)
            .then(|| UTF_8.decode_without_bom_handling_and_without_replacement(line))
            .flatten();
        for (column, field) in record.fields.iter().enumerate() {
            let (text, is_lossy) = match &valid {
                Some(line) => (
                    Cow::Borrowed(&line[field.start - start..field.end - start]),
                    false,
                ),
                None => encoding.decode_without_bom_handling(&bytes[field.clone()]),
            };
            if is_lossy {
                anomalies
                    .undecodable
                    .get_or_insert(Address::new(index, column));
            }
            builder.push(unquote(&text, dialect, &mut scratch));
        }
        let cells = builder.finish();
        if cells.width() == 0 {
            return Ok(());
        }
        sink.push(ReadRow {
            index,
            cells,
            width: record.fields.len(),
            fraction,
        })
    })?;
    Ok(anomalies)
}

/// `visit` gets each record's index, the bytes that its ranges refer to, and the fraction read.
fn for_each_record(
    file: &SharedFile,
    dialect: &Dialect,
    mut visit: impl FnMut(usize, &[u8], &RawRecord, f32) -> Result<(), ReadErrorKind>,
) -> Result<(), ReadErrorKind> {
    let mut input = utf16::working_bytes(file.starting_at(0), dialect.encoding);
    let total = file.length()
        / if utf16::is_utf16(dialect.encoding) {
            2
        } else {
            1
        };
    let (mut bytes, mut record) = (Vec::new(), RawRecord::default());
    let (mut start, mut index, mut done) = (dialect.preamble().len(), 0, 0);
    loop {
        // Doubling keeps a very long record from being scanned over and over.
        let wanted = BLOCK.max(bytes.len().min(MAX_RECORD.saturating_sub(bytes.len())));
        bytes.reserve(wanted);
        let is_complete = input.by_ref().take(wanted as u64).read_to_end(&mut bytes)? < wanted;
        while record.split(&bytes, start, is_complete, dialect) {
            if record.line_end.start - start > MAX_RECORD {
                return Err(too_long(index));
            }
            start = record.line_end.end;
            visit(
                index,
                &bytes,
                &record,
                (done + start) as f32 / total.max(1) as f32,
            )?;
            index += 1;
        }
        if is_complete {
            return Ok(());
        }
        if record.fields.len() > MAX_COLUMNS {
            return Err(TOO_MANY_COLUMNS);
        }
        bytes.drain(..start);
        done += std::mem::take(&mut start);
        // Allow one more byte, as only the line end may be missing.
        if bytes.len() > MAX_RECORD + 1 {
            return Err(too_long(index));
        }
    }
}

fn too_long(row: usize) -> ReadErrorKind {
    ReadErrorKind::damaged(format!(
        "row {} runs on for over 16 MB, perhaps from an unclosed quotation mark",
        row + 1
    ))
}
