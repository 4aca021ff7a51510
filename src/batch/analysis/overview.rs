//! Counts of filled cells, distinct values and findings for each column.

use foldhash::HashSet;
use rayon::prelude::*;

use super::facet::values;
use crate::check::{Report, Totals};
use crate::sheet::Sheet;

#[derive(Clone, Debug, Default)]
pub struct FieldSummary {
    pub filled: usize,
    pub distinct: usize,
    pub findings: Totals,
}

/// Summarizes each column, counting only `rows`.
pub fn overview(sheet: &Sheet, report: &Report, rows: &[usize]) -> Vec<FieldSummary> {
    let summary = |column: usize| {
        let cells = || {
            rows.iter()
                .map(|&row| sheet.cell(row, column))
                .filter(|text| !text.trim().is_empty())
        };
        let distinct: HashSet<&str> = cells()
            .flat_map(|cell| values(cell, report.mapping().separator(column)))
            .collect();
        FieldSummary {
            filled: cells().count(),
            distinct: distinct.len(),
            findings: Totals::default(),
        }
    };
    let mut summaries: Vec<FieldSummary> = (0..sheet.column_count())
        .into_par_iter()
        .map(summary)
        .collect();
    for finding in rows.iter().flat_map(|&row| report.row(row)) {
        if let Some(summary) = finding
            .column()
            .and_then(|column| summaries.get_mut(column))
        {
            *summary.findings.of(finding.severity()) += 1;
        }
    }
    summaries
}
