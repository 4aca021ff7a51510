//! Splitting text into records while keeping hold of each field's exact bytes, which the csv
//! crate does not give.

use std::ops::Range;

use memchr::{memchr, memchr3};

use super::dialect::{Dialect, Quoting};

#[derive(Default)]
pub struct RawRecord {
    /// With their quotation marks.
    pub fields: Vec<Range<usize>>,
    pub line_end: Range<usize>,
    /// Quoted fields that have text after the closing mark, or that are never closed.
    pub misquoted: usize,
}

impl RawRecord {
    /// Reads the record at `start`. False at the end, and where more bytes are needed to be sure.
    pub fn split(
        &mut self,
        bytes: &[u8],
        start: usize,
        is_complete: bool,
        dialect: &Dialect,
    ) -> bool {
        self.fields.clear();
        self.misquoted = 0;
        if start >= bytes.len() {
            return false;
        }
        let mut field = start;
        loop {
            let opening = field + padding(&bytes[field..], dialect);
            let mut bare = field;
            if dialect.quoting != Quoting::Never && bytes.get(opening) == Some(&b'"') {
                match closing_quote(bytes, opening + 1) {
                    Some(closing) => bare = closing + 1,
                    None if !is_complete => return false,
                    // Rather than swallow the rest of the file, the mark is taken as data.
                    None => self.misquoted += 1,
                }
            }
            let end = match bytes.get(bare) == Some(&dialect.delimiter) {
                true => bare,
                false => memchr3(dialect.delimiter, b'\r', b'\n', &bytes[bare..])
                    .map_or(bytes.len(), |at| bare + at),
            };
            self.misquoted += usize::from(bare > field && end > bare);
            self.fields.push(field..end);
            let line_end = match &bytes[end..] {
                [] | [b'\r'] if !is_complete => return false,
                [] => 0,
                [b'\r', b'\n', ..] => 2,
                [b'\r' | b'\n', ..] => 1,
                _ => {
                    field = end + 1;
                    continue;
                }
            };
            self.line_end = end..end + line_end;
            return true;
        }
    }
}

#[inline]
fn padding(field: &[u8], dialect: &Dialect) -> usize {
    if dialect.is_spaced {
        field.iter().take_while(|&&byte| byte == b' ').count()
    } else {
        0
    }
}

#[inline]
fn closing_quote(bytes: &[u8], mut from: usize) -> Option<usize> {
    loop {
        let quote = from + memchr(b'"', &bytes[from..])?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

/// The text of a field, using `scratch` if it has to be rebuilt.
#[inline(always)]
pub fn unquote<'a>(field: &'a str, dialect: &Dialect, scratch: &'a mut String) -> &'a str {
    let field = &field[padding(field.as_bytes(), dialect)..];
    if dialect.quoting == Quoting::Never || !field.starts_with('"') {
        return field;
    }
    match field[1..].strip_suffix('"') {
        Some(inside) if memchr(b'"', inside.as_bytes()).is_none() => inside,
        _ => unquote_doubled(field, scratch),
    }
}

fn unquote_doubled<'a>(field: &'a str, scratch: &'a mut String) -> &'a str {
    // A field that only starts with a quotation, such as `"Big Tex" at the fair`, keeps its marks.
    let closing = closing_quote(field.as_bytes(), 1)
        .filter(|closing| field[closing + 1..].trim_matches(' ').is_empty());
    let Some(closing) = closing else {
        return field;
    };
    *scratch = field[1..closing].replace("\"\"", "\"");
    scratch
}
