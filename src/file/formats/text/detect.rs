//! Working out a text file's dialect from its first bytes.

use std::io::Read;

use encoding_rs::UTF_8;
use foldhash::HashMap;

use super::dialect::{DELIMITERS, Dialect, Quoting, parse_delimiter};
use super::record::RawRecord;
use super::{encoding, utf16};
use crate::file::formats::common::{ReadErrorKind, SharedFile};
use crate::file::options::ReadOptions;

/// How many records choose the delimiter.
const RECORDS: usize = 200;

/// Looks at the first `limit` bytes. Also returns warnings about what it had to guess.
pub fn detect(
    file: &SharedFile,
    limit: u64,
    extension: &str,
    options: &ReadOptions,
) -> Result<(Dialect, Vec<String>), ReadErrorKind> {
    let mut warnings = Vec::new();
    let mut bytes = file.head(limit)?;
    let is_complete = file.length() <= limit;
    let (encoding, is_guess) = match &options.encoding {
        Some(name) => (encoding::named(name, &bytes)?, false),
        None => encoding::detect(&bytes, is_complete),
    };
    if is_guess {
        warnings.push(format!("The file does not say how it is encoded, and is read as {}; if accents look wrong, use --encoding.", encoding.name()));
    }
    if utf16::is_utf16(encoding) {
        bytes.clear();
        utf16::working_bytes(file.starting_at(0), encoding)
            .take(limit * 2)
            .read_to_end(&mut bytes)?;
    }
    let controls = bytes
        .iter()
        .take(4096)
        .filter(|&&byte| byte < 9 || (14..27).contains(&byte))
        .count();
    if controls > 8 && controls * 25 > bytes.len().min(4096) {
        return Err(ReadErrorKind::NotASheet("binary data"));
    }

    let after_bom = bytes.strip_prefix("\u{FEFF}".as_bytes());
    let text = after_bom.unwrap_or(&bytes);
    let (declared, sep_length) = sep_line(text).unzip();
    let (sep_line, text) = text.split_at(sep_length.unwrap_or(0));
    let sample = Sample { text, is_complete };
    let given = options
        .delimiter
        .as_deref()
        .map(parse_delimiter)
        .transpose()?;
    let mut dialect = match given.or(declared) {
        Some(delimiter) => sample.dialect_for(delimiter, extension),
        None => sample.likeliest(extension, &mut warnings),
    };
    dialect.encoding = encoding;
    dialect.has_bom = after_bom.is_some();
    dialect.sep_line = sep_line.to_owned();
    // In East Asian encodings, these bytes can also be the second half of a character.
    if dialect.delimiter >= b'@'
        && !encoding.is_single_byte()
        && dialect.working_encoding() != UTF_8
    {
        return Err(ReadErrorKind::Delimiter(dialect.delimiter_name()));
    }
    Ok((dialect, warnings))
}

/// The delimiter that a first line such as `sep=;` names, and that line's length.
fn sep_line(text: &[u8]) -> Option<(u8, usize)> {
    let length = memchr::memchr2(b'\r', b'\n', text)?;
    let line = &text[..length];
    let line = line
        .strip_prefix(b"\"")
        .and_then(|line| line.strip_suffix(b"\""))
        .unwrap_or(line);
    let (&delimiter, padding) = line.get(4..)?.split_first()?;
    let is_declaration = line[..4].eq_ignore_ascii_case(b"sep=")
        && delimiter.is_ascii()
        && delimiter != b'"'
        && padding.iter().all(|&byte| byte == delimiter);
    let line_end = if text[length..].starts_with(b"\r\n") {
        2
    } else {
        1
    };
    is_declaration.then_some((delimiter, length + line_end))
}

struct Sample<'a> {
    text: &'a [u8],
    is_complete: bool,
}

