//! Streaming a worksheet's cells into rows.

use std::borrow::Cow;
use std::io::BufRead;
use std::thread;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::shared_strings::SharedStrings;
use crate::file::formats::common::{
    NumberStyle, PROTECTED, ReadErrorKind, ReadRow, RowSink, TOO_MANY_COLUMNS,
};
use crate::file::formats::xlsx::area::column_index;
use crate::file::formats::xlsx::fast_path;
use crate::file::formats::xlsx::strings::unescape;
use crate::file::formats::xlsx::workbook::Workbook;
use crate::file::formats::xml::{Element, append_text, local};
use crate::sheet::{Address, CellsBuilder, MAX_COLUMNS};

/// Returns the cells that hold formulas.
pub fn read(
    workbook: &Workbook,
    part: &str,
    styles: &[NumberStyle],
    sink: &mut dyn RowSink,
) -> Result<Vec<Address>, ReadErrorKind> {
    thread::scope(|scope| {
        let mut parser = Parser {
            strings: SharedStrings::start(
                scope,
                &workbook.package,
                workbook.related_part("sharedStrings"),
            ),
            styles,
            is_1904: workbook.is_1904,
            row: CellsBuilder::default(),
            next_column: 0,
            formulas: Vec::new(),
        };
        workbook
            .package
            .stream(part, |input, size| parser.run(input, size, sink))?;
        Ok(parser.formulas)
    })
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Number,
    Shared,
    Text,
    Boolean,
    Date,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    column: usize,
    kind: Kind,
    style: usize,
}

impl Cell {
    /// From the values of its `r`, `s` and `t` attributes. With no name it is in `next_column`.
    fn new(
        [name, style, kind]: [Option<&[u8]>; 3],
        next_column: usize,
    ) -> Result<Self, ReadErrorKind> {
        let column = name.and_then(column_index).unwrap_or(next_column);
        if column >= MAX_COLUMNS {
            return Err(TOO_MANY_COLUMNS);
        }
        let style = style.and_then(|style| str::from_utf8(style).ok()?.parse().ok());
        Ok(Self {
            column,
            kind: match kind {
                Some(b"s") => Kind::Shared,
                Some(b"b") => Kind::Boolean,
                Some(b"d") => Kind::Date,
                Some(b"str" | b"inlineStr" | b"e") => Kind::Text,
                _ => Kind::Number,
            },
            style: style.unwrap_or(0),
        })
    }

    fn from_tag(tag: &BytesStart, next_column: usize) -> Result<Self, ReadErrorKind> {
        let mut values = [None, None, None];
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(ReadErrorKind::damaged)?;
            if let Some(at) = ["r", "s", "t"]
                .iter()
                .position(|&key| key == attribute.key.0)
            {
                values[at] = Some(attribute.value);
            }
        }
        let values = values
            .each_ref()
            .map(|value| value.as_deref().map(str::as_bytes));
        Self::new(values, next_column)
    }
}

struct Parser<'a> {
    strings: SharedStrings,
    styles: &'a [NumberStyle],
    is_1904: bool,
    row: CellsBuilder,
    next_column: usize,
    formulas: Vec<Address>,
}

