//! What a rule can read beyond its own cell.

use std::borrow::Cow;
use std::iter::Copied;
use std::slice;
use std::sync::Arc;

use super::block::{Block, ParsedCell};
use super::cache::Cache;
use super::hash;
use super::index::RowIndexes;
use super::plan::Plan;
use super::value::Value;
use crate::sheet::Cells;
use crate::vocab::Term;

/// The row being checked. Its methods name a column by its position in the plan.
pub struct RowContext<'a> {
    pub plan: &'a Plan,
    pub indexes: &'a RowIndexes,
    pub cache: &'a Cache,
    pub cells: &'a Cells,
    pub(super) block: &'a Block<'a>,
    /// One for each column of the sheet, at least as far as [`Plan::width_of`].
    pub(super) grid: &'a [u32],
}

impl<'a> RowContext<'a> {
    /// How many of the sheet's columns are checked. The cells past them are empty.
    pub fn width(&self) -> usize {
        self.grid.len()
    }

    #[inline]
    pub fn text(&self, column: usize) -> &'a str {
        self.cell(column).map_or("", |cell| cell.text)
    }

    #[inline]
    pub fn values(&self, column: usize) -> Copied<slice::Iter<'a, Value<'a>>> {
        let values = self.cell(column).map(|cell| self.block.values(cell));
        values.unwrap_or_default().iter().copied()
    }

    pub fn has_values(&self) -> bool {
        (0..self.width()).any(|index| !self.block.values(self.parsed(index)).is_empty())
    }

    /// The term that a value stands for. `None` unless the column is coded and its lists have it.
    pub fn term(&self, column: usize, value: Value) -> Option<Arc<Term>> {
        let field = self.plan.field(&self.plan.columns[column]);
        let field = field.filter(|field| field.coded)?;
        let key = hash::of_text(value.text, column as u64);
        let look_up = || field.term(value.text).map(Arc::new);
        self.cache.terms.get_or_insert_with(key, look_up)
    }

    /// The value, or its code if the column is coded.
    #[inline]
    pub fn code(&self, column: usize, value: Value<'a>) -> Cow<'a, str> {
        if !self.plan.columns[column].is_coded {
            return value.text.into();
        }
        match self.term(column, value) {
            Some(term) => term.label.clone().into(),
            None => value.text.split(" - ").next().unwrap_or_default().into(),
        }
    }

    pub fn codes(&'a self, column: usize) -> impl Iterator<Item = Cow<'a, str>> {
        self.values(column)
            .map(move |value| self.code(column, value))
    }

    /// A cache key for the text of these columns. `id` tells one user of the cache from another.
    pub fn cache_key<'c>(&self, id: u64, columns: impl IntoIterator<Item = &'c usize>) -> u64 {
        let hash = |&column: &usize| self.cell(column).map_or(0, |cell| cell.hash);
        columns.into_iter().map(hash).fold(id, hash::combine)
    }

    /// The cell in a column of the sheet.
    #[inline]
    pub(super) fn parsed(&self, index: usize) -> &'a ParsedCell<'a> {
        self.block.cell(self.grid[index])
    }

    /// `None` unless the column is active in this row.
    #[inline]
    fn cell(&self, column: usize) -> Option<&'a ParsedCell<'a>> {
        let cell = match column < self.grid.len() {
            true => self.parsed(column),
            false => self.parsed(self.plan.columns[column].index),
        };
        (cell.position == column).then_some(cell)
    }
}
