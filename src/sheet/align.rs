//! Which rows and columns of one version of a sheet are which in another, judged by their text.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashMapExt, HashSet};

use super::Sheet;

/// How many rows are read to recognize a renamed column.
const SAMPLE_ROWS: usize = 500;

/// For each row and column of the old sheet, its position in the new one.
pub struct Alignment {
    pub columns: Vec<Option<usize>>,
    pub rows: Vec<Option<usize>>,
    /// Old rows that were matched only by where they stand and by values that others share.
    pub guessed: HashSet<usize>,
}

/// The rows matched so far.
struct Pairing<'a> {
    old: &'a Sheet,
    new: &'a Sheet,
    /// The columns that both have.
    shared: Vec<(usize, usize)>,
    /// The columns of the identifier.
    key: Option<(usize, usize)>,
    matches: Vec<Option<usize>>,
    taken: Vec<bool>,
}

/// An identifier's columns, and the rows that it matches.
struct Key {
    columns: (usize, usize),
    pairs: Vec<(usize, usize)>,
}

impl Key {
    /// It must tell most records apart in both sheets, and match at least one.
    fn usable(old: &Sheet, new: &Sheet, columns: (usize, usize)) -> Option<Self> {
        let (in_old, in_new) = (sole_rows(old, columns.0), sole_rows(new, columns.1));
        let tells_apart = |sheet: &Sheet, rows: &HashMap<&str, Option<usize>>| {
            rows.len() * 2 > sheet.records().count()
        };
        let pairs: Vec<_> = in_old
            .iter()
            .filter_map(|(value, from)| from.zip(*in_new.get(value)?))
            .collect();
        (tells_apart(old, &in_old) && tells_apart(new, &in_new) && !pairs.is_empty())
            .then_some(Self { columns, pairs })
    }
}

pub fn align(old: &Sheet, new: &Sheet) -> Alignment {
    align_by(old, new, &[]).0
}

/// Goes by an identifier first, and returns its column: the one among the old sheet's `candidates`
/// that matches most records. Records with different identifiers are never taken for the same.
pub fn align_by(old: &Sheet, new: &Sheet, candidates: &[usize]) -> (Alignment, Option<usize>) {
    let columns = align_columns(old, new);
    let keys = candidates
        .iter()
        .filter_map(|&column| Key::usable(old, new, (column, columns[column]?)));
    let key = keys.min_by_key(|key| Reverse(key.pairs.len()));
    let shared = columns
        .iter()
        .enumerate()
        .filter_map(|(column, to)| Some((column, (*to)?)))
        .collect();
    let mut rows = Pairing {
        old,
        new,
        shared,
        key: key.as_ref().map(|key| key.columns),
        matches: vec![None; old.row_count()],
        taken: vec![false; new.row_count()],
    };
    if let (Some(from), Some(to)) = (old.header_row(), new.header_row()) {
        rows.pair(from, to);
    }
    for &(from, to) in key.iter().flat_map(|key| &key.pairs) {
        rows.pair(from, to);
    }
    rows.pair_identical();
    rows.pair_by_telling_values();
    let guessed = rows.pair_by_place();
    let alignment = Alignment {
        columns,
        rows: rows.matches,
        guessed,
    };
    (alignment, key.map(|key| key.columns.0))
}

fn align_columns(old: &Sheet, new: &Sheet) -> Vec<Option<usize>> {
    let mut by_header: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for column in 0..new.column_count() {
        by_header
            .entry(new.header(column))
            .or_default()
            .push_back(column);
    }
    let mut columns: Vec<_> = (0..old.column_count())
        .map(|column| by_header.get_mut(old.header(column))?.pop_front())
        .collect();

    // A renamed column is known by holding mostly what it held.
    let mut free: Vec<usize> = by_header.into_values().flatten().collect();
    free.sort_unstable();
    for (column, slot) in columns
        .iter_mut()
        .enumerate()
        .filter(|(_, slot)| slot.is_none())
    {
        let held = sample(old, column);
        let is_same = |&to: &usize| match held.len() {
            0 => to == column,
            count => sample(new, to).intersection(&held).count() * 2 > count,
        };
        *slot = free
            .iter()
            .position(is_same)
            .map(|found| free.remove(found));
    }
    columns
}

fn sample(sheet: &Sheet, column: usize) -> HashSet<&str> {
    sheet
        .body()
        .take(SAMPLE_ROWS)
        .map(|row| sheet.cell(row, column))
        .filter(|text| !text.is_empty())
        .collect()
}

