//! XLS and XLSB, whose values come from calamine.

use std::io::BufReader;

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, Xlsb};

use super::cell_formats::CellFormats;
use crate::file::formats::common::{
    Book, BookKind, PROTECTED, ReadErrorKind, ReadRow, RowSink, SharedFile, TOO_MANY_COLUMNS, Tab,
};
use crate::sheet::{Address, CellsBuilder, MAX_COLUMNS};

pub struct BinaryBook {
    file: SharedFile,
    sheets: Sheets<BufReader<SharedFile>>,
}

/// A password turns an XLSX into a compound file, as an XLS is, with a stream of this name.
pub fn refuse_encrypted(file: &SharedFile) -> Result<(), ReadErrorKind> {
    match cfb::CompoundFile::open(BufReader::new(file.starting_at(0))) {
        Ok(streams) if streams.exists("EncryptedPackage") => Err(ReadErrorKind::Password),
        _ => Ok(()),
    }
}

impl BinaryBook {
    pub fn open(kind: BookKind, file: &SharedFile) -> Result<Self, ReadErrorKind> {
        let input = BufReader::new(file.starting_at(0));
        let sheets = match kind {
            BookKind::Xlsb => Sheets::Xlsb(Xlsb::new(input).map_err(ReadErrorKind::damaged)?),
            _ => Sheets::Xls(Xls::new(input).map_err(|error| match error {
                XlsError::Password => ReadErrorKind::Password,
                other => ReadErrorKind::damaged(other),
            })?),
        };
        Ok(Self {
            file: file.clone(),
            sheets,
        })
    }
}

impl Book for BinaryBook {
    fn tabs(&self) -> Vec<Tab> {
        let worksheets = self
            .sheets
            .sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet);
        worksheets
            .map(|sheet| Tab {
                name: sheet.name.clone(),
                is_hidden: sheet.visible != SheetVisible::Visible,
            })
            .collect()
    }

    fn read(
        &mut self,
        worksheet: &str,
        sink: &mut dyn RowSink,
    ) -> Result<Vec<Address>, ReadErrorKind> {
        let position = self
            .sheets
            .sheet_names()
            .iter()
            .position(|name| name == worksheet)
            .unwrap_or(0);
        let (formats, is_1904) = match &self.sheets {
            Sheets::Xlsb(book) => (
                CellFormats::of_xlsb(&self.file, position),
                book.has_1904_epoch(),
            ),
            Sheets::Xls(book) => (
                CellFormats::of_xls(&self.file, position),
                book.has_1904_epoch(),
            ),
            _ => (None, false),
        };
        let formats =
            formats.ok_or_else(|| ReadErrorKind::damaged("its number formats are unreadable"))?;
        if formats.is_protected {
            sink.warn(PROTECTED.to_owned());
        }
        let mut rows = RowBuilder {
            formats: &formats,
            is_1904,
            sink,
            builder: CellsBuilder::default(),
            index: 0,
            last: 1,
        };
        if let Sheets::Xlsb(book) = &mut self.sheets {
            // Streamed, since a range takes memory for every cell between its corners.
            let mut cells = book
                .worksheet_cells_reader(worksheet)
                .map_err(ReadErrorKind::damaged)?;
            rows.last = cells.dimensions().end.0;
            while let Some(cell) = cells
                .next_cell()
                .map_err(ReadErrorKind::damaged)?
                .filter(|_| !rows.sink.has_enough())
            {
                let (row, column) = cell.get_position();
                rows.add(
                    Address::new(row as usize, column as usize),
                    &cell.get_value().clone().into(),
                )?;
            }
        } else {
            let range = self
                .sheets
                .worksheet_range(worksheet)
                .map_err(ReadErrorKind::damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            rows.last = range.end().unwrap_or_default().0;
            for (row, column, data) in range.used_cells() {
                rows.add(
                    Address::new(top as usize + row, left as usize + column),
                    data,
                )?;
            }
        }
        rows.end_row()?;
        Ok(formats.formulas)
    }
}

/// Gathers cells, which come in order, into rows.
struct RowBuilder<'a> {
    formats: &'a CellFormats,
    is_1904: bool,
    sink: &'a mut dyn RowSink,
    builder: CellsBuilder,
    index: usize,
    last: u32,
}

impl RowBuilder<'_> {
    fn add(&mut self, cell: Address, data: &Data) -> Result<(), ReadErrorKind> {
        if cell.column >= MAX_COLUMNS {
            return Err(TOO_MANY_COLUMNS);
        }
        if cell < Address::new(self.index, self.builder.next_slot()) {
            return Err(ReadErrorKind::damaged("its cells are out of order"));
        }
        if cell.row > self.index {
            self.end_row()?;
            self.index = cell.row;
        }
        let number = |value| self.formats.style(cell).show(value, self.is_1904);
        let text = match data {
            Data::Float(value) => number(*value),
            Data::Int(value) => number(*value as f64),
            Data::DateTime(value) => number(value.as_f64()),
            Data::Bool(value) => value.to_string().to_uppercase(),
            other => other.to_string(),
        };
        (self.builder.next_slot()..cell.column).for_each(|_| self.builder.push(""));
        self.builder.push(&text);
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadErrorKind> {
        let (index, cells) = (self.index, self.builder.finish());
        let fraction = index as f32 / self.last.max(1) as f32;
        match cells.width() {
            0 => Ok(()),
            width => self.sink.push(ReadRow {
                index,
                cells,
                width,
                fraction,
            }),
        }
    }
}
