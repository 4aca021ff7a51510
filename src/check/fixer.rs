//! Applies fixes in bulk.

use std::iter;
use std::sync::Arc;

use foldhash::HashSet;

use super::compound::Excuses;
use super::engine::{Plan, RowIndexes, Step, Worker, WorkerPool, hash};
use super::finding::{Finding, Fix};
use super::rules;
use crate::profile::{Families, Rule, Setup};
use crate::sheet::{Address, Cells, Edit, Sheet, Transaction};

/// Stops fixing a row whose fixes never converge, such as one that keeps adding text.
const MAX_ROUNDS: usize = 1000;

/// Applies the fixes that `accept` chooses until none is left. A finding that offers a choice of
/// fixes is left for a person, and so is a column's convention.
pub fn fix_all(
    setup: &Setup,
    sheet: &Sheet,
    accept: impl Fn(Address, &Finding, &Fix) -> bool + Sync,
) -> Transaction {
    fix(setup, sheet, false, accept)
}

/// Like [`fix_all`], but it converts a column's conventions too.
pub fn fix_to_standard(
    setup: &Setup,
    sheet: &Sheet,
    accept: impl Fn(Address, &Finding, &Fix) -> bool + Sync,
) -> Transaction {
    fix(setup, sheet, true, accept)
}

fn fix(
    setup: &Setup,
    sheet: &Sheet,
    converts_conventions: bool,
    accept: impl Fn(Address, &Finding, &Fix) -> bool + Sync,
) -> Transaction {
    let plan = Plan::new(Arc::new(setup.mapping(sheet)), sheet);
    let workers = WorkerPool::new(plan, rules::run);
    let plan = workers.plan();
    let records: Vec<usize> = sheet.records().collect();
    let families = Families::find(sheet, &plan.mapping);
    let excuses = Excuses::new(sheet, &plan.mapping, &families);
    let fix_row = |worker: &Worker, row: usize| {
        let cells = &sheet.rows()[row].cells;
        let accept = |column, finding: &Finding, fix: &Fix| {
            !finding.is_dismissed(setup, sheet, row)
                && !excuses.cover(row, finding)
                && accept(Address::new(row, column), finding, fix)
        };
        Some((row, fix_until_stable(plan, worker, cells, accept)))
            .filter(|(_, fixed)| fixed != cells)
    };
    let mut indexes = RowIndexes::for_fixing(plan, sheet);
    if converts_conventions {
        indexes.habits.set_aside();
    }
    let fixed = workers.map_batches(&indexes, &records, |worker, batch| {
        let rows = batch.iter().filter_map(|&row| fix_row(worker, row));
        rows.collect()
    });

    let mut edit = Edit::new(sheet);
    for (row, cells) in fixed {
        let width = plan
            .width_of(&cells)
            .max(plan.width_of(&sheet.rows()[row].cells));
        plan.columns[..width]
            .iter()
            .for_each(|column| edit.set(row, column.index, cells.get(column.slot)));
    }
    edit.finish("Apply fixes")
        .expect("only growing a sheet can overfill it")
}

/// Rechecks the row after each round of fixes, since a fix can change the other findings.
fn fix_until_stable(
    plan: &Plan,
    worker: &Worker,
    cells: &Cells,
    accept: impl Fn(usize, &Finding, &Fix) -> bool,
) -> Cells {
    let mut cells = cells.clone();
    // A custom profile's rules may undo each other, so no cell may return to an earlier text.
    let mut earlier: HashSet<u64> = HashSet::default();
    for _ in 0..MAX_ROUNDS {
        let findings = worker.check_row(&cells);
        let accepted = findings.iter().filter_map(|finding| {
            let (Some(column), [fix]) = (finding.column(), finding.fixes()) else {
                return None;
            };
            let is_new = !earlier.contains(&hash::of_text(&fix.value, column as u64));
            let rule = &finding.rule;
            (is_new && accept(column, finding, fix)).then_some(AcceptedFix {
                column,
                rule,
                text: &fix.value,
            })
        });
        let changes = independent_changes(plan, &cells, &accepted.collect::<Vec<_>>());
        if changes.is_empty() {
            break;
        }
        for (column, text) in changes {
            let slot = plan.columns[column].slot;
            earlier.insert(hash::of_text(cells.get(slot), column as u64));
            cells = cells.with(slot, &text);
        }
        let mut columns = plan.columns[..plan.width_of(&cells)].iter();
        if columns.all(|column| cells.get(column.slot).trim().is_empty()) {
            break;
        }
    }
    cells
}

struct AcceptedFix<'a> {
    column: usize,
    rule: &'a Arc<Rule>,
    text: &'a str,
}

/// The changes that can be applied in one round: each cell's first fix. A fix whose rule reads
/// other cells gets a round to itself, since changing those cells could make it stale.
fn independent_changes(
    plan: &Plan,
    cells: &Cells,
    accepted: &[AcceptedFix],
) -> Vec<(usize, String)> {
    let mut changes = Vec::new();
    for accepted in accepted.chunk_by(|one, next| one.column == next.column) {
        let first = &accepted[0];
        let column = &plan.columns[plan.active_position(first.column, cells)];
        let is_its_step = |step: &&Step| Arc::ptr_eq(&step.rule, first.rule);
        let own = column.cell_steps.iter().find(is_its_step);
        if own.is_none() && !changes.is_empty() {
            break;
        }
        let text = match own.or_else(|| column.row_steps.iter().find(is_its_step)) {
            Some(step) if step.is_per_value => {
                let alike = accepted
                    .iter()
                    .take_while(|fix| Arc::ptr_eq(fix.rule, first.rule));
                combined(cells.get(column.slot), alike.map(|fix| fix.text))
            }
            _ => first.text.to_owned(),
        };
        changes.push((first.column, text));
        if own.is_none() {
            break;
        }
    }
    changes
}

/// Merges the change that each version makes to `old`, skipping any that touches an earlier one.
fn combined<'a>(old: &str, versions: impl Iterator<Item = &'a str>) -> String {
    let (mut text, mut copied) = (String::new(), None);
    for new in versions {
        let mut start = iter::zip(old.bytes(), new.bytes())
            .take_while(|(a, b)| a == b)
            .count();
        while !old.is_char_boundary(start) {
            start -= 1;
        }
        let from_end = iter::zip(old[start..].bytes().rev(), new[start..].bytes().rev());
        let mut kept = from_end.take_while(|(a, b)| a == b).count();
        while !old.is_char_boundary(old.len() - kept) {
            kept -= 1;
        }
        // Adjacent changes are skipped too: two removals may both take the same separator.
        if copied.is_none_or(|copied| start > copied) {
            text.extend([
                &old[copied.unwrap_or(0)..start],
                &new[start..new.len() - kept],
            ]);
            copied = Some(old.len() - kept);
        }
    }
    text + &old[copied.unwrap_or(0)..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_to_different_values_combine() {
        let all = |old, versions: &[&str]| combined(old, versions.iter().copied());
        assert_eq!(
            all("é; b; ç", &["è; b; ç", "é; b.; ç", "é; b; ħ"]),
            "è; b.; ħ"
        );
        assert_eq!(all("a; b; c", &["b; c", "a; c", "a; b"]), "b");
        assert_eq!(all("a; b", &["b", "a"]), "b");
    }
}
