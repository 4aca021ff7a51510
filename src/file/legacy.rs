//! XLS, XLSB and ODS, which recto reads through calamine and never writes.

use std::io::BufReader;

use calamine::{Data, Ods, OdsError, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, Xlsb};

use super::book::{Book, BookKind, Tab};
use super::error::Problem;
use super::number::NumberStyle;
use super::rows::{ReadRow, Sink};
use super::stream::SharedFile;
use crate::sheet::{Address, Cells};

pub struct LegacyBook(Sheets<BufReader<SharedFile>>);

/// A password turns an XLSX into a compound file, as an XLS is, with a stream of this name.
pub fn refuse_encrypted(file: &SharedFile) -> Result<(), Problem> {
    let name: Vec<u8> = "EncryptedPackage"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    match memchr::memmem::find(&file.head(64 << 20)?, &name) {
        Some(_) => Err(Problem::Password),
        None => Ok(()),
    }
}

impl LegacyBook {
    pub fn open(kind: BookKind, file: &SharedFile) -> Result<Self, Problem> {
        let input = BufReader::new(file.starting_at(0));
        let sheets = match kind {
            BookKind::Xlsb => Xlsb::new(input).map(Sheets::Xlsb).map_err(Problem::damaged),
            BookKind::Ods => Ods::new(input)
                .map(Sheets::Ods)
                .map_err(|error| match error {
                    OdsError::Password => Problem::Password,
                    other => Problem::damaged(other),
                }),
            _ => Xls::new(input)
                .map(Sheets::Xls)
                .map_err(|error| match error {
                    XlsError::Password => Problem::Password,
                    other => Problem::damaged(other),
                }),
        };
        sheets.map(Self)
    }
}

impl Book for LegacyBook {
    fn tabs(&self) -> Vec<Tab> {
        let worksheets = self
            .0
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
        let range = self
            .0
            .worksheet_range(worksheet)
            .map_err(Problem::damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (index, row) in (top as usize..).zip(range.rows()) {
            let cells: Cells = (0..left)
                .map(|_| String::new())
                .chain(row.iter().map(show))
                .collect();
            if cells.width() > 0 && !sink.has_enough() {
                sink.push(ReadRow {
                    index,
                    width: cells.width(),
                    cells,
                    fraction: 1.0,
                })?;
            }
        }
        Ok(Vec::new())
    }
}

fn show(data: &Data) -> String {
    match data {
        Data::Float(number) => NumberStyle::General.show(*number, false),
        Data::Bool(true) => "TRUE".to_owned(),
        Data::Bool(false) => "FALSE".to_owned(),
        Data::DateTime(span) if span.is_duration() => {
            NumberStyle::from_code("[h]:mm:ss").show(span.as_f64(), false)
        }
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let time = format!("{hour:02}:{minute:02}:{second:02}");
            if moment.as_f64() < 1.0 && moment.as_f64() > 0.0 {
                return time;
            }
            NumberStyle::General.show_iso(&format!("{year:04}-{month:02}-{day:02}T{time}"))
        }
        Data::DateTimeIso(stored) => NumberStyle::General.show_iso(stored),
        other => other.to_string(),
    }
}
