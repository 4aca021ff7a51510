//! Small XLS and XLSB files for tests, written record by record as [MS-XLS] and [MS-XLSB] define
//! them. The record numbers are spelled out here, so that a wrong constant in the reader is caught.

use std::io::{Cursor, Write};

#[derive(Clone, Copy)]
pub enum Cell {
    Blank,
    /// Stored in the table of shared strings.
    Text(&'static str),
    Boolean(bool),
    /// Stored as a float. The format is a built-in id, or one of `CUSTOM_FORMATS`.
    Number(f64, u16),
    /// Stored in the four-byte RK form.
    Integer(i32, u16),
    /// A formula whose last result was this number.
    Formula(f64, u16),
}

pub const CUSTOM_FORMATS: [(u16, &str); 3] =
    [(164, "00000"), (165, "mmmm yyyy"), (166, "0\" 頁\"")];

/// The number format of each cell style, in order.
const STYLES: [u16; 8] = [0, 4, 9, 14, 22, 164, 165, 166];

#[derive(Default)]
pub struct Worksheet {
    pub name: &'static str,
    pub is_hidden: bool,
    pub is_protected: bool,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Default)]
pub struct Workbook {
    pub is_1904: bool,
    pub worksheets: Vec<Worksheet>,
}

/// Joins numbers, as little-endian bytes.
macro_rules! bytes {
    ($($number:expr),*) => { [$(&$number.to_le_bytes()[..]),*].concat() };
}

impl Cell {
    fn style(self) -> u16 {
        let (Self::Number(_, format) | Self::Integer(_, format) | Self::Formula(_, format)) = self
        else {
            return 0;
        };
        STYLES.iter().position(|&id| id == format).unwrap() as u16
    }
}

fn rk(integer: i32) -> i32 {
    (integer << 2) | 2
}

fn utf16(text: &str) -> (usize, Vec<u8>) {
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    (bytes.len() / 2, bytes)
}

fn string_index(strings: &mut Vec<&'static str>, text: &'static str) -> u32 {
    strings.push(text);
    strings.len() as u32 - 1
}

pub fn xls(book: &Workbook) -> Vec<u8> {
    let mut strings = Vec::new();
    let worksheets: Vec<Vec<u8>> = (book.worksheets.iter())
        .map(|worksheet| xls_worksheet(worksheet, &mut strings))
        .collect();

    let mut stream = xls_begin(0x05);
    stream.extend(xls_record(0x22, &bytes![u16::from(book.is_1904)]));
    for (id, code) in CUSTOM_FORMATS {
        stream.extend(xls_record(
            0x41E,
            &[bytes![id], xls_string(code, 2)].concat(),
        ));
    }
    for format in STYLES {
        stream.extend(xls_record(0xE0, &bytes![0_u16, format, 0_u128]));
    }
    let mut offset_positions = Vec::new();
    for worksheet in &book.worksheets {
        offset_positions.push(stream.len() + 4);
        let head = bytes![0_u32, u16::from(worksheet.is_hidden)];
        stream.extend(xls_record(
            0x85,
            &[head, xls_string(worksheet.name, 1)].concat(),
        ));
    }
    let count = strings.len() as u32;
    let mut table = bytes![count, count];
    table.extend(strings.iter().flat_map(|text| xls_string(text, 2)));
    stream.extend(xls_record(0xFC, &table));
    stream.extend(xls_record(0x0A, &[]));
    for (at, worksheet) in offset_positions.into_iter().zip(worksheets) {
        let offset = stream.len() as u32;
        stream[at..at + 4].copy_from_slice(&offset.to_le_bytes());
        stream.extend(worksheet);
    }
    // Excel pads the stream too, which keeps it out of the compound file's mini stream.
    stream.resize(stream.len().max(4096), 0);

    let empty = Cursor::new(Vec::new());
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, empty).unwrap();
    let mut out = file.create_stream("Workbook").unwrap();
    out.write_all(&stream).unwrap();
    drop(out);
    file.flush().unwrap();
    file.into_inner().into_inner()
}

fn xls_worksheet(worksheet: &Worksheet, strings: &mut Vec<&'static str>) -> Vec<u8> {
    let mut out = xls_begin(0x10);
    out.extend(xls_record(0x12, &bytes![u16::from(worksheet.is_protected)]));
    for (row, cells) in (0_u16..).zip(&worksheet.rows) {
        let mut column = 0_u16;
        // Neighbouring integers share one MulRk record.
        for run in cells.chunk_by(|a, b| matches!((a, b), (Cell::Integer(..), Cell::Integer(..)))) {
            let mut data = bytes![row, column];
            let mut kind = 0;
            for &cell in run {
                let value;
                (kind, value) = match cell {
                    Cell::Blank => (0x201, Vec::new()),
                    Cell::Text(text) => (0xFD, bytes![string_index(strings, text)]),
                    Cell::Boolean(value) => (0x205, vec![value.into(), 0]),
                    Cell::Number(value, _) => (0x203, bytes![value]),
                    Cell::Integer(value, _) => (0x27E, bytes![rk(value)]),
                    // After the result come flags, and the three-byte formula `=1`.
                    Cell::Formula(value, _) => {
                        (0x06, bytes![value, 0_u16, 0_u32, 3_u16, 0x1E_u8, 1_u16])
                    }
                };
                data.extend([bytes![cell.style()], value].concat());
                column += 1;
            }
            if run.len() > 1 {
                kind = 0xBD;
                data.extend(bytes![column - 1]);
            }
            out.extend(xls_record(kind, &data));
        }
    }
    out.extend(xls_record(0x0A, &[]));
    out
}

