//! Everything about how a text file is written, apart from its cells.

use std::fmt;

use encoding_rs::{Encoding, UTF_8};

use super::utf16;
use crate::file::formats::common::ReadErrorKind;
use crate::sheet::Sheet;

pub const DELIMITERS: [(u8, &str); 4] = [
    (b',', "comma"),
    (b'\t', "tab"),
    (b';', "semicolon"),
    (b'|', "pipe"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// A quotation mark is a character like any other.
    Never,
    AsNeeded,
    Always,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub(super) encoding: &'static Encoding,
    pub(super) has_bom: bool,
    /// Excel's `sep=;` line with its line end, which is not a row.
    pub(super) sep_line: Vec<u8>,
    pub(super) delimiter: u8,
    pub(super) quoting: Quoting,
    /// Whether spaces follow each delimiter, outside the cell: `"a", "b"`.
    pub(super) is_spaced: bool,
    pub(super) line_end: &'static str,
}

impl Dialect {
    /// For a new file. Without a byte-order mark, Excel garbles anything beyond ASCII.
    pub fn standard(delimiter: u8, sheet: &Sheet) -> Self {
        let is_ascii = sheet
            .rows()
            .iter()
            .all(|row| row.cells.iter().all(str::is_ascii));
        Self {
            has_bom: !is_ascii,
            ..Self::plain(delimiter)
        }
    }

    pub(super) fn plain(delimiter: u8) -> Self {
        Self {
            encoding: UTF_8,
            has_bom: false,
            sep_line: Vec::new(),
            delimiter,
            quoting: Quoting::AsNeeded,
            is_spaced: false,
            line_end: "\r\n",
        }
    }

    pub fn in_utf8(&self) -> Self {
        Self {
            encoding: UTF_8,
            has_bom: self.has_bom || self.encoding != UTF_8,
            ..self.clone()
        }
    }

    pub fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    pub fn delimiter_name(&self) -> String {
        let named = DELIMITERS.iter().find(|(byte, _)| *byte == self.delimiter);
        named.map_or_else(
            || char::from(self.delimiter).to_string(),
            |(_, name)| (*name).to_owned(),
        )
    }

    /// The encoding in which records are split: UTF-16 passes through UTF-8.
    pub(super) fn working_encoding(&self) -> &'static Encoding {
        if utf16::is_utf16(self.encoding) {
            UTF_8
        } else {
            self.encoding
        }
    }

    /// What comes before the first row, in the working encoding.
    pub(super) fn preamble(&self) -> Vec<u8> {
        let bom = if self.has_bom { "\u{FEFF}" } else { "" };
        [bom.as_bytes(), &self.sep_line].concat()
    }
}

pub fn parse_delimiter(name: &str) -> Result<u8, ReadErrorKind> {
    let named = DELIMITERS
        .iter()
        .find(|(_, known)| name.eq_ignore_ascii_case(known));
    match (named, name.as_bytes()) {
        (Some(&(byte, _)), _) => Ok(byte),
        (_, b"\\t") => Ok(b'\t'),
        (_, &[byte]) if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err(ReadErrorKind::Delimiter(name.to_owned())),
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.delimiter == b'\t' {
            "TSV"
        } else {
            "CSV"
        };
        let bom = if self.has_bom { " with BOM" } else { "" };
        let line_end = self.line_end.replace('\r', "CR").replace('\n', "LF");
        let unquoted = if self.quoting == Quoting::Never {
            ", unquoted"
        } else {
            ""
        };
        write!(
            f,
            "{kind}, {}{bom}, {}, {line_end}{unquoted}",
            self.encoding_name(),
            self.delimiter_name()
        )
    }
}
