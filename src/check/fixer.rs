//! Applying fixes in bulk.

use std::sync::Arc;

use super::duplicates::Duplicates;
use super::links::Links;
use super::memo::Memo;
use super::plan::Plan;
use super::share::in_batches;
use super::worker::Worker;
use super::{Finding, Fix};
use crate::profile::Setup;
use crate::sheet::{Address, Cells, Edit, Sheet, Transaction};

/// Ends the work on a row whose rules keep adding to it.
const MOST_FIXES_IN_A_ROW: usize = 1000;

/// Applies the fixes that `accept` chooses until none is left. A finding that offers a choice of
/// fixes is left for a person.
pub fn fix_all(
    setup: &Setup,
    sheet: &Sheet,
    accept: impl Fn(Address, &Finding, &Fix) -> bool + Sync,
) -> Transaction {
    let plan = Plan::new(Arc::new(setup.mapping(sheet)), sheet);
    let records: Vec<usize> = sheet.records().collect();
    plan.prepare(records.len());
    // Rules that compare rows have no fixes, so each row is mended by itself.
    let (no_duplicates, no_links) = (Duplicates::default(), Links::default());
    let mend_row = |worker: &mut Worker, row: usize| {
        let cells = &sheet.rows()[row].cells;
        let accept = |column, finding: &Finding, fix: &Fix| {
            !finding.is_dismissed(setup, sheet, row)
                && accept(Address::new(row, column), finding, fix)
        };
        Some((row, mend(&plan, worker, cells, accept))).filter(|(_, mended)| mended != cells)
    };
    let new_memo = || Memo::with_screens(&plan);
    let mended = in_batches(&records, new_memo, |memo, batch| {
        let mut worker = Worker::new(&plan, &no_duplicates, &no_links, memo);
        let rows = batch.iter().filter_map(|&row| mend_row(&mut worker, row));
        rows.collect()
    });

    let mut edit = Edit::new(sheet);
    for (row, cells) in mended {
        plan.columns[..plan.width]
            .iter()
            .for_each(|column| edit.set(row, column.index, cells.get(column.slot)));
    }
    edit.finish("Apply fixes")
        .expect("only growing a sheet can overfill it")
}

/// One fix at a time, since each may settle or change the findings after it.
fn mend(
    plan: &Plan,
    worker: &mut Worker,
    cells: &Cells,
    accept: impl Fn(usize, &Finding, &Fix) -> bool,
) -> Cells {
    let mut cells = cells.clone();
    // Two rules of a library's own may undo each other; no cell goes back to an earlier text.
    let mut earlier: Vec<(usize, String)> = Vec::new();
    while earlier.len() < MOST_FIXES_IN_A_ROW {
        let findings = worker.check_row(&cells);
        let next = findings.iter().find_map(|finding| {
            let (Some(column), [fix]) = (finding.column(), finding.fixes()) else {
                return None;
            };
            let is_new = !earlier
                .iter()
                .any(|(at, text)| *at == column && *text == fix.value);
            (is_new && accept(column, finding, fix)).then_some((column, fix))
        });
        let Some((column, fix)) = next else {
            break;
        };
        let slot = plan.columns[column].slot;
        earlier.push((column, cells.get(slot).to_owned()));
        cells = cells.with(slot, &fix.value);
        if plan
            .columns
            .iter()
            .all(|column| cells.get(column.slot).trim().is_empty())
        {
            break;
        }
    }
    cells
}
