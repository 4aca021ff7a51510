//! A three-way merge of my edits into a sheet that someone else has changed, cell by cell.
//!
//! Where one side deleted what the other edited, the text is kept.

mod additions;
mod conflicts;
mod origins;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod tests;
mod versions;

use foldhash::{HashMap, HashSet};

use super::align::{Alignment, align};
use super::{Edit, Sheet, Sparse, column_letters};
use conflicts::Target;
pub use conflicts::{Conflict, Subject};
use origins::{Origin, arrange_columns, arrange_rows};
use versions::{Side, Versions};

pub struct Merge {
    /// An edit of their sheet, made with the default answer to every conflict.
    pub edit: Edit,
    pub conflicts: Vec<Conflict>,
    /// What was kept although one side deleted it, a sentence each.
    pub remarks: Vec<String>,
    inputs: Box<Inputs>,
}

struct Inputs {
    base: Sheet,
    mine: Sheet,
    theirs: Sheet,
    aligned: Alignment,
}

/// `mine` is `base` after transactions; `theirs` is any later version of the file.
pub fn merge(base: &Sheet, mine: &Sheet, theirs: &Sheet) -> Merge {
    let inputs = Box::new(Inputs {
        base: base.clone(),
        mine: mine.clone(),
        theirs: theirs.clone(),
        aligned: align(base, start_edit(theirs).sheet()),
    });
    let (edit, conflicts, remarks) = inputs.merge(&[]);
    Merge {
        edit,
        conflicts,
        remarks,
        inputs,
    }
}

impl Merge {
    /// The edit that results from these answers, one for each conflict.
    pub fn resolve(self, answers: &[bool]) -> Edit {
        let defaults = self.conflicts.iter().map(|conflict| &conflict.default);
        match defaults.eq(answers) {
            true => self.edit,
            false => self.inputs.merge(answers).0,
        }
    }
}

/// Starts an edit of their sheet. If it is all blank, its rows and columns are removed first, so
/// that none is matched with one of mine.
fn start_edit(theirs: &Sheet) -> Edit {
    let mut edit = Edit::new(theirs);
    if (Sparse::new(theirs).rows()).all(|row| theirs.is_blank(row)) {
        edit.remove_rows(0..theirs.row_count());
        arrange_columns(&mut edit, &[]);
    }
    edit
}

impl Inputs {
    /// Conflicts past the end of `answers` get their defaults.
    fn merge(&self, answers: &[bool]) -> (Edit, Vec<Conflict>, Vec<String>) {
        let mut edit = start_edit(&self.theirs);
        let theirs = edit.sheet().clone();
        let mut versions = Versions::new([&self.base, &self.mine, &theirs], &self.aligned);
        let conflicts = conflicts::find(&mut versions, &self.aligned);
        let answers: HashMap<Target, bool> = (conflicts.iter().enumerate())
            .map(|(n, it)| (it.target, answers.get(n).copied().unwrap_or(it.default)))
            .collect();
        for conflict in conflicts.iter().filter(|it| !answers[&it.target]) {
            match conflict.target {
                Target::Row(row) => versions.rows.split(row),
                Target::Column(column) => versions.columns.split(column),
                Target::Cell(..) | Target::Duplicate(_) | Target::Missing => {}
            }
        }

        let (rows, columns) = survivors(&versions, &answers);
        let in_theirs = |order: &[usize], all: &[Origin]| -> Vec<_> {
            order.iter().map(|&origin| all[origin].theirs).collect()
        };
        arrange_columns(&mut edit, &in_theirs(&columns, &versions.columns.all));
        arrange_rows(&mut edit, &in_theirs(&rows, &versions.rows.all));
        write(&mut edit, &versions, (&rows, &columns), &answers);
        if let (None, Some(header)) = (theirs.header_row(), self.mine.header_row()) {
            let header = versions.rows.mine[header];
            edit.set_header_row(rows.iter().position(|&row| row == header));
        }
        let remarks = remarks(&versions, (&rows, &columns), &answers);
        (edit, conflicts, remarks)
    }
}

