//! Reading a worksheet in one streaming pass.

mod cells;

mod shared_strings;

mod totals;

use super::styles;
use super::table::Table;
use super::workbook::Workbook;
use crate::file::formats::common::{Book, ReadErrorKind, RowSink, Tab};
use crate::sheet::Address;
pub use cells::row_index;
use totals::{WithoutTotals, is_total};

impl Book for Workbook {
    fn tabs(&self) -> Vec<Tab> {
        self.worksheets.iter().map(|(tab, _)| tab.clone()).collect()
    }

    fn read(
        &mut self,
        worksheet: &str,
        sink: &mut dyn RowSink,
    ) -> Result<Vec<Address>, ReadErrorKind> {
        let styles = match self.related_part("styles") {
            Some(part) => styles::number_styles(&self.package.xml(part)?),
            None => Vec::new(),
        };
        let part = self.worksheet_part(worksheet)?;
        let tables = &Table::all_on(&self.package, part).unwrap_or_default();
        let mut formulas = cells::read(self, part, &styles, &mut WithoutTotals::new(tables, sink))?;
        formulas.retain(|&cell| !is_total(tables, cell));
        Ok(formulas)
    }
}
