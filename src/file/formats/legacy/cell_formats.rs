//! The number format of each cell of an XLS or XLSB, which calamine does not give.

use std::io::{BufReader, Read};
use std::iter;

use foldhash::HashMap;

use crate::file::formats::common::{Locale, NumberStyle, SharedFile};
use crate::file::formats::xlsx::Package;
use crate::sheet::Address;

#[derive(Default)]
pub struct CellFormats {
    custom: HashMap<usize, NumberStyle>,
    styles: Vec<NumberStyle>,
    cells: HashMap<Address, usize>,
    locale: Option<Locale>,
    pub formulas: Vec<Address>,
    pub is_protected: bool,
}

mod xls {
    pub const FORMULA: usize = 0x06;
    pub const END: usize = 0x0A;
    pub const PROTECT: usize = 0x12;
    pub const FONT: usize = 0x31;
    pub const SHEET: usize = 0x85;
    pub const NUMBERS: usize = 0xBD;
    pub const STYLE: usize = 0xE0;
    pub const NUMBER: usize = 0x203;
    pub const SHORT_NUMBER: usize = 0x27E;
    pub const FORMAT: usize = 0x41E;
    pub const BEGIN: usize = 0x809;
    pub const VERSION_8: usize = 0x600;
}

mod xlsb {
    pub const ROW: usize = 0;
    pub const FIRST_CELL: usize = 1;
    pub const SHORT_NUMBER: usize = 2;
    pub const NUMBER: usize = 5;
    pub const FIRST_FORMULA: usize = 8;
    pub const LAST_FORMULA: usize = 11;
    /// Cell records that leave out their column, which is the one after the previous cell's.
    pub const FIRST_WITHOUT_COLUMN: usize = 12;
    pub const LAST_WITHOUT_COLUMN: usize = 18;
    pub const FONT: usize = 0x2B;
    pub const FORMAT: usize = 0x2C;
    pub const STYLE: usize = 0x2F;
    pub const SHEET: usize = 0x9C;
    pub const PROTECTION: usize = 0x217;
    pub const CELL_STYLES: usize = 0x269;
}

impl CellFormats {
    pub fn style(&self, cell: Address) -> &NumberStyle {
        self.cells
            .get(&cell)
            .and_then(|&style| self.styles.get(style))
            .unwrap_or(&NumberStyle::General)
    }

    fn add_style(&mut self, format: usize) {
        let custom = self.custom.get(&format).cloned();
        self.styles
            .push(custom.unwrap_or_else(|| NumberStyle::builtin(format as u32, self.locale)));
    }

    fn add_font(&mut self, charset: Option<usize>) {
        self.locale = self.locale.or(charset.and_then(Locale::of_charset));
    }

    /// `position` counts every sheet, charts included.
    pub fn of_xls(file: &SharedFile, position: usize) -> Option<Self> {
        let mut streams = cfb::CompoundFile::open(BufReader::new(file.starting_at(0))).ok()?;
        let name = ["Workbook", "Book"]
            .into_iter()
            .find(|name| streams.is_stream(name))?;
        let mut bytes = Vec::new();
        streams
            .open_stream(name)
            .ok()?
            .read_to_end(&mut bytes)
            .ok()?;

        let (mut formats, mut starts, mut is_unicode) = (Self::default(), Vec::new(), true);
        for (kind, data) in xls_records(&bytes) {
            match kind {
                xls::BEGIN => is_unicode = integer(data, 0, 2)? == xls::VERSION_8,
                xls::FORMAT => {
                    let code = match data.get(if is_unicode { 5 } else { 3 }..)? {
                        wide if is_unicode && data[4] & 1 == 1 => utf16(wide),
                        narrow => narrow.iter().copied().map(char::from).collect(),
                    };
                    formats
                        .custom
                        .insert(integer(data, 0, 2)?, NumberStyle::from_code(&code));
                }
                xls::FONT => formats.add_font(integer(data, 12, 1)),
                xls::STYLE => formats.add_style(integer(data, 2, 2)?),
                xls::SHEET => starts.push(integer(data, 0, 4)?),
                _ => {}
            }
        }
        for (kind, data) in xls_records(bytes.get(*starts.get(position)?..)?) {
            formats.is_protected |= kind == xls::PROTECT && integer(data, 0, 2) == Some(1);
            let count = match kind {
                xls::NUMBERS => data.len().saturating_sub(6) / 6,
                xls::NUMBER | xls::SHORT_NUMBER | xls::FORMULA => 1,
                _ => continue,
            };
            let (row, column) = (integer(data, 0, 2)?, integer(data, 2, 2)?);
            for n in 0..count {
                formats
                    .cells
                    .insert(Address::new(row, column + n), integer(data, 4 + 6 * n, 2)?);
            }
            if kind == xls::FORMULA {
                formats.formulas.push(Address::new(row, column));
            }
        }
        Some(formats)
    }

