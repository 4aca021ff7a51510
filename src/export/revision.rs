//! Which records differ from an earlier version of the sheet, for updating what is published.

use foldhash::{HashMap, HashSet};

use super::changes::Changes;
use super::destination::Request;
use crate::sheet::{Address, Confidence, Sheet, align_by};

const QUOTED_LENGTH: usize = 40;

pub struct Revision<'a> {
    sheet: &'a Sheet,
    earlier: &'a Sheet,
    /// The new and the changed records, among those that were asked for.
    pub rows: Vec<usize>,
    pub notes: Vec<String>,
    /// By row, where the record was.
    old_rows: HashMap<usize, usize>,
    old_columns: Vec<Option<usize>>,
}

impl<'a> Revision<'a> {
    pub fn new(earlier: &'a Sheet, request: &Request<'a>) -> Self {
        let sheet = request.sheet;
        let identifiers = request.setup.mapping(earlier).identifier_columns(earlier);
        let (alignment, _) = align_by(earlier, sheet, &identifiers);
        let is_same_record = |&(old, new): &(usize, usize)| {
            alignment.rows.confidence(old) != Confidence::Unlikely
                && earlier.body().contains(&old)
                && sheet.body().contains(&new)
        };
        let pairs = alignment.rows.pairs().filter(is_same_record);
        let mut revision = Self {
            sheet,
            earlier,
            rows: Vec::new(),
            notes: Vec::new(),
            old_rows: pairs.map(|(old, new)| (new, old)).collect(),
            old_columns: (0..sheet.column_count())
                .map(|it| alignment.columns.old_of(it))
                .collect(),
        };
        let differs = |&row: &usize| {
            revision.is_new(row)
                || (0..sheet.column_count()).any(|it| revision.has_changed(row, it))
        };
        let rows: Vec<usize> = request.rows.iter().copied().filter(differs).collect();
        let new = rows.iter().filter(|&&row| revision.is_new(row)).count();
        let (changed, same) = (rows.len() - new, request.rows.len() - rows.len());
        let mut notes = vec![format!(
            "Against the earlier version: {changed} changed, {new} new, and {same} the same."
        )];

        let kept: HashSet<usize> = revision.old_rows.values().copied().collect();
        let removed = earlier.records().filter(|row| !kept.contains(row));
        let removed: Vec<String> = removed.map(|row| (row + 1).to_string()).collect();
        if !removed.is_empty() {
            let more = if removed.len() > 20 { " and more" } else { "" };
            notes.push(format!(
                "No export deletes the records that only the earlier version has: its row {}{more}.",
                removed[..removed.len().min(20)].join(", ")
            ));
        }
        for column in 0..earlier.column_count() {
            let has_values = || {
                earlier
                    .records()
                    .any(|row| !earlier.cell(row, column).is_empty())
            };
            if alignment.columns.new_of(column).is_none() && has_values() {
                notes.push(format!(
                    "Only the earlier version has the column {:?}. A load that replaces whole records erases its values.",
                    earlier.header(column)
                ));
            }
        }
        (revision.rows, revision.notes) = (rows, notes);
        revision
    }

    pub fn is_new(&self, row: usize) -> bool {
        !self.old_rows.contains_key(&row)
    }

    pub fn has_changed(&self, row: usize, column: usize) -> bool {
        self.old_text(row, column) != self.sheet.cell(row, column)
    }

    pub fn is_blanked(&self, row: usize, column: usize) -> bool {
        self.sheet.cell(row, column).trim().is_empty()
            && !self.old_text(row, column).trim().is_empty()
    }

    /// A warning for each cell that has lost its value, in the columns that are exported.
    pub fn blanks(&self, is_exported: impl Fn(usize) -> bool, effect: &str) -> Vec<String> {
        let mut warnings = Changes::new(self.sheet);
        for column in (0..self.sheet.column_count()).filter(|&it| is_exported(it)) {
            for &row in self
                .rows
                .iter()
                .filter(|&&row| self.is_blanked(row, column))
            {
                let old = self.old_text(row, column).trim();
                let mut quoted: String = old.chars().take(QUOTED_LENGTH).collect();
                if quoted.len() < old.len() {
                    quoted.push('…');
                }
                let what = format_args!("was {quoted:?} and is now blank, {effect}");
                warnings.cell(Address::new(row, column), what);
            }
        }
        warnings.finish()
    }

    fn old_text(&self, row: usize, column: usize) -> &'a str {
        let place = self.old_rows.get(&row).zip(self.old_columns[column]);
        place.map_or("", |(&row, column)| self.earlier.cell(row, column))
    }
}