/// The rows and the columns of the result, in order.
fn survivors(versions: &Versions, answers: &HashMap<Target, bool>) -> (Vec<usize>, Vec<usize>) {
    let keeps = |target| answers.get(&target) == Some(&true);
    let (mut rows, mut columns) = (
        versions.rows.merged_order(),
        versions.columns.merged_order(),
    );
    let is_emptied = versions.theirs.sheet.row_count() == 0;
    let header = (versions.mine.sheet.header_row()).map(|row| versions.rows.mine[row]);
    let mut edited_columns = HashSet::default();
    rows.retain(|&row| {
        let origin = versions.rows.all[row];
        let is_rescued = origin.mine.is_some()
            && origin.theirs.is_none()
            && (is_emptied || keeps(Target::Missing) || Some(row) == header);
        let is_kept = !origin.is_deleted()
            || is_rescued
            || keeps(Target::Duplicate(row))
            || versions.is_edited(Side::Mine, row)
            || versions.is_edited(Side::Theirs, row);
        if is_kept {
            edited_columns.extend(versions.changes(Side::Mine, row));
            edited_columns.extend(versions.changes(Side::Theirs, row));
        }
        if is_rescued {
            edited_columns.extend(versions.cells(Side::Mine, row).map(|(column, _)| column));
        }
        is_kept
    });
    columns.retain(|column| {
        is_emptied || !versions.columns.all[*column].is_deleted() || edited_columns.contains(column)
    });
    // Their header and what is above it stay on top.
    let start = versions.theirs.sheet.body().start;
    rows.sort_by_key(|&row| versions.rows.all[row].theirs.unwrap_or(start).min(start));
    (rows, columns)
}

/// Puts in my changes, and my text wherever they have no such cell.
fn write(
    edit: &mut Edit,
    versions: &Versions,
    (rows, columns): (&[usize], &[usize]),
    answers: &HashMap<Target, bool>,
) {
    let positions: HashMap<usize, usize> = columns.iter().copied().zip(0..).collect();
    for (at, &row) in rows.iter().enumerate() {
        let only_mine =
            (versions.cells(Side::Mine, row).map(|(column, _)| column)).filter(|&column| {
                (versions.rows.all[row]
                    .theirs
                    .and(versions.columns.all[column].theirs))
                .is_none()
            });
        for column in only_mine.chain(versions.changes(Side::Mine, row)) {
            let is_shared =
                versions.rows.all[row].is_shared() && versions.columns.all[column].is_shared();
            let takes_theirs = is_shared && answers.get(&Target::Cell(row, column)) == Some(&false);
            if let Some(&position) = positions.get(&column).filter(|_| !takes_theirs) {
                edit.set(at, position, versions.text(Side::Mine, row, column));
            }
        }
    }
}

fn remarks(
    versions: &Versions,
    (rows, columns): (&[usize], &[usize]),
    answers: &HashMap<Target, bool>,
) -> Vec<String> {
    if versions.theirs.sheet.row_count() == 0 {
        let remark = "The file on disk is now empty. Your whole sheet is kept.";
        let had_text = versions.base.rows().next().is_some();
        return had_text.then(|| remark.to_owned()).into_iter().collect();
    }
    let remark = |name: String, origin: Origin| match origin.mine {
        Some(_) => format!(
            "{name} is kept: it is gone from the file or changed past recognition, but holds your work."
        ),
        None => format!("{name} is kept: you deleted it, but it has been edited in the file."),
    };
    let used = versions.base.used_columns();
    let columns = columns.iter().enumerate().filter_map(|(at, &column)| {
        let origin = versions.columns.all[column];
        (origin.is_deleted() && used[column] && !answers.contains_key(&Target::Column(column)))
            .then(|| remark(format!("Column {}", column_letters(at)), origin))
    });
    let rows = rows.iter().enumerate().filter_map(|(at, &row)| {
        let origin = versions.rows.all[row];
        let needs_remark = origin.is_deleted()
            && !versions.is_new(row)
            && !answers.contains_key(&Target::Row(row))
            && !answers.contains_key(&Target::Duplicate(row))
            && (origin.mine.is_none() || versions.is_edited(Side::Mine, row));
        needs_remark.then(|| remark(format!("Row {}", at + 1), origin))
    });
    columns.chain(rows).collect()
}
