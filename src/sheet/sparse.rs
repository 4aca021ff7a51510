//! Reading only the cells that hold text, so that a wide or tall sheet costs what its content costs.

use super::{Cells, Sheet};

pub struct Sparse<'a> {
    pub sheet: &'a Sheet,
    /// The position of the column in each slot; none for a deleted one.
    positions: Vec<Option<usize>>,
}

impl<'a> Sparse<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        let slots = sheet.columns().iter().map(|id| id.0 as usize);
        let mut positions = vec![None; slots.clone().max().map_or(0, |last| last + 1)];
        for (position, slot) in slots.enumerate() {
            positions[slot] = Some(position);
        }
        Self { sheet, positions }
    }

    /// A row's filled cells with their columns, in no particular order.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &'a str)> {
        let cells = self.sheet.rows().get(row).map(|row| row.cells.iter());
        (cells.into_iter().flatten().zip(&self.positions))
            .filter(|(text, _)| !text.is_empty())
            .filter_map(|(text, column)| Some(((*column)?, text)))
    }

    /// The columns, in no particular order, in which a row differs from its `earlier` cells.
    pub fn differences(&self, row: usize, earlier: &Cells) -> impl Iterator<Item = usize> {
        let cells = &self.sheet.rows()[row].cells;
        (0..cells.width().max(earlier.width()))
            .filter(|&slot| cells.get(slot) != earlier.get(slot))
            .filter_map(|slot| *self.positions.get(slot)?)
    }

    /// The rows that hold any text, the header among them.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        let rows = self.sheet.rows().iter().enumerate();
        rows.filter(|(at, row)| row.cells.width() > 0 && self.row(*at).next().is_some())
            .map(|(at, _)| at)
    }

    /// For each column, whether it holds any text.
    pub fn used_columns(&self) -> Vec<bool> {
        let mut used = vec![false; self.sheet.column_count()];
        for (column, _) in self.rows().flat_map(|row| self.row(row)) {
            used[column] = true;
        }
        used
    }
}
