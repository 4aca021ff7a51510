//! What a run of steps comes to, net, for showing before it is applied.

use foldhash::HashMap;

use crate::sheet::{Address, Sheet};

pub struct Difference {
    /// Each changed cell where it will stand, and where it stood unless its row or column is new.
    pub cells: Vec<(Address, Option<Address>)>,
    /// The changes to the sheet's shape, a sentence each.
    pub layout: Vec<String>,
}

impl Difference {
    /// `after` is `before` following transactions.
    pub fn between(before: &Sheet, after: &Sheet) -> Self {
        let old_columns: Vec<Option<usize>> = after
            .columns()
            .iter()
            .map(|&id| before.position_of(id))
            .collect();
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
        let (mut cells, mut moved) = (Vec::new(), 0);
        for row in after.rows().unshared(before.rows()) {
            let old_row = if is_in_order {
                Some(row)
            } else {
                moved_from.get(&after.rows()[row].id).copied()
            };
            moved += usize::from(old_row != Some(row));
            for (column, old_column) in old_columns.iter().enumerate() {
                let old = old_row
                    .zip(*old_column)
                    .map(|(row, column)| Address::new(row, column));
                if old.map_or("", |old| before.cell(old.row, old.column)) != after.cell(row, column)
                {
                    cells.push((Address::new(row, column), old));
                }
            }
        }

        let deleted = (0..before.column_count())
            .filter(|column| !old_columns.contains(&Some(*column)))
            .map(|column| {
                let filled = before
                    .body()
                    .filter(|&row| !before.cell(row, column).is_empty())
                    .count();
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
