//! Keeps the findings in step with the sheet, on another thread.

mod proofreading;

use std::mem;
use std::ops::Range;
use std::sync::Arc;

use proofreading::{BackgroundProofreading, QUICK_ROWS};

use super::jobs::{Jobs, Task};
use crate::check::{Checker, Finding, Proofreader, Report};
use crate::profile::{Families, Mapping, Setup};
use crate::sheet::{Address, RowId, Sheet};

/// How many new rows are checked at a time, so that the findings of a large sheet come in as it goes.
const ROWS_PER_CHECK: usize = 20_000;

pub struct BackgroundCheck {
    setup: Setup,
    mapping: Arc<Mapping>,
    /// `None` while the checking thread has it.
    checker: Option<Checker>,
    running: Option<Task<(Checker, Sheet, Report)>>,
    /// The newest snapshot that no check has started on.
    waiting: Option<Sheet>,
    checked: Option<(Sheet, Report)>,
    proofreading: BackgroundProofreading,
    /// Whether the proofreader has results that no check has yet added to a report.
    has_new_suspects: bool,
    /// The findings that the user has skipped while proofreading, in order.
    pub skipped: Vec<(RowId, Finding)>,
    /// The last jump from a finding's cell to its evidence.
    pub last_jump: Option<(Address, Address)>,
}

impl BackgroundCheck {
    pub fn new(setup: Setup, sheet: &Sheet) -> Self {
        let mapping = Arc::new(setup.mapping(sheet));
        Self {
            proofreading: BackgroundProofreading::new(setup.clone()),
            has_new_suspects: false,
            skipped: Vec::new(),
            last_jump: None,
            setup,
            mapping,
            checker: None,
            running: None,
            waiting: Some(sheet.clone()),
            checked: None,
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn mapping(&self) -> &Arc<Mapping> {
        &self.mapping
    }

    pub fn request(&mut self, sheet: Sheet) {
        self.waiting = Some(sheet);
        self.proofreading.request();
    }

    pub fn proofreader(&self) -> &Proofreader {
        &self.proofreading.proofreader
    }

    /// On a large sheet this does not wait for the proofreader.
    pub fn is_current(&self) -> bool {
        self.is_proofread() || (self.is_idle() && self.checked_rows() > QUICK_ROWS)
    }

    pub fn is_proofread(&self) -> bool {
        self.is_idle() && self.proofreading.is_current()
    }

    fn is_idle(&self) -> bool {
        self.waiting.is_none() && self.running.is_none()
    }

    /// The fraction of the sheet checked so far, or `None` if only a few rows are left.
    pub fn progress(&self, sheet: &Sheet) -> Option<f32> {
        let (done, all) = (self.checked_rows(), sheet.row_count());
        (self.checked.is_none() || done + 100 < all).then(|| done as f32 / all.max(1) as f32)
    }

    fn checked_rows(&self) -> usize {
        let checked = self.checked.as_ref();
        checked.map_or(0, |(sheet, _)| sheet.row_count())
    }

    /// While a file loads, only its first rows are checked, which leaves the cores to the reader.
    pub fn poll(&mut self, jobs: &Jobs, is_loading: bool) {
        if let Some((checker, sheet, report)) = Task::finished(&mut self.running) {
            self.mapping = report.mapping().clone();
            (self.checker, self.checked) = (Some(checker), Some((sheet, report)));
        }
        self.has_new_suspects |= self.proofreading.collect();
        if let Some((sheet, _)) = self
            .checked
            .as_ref()
            .filter(|_| self.is_idle() && !is_loading)
        {
            self.proofreading.start_if_due(jobs, sheet, &self.mapping);
            // Checking the same snapshot again costs nothing, and adds them off the input thread.
            self.waiting = self.has_new_suspects.then(|| sheet.clone());
        }
        let may_start = self.running.is_none() && !(is_loading && self.checked.is_some());
        if let Some(mut sheet) = self.waiting.take_if(|_| may_start) {
            let unchecked = self.checked_rows()..sheet.row_count();
            let mut filled = unchecked.filter(|&row| sheet.rows()[row].cells.width() > 0);
            if let Some(end) = filled.nth(ROWS_PER_CHECK) {
                let top = sheet.first_rows(end);
                self.waiting = Some(mem::replace(&mut sheet, top));
            }
            let (checker, setup) = (self.checker.take(), self.setup.clone());
            let suspects = self.proofreading.suspects.clone();
            self.has_new_suspects = false;
            self.running = Some(jobs.spawn(move || {
                let mut checker = checker.unwrap_or_else(|| Checker::new(setup));
                let mut report = checker.check(&sheet);
                if let Some(suspects) = suspects {
                    report = suspects.added_to(&report, &sheet);
                }
                (checker, sheet, report)
            }));
        }
    }

    /// The last finished report, which can be a step behind the sheet.
    pub fn report(&self) -> Option<&Report> {
        self.checked.as_ref().map(|(_, report)| report)
    }

    /// `None` if there are none, or if rows or columns have come or gone since the last report.
    pub fn families(&self, sheet: &Sheet) -> Option<&Families> {
        let (checked, report) = self.checked.as_ref()?;
        let fits = checked.row_count() == sheet.row_count() && checked.columns() == sheet.columns();
        Some(report.families()).filter(|families| fits && !families.is_empty())
    }

    pub fn has_findings(&self) -> bool {
        let totals = self.report().map(Report::totals);
        totals.is_some_and(|totals| totals.errors + totals.warnings + totals.notes > 0)
    }

    /// The row's findings; none if the row has moved since the last report.
    pub fn row(&self, sheet: &Sheet, row: usize) -> &[Finding] {
        let id = |sheet: &Sheet| sheet.rows().get(row).map(|row| row.id);
        match &self.checked {
            Some((checked, report)) if id(sheet).is_none() || id(checked) == id(sheet) => {
                report.row(row)
            }
            _ => &[],
        }
    }

    /// Damage first, then worst first. A missing column is shown on the header's first cell.
    pub fn cell(&self, sheet: &Sheet, cell: Address) -> Vec<&Finding> {
        let here = |finding: &&Finding| finding.column().unwrap_or(0) == cell.column;
        let mut findings: Vec<&Finding> = self.row(sheet, cell.row).iter().filter(here).collect();
        findings
            .sort_by_key(|finding| (!finding.is_damage(), std::cmp::Reverse(finding.severity())));
        findings
    }

    /// The part of `text` that the finding is about, or `None` if the text has changed since the
    /// check.
    pub fn span(&self, finding: &Finding, cell: Address, text: &str) -> Option<Range<usize>> {
        let (checked, _) = self.checked.as_ref()?;
        finding
            .span()
            .filter(|_| checked.cell(cell.row, cell.column) == text)
    }
}

/// Whether the fix command can act on the finding.
pub fn is_fixable(finding: &Finding) -> bool {
    !finding.fixes().is_empty() || finding.missing_field().is_some() || finding.converts_column()
}