    pub fn of_xlsb(file: &SharedFile, position: usize) -> Option<Self> {
        let package = Package::open(file).ok()?;
        let bytes_of = |part: &str| {
            let mut bytes = Vec::new();
            package
                .stream(part, |input, _| Ok(input.read_to_end(&mut bytes)?))
                .ok()
                .map(|_| bytes)
        };
        let main = package.main_part()?;
        let related = package.relationships(&main).ok()?;
        let mut formats = Self::default();

        let styles = related
            .iter()
            .find(|related| related.kind == "styles")
            .and_then(|styles| bytes_of(&styles.part));
        let mut in_cell_styles = false;
        for (kind, data) in xlsb_records(&styles.unwrap_or_default()) {
            match kind {
                xlsb::FORMAT => drop(formats.custom.insert(
                    integer(data, 0, 2)?,
                    NumberStyle::from_code(&wide_string(data, 2)?),
                )),
                xlsb::FONT => formats.add_font(integer(data, 10, 1)),
                xlsb::CELL_STYLES => in_cell_styles = true,
                xlsb::STYLE if in_cell_styles => formats.add_style(integer(data, 2, 2)?),
                _ => {}
            }
        }
        let workbook = bytes_of(&main)?;
        let (_, sheet) = xlsb_records(&workbook)
            .filter(|(kind, _)| *kind == xlsb::SHEET)
            .nth(position)?;
        let id = wide_string(sheet, 8)?;
        let (mut row, mut next_column) = (0, 0);
        for (kind, data) in xlsb_records(&bytes_of(
            &related.iter().find(|related| related.id == id)?.part,
        )?) {
            let (kind, column, style) = match kind {
                xlsb::ROW => {
                    (row, next_column) = (integer(data, 0, 4)?, 0);
                    continue;
                }
                xlsb::PROTECTION => {
                    formats.is_protected = integer(data, 2, 4) == Some(1);
                    continue;
                }
                xlsb::FIRST_CELL..=xlsb::LAST_FORMULA => {
                    (kind, integer(data, 0, 4)?, integer(data, 4, 3)?)
                }
                xlsb::FIRST_WITHOUT_COLUMN..=xlsb::LAST_WITHOUT_COLUMN => {
                    let full_kind = kind - xlsb::FIRST_WITHOUT_COLUMN + xlsb::FIRST_CELL;
                    (full_kind, next_column, integer(data, 0, 3)?)
                }
                _ => continue,
            };
            next_column = column + 1;
            let is_formula = kind >= xlsb::FIRST_FORMULA;
            if is_formula || kind == xlsb::NUMBER || kind == xlsb::SHORT_NUMBER {
                let cell = Address::new(row, column);
                formats.cells.insert(cell, style);
                formats.formulas.extend(is_formula.then_some(cell));
            }
        }
        Some(formats)
    }
}

/// Little-endian, `length` bytes long.
fn integer(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    Some(
        bytes
            .get(at..at + length)?
            .iter()
            .rev()
            .fold(0, |sum, &byte| sum << 8 | usize::from(byte)),
    )
}

fn utf16(bytes: &[u8]) -> String {
    encoding_rs::UTF_16LE
        .decode_without_bom_handling(bytes)
        .0
        .into_owned()
}

fn wide_string(bytes: &[u8], at: usize) -> Option<String> {
    Some(utf16(
        bytes.get(at + 4..)?.get(..integer(bytes, at, 4)? * 2)?,
    ))
}

/// Each record's kind and data, up to the end of the current substream.
fn xls_records(mut bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    iter::from_fn(move || {
        let kind = integer(bytes, 0, 2).filter(|&kind| kind != xls::END)?;
        let data;
        (data, bytes) = bytes.get(4..)?.split_at_checked(integer(bytes, 2, 2)?)?;
        Some((kind, data))
    })
}

fn xlsb_records(mut bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    iter::from_fn(move || {
        let (kind, length) = (take_varint(&mut bytes)?, take_varint(&mut bytes)?);
        let data;
        (data, bytes) = bytes.split_at_checked(length)?;
        Some((kind, data))
    })
}

/// Seven bits a byte, lowest first; the top bit says that more follow.
fn take_varint(bytes: &mut &[u8]) -> Option<usize> {
    let length = bytes.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
    let digits;
    (digits, *bytes) = bytes.split_at(length);
    Some(
        digits
            .iter()
            .rev()
            .fold(0, |sum, &byte| sum << 7 | usize::from(byte & 0x7F)),
    )
}
