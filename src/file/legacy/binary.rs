//! XLS and XLSB, whose values come from calamine.

use std::io::BufReader;

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, Xlsb};

use super::formats::Formats;
use crate::file::book::{Book, BookKind, Tab};
use crate::file::error::Problem;
use crate::file::rows::{ReadRow, Sink};
use crate::file::stream::SharedFile;
use crate::sheet::{Address, Cells};

pub struct BinaryBook {
    file: SharedFile,
    sheets: Sheets<BufReader<SharedFile>>,
}

/// A password turns an XLSX into a compound file, as an XLS is, with a stream of this name.
pub fn refuse_encrypted(file: &SharedFile) -> Result<(), Problem> {
    match cfb::CompoundFile::open(BufReader::new(file.starting_at(0))) {
        Ok(streams) if streams.exists("EncryptedPackage") => Err(Problem::Password),
        _ => Ok(()),
    }
}

impl BinaryBook {
    pub fn open(kind: BookKind, file: &SharedFile) -> Result<Self, Problem> {
        let input = BufReader::new(file.starting_at(0));
        let sheets = match kind {
            BookKind::Xlsb => Sheets::Xlsb(Xlsb::new(input).map_err(Problem::damaged)?),
            _ => Sheets::Xls(Xls::new(input).map_err(|error| match error {
                XlsError::Password => Problem::Password,
                other => Problem::damaged(other),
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

    fn read(&mut self, worksheet: &str, sink: &mut dyn Sink) -> Result<Vec<Address>, Problem> {
        let position = self
            .sheets
            .sheet_names()
            .iter()
            .position(|name| name == worksheet)
            .unwrap_or(0);
        let (formats, is_1904) = match &self.sheets {
            Sheets::Xlsb(book) => (
                Formats::of_xlsb(&self.file, position),
                book.has_1904_epoch(),
            ),
            Sheets::Xls(book) => (Formats::of_xls(&self.file, position), book.has_1904_epoch()),
            _ => (None, false),
        };
        let formats =
            formats.ok_or_else(|| Problem::damaged("its number formats are unreadable"))?;
        let range = self
            .sheets
            .worksheet_range(worksheet)
            .map_err(Problem::damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (index, row) in (top as usize..).zip(range.rows()) {
            let show = |(column, data): (usize, &Data)| {
                let number = |value| {
                    formats
                        .style(Address::new(index, column))
                        .show(value, is_1904)
                };
                match data {
                    Data::Float(value) => number(*value),
                    Data::Int(value) => number(*value as f64),
                    Data::DateTime(value) => number(value.as_f64()),
                    Data::Bool(value) => value.to_string().to_uppercase(),
                    other => other.to_string(),
                }
            };
            let cells: Cells = (0..left)
                .map(|_| String::new())
                .chain((left as usize..).zip(row).map(show))
                .collect();
            if cells.width() > 0 {
                let fraction = index as f32 / (top as usize + range.height()) as f32;
                sink.push(ReadRow {
                    index,
                    width: cells.width(),
                    cells,
                    fraction,
                })?;
            }
            if sink.has_enough() {
                break;
            }
        }
        Ok(formats.formulas)
    }
}
