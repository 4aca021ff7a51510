//! Matching the rows and columns of two versions of a sheet by their text.

mod columns;
mod evidence;
mod roles;
mod rows;

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt};

use super::{Sheet, Sparse};

pub struct Alignment {
    pub columns: Matching,
    pub rows: Matching,
    /// The old sheet's label columns: those of numbers, identifiers and file names.
    pub labels: Vec<usize>,
    /// The label columns whose values have moved to other records.
    pub renumbered: Vec<usize>,
}

/// How well the text shows that two rows, or two columns, are the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Confidence {
    Sure,
    Likely,
    Unlikely,
}

/// Pairs of an old and a new position, each in one pair at most.
#[derive(Clone)]
pub struct Matching {
    forward: Vec<Option<usize>>,
    backward: Vec<Option<usize>>,
    /// By old position; a pair that is not here is sure.
    uncertain: HashMap<usize, Confidence>,
}

impl Matching {
    fn new(old_count: usize, new_count: usize) -> Self {
        Self {
            forward: vec![None; old_count],
            backward: vec![None; new_count],
            uncertain: HashMap::new(),
        }
    }

    pub fn new_of(&self, old: usize) -> Option<usize> {
        self.forward[old]
    }

    pub fn old_of(&self, new: usize) -> Option<usize> {
        self.backward[new]
    }

    pub fn confidence(&self, old: usize) -> Confidence {
        self.uncertain
            .get(&old)
            .copied()
            .unwrap_or(Confidence::Sure)
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.forward.iter().enumerate()).filter_map(|(old, new)| Some((old, (*new)?)))
    }

    fn are_free(&self, old: usize, new: usize) -> bool {
        self.forward.get(old) == Some(&None) && self.backward.get(new) == Some(&None)
    }

    /// Does nothing if either is already in a pair.
    fn pair(&mut self, old: usize, new: usize, confidence: Confidence) {
        if self.are_free(old, new) {
            (self.forward[old], self.backward[new]) = (Some(new), Some(old));
            if confidence != Confidence::Sure {
                self.uncertain.insert(old, confidence);
            }
        }
    }

    fn unpair(&mut self, old: usize) {
        if let Some(new) = self.forward[old].take() {
            self.backward[new] = None;
            self.uncertain.remove(&old);
        }
    }

    /// Pairs free positions that have equal keys, first with first.
    fn pair_in_order<K: Hash + Eq>(
        &mut self,
        old_key: impl Fn(usize) -> Option<K>,
        new_key: impl Fn(usize) -> Option<K>,
        judge: impl Fn(usize, usize) -> Option<Confidence>,
    ) {
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        for new in (0..self.backward.len()).filter(|&new| self.backward[new].is_none()) {
            if let Some(key) = new_key(new) {
                waiting.entry(key).or_default().push_back(new);
            }
        }
        if waiting.is_empty() {
            return;
        }
        for old in 0..self.forward.len() {
            if self.forward[old].is_none()
                && let Some(queue) = old_key(old).and_then(|key| waiting.get_mut(&key))
                && let Some(&new) = queue.front()
                && let Some(confidence) = judge(old, new)
            {
                queue.pop_front();
                self.pair(old, new, confidence);
            }
        }
    }

    /// Offers `judge` unpaired positions that correspond: first those next to a pair or to an end
    /// of the sheet, then those equally far after a pair.
    fn pair_by_place(&mut self, judge: impl Fn(usize, usize) -> Option<Confidence>) {
        let (old_count, new_count) = (self.forward.len(), self.backward.len());
        let mut offer = |old: usize, new: Option<usize>| {
            if let Some(new) = new
                && self.are_free(old, new)
                && let Some(confidence) = judge(old, new)
            {
                self.pair(old, new, confidence);
            }
            self.forward[old]
        };
        let mut next = Some(0);
        for old in 0..old_count {
            next = offer(old, next).map(|new| new + 1);
        }
        next = new_count.checked_sub(1);
        for old in (0..old_count).rev() {
            next = offer(old, next).and_then(|new| new.checked_sub(1));
        }
        let mut next = 0;
        for old in 0..old_count {
            next = offer(old, Some(next)).unwrap_or(next) + 1;
        }
    }
}

