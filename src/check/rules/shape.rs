//! `extra-cells` and `empty-sheet`: faults in the shape of a sheet rather than in a cell's text.

use std::sync::Arc;

use crate::check::finding::{Finding, Place};
use crate::profile::rule::Kind;
use crate::profile::{Profile, Rule};
use crate::sheet::Sheet;

pub struct ShapeRules {
    extra_cells: Option<Arc<Rule>>,
    empty_sheet: Option<Arc<Rule>>,
    /// The first column that the file's header row does not reach.
    overflow_start: Option<usize>,
}

impl ShapeRules {
    pub fn new(profile: &Profile, sheet: &Sheet) -> Self {
        let rule = |wanted: fn(&Kind) -> bool| {
            let mut rules = profile.rules.iter();
            rules.find(|rule| wanted(&rule.kind)).cloned()
        };
        Self {
            extra_cells: rule(|kind| matches!(kind, Kind::ExtraCells {})),
            empty_sheet: rule(|kind| matches!(kind, Kind::EmptySheet {})),
            overflow_start: (0..sheet.column_count()).find(|&column| sheet.is_overflow(column)),
        }
    }

    /// Reports the row's first filled cell past the header. The cells from `end` on are empty.
    pub fn extra_cells(&self, sheet: &Sheet, row: usize, end: usize) -> Option<Finding> {
        let column = (self.overflow_start?..end).find(|&column| {
            sheet.is_overflow(column) && !sheet.cell(row, column).trim().is_empty()
        })?;
        let message = "This row has more cells than the header, so a value may have been split. \
                       Put its cells back under their headers, or name this column.";
        Some(finding(self.extra_cells.as_ref()?, column, message))
    }

    pub fn empty_sheet(&self) -> Option<Finding> {
        let message = "The sheet is empty. Type its field names, or get the file again.";
        Some(finding(self.empty_sheet.as_ref()?, 0, message))
    }
}

fn finding(rule: &Arc<Rule>, column: usize, message: &str) -> Finding {
    Finding {
        rule: rule.clone(),
        severity: rule.severity,
        message: rule.message.as_deref().unwrap_or(message).into(),
        place: Place::Cell {
            column: column as u32,
            span: None,
        },
        fixes: None,
    }
}
