//! A table's totals row, which is no record. The reader leaves its cells out, so the sheet ends
//! before it or has a blank row there, and a save puts it back below the table's last record.

use super::table::Table;
use crate::file::error::Problem;
use crate::file::moves::{Axis, Moves};
use crate::file::rows::{ReadRow, Sink};
use crate::sheet::{Address, Cells, MAX_ROWS};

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

/// Changes the rows' moves so that each totals row ends its table. Returns what that loses.
pub fn keep_last(tables: &[Table], moves: &mut Moves) -> Vec<String> {
    let totals = || tables.iter().filter_map(Table::totals_row);
    let Some(lowest) = totals().max() else {
        return Vec::new();
    };
    // Appended records take over the file's blank rows, but push a totals row down.
    let end = moves.old.row_count();
    let fence = totals().filter(|&row| row >= end).min();
    let mut sources: Vec<Option<usize>> = (0..moves.new.row_count())
        .map(|row| moves.rows.old_of(row))
        .map(|old| old.filter(|&old| fence.is_none_or(|fence| old < fence)))
        .collect();
    let known = (sources.iter().flatten()).fold(end, |known, &old| known.max(old + 1));
    sources.extend((known..=lowest).map(Some));
    let losses = (tables.iter())
        .filter_map(|table| place(table, moves, &mut sources))
        .collect();
    moves.rows = Axis::from_sources(sources, known.max(lowest + 1), MAX_ROWS);
    losses
}

/// `sources` has each new row's place in the file. The totals go if the table's header is gone.
fn place(table: &Table, moves: &Moves, sources: &mut Vec<Option<usize>>) -> Option<String> {
    let (top, totals) = (table.area.row_span().0, table.totals_row()?);
    let now = sources.iter().position(|&old| old == Some(totals));
    if let Some(now) = now {
        sources[now] = None;
    }
    let is_above_totals = |old: &Option<usize>| old.is_some_and(|old| (top..totals).contains(&old));
    let first = sources.iter().position(is_above_totals)?;
    let last = sources.iter().rposition(is_above_totals)?;
    let columns = moves.columns.pieces(table.area.column_span());
    let columns = columns.first()?.0..=columns.last()?.1;
    if table.has_header && sources[first] != Some(top) {
        return None;
    }
    // A table has at least one row between its header and its totals.
    let earliest = (last + 1).max(first + usize::from(table.has_header) + 1);
    let start = now.map_or(earliest, |now| now.max(earliest));
    let is_free = |&row: &usize| match now == Some(row) {
        true => (columns.clone()).all(|column| moves.new.cell(row, column).is_empty()),
        false => moves.new.row(row).all(str::is_empty),
    };
    let target = (start..MAX_ROWS).find(is_free)?;
    if now == Some(target) || target < moves.new.row_count() {
        sources[target] = Some(totals);
    } else {
        sources.resize(sources.len().max(target), None);
        sources.insert(target, Some(totals));
    }

    let name = &table.name;
    let is_foreign = |&old: &usize| !(top..totals).contains(&old) && !moves.old.is_blank(old);
    if sources[first..target].iter().flatten().any(is_foreign) {
        return Some(format!(
            "the bounds of the table {name}, as rows from outside it would come above its totals row"
        ));
    }
    (now != Some(target) && !moves.old.is_blank(totals)).then(|| {
        format!("the formats and formulas of the cells beside the totals row of the table {name}")
    })
}