impl Parser<'_> {
    fn run(
        &mut self,
        input: &mut dyn BufRead,
        size: u64,
        sink: &mut dyn RowSink,
    ) -> Result<(), ReadErrorKind> {
        let mut reader = Reader::from_reader(input);
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let (mut row, mut next_row) = (0, 0);
        let (mut cell, mut value) = (Cell::default(), String::new());
        let (mut in_data, mut in_value, mut in_phonetics) = (false, false, false);
        while !sink.has_enough() {
            buffer.clear();
            match reader.read_event_into(&mut buffer)? {
                Event::Start(tag) => match local(tag.name().0) {
                    "sheetData" => in_data = true,
                    "sheetProtection" if Element::from_tag(&tag)?.flag("sheet") => {
                        sink.warn(PROTECTED.to_owned())
                    }
                    _ if !in_data => {}
                    "c" => {
                        cell = Cell::from_tag(&tag, self.next_column)?;
                        value.clear();
                    }
                    "v" => in_value = value.is_empty(),
                    "is" => {
                        value.clear();
                        cell.kind = Kind::Text;
                    }
                    "t" => in_value = !in_phonetics,
                    "rPh" => in_phonetics = true,
                    "f" => self.formulas.push(Address::new(row, cell.column)),
                    "row" => {
                        row = row_index(&tag, next_row)?;
                        (next_row, self.next_column) = (row + 1, 0);
                        self.push_plain_cells(&mut reader.stream())?;
                    }
                    _ => {}
                },
                Event::End(tag) if in_data => match local(tag.name().0) {
                    "v" | "t" => in_value = false,
                    "c" => {
                        self.push(cell, &value)?;
                        self.push_plain_cells(&mut reader.stream())?;
                    }
                    "rPh" => in_phonetics = false,
                    "row" => {
                        self.end_row(row, reader.buffer_position() as f32 / size as f32, sink)?
                    }
                    "sheetData" => in_data = false,
                    _ => {}
                },
                Event::Eof if in_data => {
                    return Err(ReadErrorKind::damaged("a worksheet stops early"));
                }
                Event::Eof => break,
                event if in_value => append_text(&event, &mut value),
                _ => {}
            }
        }
        Ok(())
    }

    /// Takes as many cells from the front of the input as the fast path can read.
    fn push_plain_cells(&mut self, input: &mut impl BufRead) -> Result<(), ReadErrorKind> {
        let (xml, mut taken) = (input.fill_buf()?, 0);
        while let Some((plain, length)) = fast_path::cell(&xml[taken..]) {
            let mut cell = Cell::new([plain.name, plain.style, plain.kind], self.next_column)?;
            if plain.is_inline {
                cell.kind = Kind::Text;
            }
            self.push(cell, plain.value)?;
            taken += length;
        }
        input.consume(taken);
        Ok(())
    }

    fn push(&mut self, cell: Cell, value: &str) -> Result<(), ReadErrorKind> {
        let Cell {
            column,
            kind,
            style,
        } = cell;
        self.next_column = column + 1;
        if value.is_empty() {
            return Ok(());
        }
        let style = || self.styles.get(style).unwrap_or(&NumberStyle::General);
        let text = match kind {
            Kind::Shared => Cow::Borrowed(
                self.strings
                    .get(value.trim().parse().map_err(ReadErrorKind::damaged)?)?,
            ),
            Kind::Text => unescape(value),
            Kind::Boolean => Cow::Borrowed(if matches!(value.trim(), "0" | "false") {
                "FALSE"
            } else {
                "TRUE"
            }),
            Kind::Date => Cow::Owned(style().show_iso(value)),
            Kind::Number => match value.trim().parse() {
                Ok(number) => Cow::Owned(style().show(number, self.is_1904)),
                Err(_) => Cow::Borrowed(value),
            },
        };
        if column < self.row.next_slot() {
            return Err(ReadErrorKind::damaged("a row's cells are out of order"));
        }
        while self.row.next_slot() < column {
            self.row.push("");
        }
        self.row.push(&text);
        Ok(())
    }

    fn end_row(
        &mut self,
        index: usize,
        fraction: f32,
        sink: &mut dyn RowSink,
    ) -> Result<(), ReadErrorKind> {
        let cells = self.row.finish();
        match cells.width() {
            0 => Ok(()),
            width => sink.push(ReadRow {
                index,
                cells,
                width,
                fraction,
            }),
        }
    }
}

/// A row with no number follows the one before it.
pub fn row_index(tag: &BytesStart, next: usize) -> Result<usize, ReadErrorKind> {
    let Some(number) = tag.try_get_attribute("r").map_err(ReadErrorKind::damaged)? else {
        return Ok(next);
    };
    let number: u32 = number
        .value
        .trim()
        .parse()
        .map_err(ReadErrorKind::damaged)?;
    let index = (number as usize)
        .checked_sub(1)
        .filter(|&index| index >= next);
    index.ok_or_else(|| ReadErrorKind::damaged("its rows are out of order"))
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;
    use crate::file::formats::common::Preview;

    #[test]
    fn the_fast_path_reads_as_the_parser_does() {
        let xml = concat!(
            r#"<worksheet><sheetData><row r="1"><c r="A1"><v>1.50</v></c><c s="1"/>"#,
            r#"<c t="b"><v>1</v></c><c t="inlineStr"><is><t>é_x000D_</t></is></c>"#,
            r#"<c r="F1" t="str"><f>A1</f><v>a&amp;b</v></c>"#,
            "<c><is><t xml:space=\"preserve\"> 007\r\n</t></is></c>",
            r#"<c><is><t>007</t></is></c></row><row/><row><c t='e' r='B3'><v>#N/A</v></c>"#,
            r#"<c cm="1"><v>2</v></c><c><v></v></c><c><v>3</v></c></row></sheetData></worksheet>"#,
        );
        // A buffer of one byte leaves everything to the parser, and the others cut cells short.
        for capacity in 1..=xml.len() {
            let mut parser = Parser {
                strings: SharedStrings::default(),
                styles: &[],
                is_1904: false,
                row: CellsBuilder::default(),
                next_column: 0,
                formulas: Vec::new(),
            };
            let (mut input, mut read) = (
                BufReader::with_capacity(capacity, xml.as_bytes()),
                Preview::default(),
            );
            parser.run(&mut input, 1, &mut read).unwrap();
            let row = |row: usize| Vec::from_iter(read.0.rows()[row].cells.iter());
            assert_eq!(
                row(0),
                ["1.5", "", "TRUE", "é\r", "", "a&b", " 007\n", "007"]
            );
            assert_eq!(row(1), ["", "#N/A", "2", "", "3"]);
            assert_eq!(parser.formulas, [Address::new(0, 5)]);
        }
    }
}
