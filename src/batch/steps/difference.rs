//! The net effect of running steps, for the preview.

use foldhash::HashMap;

use crate::sheet::{Address, Cells, Sheet, Sparse};

pub struct Difference {
    /// The new address of each changed cell, and its old address unless its row or column is new.
    pub cells: Vec<(Address, Option<Address>)>,
    /// One sentence for each change to the columns or the row order.
    pub layout: Vec<String>,
}

impl Difference {
    /// `after` must derive from `before` by transactions, so that they share row and column ids.
    pub fn between(before: &Sheet, after: &Sheet) -> Self {
        let (old_columns, new_columns) = (positions(after, before), positions(before, after));
        let (was, now) = (Sparse::new(before), Sparse::new(after));
        let is_in_order = before
            .rows()
            .iter()
            .map(|row| row.id)
            .eq(after.rows().iter().map(|row| row.id));
        let moved_from: HashMap<_, usize> = if is_in_order {
            HashMap::default()
        } else {
            before.rows().iter().map(|row| row.id).zip(0..).collect()
        };
        let (mut cells, mut moved, blank) = (Vec::new(), 0, Cells::default());
        for row in after.rows().unshared(before.rows()) {
            let old_row = if is_in_order {
                Some(row)
            } else {
                moved_from.get(&after.rows()[row].id).copied()
            };
            moved += usize::from(old_row != Some(row));
            let old_cells = old_row.map_or(&blank, |row| &before.rows()[row].cells);
            let first = cells.len();
            cells.extend(now.differences(row, old_cells).map(|column| {
                let old = old_row
                    .zip(old_columns[column])
                    .map(|(row, column)| Address::new(row, column));
                (Address::new(row, column), old)
            }));
            cells[first..].sort_unstable_by_key(|(cell, _)| cell.column);
        }

        let mut filled = vec![0usize; before.column_count()];
        if new_columns.contains(&None) {
            let cells = before.body().flat_map(|row| was.row(row));
            cells.for_each(|(column, _)| filled[column] += 1);
        }
        let deleted = (0..before.column_count())
            .filter(|&column| new_columns[column].is_none())
            .map(|column| {
                let filled = filled[column];
                format!(
                    "Deletes the column {}, with text in {filled} of its cells.",
                    before.header(column)
                )
            });
        let added = (0..after.column_count())
            .filter(|&column| old_columns[column].is_none())
            .map(|column| format!("Adds the column {}.", after.header(column)));
        let mut layout: Vec<String> = deleted.chain(added).collect();
        if !old_columns.iter().flatten().is_sorted() {
            layout.push(format!(
                "Orders the columns: {}.",
                (0..after.column_count())
                    .map(|column| after.header(column))
                    .collect::<Vec<_>>()
                    .join(", ")
            ));
        }
        layout.extend((moved > 0).then(|| format!("Moves {moved} rows.")));
        Self { cells, layout }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.layout.is_empty()
    }
}

/// The index in `other` of each column of `sheet`.
fn positions(sheet: &Sheet, other: &Sheet) -> Vec<Option<usize>> {
    let found: HashMap<_, usize> = other.columns().iter().zip(0..).collect();
    let columns = sheet.columns().iter();
    columns.map(|id| found.get(id).copied()).collect()
}
