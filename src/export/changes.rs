//! The list of changes that an export format required, for showing to the user.

use std::fmt::Display;

use crate::sheet::{Address, Sheet};

pub struct Changes<'a> {
    sheet: &'a Sheet,
    pub lines: Vec<String>,
}

impl<'a> Changes<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            lines: Vec::new(),
        }
    }

    pub fn cell(&mut self, cell: Address, what: impl Display) {
        let header = self.sheet.header(cell.column).trim();
        let place = format!("{cell} {}", header.replace(char::is_control, " "));
        self.lines.push(format!("{}: {what}", place.trim_end()));
    }

    pub fn column(&mut self, column: usize, what: impl Display) {
        let row = self.sheet.header_row().unwrap_or(0);
        self.cell(Address::new(row, column), what);
    }

    /// Reports an omitted column, unless it is empty in these rows.
    pub fn left_out(&mut self, column: usize, rows: &[usize], why: &str) {
        if has_values(self.sheet, column, rows) {
            self.column(column, format_args!("left out, as {why}"));
        }
    }
}

pub fn has_values(sheet: &Sheet, column: usize, rows: &[usize]) -> bool {
    rows.iter()
        .any(|&row| !sheet.cell(row, column).trim().is_empty())
}
