//! Streaming a worksheet's cells into rows.

use std::borrow::Cow;
use std::io::BufRead;
use std::thread;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::Workbook;
use super::dom::local;
use super::strings::{SharedStrings, append_text, unescape};
use crate::file::error::Problem;
use crate::file::number::NumberStyle;
use crate::file::rows::{ReadRow, Sink, TOO_MANY_COLUMNS};
use crate::sheet::{Address, CellsBuilder, MAX_COLUMNS};

/// Returns the cells that hold formulas.
pub fn read(
    workbook: &Workbook,
    part: &str,
    styles: &[NumberStyle],
    sink: &mut dyn Sink,
) -> Result<Vec<Address>, Problem> {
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
            cell: Cell::default(),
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

#[derive(Default)]
struct Cell {
    column: usize,
    kind: Kind,
    style: usize,
    value: String,
}

struct Parser<'a> {
    strings: SharedStrings,
    styles: &'a [NumberStyle],
    is_1904: bool,
    row: CellsBuilder,
    cell: Cell,
    formulas: Vec<Address>,
}

impl Parser<'_> {
    fn run(
        &mut self,
        input: &mut dyn BufRead,
        size: u64,
        sink: &mut dyn Sink,
    ) -> Result<(), Problem> {
        let mut reader = Reader::from_reader(input);
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let (mut row, mut next_row, mut next_column) = (0, 0, 0);
        let (mut in_data, mut in_value, mut in_phonetics) = (false, false, false);
        while !sink.has_enough() {
            buffer.clear();
            match reader.read_event_into(&mut buffer)? {
                Event::Start(tag) => match local(tag.name().0) {
                    "sheetData" => in_data = true,
                    _ if !in_data => {}
                    "c" => {
                        self.start_cell(&tag, next_column)?;
                        next_column = self.cell.column + 1;
                    }
                    "v" => in_value = self.cell.value.is_empty(),
                    "is" => {
                        self.cell.value.clear();
                        self.cell.kind = Kind::Text;
                    }
                    "t" => in_value = !in_phonetics,
                    "rPh" => in_phonetics = true,
                    "f" => self.formulas.push(Address::new(row, self.cell.column)),
                    "row" => {
                        row = row_index(&tag, next_row)?;
                        (next_row, next_column) = (row + 1, 0);
                    }
                    _ => {}
                },
                Event::End(tag) if in_data => match local(tag.name().0) {
                    "v" | "t" => in_value = false,
                    "c" => self.end_cell()?,
                    "rPh" => in_phonetics = false,
                    "row" => {
                        self.end_row(row, reader.buffer_position() as f32 / size as f32, sink)?
                    }
                    "sheetData" => in_data = false,
                    _ => {}
                },
                Event::Eof if in_data => return Err(Problem::damaged("a worksheet stops early")),
                Event::Eof => break,
                event if in_value => append_text(&event, &mut self.cell.value),
                _ => {}
            }
        }
        Ok(())
    }

    fn start_cell(&mut self, tag: &BytesStart, next_column: usize) -> Result<(), Problem> {
        let cell = &mut self.cell;
        (cell.column, cell.kind, cell.style) = (next_column, Kind::Number, 0);
        cell.value.clear();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(Problem::damaged)?;
            match (attribute.key.0, &*attribute.value) {
                ("r", name) => cell.column = column_index(name).unwrap_or(next_column),
                ("s", style) => cell.style = style.parse().unwrap_or(0),
                ("t", "s") => cell.kind = Kind::Shared,
                ("t", "b") => cell.kind = Kind::Boolean,
                ("t", "d") => cell.kind = Kind::Date,
                ("t", "str" | "inlineStr" | "e") => cell.kind = Kind::Text,
                _ => {}
            }
        }
        if cell.column >= MAX_COLUMNS {
            Err(TOO_MANY_COLUMNS)
        } else {
            Ok(())
        }
    }

    fn end_cell(&mut self) -> Result<(), Problem> {
        let Cell {
            column,
            kind,
            style,
            value,
        } = &self.cell;
        if value.is_empty() {
            return Ok(());
        }
        let style = || self.styles.get(*style).unwrap_or(&NumberStyle::General);
        let text = match kind {
            Kind::Shared => Cow::Borrowed(
                self.strings
                    .get(value.trim().parse().map_err(Problem::damaged)?)?,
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
                Err(_) => Cow::Borrowed(value.as_str()),
            },
        };
        if *column < self.row.next_slot() {
            return Err(Problem::damaged("a row's cells are out of order"));
        }
        while self.row.next_slot() < *column {
            self.row.push("");
        }
        self.row.push(&text);
        Ok(())
    }

    fn end_row(&mut self, index: usize, fraction: f32, sink: &mut dyn Sink) -> Result<(), Problem> {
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
pub fn row_index(tag: &BytesStart, next: usize) -> Result<usize, Problem> {
    let Some(number) = tag.try_get_attribute("r").map_err(Problem::damaged)? else {
        return Ok(next);
    };
    let number: u32 = number.value.trim().parse().map_err(Problem::damaged)?;
    let index = (number as usize)
        .checked_sub(1)
        .filter(|&index| index >= next);
    index.ok_or_else(|| Problem::damaged("its rows are out of order"))
}

/// From the letters at the start of a cell's name.
pub fn column_index(name: &str) -> Option<usize> {
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters
        .fold(0, |sum, letter| {
            sum * 26 + usize::from(letter.to_ascii_uppercase() - b'A') + 1
        })
        .checked_sub(1)
}
