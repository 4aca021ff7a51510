//! A block of rows, with each cell hashed and split into values once for all rules.

use std::ops::Range;
use std::ptr;

use super::bit_set::BitSet;
use super::hash;
use super::plan::Plan;
use super::value::Value;
use crate::sheet::Cells;
use crate::value::list;

pub struct Block<'a> {
    /// In row-major order.
    cells: Vec<ParsedCell<'a>>,
    values: Vec<Value<'a>>,
    /// By column, the rows whose cell differs from the one above. The first row always does.
    changes: Vec<BitSet>,
    height: usize,
    width: usize,
}

#[derive(Clone)]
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
        let mut cells: Vec<ParsedCell> = Vec::with_capacity(rows.len() * width);
        let mut values = Vec::with_capacity(rows.len() * width);
        let mut changes = vec![BitSet::default(); width];
        for (n, row) in rows.iter().enumerate() {
            for (index, changes) in changes.iter_mut().enumerate() {
                let position = plan.active_position(index, row);
                let column = &plan.columns[position];
                let text = row.get(column.slot);
                // Neighbouring rows often share one allocation, so compare pointers first.
                let is_same = |other: &str| ptr::eq(other, text) || other == text;
                let above = cells.len().checked_sub(width).map(|above| &cells[above]);
                if let Some(same) =
                    above.filter(|above| above.position == position && is_same(above.text))
                {
                    cells.push(same.clone());
                    continue;
                }
                changes.insert(n);
                let first = values.len();
                match &column.separator {
                    Some(separator) => {
                        values.extend(list::items(text, separator).map(|(span, text)| Value {
                            text,
                            start: span.start,
                        }))
                    }
                    None => values
                        .extend(Some(Value::whole(text)).filter(|value| !value.text.is_empty())),
                }
                let hash = hash::of_text(text, position as u64);
                cells.push(ParsedCell {
                    position,
                    text,
                    hash,
                    values: first..values.len(),
                });
            }
        }
        Self {
            cells,
            values,
            changes,
            height: rows.len(),
            width,
        }
    }

    pub fn row(&self, row: usize) -> &[ParsedCell<'a>] {
        &self.cells[row * self.width..][..self.width]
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
            let position = self.row(row)[index].position;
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
