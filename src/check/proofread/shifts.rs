//! `shifted-record`: a record whose cells would fit their columns far better a step to one side.

use super::fit::{Fit, Look};
use super::role::are_kin;
use super::suspect::Suspect;
use super::table::Table;

const MAX_STEPS: usize = 3;
/// Bounds the work on a sheet where most records are unusual.
const MAX_CANDIDATES: usize = 500;
const MAX_CANDIDATES_IN_PART: usize = 50;
/// How much likelier, as a logarithm, the shift must make the record, and one of its cells.
const MIN_GAIN: f32 = 9.0;
const MIN_CELL_GAIN: f32 = 2.0;

/// The cells of `first..=last` move by `steps`, to the left if it is negative.
#[derive(Clone, Copy)]
struct Shift {
    first: usize,
    last: usize,
    steps: isize,
    gain: f32,
}

pub fn find(table: &Table, fits: &[Fit]) -> Vec<Suspect> {
    let mut unusual = vec![0u16; table.len()];
    for fit in fits {
        let by_id: Vec<bool> = (0..fit.looks.len() as u32)
            .map(|id| fit.is_unusual(id))
            .collect();
        let if_blank = fit.is_unusual(u32::MAX);
        for (count, id) in unusual.iter_mut().zip(&fit.column.ids) {
            *count += u16::from(*by_id.get(*id as usize).unwrap_or(&if_blank));
        }
    }
    let mut candidates: Vec<usize> = (0..table.len()).filter(|&at| unusual[at] >= 2).collect();
    candidates.sort_by_key(|&record| std::cmp::Reverse(unusual[record]));
    candidates.truncate(match table.is_whole {
        true => MAX_CANDIDATES,
        false => MAX_CANDIDATES_IN_PART,
    });
    let shifts = candidates
        .into_iter()
        .filter_map(|at| Some((at, best_shift(fits, at)?)));
    shifts
        .flat_map(|(record, shift)| suspects(table, fits, record, shift))
        .collect()
}

fn best_shift(fits: &[Fit], record: usize) -> Option<Shift> {
    let text = |column: usize| fits[column].column.text(record);
    let score =
        |from: usize, to: usize| fits[to].score(text(from), fits[from].look_of(record), record);
    let now: Vec<f32> = (0..fits.len()).map(|at| score(at, at)).collect();
    let if_blank = |fit: &Fit| fit.score("", fit.look_of(record), record);
    let blank: Vec<f32> = fits.iter().map(if_blank).collect();
    let mut best: Option<Shift> = None;
    for steps in (1..=MAX_STEPS as isize).flat_map(|steps| [-steps, steps]) {
        let size = steps.unsigned_abs();
        // The best run of columns that ends at each one, as in Kadane's algorithm: where it starts,
        // its gain, and how many of its cells fit much better.
        let mut run: Option<(usize, f32, usize)> = None;
        for from in 0..fits.len() {
            let Some(to) = from.checked_add_signed(steps).filter(|&to| to < fits.len()) else {
                continue;
            };
            let moved = score(from, to);
            // Numbered columns of one field take their values in any order.
            let is_better = !text(from).is_empty()
                && moved - now[from] >= MIN_CELL_GAIN
                && !are_kin(fits[from].column.header, fits[to].column.header);
            // What it costs to start or end the run here: cells are emptied on one side, and must
            // make room on the other.
            let emptied = |columns: std::ops::Range<usize>| -> f32 { blank[columns].iter().sum() };
            let displaced = |columns: std::ops::Range<usize>| -> f32 {
                let cost = |at: usize| match text(at) {
                    "" => -now[at],
                    // A value that a stray separator split is joined again.
                    _ if steps == -1
                        && at > 0
                        && !text(at - 1).is_empty()
                        && is_stray(&fits[at], record) =>
                    {
                        -MIN_CELL_GAIN
                    }
                    _ => f32::NEG_INFINITY,
                };
                columns.map(cost).sum()
            };
            let (opening, closing) = match steps < 0 {
                true => (displaced(to..from), emptied(to + 1..from + 1)),
                false => (emptied(from..from + size), displaced(from + 1..to + 1)),
            };
            let (first, gain, better) = run
                .filter(|it| it.1 > opening)
                .unwrap_or((from, opening, 0));
            let (gain, better) = (gain + moved - now[from], better + usize::from(is_better));
            run = Some((first, gain, better));
            let gain = gain + closing;
            // Words fit any column of words, and a record of another kind fills other columns.
            let is_telling = |at: usize| {
                let (home, look) = (
                    &fits[at.saturating_add_signed(steps)],
                    fits[at].look_of(record),
                );
                let is_usual_look = !matches!(look, Look::Words | Look::Prose)
                    && home.records_like(look) * 2 > home.column.filled;
                !text(at).is_empty() && (is_usual_look || home.repeated(text(at)).is_some())
            };
            if better >= 2
                && gain > best.map_or(MIN_GAIN, |best| best.gain)
                && (first..=from).any(is_telling)
            {
                best = Some(Shift {
                    first,
                    last: from,
                    steps,
                    gain,
                });
            }
        }
    }
    best
}