impl Pairing<'_> {
    fn pair(&mut self, from: usize, to: usize) {
        (self.matches[from], self.taken[to]) = (Some(to), true);
    }

    fn unmatched(&self) -> Vec<usize> {
        (0..self.matches.len())
            .filter(|&row| self.matches[row].is_none())
            .collect()
    }

    fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.taken.len()).filter(|&row| !self.taken[row])
    }

    fn cells(&self, from: usize, to: usize) -> impl Iterator<Item = (&str, &str)> {
        self.shared
            .iter()
            .map(move |&(a, b)| (self.old.cell(from, a), self.new.cell(to, b)))
    }

    fn identifiers_differ(&self, from: usize, to: usize) -> bool {
        self.key.is_some_and(|(a, b)| {
            let (old, new) = (self.old.cell(from, a).trim(), self.new.cell(to, b).trim());
            !old.is_empty() && !new.is_empty() && old != new
        })
    }

    /// Whether at least half of what the old row held is still there.
    fn resemble(&self, from: usize, to: usize) -> bool {
        let filled = self.cells(from, to).filter(|(old, _)| !old.is_empty());
        filled
            .map(|(old, new)| if old == new { 1 } else { -1 })
            .sum::<i32>()
            >= 0
    }

    fn pair_identical(&mut self) {
        // In place first, so that of several identical rows each stays itself.
        for row in 0..self.matches.len().min(self.taken.len()) {
            if self.matches[row].is_none() && !self.taken[row] {
                if !self.cells(row, row).all(|(old, new)| old == new) {
                    break;
                }
                self.pair(row, row);
            }
        }
        let hash = |cells: Vec<&str>| FixedState::default().hash_one(cells);
        let mut by_text: HashMap<u64, VecDeque<usize>> = HashMap::new();
        for to in self.free() {
            let key = hash(
                self.shared
                    .iter()
                    .map(|&(_, b)| self.new.cell(to, b))
                    .collect(),
            );
            by_text.entry(key).or_default().push_back(to);
        }
        for from in self.unmatched() {
            let key = hash(
                self.shared
                    .iter()
                    .map(|&(a, _)| self.old.cell(from, a))
                    .collect(),
            );
            let twin = by_text.get_mut(&key).and_then(VecDeque::pop_front);
            if let Some(to) = twin.filter(|&to| self.cells(from, to).all(|(old, new)| old == new)) {
                self.pair(from, to);
            }
        }
    }

    /// A telling value is one that only one row has in each sheet, such as an identifier.
    fn pair_by_telling_values(&mut self) {
        let unmatched = self.unmatched();
        if unmatched.is_empty() {
            return;
        }
        let mut votes: HashMap<(usize, usize), usize> = HashMap::new();
        for &(a, b) in &self.shared {
            let (in_old, in_new) = (sole_rows(self.old, a), sole_rows(self.new, b));
            for &from in &unmatched {
                let value = self.old.cell(from, a);
                if let (Some(Some(_)), Some(&Some(to))) = (in_old.get(value), in_new.get(value)) {
                    *votes.entry((from, to)).or_default() += 1;
                }
            }
        }
        let mut votes: Vec<_> = votes.into_iter().collect();
        votes.sort_unstable_by_key(|&(pair, count)| (Reverse(count), pair));
        for ((from, to), count) in votes {
            if self.matches[from].is_none()
                && !self.taken[to]
                && !self.identifiers_differ(from, to)
                && (count > 1 || self.resemble(from, to))
            {
                self.pair(from, to);
            }
        }
    }

    fn pair_by_place(&mut self) -> HashSet<usize> {
        let mut guessed = HashSet::default();
        for from in self.unmatched() {
            let next = from
                .checked_sub(1)
                .map_or(Some(0), |before| Some(self.matches[before]? + 1));
            if let Some(to) = next.filter(|&to| {
                self.taken.get(to) == Some(&false)
                    && !self.identifiers_differ(from, to)
                    && self.resemble(from, to)
            }) {
                self.pair(from, to);
                guessed.insert(from);
            }
        }
        guessed
    }
}

/// Each value of a column with its row, or `None` if several have it.
fn sole_rows(sheet: &Sheet, column: usize) -> HashMap<&str, Option<usize>> {
    let mut rows = HashMap::new();
    for row in sheet
        .body()
        .filter(|&row| !sheet.cell(row, column).is_empty())
    {
        rows.entry(sheet.cell(row, column))
            .and_modify(|sole| *sole = None)
            .or_insert(Some(row));
    }
    rows
}
