//! Writing a text file, reusing the old file's bytes for every cell that was not edited.

use std::io::{self, Read, Write};
use std::ops::Range;

use super::dialect::{Dialect, Quoting};
use super::record::{RawRecord, unquote};
use super::utf16;
use crate::file::formats::common::{Moves, ReadErrorKind, SharedFile, in_blocks};
use crate::file::safety::SaveError;
use crate::sheet::{Address, Sheet};

pub fn write(sheet: &Sheet, dialect: &Dialect) -> Result<Vec<u8>, SaveError> {
    let mut out = Output::new(dialect, 0);
    out.new_rows(sheet, 0..sheet.row_count())?;
    Ok(out.finish())
}

/// Like [`write`], without holding the file in memory. The dialect must be a standard one, which
/// can hold any text.
pub fn stream(sheet: &Sheet, dialect: &Dialect, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&dialect.preamble())?;
    let new_worker = || {
        let mut size = 0;
        move |rows| {
            let bytes = Vec::with_capacity(size + size / 8);
            let mut block = Output { bytes, dialect };
            block.new_rows(sheet, rows).map_err(io::Error::other)?;
            size = block.bytes.len();
            Ok(block.bytes)
        }
    };
    let take = |block: io::Result<Vec<u8>>| out.write_all(&block?);
    in_blocks(sheet.row_count(), new_worker, take)
}

/// `to` differs from `from` in its encoding, if at all.
pub fn rewrite(
    file: &SharedFile,
    from: &Dialect,
    to: &Dialect,
    moves: &Moves,
) -> Result<Vec<u8>, SaveError> {
    let mut old = Vec::with_capacity(file.length() as usize);
    utf16::working_bytes(file.starting_at(0), from.encoding)
        .read_to_end(&mut old)
        .map_err(ReadErrorKind::from)?;
    let (mut record, mut starts) = (RawRecord::default(), Vec::new());
    let (mut start, mut lacks_final_line_end) = (from.preamble().len(), false);
    while record.split(&old, start, true, from) {
        starts.push(start);
        (start, lacks_final_line_end) = (record.line_end.end, record.line_end.is_empty());
    }

    let mut out = Output::new(to, old.len() + 1024);
    let count = moves.rows.count_after(starts.len());
    for row in 0..count {
        let mut line_end = to.line_end.as_bytes();
        let line_start = out.bytes.len();
        match moves.rows.old_of(row).and_then(|row| starts.get(row)) {
            Some(&start) => {
                record.split(&old, start, true, from);
                out.old_row(&old, &record, from, moves, row)?;
                if !record.line_end.is_empty() {
                    line_end = &old[record.line_end.clone()];
                }
            }
            None => out.new_row(moves.new, row)?,
        }
        // Without a line end, an empty last row would not be there at all.
        if !(lacks_final_line_end && row + 1 == count && out.bytes.len() > line_start) {
            out.end_line(line_end);
        }
    }
    Ok(out.finish())
}

struct Output<'a> {
    bytes: Vec<u8>,
    dialect: &'a Dialect,
}

impl<'a> Output<'a> {
    fn new(dialect: &'a Dialect, capacity: usize) -> Self {
        let mut bytes = dialect.preamble();
        bytes.reserve(capacity);
        Self { bytes, dialect }
    }

    fn finish(self) -> Vec<u8> {
        utf16::stored_bytes(self.bytes, self.dialect.encoding)
    }

    fn end_line(&mut self, line_end: &[u8]) {
        // In a file of mixed line ends, CR and then an empty line's LF would read as one.
        if self.bytes.ends_with(b"\r") && line_end == b"\n" {
            self.bytes.push(b'\r');
        }
        self.bytes.extend(line_end);
    }

    fn new_rows(&mut self, sheet: &Sheet, rows: Range<usize>) -> Result<(), SaveError> {
        for row in rows {
            // Padding blank rows would turn a few far-flung cells into gigabytes of delimiters.
            if sheet.rows()[row].cells.width() > 0 {
                self.new_row(sheet, row)?;
            }
            self.end_line(self.dialect.line_end.as_bytes());
        }
        Ok(())
    }

    fn new_row(&mut self, sheet: &Sheet, row: usize) -> Result<(), SaveError> {
        for (column, text) in sheet.row(row).enumerate() {
            self.separate(column);
            self.new_field(text, Address::new(row, column), false)?;
        }
        Ok(())
    }

