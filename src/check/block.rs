//! Some rows, each cell split into its values once for all the rules.

use std::ops::Range;
use std::ptr;

use super::cell::Value;
use super::memo;
use super::plan::Plan;
use crate::sheet::Cells;
use crate::value::list;

pub struct Block<'a> {
    /// Row after row.
    cells: Vec<Split<'a>>,
    values: Vec<Value<'a>>,
    width: usize,
}

#[derive(Clone)]
pub struct Split<'a> {
    /// The plan's column that is in force for the cell.
    pub position: usize,
    pub text: &'a str,
    pub hash: u64,
    /// Among the block's values.
    values: Range<usize>,
}

impl<'a> Block<'a> {
    pub fn new(plan: &Plan, rows: &[&'a Cells], width: usize) -> Self {
        let mut cells: Vec<Split> = Vec::with_capacity(rows.len() * width);
        let mut values = Vec::with_capacity(rows.len() * width);
        for row in rows {
            for index in 0..width {
                let position = plan.in_force(index, row);
                let column = &plan.columns[position];
                let text = row.get(column.slot);
                // Rows that were read together share the very text.
                let is_same = |other: &str| ptr::eq(other, text) || other == text;
                let above = cells.len().checked_sub(width).map(|above| &cells[above]);
                if let Some(same) =
                    above.filter(|above| above.position == position && is_same(above.text))
                {
                    cells.push(same.clone());
                    continue;
                }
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
                let hash = memo::hash(text, position as u64);
                cells.push(Split {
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
            width,
        }
    }

    pub fn row(&self, row: usize) -> &[Split<'a>] {
        &self.cells[row * self.width..][..self.width]
    }

    /// Those that are not empty: one at most, unless the column repeats.
    pub fn values(&self, cell: &Split) -> &[Value<'a>] {
        &self.values[cell.values.clone()]
    }
}
