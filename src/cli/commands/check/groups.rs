//! Gathers the findings that have one cause, so that the text report says each thing once.

use std::ops::Range;

use foldhash::HashMap;
use rayon::prelude::*;

use super::{CheckedSheet, Entry};
use crate::check::cause;

/// How many further rows and values are listed for a repeated finding.
const MAX_LISTED: usize = 8;
/// Fewer rows than this are not worth a second thread.
const MIN_BATCH_ROWS: usize = 4096;

/// The findings that have one cause in one column.
pub struct Group<'a> {
    /// The first of them.
    pub entry: Entry<'a>,
    pub rows: Rows,
    /// The first few other cells whose message is not the first one's.
    pub other_values: Vec<&'a str>,
}

/// How many findings there are, and the rows of as many as are listed.
#[derive(Default)]
pub struct Rows {
    pub count: usize,
    pub first: Vec<usize>,
}

impl Rows {
    fn add(&mut self, row: usize) {
        self.count += 1;
        if self.first.get(MAX_LISTED).is_none_or(|&last| row < last) {
            let at = self.first.partition_point(|&it| it <= row);
            self.first.insert(at, row);
            self.first.truncate(MAX_LISTED + 1);
        }
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count - other.first.len();
        other.first.into_iter().for_each(|row| self.add(row));
    }
}

/// In the order of their first findings.
pub fn groups(file: &CheckedSheet) -> Vec<Group<'_>> {
    let rows = file.sheet.row_count().max(1);
    let size = rows
        .div_ceil(rayon::current_num_threads())
        .max(MIN_BATCH_ROWS);
    let starts = (0..rows).into_par_iter().step_by(size);
    let batches: Vec<_> = starts
        .map(|at| repeats(file, at..rows.min(at + size)))
        .collect();
    let mismatches = file.mismatches.iter().map(|one| file.mismatch_entry(one));
    let mismatches = mismatches.map(|entry| {
        let first = vec![entry.row];
        (entry, Rows { count: 1, first })
    });

    let mut groups: Vec<Group> = Vec::new();
    let (mut by_message, mut by_cause) = (HashMap::default(), HashMap::default());
    for (entry, rows) in batches.into_iter().flatten().chain(mismatches) {
        let kind = (entry.column, entry.header, entry.rule, entry.severity);
        let find_or_add = || {
            let value = file.value_of(entry);
            // What is said of a header or of a file, rather than of a cell, stands by itself.
            let is_of_cell = entry.value.is_none() && Some(entry.row) != file.sheet.header_row();
            // Nor do two typos have one cause: each needs its own fix.
            let cause = match is_of_cell && entry.suspect.is_none() {
                true => cause(entry.message, value, entry.fixes),
                false => entry.message.to_owned(),
            };
            let position = *by_cause.entry((kind, cause)).or_insert(groups.len());
            match groups.get_mut(position) {
                None => groups.push(Group {
                    entry,
                    rows: Rows::default(),
                    other_values: Vec::new(),
                }),
                Some(group)
                    if group.other_values.len() < MAX_LISTED
                        && !group.other_values.contains(&value)
                        && value != file.value_of(group.entry) =>
                {
                    group.other_values.push(value)
                }
                Some(_) => {}
            }
            position
        };
        let by_text = by_message.entry((kind, entry.message));
        let position = *by_text.or_insert_with(find_or_add);
        groups[position].rows.merge(rows);
    }
    groups
}

/// The different findings of one batch, each with its rows. Repeats share their message's memory,
/// and addresses are quicker to compare than texts.
fn repeats(file: &CheckedSheet, rows: Range<usize>) -> Vec<(Entry<'_>, Rows)> {
    let (mut all, mut by_address) = (Vec::new(), HashMap::default());
    for row in rows {
        for finding in file.report.row(row) {
            let texts = (finding.rule().as_ptr(), finding.message().as_ptr());
            let key = (finding.column(), finding.severity(), texts);
            let position = *by_address.entry(key).or_insert_with(|| {
                all.push((file.finding_entry(row, finding), Rows::default()));
                all.len() - 1
            });
            all[position].1.add(row);
        }
    }
    all
}
