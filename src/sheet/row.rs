//! One row's text, with its cells as slices of one buffer. A cell that repeats the one in a nearby
//! earlier row, its base, is not stored again: repeated values such as rights and publisher can be
//! half of a sheet.

use std::iter;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Follows a row through insertions and sorting, so that saving knows where it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct RowId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Row {
    pub id: RowId,
    pub cells: Cells,
}

/// Immutable, and indexed by [`ColumnId`](super::ColumnId) rather than by position. Cells past the
/// last stored one are empty.
#[derive(Clone, Debug, Default)]
pub struct Cells(Option<Arc<Packed>>);

#[derive(Debug)]
struct Packed {
    text: Box<str>,
    ends: Ends,
    /// A bit for each slot whose text is in `base`, which itself shares nothing.
    shared: u64,
    base: Cells,
}

/// How many consecutive rows share one base row.
const ROWS_PER_BASE: usize = 64;

/// Nearly every row is short enough for the narrow form, which spares a large sheet megabytes.
#[derive(Debug)]
enum Ends {
    Narrow(Box<[u16]>),
    Wide(Box<[u32]>),
}

impl Ends {
    fn new(ends: &[u32]) -> Self {
        match ends.last() {
            Some(&last) if last > u32::from(u16::MAX) => Self::Wide(ends.into()),
            _ => Self::Narrow(ends.iter().map(|&end| end as u16).collect()),
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Narrow(ends) => ends.len(),
            Self::Wide(ends) => ends.len(),
        }
    }

    fn at(&self, slot: usize) -> usize {
        match self {
            Self::Narrow(ends) => usize::from(ends[slot]),
            Self::Wide(ends) => ends[slot] as usize,
        }
    }

    /// Empty past the last slot.
    #[inline]
    fn span(&self, slot: usize) -> Range<usize> {
        match slot {
            _ if slot >= self.len() => 0..0,
            0 => 0..self.at(0),
            _ => self.at(slot - 1)..self.at(slot),
        }
    }
}

impl Cells {
    #[inline]
    pub fn get(&self, slot: usize) -> &str {
        match self.storage_of(slot) {
            Some(packed) => &packed.text[packed.ends.span(slot)],
            None => "",
        }
    }

    /// This row or its base row, whichever stores the cell's text.
    #[inline]
    fn storage_of(&self, slot: usize) -> Option<&Packed> {
        let own = self.0.as_deref()?;
        match own.shared & bit(slot) {
            0 => Some(own),
            _ => own.base.0.as_deref(),
        }
    }

    /// Tells, by slot, cells that are known to equal the other row's without reading them.
    #[inline]
    pub fn shares_with(&self, other: &Self) -> impl Fn(usize) -> bool + use<> {
        let base = |row: &Packed| row.base.0.as_ref().map(Arc::as_ptr);
        let shared = match (&self.0, &other.0) {
            (Some(one), Some(other)) if base(one) == base(other) => one.shared & other.shared,
            _ => 0,
        };
        move |slot| shared & bit(slot) != 0
    }

    /// Brings the row into the processor's cache. A loop over rows that does only this waits for
    /// many of them at once, where a loop that works on them waits for each in turn.
    pub fn preload(&self) {
        if let Some(packed) = &self.0 {
            let bytes = packed.text.bytes().step_by(64);
            std::hint::black_box((packed.ends.span(0), bytes.fold(0, |all, byte| all ^ byte)));
        }
    }

    /// The length of all the cells' text together.
    pub fn text_length(&self) -> usize {
        let Some(own) = &self.0 else { return 0 };
        let (mut length, mut shared) = (own.text.len(), own.shared);
        while let Some(base) = own.base.0.as_ref().filter(|_| shared != 0) {
            length += base.ends.span(shared.trailing_zeros() as usize).len();
            shared &= shared - 1;
        }
        length
    }

    /// Quicker than asking for the width, which fetches the row from memory.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// One past the last cell that holds text.
    pub fn width(&self) -> usize {
        self.0.as_ref().map_or(0, |packed| packed.ends.len())
    }

    /// The column from which the row is empty, given [`Sheet::ends_by_width`](super::Sheet::ends_by_width).
    pub fn end(&self, ends_by_width: &[usize]) -> usize {
        ends_by_width[self.width().min(ends_by_width.len() - 1)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|slot| self.get(slot))
    }

    pub fn with(&self, slot: usize, text: &str) -> Self {
        let Some(old) = &self.0 else {
            return iter::repeat_n("", slot).chain([text]).collect();
        };
        let width = old.ends.len();
        let end_of = |slot: usize| old.ends.at(slot.min(width - 1));
        let (start, end) = (slot.checked_sub(1).map_or(0, end_of), end_of(slot));
        let moved = |n: usize| {
            if n < slot {
                end_of(n)
            } else {
                end_of(n) - (end - start) + text.len()
            }
        };
        let ends: Vec<u32> = (0..width.max(slot + 1)).map(|n| moved(n) as u32).collect();
        let own = [&old.text[..start], text, &old.text[end..]].concat();
        Self::pack(own.into(), &ends, old.shared & !bit(slot), &old.base)
    }

