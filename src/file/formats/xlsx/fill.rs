//! Streaming sheets' cells into a new workbook that has everything else already.

use std::fmt::Write as _;
use std::io::{self, Cursor, Read, Write};
use std::ops::Range;
use std::thread;

use foldhash::HashMap;
use quick_xml::escape::partial_escape;
use zip::result::ZipResult;
use zip::write::{PreparedZipFile, SimpleFileOptions, ZipFileBuilder};
use zip::{ZipArchive, ZipWriter};

use super::strings::{check_length, escape};
use crate::file::formats::common::{ReadErrorKind, in_blocks};
use crate::file::formats::xml::{Element, Node};
use crate::file::safety::SaveError;
use crate::sheet::{Address, Sheet, column_letters};

const STRINGS_PART: &str = "xl/sharedStrings.xml";
/// From this many cells on, speed matters more than the last tenth of the size.
const LARGE: usize = 200_000;
/// From this many cells on, a worksheet's XML may pass the 4 GB of a plain zip entry.
const HUGE: usize = 80_000_000;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// `sheets` go into the first worksheets of `frame`. Each of those has three cells, which are
/// replaced: samples of the styles for text, for several lines, and for a header.
pub fn fill(frame: &[u8], sheets: &[&Sheet]) -> Result<Vec<u8>, SaveError> {
    let mut frame = ZipArchive::new(Cursor::new(frame)).map_err(ReadErrorKind::from)?;
    let mut strings = Strings::after(&part(&mut frame, STRINGS_PART)?)?;
    let last_cells = sheets.iter().map(|sheet| strings.add(sheet));
    let last_cells: Vec<Address> = last_cells.collect::<Result<_, _>>()?;
    Ok(write(frame, sheets, &last_cells, &strings)?)
}

fn write(
    mut frame: Archive,
    sheets: &[&Sheet],
    last_cells: &[Address],
    strings: &Strings,
) -> Result<Vec<u8>, ReadErrorKind> {
    let options = SimpleFileOptions::default()
        .compression_level(Some(if strings.uses > LARGE { 2 } else { 6 }))
        .large_file(strings.uses > HUGE);
    thread::scope(|scope| {
        let mut compressing = Some(scope.spawn(move || strings.compressed(options)));
        let mut out = ZipWriter::new(Cursor::new(Vec::new()));
        let part_of = |position: usize| format!("xl/worksheets/sheet{}.xml", position + 1);
        for index in 0..frame.len() {
            let name = String::from_utf8_lossy(frame.by_index_raw(index)?.name_raw()).into_owned();
            if let Some(at) = (0..sheets.len()).find(|&at| part_of(at) == name) {
                let xml = part(&mut frame, &name)?;
                out.start_file(name, options)?;
                write_worksheet(&xml, sheets[at], last_cells[at], strings, &mut out)?;
            } else if let Some(thread) = compressing.take_if(|_| name == STRINGS_PART) {
                out.add_prepared_file(thread.join().expect("compressing does not panic")?)?;
            } else {
                out.raw_copy_file(frame.by_index_raw(index)?)?;
            }
        }
        Ok(out.finish()?.into_inner())
    })
}

fn part(frame: &mut Archive, name: &str) -> Result<String, ReadErrorKind> {
    let mut xml = String::new();
    frame.by_name(name)?.read_to_string(&mut xml)?;
    Ok(xml)
}

/// The workbook's shared strings. They borrow the sheets' text.
struct Strings<'a> {
    /// The XML of the frame's own, and how many those are.
    earlier: (String, usize),
    added: Vec<&'a str>,
    numbers: HashMap<&'a str, u32>,
    /// How many cells have one.
    uses: usize,
}

impl<'a> Strings<'a> {
    fn after(part: &str) -> Result<Self, ReadErrorKind> {
        let part = Element::parse(part)?;
        let xml = part.list("sst").map(Element::to_string).collect();
        Ok(Self {
            earlier: (xml, part.list("sst").count()),
            added: Vec::new(),
            numbers: HashMap::default(),
            uses: 0,
        })
    }

    /// Returns the sheet's last row and last column that hold text.
    fn add(&mut self, sheet: &'a Sheet) -> Result<Address, SaveError> {
        let (ends, mut last) = (sheet.ends_by_width(), Address::default());
        let mut above = vec![""; sheet.column_count()];
        for row in 0..sheet.row_count() {
            for (column, text) in cells(sheet, row, &ends) {
                self.uses += 1;
                last = Address::new(row, last.column.max(column));
                if std::mem::replace(&mut above[column], text) == text {
                    continue;
                }
                check_length(text, Address::new(row, column))?;
                self.numbers.entry(text).or_insert_with(|| {
                    self.added.push(text);
                    (self.earlier.1 + self.added.len() - 1) as u32
                });
            }
        }
        Ok(last)
    }