    fn old_row(
        &mut self,
        old: &[u8],
        record: &RawRecord,
        from: &Dialect,
        moves: &Moves,
        row: usize,
    ) -> Result<(), SaveError> {
        let edited = moves.edited_columns(row);
        let field_at =
            |column| Some(&old[record.fields.get(moves.columns.old_of(column)?)?.clone()]);
        // A full row stays full, and a short one grows only as far as it has to.
        let is_full = record.fields.len() >= moves.old.column_count();
        let needed = (0..record.fields.len())
            .filter_map(|column| moves.columns.new_of(column))
            .chain(edited.last().copied());
        let mut width = needed.max().map_or(0, |last| last + 1);
        if is_full && record.line_end.start > record.fields[0].start {
            width = width.max(moves.new.column_count());
        }
        for column in 0..width {
            self.separate(column);
            let field = field_at(column);
            let is_quoted = field.is_some_and(|field| field.trim_ascii_start().starts_with(b"\""));
            // An unclosed mark would pair up with any that an edit adds further on.
            let is_unclosed = |field| record.misquoted > 0 && is_quoted && !is_closed(field, from);
            match field
                .filter(|&field| edited.binary_search(&column).is_err() && !is_unclosed(field))
            {
                Some(field) if from.working_encoding() == self.dialect.working_encoding() => {
                    self.bytes.extend(field)
                }
                Some(field) => self.bytes.extend(
                    from.encoding
                        .decode_without_bom_handling(field)
                        .0
                        .as_bytes(),
                ),
                None => self.new_field(
                    moves.new.cell(row, column),
                    Address::new(row, column),
                    is_quoted && !needed_quotes(field, from),
                )?,
            }
        }
        Ok(())
    }

    fn separate(&mut self, column: usize) {
        if column > 0 {
            self.bytes.push(self.dialect.delimiter);
        }
    }

    fn new_field(
        &mut self,
        text: &str,
        cell: Address,
        prefers_quotes: bool,
    ) -> Result<(), SaveError> {
        let dialect = self.dialect;
        let encoding = dialect.working_encoding();
        let (bytes, _, is_lossy) = encoding.encode(text);
        if is_lossy {
            let lacks = |c: &char| encoding.encode(c.encode_utf8(&mut [0; 4])).2;
            let character = text
                .chars()
                .find(lacks)
                .unwrap_or(char::REPLACEMENT_CHARACTER);
            return Err(SaveError::Unencodable {
                cell,
                character,
                encoding: encoding.name(),
            });
        }
        if dialect.is_spaced && cell.column > 0 {
            self.bytes.push(b' ');
        }
        let is_quoted = match dialect.quoting {
            Quoting::Never if breaks_record(&bytes, dialect) => {
                return Err(SaveError::NeedsQuotes(cell));
            }
            Quoting::Never => false,
            Quoting::Always => true,
            Quoting::AsNeeded => {
                // At the start of the file, these would be read as a byte-order mark or a `sep=`
                // line.
                let looks_like_preamble = cell == Address::default()
                    && (text.starts_with('\u{FEFF}') || text.starts_with("sep="));
                prefers_quotes || looks_like_preamble || needs_quotes(&bytes, dialect)
            }
        };
        if !is_quoted {
            self.bytes.extend(&*bytes);
            return Ok(());
        }
        self.bytes.push(b'"');
        for piece in bytes.split_inclusive(|&byte| byte == b'"') {
            self.bytes.extend(piece);
            self.bytes
                .extend(piece.last().filter(|&&byte| byte == b'"'));
        }
        self.bytes.push(b'"');
        Ok(())
    }
}

fn breaks_record(text: &[u8], dialect: &Dialect) -> bool {
    memchr::memchr3(dialect.delimiter, b'\r', b'\n', text).is_some()
}

fn needs_quotes(text: &[u8], dialect: &Dialect) -> bool {
    // `fold` is used because the compiler vectorizes it, unlike `any`.
    let is_special =
        |byte| (byte == dialect.delimiter) | (byte == b'"') | (byte == b'\r') | (byte == b'\n');
    text.iter().fold(false, |any, &byte| any | is_special(byte))
        || (dialect.is_spaced && text.starts_with(b" "))
}

/// Whether an old field was quoted because it had to be, rather than as a matter of style.
fn needed_quotes(field: Option<&[u8]>, dialect: &Dialect) -> bool {
    let field = String::from_utf8_lossy(field.unwrap_or_default());
    needs_quotes(
        unquote(&field, dialect, &mut String::new()).as_bytes(),
        dialect,
    )
}

fn is_closed(field: &[u8], dialect: &Dialect) -> bool {
    let followed = [field, b"\n"].concat();
    RawRecord::default().split(&followed, 0, false, dialect)
}
