//! One column of the plan: where its text is, and which rules check it.

use std::ops::Range;
use std::sync::OnceLock;

use super::prefilter::Prefilter;
use super::step::{Positions, Step};

#[derive(Default)]
pub struct Column {
    /// Its index in the plan, by which other columns refer to it.
    pub position: usize,
    /// Its index in the sheet.
    pub index: usize,
    /// Its index in a row's `Cells`, which stays the same when columns move.
    pub slot: usize,
    /// Its index in the profile's fields.
    pub field: Option<usize>,
    pub separator: Option<String>,
    /// Whether its values are terms that may be written by code or by name.
    pub is_coded: bool,
    /// The slot of the column's qualifier, and the positions of the forms that it selects from.
    pub(super) forms: Option<(usize, Range<usize>)>,
    /// The field's columns, including this one.
    pub(super) field_columns: Positions,
    /// The rules whose findings depend only on the cell's text.
    pub cell_steps: Vec<Step>,
    /// The rules that also read other cells. They run after the cell steps.
    pub row_steps: Vec<Step>,
    /// For the cell steps. Built once the column has had many different cells.
    pub prefilter: OnceLock<Option<Prefilter>>,
}

impl Column {
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.cell_steps.iter().chain(&self.row_steps)
    }

    pub fn has_forms(&self) -> bool {
        self.forms.is_some()
    }

    /// The field's other columns, if the sheet repeats its header.
    pub fn siblings(&self) -> impl Iterator<Item = &usize> + Clone {
        let all = self.field_columns.iter();
        all.filter(|&&other| other != self.position)
    }
}