    fn compressed(&self, options: SimpleFileOptions) -> ZipResult<PreparedZipFile> {
        let mut out = ZipFileBuilder::new(STRINGS_PART, options)?;
        let (earlier, count) = &self.earlier;
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n\
             <sst xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\" \
             count=\"{}\" uniqueCount=\"{}\">{earlier}",
            count + self.uses,
            count + self.added.len()
        );
        for text in &self.added {
            push_string(&mut xml, text);
            if xml.len() > 1 << 18 {
                out.write_all(xml.as_bytes())?;
                xml.clear();
            }
        }
        write!(out, "{xml}</sst>")?;
        out.finish()
    }
}

fn push_string(xml: &mut String, text: &str) {
    let is_padded = text.starts_with(char::is_whitespace) || text.ends_with(char::is_whitespace);
    *xml += match is_padded {
        true => "<si><t xml:space=\"preserve\">",
        false => "<si><t>",
    };
    // 0xEF starts U+FFFE and U+FFFF. `fold` is used because the compiler vectorizes it.
    let is_special =
        |byte| (byte < b' ') | (byte == b'&') | (byte == b'<') | (byte == b'>') | (byte == 0xEF);
    match text.bytes().fold(false, |any, byte| any | is_special(byte)) || text.contains("_x") {
        true => *xml += &partial_escape(escape(text).replace('\r', "_x000D_")),
        false => *xml += text,
    }
    *xml += "</t></si>";
}

fn cells<'a>(
    sheet: &'a Sheet,
    row: usize,
    ends: &[usize],
) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
    let cells = sheet.row(row).take(sheet.rows()[row].cells.end(ends));
    cells.enumerate().filter(|(_, text)| !text.is_empty())
}

fn write_worksheet(
    frame: &str,
    sheet: &Sheet,
    last_cell: Address,
    strings: &Strings,
    out: &mut impl Write,
) -> Result<(), ReadErrorKind> {
    let broken = || ReadErrorKind::damaged("a new worksheet has no styles");
    let mut frame = Element::parse(frame)?;
    let styles = frame.list("row").filter_map(|cell| cell.number("s"));
    let styles: Vec<String> = styles
        .map(|s| format!("\" s=\"{s}\" t=\"s\"><v>"))
        .collect();
    let [plain, lines, header] = &styles[..] else {
        return Err(broken());
    };
    let dimension = frame.find_mut("dimension").ok_or_else(broken)?;
    dimension.set("ref", format!("A1:{last_cell}"));
    frame.find_mut("sheetData").ok_or_else(broken)?.children = vec![Node::Raw("\0".into())];
    let frame = frame.to_string();
    let (before, after) = frame.split_once('\0').ok_or_else(broken)?;

    let opening = |column| format!("<c r=\"{}", column_letters(column));
    let openings: Vec<String> = (0..sheet.column_count()).map(opening).collect();
    let ends = sheet.ends_by_width();
    let block = |rows: Range<usize>| {
        let mut xml = String::new();
        // A cell often repeats the one above, and then so does all that follows its address.
        let mut above = vec![("", String::new()); openings.len()];
        for row in rows.filter(|&row| cells(sheet, row, &ends).next().is_some()) {
            let number = (row + 1).to_string();
            let is_header = sheet.header_row() == Some(row);
            xml.extend(["<row r=\"", &number, "\">"]);
            for (column, text) in cells(sheet, row, &ends) {
                let (known, rest) = &mut above[column];
                if is_header || *known != text {
                    *known = if is_header { "" } else { text };
                    rest.clone_from(match () {
                        () if is_header => header,
                        () if text.contains('\n') => lines,
                        () => plain,
                    });
                    let _ = write!(rest, "{}</v></c>", strings.numbers[text]);
                }
                xml.extend([&openings[column], &number, &*rest].map(String::as_str));
            }
            xml += "</row>";
        }
        xml
    };
    out.write_all(before.as_bytes())?;
    let take = |xml: String| -> io::Result<()> { out.write_all(xml.as_bytes()) };
    in_blocks(sheet.row_count(), || &block, take)?;
    Ok(out.write_all(after.as_bytes())?)
}
