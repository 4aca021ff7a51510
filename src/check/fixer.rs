//! Applying fixes in bulk.

use std::iter;
use std::sync::Arc;

use foldhash::HashSet;

use super::duplicates::Duplicates;
use super::links::Links;
use super::memo::{self, Memo};
use super::plan::{Plan, Step};
use super::share::in_batches;
use super::worker::Worker;
use super::{Finding, Fix};
use crate::profile::{Rule, Setup};
use crate::sheet::{Address, Cells, Edit, Sheet, Transaction};

/// Ends the work on a row whose rules keep adding to it.
const MOST_ROUNDS: usize = 1000;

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

/// Round after round, since each fix may settle or change the findings after it.
fn mend(
    plan: &Plan,
    worker: &mut Worker,
    cells: &Cells,
    accept: impl Fn(usize, &Finding, &Fix) -> bool,
) -> Cells {
    let mut cells = cells.clone();
    // Two rules of a library's own may undo each other; no cell goes back to an earlier text.
    let mut earlier: HashSet<u64> = HashSet::default();
    for _ in 0..MOST_ROUNDS {
        let findings = worker.check_row(&cells);
        let offers = findings.iter().filter_map(|finding| {
            let (Some(column), [fix]) = (finding.column(), finding.fixes()) else {
                return None;
            };
            let is_new = !earlier.contains(&memo::hash(&fix.value, column as u64));
            let rule = &finding.rule;
            (is_new && accept(column, finding, fix)).then_some(Offer {
                column,
                rule,
                text: &fix.value,
            })
        });
        let changes = independent(plan, &cells, &offers.collect::<Vec<_>>());
        if changes.is_empty() {
            break;
        }
        for (column, text) in changes {
            let slot = plan.columns[column].slot;
            earlier.insert(memo::hash(cells.get(slot), column as u64));
            cells = cells.with(slot, &text);
        }
        let mut columns = plan.columns[..plan.width_of(&cells)].iter();
        if columns.all(|column| cells.get(column.slot).trim().is_empty()) {
            break;
        }
    }
    cells
}

struct Offer<'a> {
    column: usize,
    rule: &'a Arc<Rule>,
    text: &'a str,
}

/// The new cells of one round: the first fix, and if that reads no other cell, the first of each
/// cell after it, up to one that does.
fn independent(plan: &Plan, cells: &Cells, offers: &[Offer]) -> Vec<(usize, String)> {
    let mut changes = Vec::new();
    for offers in offers.chunk_by(|one, next| one.column == next.column) {
        let first = &offers[0];
        let column = &plan.columns[plan.in_force(first.column, cells)];
        let is_its = |step: &&Step| Arc::ptr_eq(&step.rule, first.rule);
        let own = column.own.iter().find(is_its);
        if own.is_none() && !changes.is_empty() {
            break;
        }
        let text = match own.or_else(|| column.comparing.iter().find(is_its)) {
            Some(step) if step.is_per_value => {
                let alike = offers
                    .iter()
                    .take_while(|offer| Arc::ptr_eq(offer.rule, first.rule));
                combined(cells.get(column.slot), alike.map(|offer| offer.text))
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

/// `old` with the change that each version makes, but for those that touch an earlier one's.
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
        // Removing a value takes a separator, which its neighbour's removal may count on.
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