impl Sample<'_> {
    fn for_each(&self, dialect: &Dialect, limit: usize, mut visit: impl FnMut(&RawRecord)) {
        let (mut record, mut start, mut count) = (RawRecord::default(), 0, 0);
        while count < limit && record.split(self.text, start, self.is_complete, dialect) {
            if record.line_end.start > start {
                visit(&record);
                count += 1;
            }
            start = record.line_end.end;
        }
    }

    /// The share of records that have the commonest width above one, and that width.
    fn regularity(&self, dialect: &Dialect) -> (f64, usize) {
        let mut widths: HashMap<usize, usize> = HashMap::default();
        let (mut total, mut misquoted, mut first_width) = (0, 0, 0);
        self.for_each(dialect, RECORDS, |record| {
            if total == 0 {
                first_width = record.fields.len();
            }
            total += 1;
            misquoted += record.misquoted.min(1);
            *widths.entry(record.fields.len()).or_default() += 1;
        });
        let split = widths
            .iter()
            .map(|(&width, &count)| (width, count))
            .filter(|&(width, _)| width > 1);
        let (count, width) = split
            .clone()
            .map(|(width, count)| (count, width))
            .max()
            .unwrap_or((0, 1));
        let any_split: usize = split.map(|(_, count)| count).sum();
        let share = (count + any_split) as f64 / 2.0 - misquoted as f64 / 2.0;
        // A real delimiter also splits the header. Semicolons between terms do not.
        let weight = if first_width > 1 { 1.0 } else { 0.6 };
        (weight * share.max(0.0) / f64::from(total.max(1)), width)
    }

    fn likeliest(&self, extension: &str, warnings: &mut Vec<String>) -> Dialect {
        let usual = if matches!(extension, "tsv" | "tab" | "txt") {
            b'\t'
        } else {
            b','
        };
        let score = |delimiter: u8| {
            let dialect = self.dialect_for(delimiter, extension);
            let (share, width) = self.regularity(&dialect);
            // Tabs are seldom part of a cell's text.
            let favour = if delimiter == usual || delimiter == b'\t' {
                1.1
            } else {
                1.0
            };
            (share * favour * (width as f64).sqrt(), dialect)
        };
        let mut scored = DELIMITERS.map(|(delimiter, _)| score(delimiter));
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let [(best_score, best), (second_score, second), ..] = scored;
        if best_score == 0.0 || (best.delimiter != usual && self.is_one_column(&best)) {
            return self.dialect_for(usual, extension);
        }
        if second_score > best_score * 0.85 {
            let (chosen, other) = (best.delimiter_name(), second.delimiter_name());
            warnings.push(format!("The cells are read as separated by {chosen}, but {other} fits too; for that, use --delimiter {other}."));
        }
        best
    }

    /// A single column of terms such as `Barns; Fences`, under a header that has no such mark.
    fn is_one_column(&self, dialect: &Dialect) -> bool {
        let (mut first_width, mut is_prose) = (None, dialect.delimiter != b'\t');
        self.for_each(dialect, RECORDS, |record| {
            first_width.get_or_insert(record.fields.len());
            is_prose &= record.fields[1..]
                .iter()
                .all(|field| self.text[field.clone()].starts_with(b" "));
        });
        first_width == Some(1) && is_prose
    }

    fn dialect_for(&self, delimiter: u8, extension: &str) -> Dialect {
        let mut dialect = Dialect::plain(delimiter);
        dialect.is_spaced = self.is_spaced(&dialect);
        dialect.quoting = self.quoting(&dialect, extension);
        self.for_each(&dialect.clone(), 1, |record| {
            dialect.line_end = match &self.text[record.line_end.clone()] {
                b"\r" => "\r",
                b"\n" => "\n",
                _ => "\r\n",
            }
        });
        dialect
    }

    fn is_spaced(&self, tight: &Dialect) -> bool {
        let (mut spaced_quotes, mut unspaced) = (0, 0);
        let spaced = Dialect {
            is_spaced: true,
            ..tight.clone()
        };
        self.for_each(&spaced, RECORDS, |record| {
            for field in record.fields[1..]
                .iter()
                .map(|field| &self.text[field.clone()])
            {
                spaced_quotes += usize::from(field.starts_with(b" \"") && field.ends_with(b"\""));
                unspaced += usize::from(field.first().is_some_and(|&byte| byte != b' '));
            }
        });
        spaced_quotes > unspaced
    }

    fn quoting(&self, dialect: &Dialect, extension: &str) -> Quoting {
        let is_tabbed = dialect.delimiter == b'\t';
        let (mut quoted, mut bare, mut for_quoting, mut against_quoting) = (0, 0, 0, 0);
        let (mut quoted_commas, mut bare_commas) = (0, 0);
        self.for_each(
            dialect,
            if is_tabbed { usize::MAX } else { RECORDS },
            |record| {
                against_quoting += record.misquoted;
                for field in record.fields.iter().map(|field| &self.text[field.clone()]) {
                    if let [b'"', inside @ .., b'"'] = field.trim_ascii_start() {
                        quoted += 1;
                        quoted_commas += usize::from(inside.contains(&b','));
                        for_quoting += usize::from(
                            record.misquoted == 0
                                && inside.iter().any(|byte| b"\"\t\r\n".contains(byte)),
                        );
                    } else if !field.is_empty() {
                        bare += 1;
                        bare_commas += usize::from(field.contains(&b','));
                        against_quoting += usize::from(field.contains(&b'"'));
                    }
                }
            },
        );
        // Excel quotes every cell that has a comma, even between tabs.
        let is_excel_style = quoted > 0 && quoted_commas == quoted && bare_commas == 0;
        let first_line = self
            .text
            .split(|byte| b"\r\n".contains(byte))
            .next()
            .unwrap_or_default();
        let is_export =
            extension == "txt" || memchr::memmem::find(first_line, b"CONTENTdm").is_some();
        let is_unquoted = match for_quoting {
            0 => {
                against_quoting > 0
                    || (is_export && !is_excel_style && !first_line.starts_with(b"\""))
            }
            _ => against_quoting > for_quoting,
        };
        match (quoted, bare) {
            (1.., 0) => Quoting::Always,
            _ if is_tabbed && is_unquoted => Quoting::Never,
            _ => Quoting::AsNeeded,
        }
    }
}
