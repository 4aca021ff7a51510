//! Leaving a table's totals row out of the sheet, as it is not a record. The sheet ends before it
//! or has a blank row there, and a save puts it back.

use crate::file::formats::common::{ReadErrorKind, ReadRow, RowSink};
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
    sink: &'a mut dyn RowSink,
}

impl<'a> WithoutTotals<'a> {
    pub fn new(tables: &'a [Table], sink: &'a mut dyn RowSink) -> Self {
        for row in tables.iter().filter_map(Table::totals_row) {
            sink.warn(format!(
                "Row {} has a table's totals, which are not shown and stay below its records.",
                row + 1
            ));
            // Beside a taller table, the rows below are still records.
            let spans_row = |table: &Table| {
                let (top, bottom) = table.area.row_span();
                (top..bottom).contains(&row)
            };
            if !tables.iter().any(spans_row) {
                sink.mark_totals_row(row);
            }
        }
        Self { tables, sink }
    }
}

impl RowSink for WithoutTotals<'_> {
    fn push(&mut self, mut row: ReadRow) -> Result<(), ReadErrorKind> {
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

    fn warn(&mut self, sentence: String) {
        self.sink.warn(sentence);
    }
}