fn xls_begin(substream: u16) -> Vec<u8> {
    xls_record(0x809, &bytes![0x600_u16, substream, 0_u32, 0_u64])
}

fn xls_record(kind: u16, data: &[u8]) -> Vec<u8> {
    [&bytes![kind, data.len() as u16], data].concat()
}

/// A length of `length_bytes` bytes, and then one byte a character for ASCII or two for the rest.
fn xls_string(text: &str, length_bytes: usize) -> Vec<u8> {
    let (length, wide) = utf16(text);
    let (flag, text) = match text.is_ascii() {
        true => (0, text.as_bytes()),
        false => (1, &wide[..]),
    };
    [&length.to_le_bytes()[..length_bytes], &[flag], text].concat()
}

/// `omits_columns` uses the short cell records, which have no column number, wherever it can.
pub fn xlsb(book: &Workbook, omits_columns: bool) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, bytes: &[u8]| {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(name, options).unwrap();
        zip.write_all(bytes).unwrap();
    };
    let relationship = |id: &str, kind: &str, target: &str| {
        let base = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="{id}" Type="{base}/{kind}" Target="{target}"/>"#)
    };
    let list = |entries: &str| format!("<Relationships>{entries}</Relationships>").into_bytes();

    let mut strings = Vec::new();
    let mut related = relationship("styles", "styles", "styles.bin");
    let mut workbook = xlsb_record(0x99, &bytes![u32::from(book.is_1904), 0_u64]);
    for (number, worksheet) in (1_u32..).zip(&book.worksheets) {
        let (id, part) = (
            format!("rId{number}"),
            format!("worksheets/sheet{number}.bin"),
        );
        let head = bytes![u32::from(worksheet.is_hidden), number];
        let data = [head, xlsb_string(&id), xlsb_string(worksheet.name)].concat();
        workbook.extend(xlsb_record(0x9C, &data));
        related += &relationship(&id, "worksheet", &part);
        add(
            &format!("xl/{part}"),
            &xlsb_worksheet(worksheet, omits_columns, &mut strings),
        );
    }
    workbook.extend([xlsb_record(0x90, &[]), xlsb_record(0x84, &[])].concat());
    add("xl/workbook.bin", &workbook);
    add("xl/_rels/workbook.bin.rels", &list(&related));
    add(
        "_rels/.rels",
        &list(&relationship("rId1", "officeDocument", "xl/workbook.bin")),
    );
    add("xl/styles.bin", &xlsb_styles());

    let count = strings.len() as u32;
    let mut table = xlsb_record(0x9F, &bytes![count, count]);
    for text in strings {
        table.extend(xlsb_record(0x13, &[vec![0], xlsb_string(text)].concat()));
    }
    add("xl/sharedStrings.bin", &table);
    zip.finish().unwrap().into_inner()
}

fn xlsb_styles() -> Vec<u8> {
    let style = |format: u16| xlsb_record(0x2F, &bytes![0_u16, format, 0_u32, 0_u64]);
    let mut out = xlsb_record(0x267, &bytes![CUSTOM_FORMATS.len() as u32]);
    for (id, code) in CUSTOM_FORMATS {
        out.extend(xlsb_record(0x2C, &[bytes![id], xlsb_string(code)].concat()));
    }
    out.extend(xlsb_record(0x269, &bytes![STYLES.len() as u32]));
    out.extend(STYLES.into_iter().flat_map(style));
    out
}

fn xlsb_worksheet(
    worksheet: &Worksheet,
    omits_columns: bool,
    strings: &mut Vec<&'static str>,
) -> Vec<u8> {
    let last_row = worksheet.rows.len().saturating_sub(1) as u32;
    let mut out = xlsb_record(0x94, &bytes![0_u32, last_row, 0_u32, 15_u32]);
    out.extend(xlsb_record(0x91, &[]));
    for (row, cells) in (0_u32..).zip(&worksheet.rows) {
        out.extend(xlsb_record(0, &bytes![row, 0_u64, 0_u8, 0_u32]));
        for (column, &cell) in (0_u32..).zip(cells) {
            let (kind, value) = match cell {
                Cell::Blank => (1, Vec::new()),
                Cell::Integer(value, _) => (2, bytes![rk(value)]),
                Cell::Boolean(value) => (4, vec![value.into()]),
                Cell::Number(value, _) => (5, bytes![value]),
                Cell::Text(text) => (7, bytes![string_index(strings, text)]),
                Cell::Formula(value, _) => (9, bytes![value, 0_u16, 3_u32, 0x1E_u8, 1_u16, 0_u32]),
            };
            let data = [bytes![column, u32::from(cell.style())], value].concat();
            out.extend(match cell {
                Cell::Formula(..) => xlsb_record(kind, &data),
                _ if omits_columns => xlsb_record(kind + 11, &data[4..]),
                _ => xlsb_record(kind, &data),
            });
        }
    }
    out.extend(xlsb_record(0x92, &[]));
    out.extend(xlsb_record(
        0x217,
        &bytes![0_u16, u32::from(worksheet.is_protected)],
    ));
    out
}

fn xlsb_record(kind: usize, data: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    for mut number in [kind, data.len()] {
        while number >= 0x80 {
            out.push(number as u8 | 0x80);
            number >>= 7;
        }
        out.push(number as u8);
    }
    out.extend(data);
    out
}

fn xlsb_string(text: &str) -> Vec<u8> {
    let (length, wide) = utf16(text);
    [bytes![length as u32], wide].concat()
}