pub fn align(old: &Sheet, new: &Sheet) -> Alignment {
    align_by(old, new, &[]).0
}

/// Matches records by an identifier first. Of the old sheet's `candidates`, it uses and returns the
/// column that matches most records. Records with different identifiers are never paired.
pub fn align_by(old: &Sheet, new: &Sheet, candidates: &[usize]) -> (Alignment, Option<usize>) {
    let (old, new) = (IndexedSheet::new(old), IndexedSheet::new(new));
    let columns = columns::align(&old, &new);
    let key = Key::best(&old, &new, &columns, candidates);
    let alignment = rows::align(&old, &new, columns, key.as_ref());
    (alignment, key.map(|key| key.columns.0))
}

/// One of the two sheets, with an index of its filled cells.
struct IndexedSheet<'a> {
    sheet: &'a Sheet,
    cells: Sparse<'a>,
    /// The rows that hold text, except the header.
    rows: Vec<usize>,
    /// For each column, the rows in which it holds text.
    filled: Vec<Vec<u32>>,
}

impl<'a> IndexedSheet<'a> {
    fn new(sheet: &'a Sheet) -> Self {
        let cells = Sparse::new(sheet);
        let rows: Vec<usize> = (cells.rows())
            .filter(|&row| Some(row) != sheet.header_row())
            .collect();
        let mut filled = vec![Vec::new(); sheet.column_count()];
        for &row in &rows {
            (cells.row(row)).for_each(|(column, _)| filled[column].push(row as u32));
        }
        Self {
            sheet,
            cells,
            rows,
            filled,
        }
    }

    /// A column's filled cells with their rows.
    fn column(&self, column: usize) -> impl Iterator<Item = (usize, &'a str)> {
        let rows = self.filled[column].iter().map(|&row| row as usize);
        rows.map(move |row| (row, self.sheet.cell(row, column)))
    }
}

/// An identifier's columns, and the rows that it matches.
struct Key {
    columns: (usize, usize),
    pairs: Vec<(usize, usize)>,
}

impl Key {
    /// It must tell most records apart in both sheets, and match at least one.
    fn best(
        old: &IndexedSheet,
        new: &IndexedSheet,
        columns: &Matching,
        among: &[usize],
    ) -> Option<Self> {
        let usable = |&column: &usize| {
            let columns = (column, columns.new_of(column)?);
            let (in_old, in_new) = (unique_rows(old, columns.0)?, unique_rows(new, columns.1)?);
            let pairs: Vec<_> = in_old
                .iter()
                .filter_map(|(value, from)| from.zip(*in_new.get(value)?))
                .collect();
            (!pairs.is_empty()).then_some(Self { columns, pairs })
        };
        (among.iter().filter_map(usable)).min_by_key(|key| Reverse(key.pairs.len()))
    }
}

/// Maps each value of a column to its row, or to `None` if several rows have it. Returns `None` if
/// the column does not tell most records apart.
fn unique_rows<'a>(
    indexed: &IndexedSheet<'a>,
    column: usize,
) -> Option<HashMap<&'a str, Option<usize>>> {
    let start = indexed.sheet.body().start;
    let mut rows = HashMap::new();
    for (row, text) in indexed.column(column).filter(|(row, _)| *row >= start) {
        (rows.entry(text))
            .and_modify(|unique| *unique = None)
            .or_insert(Some(row));
    }
    let records = indexed.rows.len() - indexed.rows.partition_point(|&row| row < start);
    (rows.len() * 2 > records).then_some(rows)
}

pub(super) fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// A hash that ignores the order of the cells. It is 0 if there are none.
pub(super) fn fingerprint<T: Hash>(cells: impl Iterator<Item = T>) -> u64 {
    cells.map(hash).fold(0, u64::wrapping_add)
}
