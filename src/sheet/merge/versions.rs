//! The three versions side by side, and what each person changed.

use foldhash::{HashMap, HashMapExt, HashSet};

use super::origins::{Origin, Origins};
use crate::sheet::align::{Alignment, fingerprint, hash};
use crate::sheet::{Sheet, Sparse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Mine,
    Theirs,
}

impl Side {
    pub fn of(self, origin: Origin) -> Option<usize> {
        match self {
            Self::Mine => origin.mine,
            Self::Theirs => origin.theirs,
        }
    }
}

/// Rows and columns are named here by their indexes in [`Origins::all`].
pub struct Versions<'a> {
    pub base: Sparse<'a>,
    pub mine: Sparse<'a>,
    pub theirs: Sparse<'a>,
    pub rows: Origins,
    pub columns: Origins,
    pub renumbered: HashSet<usize>,
}

impl<'a> Versions<'a> {
    pub fn new([base, mine, theirs]: [&'a Sheet; 3], aligned: &Alignment) -> Self {
        let ids = |sheet: &Sheet| sheet.rows().iter().map(|row| row.id).collect::<Vec<_>>();
        let (height, width) = (theirs.row_count(), theirs.column_count());
        let mut versions = Self {
            base: Sparse::new(base),
            mine: Sparse::new(mine),
            theirs: Sparse::new(theirs),
            rows: Origins::new(&ids(base), &ids(mine), height, &aligned.rows),
            columns: Origins::new(base.columns(), mine.columns(), width, &aligned.columns),
            renumbered: aligned.renumbered.iter().copied().collect(),
        };
        versions.match_deletions();
        versions
    }

    pub fn version(&self, side: Side) -> &Sparse<'a> {
        match side {
            Side::Mine => &self.mine,
            Side::Theirs => &self.theirs,
        }
    }

    pub fn text(&self, side: Side, row: usize, column: usize) -> &'a str {
        let place = (side.of(self.rows.all[row])).zip(side.of(self.columns.all[column]));
        place.map_or("", |(row, column)| {
            self.version(side).sheet.cell(row, column)
        })
    }

    pub fn base_text(&self, row: usize, column: usize) -> &'a str {
        let place = self.rows.all[row].base.zip(self.columns.all[column].base);
        place.map_or("", |(row, column)| self.base.sheet.cell(row, column))
    }

    /// The filled cells of one side's row.
    pub fn cells(&self, side: Side, row: usize) -> impl Iterator<Item = (usize, &'a str)> {
        let origins = match side {
            Side::Mine => &self.columns.mine,
            Side::Theirs => &self.columns.theirs,
        };
        (side.of(self.rows.all[row]).into_iter())
            .flat_map(move |row| self.version(side).row(row))
            .map(|(column, text)| (origins[column], text))
    }

    /// The columns in which one side typed over, filled or emptied the row's cell.
    pub fn changes(&self, side: Side, row: usize) -> impl Iterator<Item = usize> {
        let origin = self.rows.all[row];
        let typed = (self.cells(side, row))
            .filter(move |&(column, text)| text != self.base_text(row, column));
        let emptied = (side.of(origin).and(origin.base).into_iter())
            .flat_map(|row| self.base.row(row))
            .filter(move |&(column, _)| {
                side.of(self.columns.all[column]).is_some()
                    && self.text(side, row, column).is_empty()
            });
        typed.chain(emptied).map(|(column, _)| column)
    }

    /// Whether one side changed the row. Their renumbering does not count, as it is no reason to
    /// keep a record that I deleted.
    pub fn is_edited(&self, side: Side, row: usize) -> bool {
        (self.changes(side, row))
            .any(|column| side == Side::Mine || !self.renumbered.contains(&column))
    }

    /// Whether the row held nothing before, or did not exist.
    pub fn is_new(&self, row: usize) -> bool {
        (self.rows.all[row].base).is_none_or(|row| self.base.row(row).next().is_none())
    }

    /// The base's groups of records that are identical outside the `ignored` columns.
    pub fn duplicates(&self, ignored: &HashSet<usize>) -> Vec<Vec<usize>> {
        let mut groups: HashMap<u64, Vec<usize>> = HashMap::new();
        for row in self
            .base
            .rows()
            .filter(|row| self.base.sheet.body().contains(row))
        {
            let row_hash = fingerprint(self.base.row(row).filter(|(at, _)| !ignored.contains(at)));
            groups.entry(row_hash).or_default().push(row);
        }
        groups.remove(&0);
        let mut duplicates: Vec<_> = groups.into_values().filter(|rows| rows.len() > 1).collect();
        duplicates.sort_unstable();
        duplicates
    }

    fn match_deletions(&mut self) {
        let mut hashes = vec![0u64; self.base.sheet.column_count()];
        for row in self.base.rows() {
            for (column, text) in self.base.row(row) {
                hashes[column] = hash((hashes[column], row, text));
            }
        }
        let mut columns: HashMap<u64, Vec<usize>> = HashMap::new();
        for (column, row_hash) in hashes.into_iter().enumerate().filter(|(_, it)| *it != 0) {
            columns.entry(row_hash).or_default().push(column);
        }

        let (mut edited_rows, mut edited_columns) = (HashSet::default(), HashSet::default());
        for row in self.rows.mine.iter().copied() {
            for column in self.changes(Side::Mine, row) {
                edited_rows.insert(row);
                edited_columns.insert(column);
            }
        }
        for duplicates in self.duplicates(&self.renumbered) {
            (self.rows).match_deletions(&duplicates, |row| edited_rows.contains(&row));
        }
        for duplicates in columns.values().filter(|duplicates| duplicates.len() > 1) {
            (self.columns).match_deletions(duplicates, |column| edited_columns.contains(&column));
        }
    }
}
