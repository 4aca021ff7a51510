//! A table's totals row, which is no record. The reader leaves its cells out, so the sheet ends
//! before it or has a blank row there, and a save puts it back below the table's last record.

use crate::file::formats::common::{Problem, ReadRow, Sink};
use crate::file::formats::xlsx::table::Table;
use crate::sheet::{Address, Cells};

pub fn is_total(tables: &[Table], cell: Address) -> bool {
    tables.iter().any(|table| {
        let (left, right) = table.area.column_span();
        table.totals_row() == Some(cell.row) && (left..=right).contains(&cell.column)
    })
}

/// Passes rows on without their totals.
pub struct WithoutTotals<'a> {
    tables: &'a [Table],
    sink: &'a mut dyn Sink,
}

impl<'a> WithoutTotals<'a> {
    pub fn new(tables: &'a [Table], sink: &'a mut dyn Sink) -> Self {
        for row in tables.iter().filter_map(Table::totals_row) {
            sink.notice(format!(
                "Row {} has a table's totals, which are not shown and stay below its records.",
                row + 1
            ));
            // Beside a taller table, the rows below are still records.
            let goes_on = |table: &Table| {
                let (top, bottom) = table.area.row_span();
                (top..bottom).contains(&row)
            };
            if !tables.iter().any(goes_on) {
                sink.totals(row);
            }
        }
        Self { tables, sink }
    }
}

impl Sink for WithoutTotals<'_> {
    fn push(&mut self, mut row: ReadRow) -> Result<(), Problem> {
        let index = row.index;
        if (self.tables.iter()).any(|table| table.totals_row() == Some(index)) {
            let kept = |(column, text)| match is_total(self.tables, Address::new(index, column)) {
                true => "",
                false => text,
            };
            let cells: Cells = row.cells.iter().enumerate().map(kept).collect();
            if cells.width() == 0 {
                return Ok(());
            }
            (row.width, row.cells) = (cells.width(), cells);
        }
        self.sink.push(row)
    }

    fn has_enough(&self) -> bool {
        self.sink.has_enough()
    }

    fn notice(&mut self, sentence: String) {
        self.sink.notice(sentence);
    }
}
