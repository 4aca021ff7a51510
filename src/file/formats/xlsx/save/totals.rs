//! Putting a table's totals row, which the sheet does not hold, back below its last record.

use crate::file::formats::common::{Axis, Moves};
use crate::file::formats::xlsx::table::Table;
use crate::sheet::MAX_ROWS;

/// Changes the row moves so that each totals row is last in its table. Returns what would be lost.
pub fn keep_last(tables: &[Table], moves: &mut Moves) -> Vec<String> {
    let totals = || tables.iter().filter_map(Table::totals_row);
    let Some(lowest) = totals().max() else {
        return Vec::new();
    };
    // Appended records reuse the file's blank rows, but push a totals row down.
    let end = moves.old.row_count();
    let first_totals_row = totals().filter(|&row| row >= end).min();
    let mut sources: Vec<Option<usize>> = (0..moves.new.row_count())
        .map(|row| moves.rows.old_of(row))
        .map(|old| {
            old.filter(|&old| {
                first_totals_row.is_none_or(|first_totals_row| old < first_totals_row)
            })
        })
        .collect();
    let known = (sources.iter().flatten()).fold(end, |known, &old| known.max(old + 1));
    sources.extend((known..=lowest).map(Some));
    let losses = (tables.iter())
        .filter_map(|table| place(table, moves, &mut sources))
        .collect();
    moves.rows = Axis::from_sources(sources, known.max(lowest + 1), MAX_ROWS);
    losses
}

/// Moves one table's totals row within `sources`, which gives each new row's position in the file.
/// Returns what would be lost. The totals are dropped if the table's header is gone.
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
