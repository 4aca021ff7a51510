//! A block of rows, with each cell hashed and split into values once for all rules.

use std::ops::Range;

use super::bit_set::BitSet;
use super::hash;
use super::plan::{Column, Plan};
use super::value::Value;
use crate::sheet::Cells;
use crate::value::list;

pub struct Block<'a> {
    /// Only those that differ from the cell above. Column by column, as they are checked.
    cells: Vec<ParsedCell<'a>>,
    /// For each row and column in row-major order, its index in `cells`.
    grid: Vec<u32>,
    values: Vec<Value<'a>>,
    /// By column, the rows whose cell differs from the one above. The first row always does.
    changes: Vec<BitSet>,
    height: usize,
    width: usize,
}

pub struct ParsedCell<'a> {
    /// The position of the plan's column that is active for this cell.
    pub position: usize,
    pub text: &'a str,
    pub hash: u64,
    /// A range of [`Block::values`].
    values: Range<usize>,
}

impl<'a> Block<'a> {
    pub fn new(plan: &Plan, rows: &[&'a Cells], width: usize) -> Self {
        let mut block = Self {
            cells: Vec::with_capacity(rows.len() * width / 2),
            grid: vec![0; rows.len() * width],
            values: Vec::with_capacity(rows.len() * width / 2),
            changes: vec![BitSet::default(); width],
            height: rows.len(),
            width,
        };
        let pairs = rows.windows(2);
        let shared_with_above = Vec::from_iter(pairs.map(|pair| pair[1].shares_with(pair[0])));
        for (index, column) in plan.columns[..width].iter().enumerate() {
            for (n, row) in rows.iter().enumerate() {
                if n == 0 || !shared_with_above[n - 1](column.slot) || column.has_forms() {
                    let (position, text) = (plan.active_position(index, row), row.get(column.slot));
                    let above = block.cells.last().filter(|_| n > 0);
                    if above.is_none_or(|above| above.position != position || above.text != text) {
                        block.changes[index].insert(n);
                        block.add_cell(&plan.columns[position], text);
                    }
                }
                block.grid[n * width + index] = block.cells.len() as u32 - 1;
            }
        }
        block
    }

    fn add_cell(&mut self, column: &Column, text: &'a str) {
        let first = self.values.len();
        match &column.separator {
            Some(separator) => list::items(text, separator).for_each(|(span, text)| {
                let start = span.start;
                self.values.push(Value { text, start })
            }),
            None => (self.values).extend(Some(Value::whole(text)).filter(|it| !it.text.is_empty())),
        }
        self.cells.push(ParsedCell {
            position: column.position,
            text,
            hash: hash::of_text(text, column.position as u64),
            values: first..self.values.len(),
        });
    }

    /// The row's cells, each as an index for [`Self::cell`].
    pub fn row(&self, row: usize) -> &[u32] {
        &self.grid[row * self.width..][..self.width]
    }

    #[inline]
    pub fn cell(&self, index: u32) -> &ParsedCell<'a> {
        &self.cells[index as usize]
    }

    pub fn changes(&self, index: usize) -> BitSet {
        self.changes[index]
    }

    /// The rows in which any of these positions differs from the row above.
    pub fn changes_in(&self, plan: &Plan, positions: &[usize]) -> BitSet {
        let changes = |&position: &usize| self.changes(plan.columns[position].index);
        positions.iter().map(changes).collect()
    }

    /// The positions that are active for a column of the sheet, each with its rows.
    pub fn active_columns(&self, plan: &Plan, index: usize) -> Vec<(usize, BitSet)> {
        if !plan.columns[index].has_forms() {
            return vec![(index, BitSet::below(self.height))];
        }
        let mut active: Vec<(usize, BitSet)> = Vec::new();
        for row in 0..self.height {
            let position = self.cell(self.row(row)[index]).position;
            let known = active.iter().position(|it| it.0 == position);
            let at = known.unwrap_or_else(|| {
                active.push((position, BitSet::default()));
                active.len() - 1
            });
            active[at].1.insert(row);
        }
        active
    }

    /// The cell's non-empty values: at most one, unless the field is repeatable.
    pub fn values(&self, cell: &ParsedCell) -> &[Value<'a>] {
        &self.values[cell.values.clone()]
    }
}
