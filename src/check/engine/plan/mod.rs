//! The rules that apply to each column of one sheet, worked out once.
//!
//! Where another column gives a column's qualifier row by row, the plan has a [`Column`] for each
//! qualified form of the field. In any row one of them is *active*, and the others read as empty.

mod build;
mod column;
mod column_sets;
mod prefilter;
mod step;

use std::sync::Arc;

use crate::check::column::TitleExcuses;
use crate::profile::rule::Kind;
use crate::profile::{Field, Mapping, Severity};
use crate::sheet::Cells;
pub use column::Column;
pub use column_sets::ColumnSets;
pub use prefilter::Prefilter;
pub use step::Step;

pub struct Plan {
    pub mapping: Arc<Mapping>,
    /// The sheet's columns in order, then their qualified forms. A *position* is an index here.
    pub columns: Vec<Column>,
    /// The number of columns in the sheet.
    pub width: usize,
    /// The qualified forms that are required, and so are checked even when not active.
    pub required_forms: Vec<usize>,
    /// The columns whose values no two records may share.
    pub unique: Vec<usize>,
    pub title_excuses: TitleExcuses,
    /// The columns that point to other records.
    linking: Vec<usize>,
    /// From `Sheet::ends_by_width`, for finding a row's last column.
    ends: Vec<usize>,
    /// The columns up to here are checked even when they are empty.
    min_width: usize,
}

impl Plan {
    /// Drops the steps that can neither report an error nor stop a step that does.
    pub fn keep_errors_only(&mut self) {
        let matters = |step: &Step| step.rule.severity == Severity::Error || step.rule.alone;
        for column in &mut self.columns {
            column.cell_steps.retain(matters);
            column.row_steps.retain(matters);
        }
    }

    /// How many of the row's cells can have findings: those past it are empty and have no field.
    pub fn width_of(&self, cells: &Cells) -> usize {
        cells.end(&self.ends).max(self.min_width)
    }

    pub fn field(&self, column: &Column) -> Option<&Field> {
        self.mapping.profile().fields.get(column.field?)
    }

    /// The position of the column that is active for this cell of the sheet.
    #[inline]
    pub fn active_position(&self, index: usize, cells: &Cells) -> usize {
        let Some((slot, forms)) = &self.columns[index].forms else {
            return index;
        };
        let field = self.mapping.qualified(index, cells.get(*slot));
        let mut forms = forms.clone();
        forms
            .find(|&form| self.columns[form].field == field)
            .unwrap_or(index)
    }

    /// Empty when the column is not active.
    pub fn text<'a>(&self, position: usize, cells: &'a Cells) -> &'a str {
        let column = &self.columns[position];
        if self.active_position(column.index, cells) == position {
            cells.get(column.slot)
        } else {
            ""
        }
    }

    /// The columns that point to other records.
    pub fn linking(&self) -> impl Iterator<Item = &Column> {
        self.linking.iter().map(|&position| &self.columns[position])
    }

    /// The steps that need to know what their column does throughout. Every date rule does, for the
    /// order of day and month.
    pub fn tallied(&self) -> impl Iterator<Item = (&Column, &Step)> {
        let mapped = self.columns.iter().filter(|column| column.field.is_some());
        let steps = mapped.flat_map(|column| column.steps().map(move |step| (column, step)));
        steps.filter(|(_, step)| step.follows_habit || matches!(step.rule.kind, Kind::Date(_)))
    }

    /// The columns of a field and its qualified forms, or of a set of fields.
    pub fn columns_of(&self, name: &str) -> Vec<usize> {
        let holds = |column: &&Column| self.field(column).is_some_and(|field| field.is_in(name));
        let columns = self.columns.iter().filter(holds);
        columns.map(|column| column.position).collect()
    }
}