    fn pack(text: Box<str>, ends: &[u32], shared: u64, base: &Cells) -> Self {
        let own_width = match text.len() {
            0 => 0,
            length => ends.partition_point(|&end| (end as usize) < length) + 1,
        };
        let width = own_width.max(64 - shared.leading_zeros() as usize);
        let packed = (width > 0).then(|| Packed {
            text,
            ends: Ends::new(&ends[..width]),
            shared,
            base: if shared == 0 {
                Cells::default()
            } else {
                base.clone()
            },
        });
        Self(packed.map(Arc::new))
    }
}

/// No bit for a slot past the 64th, which is never shared.
fn bit(slot: usize) -> u64 {
    if slot < 64 { 1 << slot } else { 0 }
}

impl PartialEq for Cells {
    fn eq(&self, other: &Self) -> bool {
        let address = |cells: &Self| cells.0.as_ref().map(Arc::as_ptr);
        address(self) == address(other) || self.iter().eq(other.iter())
    }
}

impl Eq for Cells {}

impl<S: AsRef<str>> FromIterator<S> for Cells {
    fn from_iter<I: IntoIterator<Item = S>>(cells: I) -> Self {
        let mut builder = CellsBuilder::default();
        cells
            .into_iter()
            .for_each(|cell| builder.push(cell.as_ref()));
        builder.finish()
    }
}

impl Serialize for Cells {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Cells {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::<String>::deserialize(deserializer)?
            .into_iter()
            .collect())
    }
}

/// Builds row after row in the same scratch space. Readers keep a row under 4 GB.
#[derive(Debug, Default)]
pub struct CellsBuilder {
    text: String,
    ends: Vec<u32>,
    shared: u64,
    base: Cells,
    built: usize,
}

impl CellsBuilder {
    #[inline(always)]
    pub fn push(&mut self, cell: &str) {
        let slot = self.next_slot();
        let in_base = self
            .base
            .0
            .as_deref()
            .filter(|_| bit(slot) != 0 && !cell.is_empty());
        // The base itself shares nothing.
        if in_base
            .is_some_and(|base| base.text.as_bytes()[base.ends.span(slot)] == *cell.as_bytes())
        {
            self.shared |= bit(slot);
        } else {
            self.text.push_str(cell);
        }
        self.ends.push(self.text.len() as u32);
    }

    /// The slot that the next `push` fills.
    pub fn next_slot(&self) -> usize {
        self.ends.len()
    }

    pub fn finish(&mut self) -> Cells {
        let cells = Cells::pack(
            self.text.as_str().into(),
            &self.ends,
            self.shared,
            &self.base,
        );
        self.text.clear();
        self.ends.clear();
        self.shared = 0;
        match self.built % ROWS_PER_BASE {
            0 => self.base = cells.clone(),
            last if last == ROWS_PER_BASE - 1 => self.base = Cells::default(),
            _ => {}
        }
        self.built += 1;
        cells
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_that_share_text_read_and_compare_as_if_they_did_not() {
        let mut builder = CellsBuilder::default();
        for row in 0..3 * ROWS_PER_BASE {
            let text = |slot: usize| ["", "a", "bé"][(slot + row / (1 + slot % 7)) % 3];
            let texts: Vec<&str> = (0..[70, 3, 1][row % 3]).map(text).collect();
            texts.iter().for_each(|text| builder.push(text));
            let cells = builder.finish();
            assert!(
                texts
                    .iter()
                    .enumerate()
                    .all(|(slot, text)| cells.get(slot) == *text)
            );
            assert_eq!(cells, texts.iter().collect());
            assert_eq!(cells.text_length(), texts.concat().len());
            for (slot, new) in [(0, ""), (1, "c"), (2, ""), (5, "dé"), (69, "")] {
                let mut changed = texts.clone();
                changed.resize(70, "");
                changed[slot] = new;
                assert_eq!(cells.with(slot, new), changed.iter().collect());
            }
        }
    }

    #[test]
    fn a_very_long_row_keeps_its_cells() {
        let long = "é".repeat(40_000);
        let cells: Cells = ["a", &long, "b"].into_iter().collect();
        assert_eq!(cells.iter().collect::<Vec<_>>(), ["a", &long, "b"]);
    }

    #[test]
    fn trailing_empty_cells_are_not_stored() {
        let cells: Cells = ["", "é", "", ""].into_iter().collect();
        assert_eq!(cells.iter().collect::<Vec<_>>(), ["", "é"]);
        assert_eq!(cells.get(9), "");
        assert_eq!(
            cells.with(3, "x").iter().collect::<Vec<_>>(),
            ["", "é", "", "x"]
        );
        assert_eq!(cells.with(1, ""), Cells::default());
    }
}
