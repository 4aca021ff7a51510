//! What steps and filters need besides the sheet.

use std::path::PathBuf;

use super::progress::Progress;
use crate::check::{Checker, Proofreader, Report};
use crate::file::Source;
use crate::profile::{Setup, advice};
use crate::sheet::{Address, Sheet};

#[derive(Clone)]
pub struct Context {
    pub setup: Setup,
    /// Identifies the formula cells, which steps must not change.
    pub source: Option<Source>,
    /// The folder against which `lookup` resolves a relative file name.
    pub folder: PathBuf,
    /// The sheet's current findings, if the caller already has them.
    pub report: Option<Report>,
    pub progress: Progress,
}

impl Context {
    pub(super) fn findings(&self, sheet: &Sheet) -> Report {
        self.report.clone().unwrap_or_else(|| {
            let report = Checker::new(self.setup.clone()).check(sheet);
            Proofreader::new(self.setup.clone()).add_to(&report, sheet)
        })
    }

    pub(super) fn require_rule(&self, id: &str) -> Result<(), String> {
        let profile = self.setup.profile();
        let ids = || profile.rules.iter().map(|rule| rule.id.as_str());
        if ids().any(|known| known == id) {
            return Ok(());
        }
        Err(format!(
            "The {} profile has no rule \"{id}\".{}",
            profile.name,
            advice(id, ids())
        ))
    }

    pub(super) fn is_formula(&self, sheet: &Sheet, row: usize, column: usize) -> bool {
        let source = self.source.as_ref();
        source.is_some_and(|source| source.is_formula(sheet, Address::new(row, column)))
    }
}