fn is_stray(fit: &Fit, record: usize) -> bool {
    fit.column
        .value(record)
        .is_some_and(|value| value.count == 1)
}

/// The record's cells once they are moved back. No text is lost.
fn shifted(table: &Table, record: usize, shift: Shift) -> Vec<String> {
    let old: Vec<&str> = table
        .sheet
        .row(table.rows[record])
        .take(table.columns.len())
        .collect();
    let mut new: Vec<String> = old.iter().map(|&text| text.to_owned()).collect();
    let start = shift.first.saturating_add_signed(shift.steps);
    if shift.steps == -1 && !old[start].trim().is_empty() {
        let mark = if old[start].starts_with(' ') {
            ","
        } else {
            ", "
        };
        new[start - 1] = [old[start - 1].trim_end(), mark, old[start]].concat();
    }
    new[shift.first..=shift.last].fill(String::new());
    for (to, text) in (start..).zip(&old[shift.first..=shift.last]) {
        new[to] = (*text).to_owned();
    }
    new
}

/// One for each cell that is plainly out of place, all with the same fix.
fn suspects(table: &Table, fits: &[Fit], record: usize, shift: Shift) -> Vec<Suspect> {
    let new = shifted(table, record, shift);
    let is_changed = |&at: &usize| table.sheet.cell(table.rows[record], at) != new[at];
    let changed: Vec<usize> = (0..new.len()).filter(is_changed).collect();
    let side = if shift.steps < 0 { "right" } else { "left" };
    let distance = ["one column", "two columns", "three columns"][shift.steps.unsigned_abs() - 1];
    // Looks alone can mislead, so a likely shift has a value that other records have in the new place.
    let is_known_there = |at: usize| {
        let home = &fits[at.saturating_add_signed(shift.steps)];
        home.repeated(fits[at].column.text(record)).is_some()
    };
    let confidence = match (shift.first..=shift.last).any(is_known_there) {
        true if shift.gain >= 1.5 * MIN_GAIN => 96,
        true => 85,
        false => 55,
    };
    let suspect = |&at: &usize| {
        let column = fits[at].column;
        let home = (shift.first..=shift.last)
            .contains(&at)
            .then(|| &fits[at.saturating_add_signed(shift.steps)]);
        let home = home.filter(|_| column.value(record).is_some());
        let reason = match home {
            Some(home) => format!("this looks like a value of {}", home.column.name()),
            None => "this cell is unlike the rest of its column".to_owned(),
        };
        let message = format!(
            "The record's cells have slipped {distance} to the {side}: {reason}. Shift them back."
        );
        let mut suspect =
            Suspect::in_record("shifted-record", column, record, confidence, message).fix(&new[at]);
        let others = changed.iter().filter(|&&other| other != at);
        suspect.other_cells = others.map(|&other| (other, new[other].clone())).collect();
        let usual = home.unwrap_or(&fits[at]);
        let others = usual
            .column
            .values
            .iter()
            .filter(|it| it.first as usize != record);
        let example = home.and_then(|home| home.repeated(column.text(record)));
        let example = example.or_else(|| others.take(100).max_by_key(|it| it.count));
        suspect.evidence = example.map(|it| table.evidence(usual.column.index, it.first as usize));
        suspect
    };
    let is_misplaced = |&&at: &&usize| fits[at].is_unusual(fits[at].column.ids[record]);
    changed.iter().filter(is_misplaced).map(suspect).collect()
}

#[cfg(test)]
mod tests {
    use super::super::misplaced::check;
    use super::super::testing::{numbered, suspects};

    /// The third record, given as this, once it is fixed.
    fn mended(record: &str) -> String {
        let mut rows = numbered("Title|Date|Type|Rights|File|Note", 12, |n| {
            format!("View {n}|19{}|Image|Public domain|v{n}.tif|", 10 + n)
        });
        rows[3] = record.split('|').map(String::from).collect();
        let found = suspects(check, &rows);
        if let Some((_, suspect)) = found.iter().find(|(_, it)| it.rule == "shifted-record") {
            rows[3][suspect.column] = suspect.fixes[0].clone();
            for (column, text) in &suspect.other_cells {
                rows[3][*column] = text.clone();
            }
        }
        rows[3].join("|")
    }

    #[test]
    fn cells_go_back_either_way_and_no_text_is_lost() {
        let right = "Depot|1913|Image|Public domain|v3.tif|";
        assert_eq!(mended("Depot||1913|Image|Public domain|v3.tif"), right);
        assert_eq!(mended(right), right);
        assert_eq!(
            mended("Depot|Image|Public domain|v3.tif||"),
            right.replace("1913", "")
        );
        assert_eq!(
            mended("Depot| Waco|1913|Image|Public domain|v3.tif"),
            right.replace("Depot", "Depot, Waco")
        );
    }
}
