//! Where the rows and columns of a file have gone in the edited sheet.

use std::hash::Hash;

use foldhash::HashMap;

use crate::sheet::{Address, MAX_COLUMNS, MAX_ROWS, Sheet};

/// Both ends included.
pub type Span = (usize, usize);

#[derive(Clone)]
pub struct Moves<'a> {
    pub old: &'a Sheet,
    pub new: &'a Sheet,
    pub rows: Axis,
    pub columns: Axis,
    /// Where each slot of a row's cells is among the new columns.
    positions: HashMap<usize, usize>,
    has_same_columns: bool,
}

impl<'a> Moves<'a> {
    pub fn between(old: &'a Sheet, new: &'a Sheet) -> Self {
        let row_ids = |sheet: &Sheet| sheet.rows().iter().map(|row| row.id).collect::<Vec<_>>();
        Self {
            old,
            new,
            rows: Axis::between(&row_ids(old), &row_ids(new), MAX_ROWS),
            columns: Axis::between(old.columns(), new.columns(), MAX_COLUMNS),
            positions: (new.columns().iter().map(|id| id.0 as usize).zip(0..)).collect(),
            has_same_columns: old.columns() == new.columns(),
        }
    }

    /// Whether nothing has changed place.
    pub fn is_unmoved(&self) -> bool {
        self.rows.is_unmoved && self.columns.is_unmoved
    }

    pub fn new_address(&self, old: Address) -> Option<Address> {
        Some(Address::new(
            self.rows.new_of(old.row)?,
            self.columns.new_of(old.column)?,
        ))
    }

    /// Whether the cell's text differs from what the file has for it.
    pub fn is_edited(&self, row: usize, column: usize) -> bool {
        let before = match (self.rows.old_of(row), self.columns.old_of(column)) {
            (Some(row), Some(column)) => self.old.cell(row, column),
            _ => "",
        };
        before != self.new.cell(row, column)
    }

    pub fn edited_columns(&self, row: usize) -> Vec<usize> {
        let Some(new) = self.new.rows().get(row) else {
            return Vec::new();
        };
        let old = self
            .rows
            .old_of(row)
            .and_then(|row| self.old.rows().get(row));
        if self.has_same_columns && old.is_some_and(|old| old.cells == new.cells) {
            return Vec::new();
        }
        let width = new
            .cells
            .width()
            .max(old.map_or(0, |old| old.cells.width()));
        let mut edited: Vec<usize> = (0..width)
            .filter_map(|slot| self.positions.get(&slot).copied())
            .filter(|&column| self.is_edited(row, column))
            .collect();
        edited.sort_unstable();
        edited
    }
}

/// The rows, or the columns.
///
/// A file can go on past the sheet with blank, formatted rows. Rows added at the end of the sheet
/// take those over, as they do when one types there in Excel, and the rest follow behind.
#[derive(Clone)]
pub struct Axis {
    new_of_old: Vec<Option<usize>>,
    old_of_new: Vec<Option<usize>>,
    limit: usize,
    pub is_unmoved: bool,
    /// Whether the order is kept: there were only insertions and deletions.
    pub is_ordered: bool,
}

impl Axis {
    pub fn between<Id: Copy + Eq + Hash>(old: &[Id], new: &[Id], limit: usize) -> Self {
        let same = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let places: HashMap<Id, usize> = old[same..].iter().copied().zip(same..).collect();
        let mut old_of_new: Vec<_> = (0..same)
            .map(Some)
            .chain(new[same..].iter().map(|id| places.get(id).copied()))
            .collect();
        let appended = old_of_new
            .iter()
            .rposition(Option::is_some)
            .map_or(0, |last| last + 1);
        for (slot, place) in old_of_new[appended..].iter_mut().zip(old.len()..) {
            *slot = Some(place);
        }
        Self::from_sources(old_of_new, old.len() + new.len() - appended, limit)
    }

    /// `old_of_new` gives the old position of each new one. Old positions below `old_count` that it
    /// does not list were deleted.
    pub fn from_sources(old_of_new: Vec<Option<usize>>, old_count: usize, limit: usize) -> Self {
        let mut new_of_old = vec![None; old_count];
        for (new, old) in old_of_new.iter().enumerate() {
            if let Some(old) = old {
                new_of_old[*old] = Some(new);
            }
        }
        Self {
            is_unmoved: old_count == old_of_new.len()
                && new_of_old
                    .iter()
                    .zip(0..)
                    .all(|(&new, old)| new == Some(old)),
            is_ordered: old_of_new.iter().flatten().is_sorted(),
            new_of_old,
            old_of_new,
            limit,
        }
    }

    /// `None` if it was deleted, or pushed off the end of the grid.
    pub fn new_of(&self, old: usize) -> Option<usize> {
        match self.new_of_old.get(old) {
            Some(&new) => new,
            None => Some(old - self.new_of_old.len() + self.old_of_new.len())
                .filter(|&new| new < self.limit),
        }
    }

    /// `None` if it was inserted.
    pub fn old_of(&self, new: usize) -> Option<usize> {
        match self.old_of_new.get(new) {
            Some(&old) => old,
            None => Some(new - self.old_of_new.len() + self.new_of_old.len()),
        }
    }

    /// How many there are now, where the file had `old`.
    pub fn count_after(&self, old: usize) -> usize {
        self.old_of_new.len() + old.saturating_sub(self.new_of_old.len())
    }

    /// Where a span lies now: nowhere if all of it was deleted, and in several pieces if others
    /// have been moved into it. Insertions inside it join it.
    pub fn pieces(&self, (first, last): Span) -> Vec<Span> {
        let mut pieces = self.pieces_within_grid(first, last.min(self.limit - 1));
        // A span that ran to the edge of the grid still does.
        if let Some(piece) = pieces.last_mut().filter(|_| last >= self.limit - 1) {
            piece.1 = self.limit - 1;
            if first == 0 {
                piece.0 = 0;
            }
        }
        pieces
    }

    fn pieces_within_grid(&self, first: usize, last: usize) -> Vec<Span> {
        if self.is_ordered {
            let mut places = (first..=last).filter_map(|old| self.new_of(old));
            let start = places.next();
            return Vec::from_iter(start.map(|start| (start, places.next_back().unwrap_or(start))));
        }
        let known = self.new_of_old.len();
        let mut parts: Vec<Span> = (first..known.min(last + 1))
            .filter_map(|old| self.new_of(old))
            .map(|new| (new, new))
            .collect();
        parts.sort_unstable();
        if let Some(start) = self.new_of(first.max(known)).filter(|_| last >= known) {
            parts.push((start, self.new_of(last).unwrap_or(self.limit - 1)));
        }
        let mut pieces: Vec<Span> = Vec::new();
        for (start, end) in parts {
            match pieces.last_mut() {
                Some(piece) if (piece.1 + 1..start).all(|new| self.old_of(new).is_none()) => {
                    piece.1 = end
                }
                _ => pieces.push((start, end)),
            }
        }
        pieces
    }

    /// Where `old` is now or, if it was deleted, the next one that remains.
    pub fn nearest(&self, old: usize) -> usize {
        (old..self.limit)
            .find_map(|old| self.new_of(old))
            .unwrap_or(self.limit - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axis(old: &str, new: &str) -> Axis {
        Axis::between(old.as_bytes(), new.as_bytes(), 100)
    }

    #[test]
    fn appending_moves_nothing() {
        assert!(axis("abc", "abcxy").is_unmoved);
        assert!(!axis("abc", "ab").is_unmoved);
        assert_eq!(axis("abc", "axbc").new_of(10), Some(11));
    }

    #[test]
    fn spans_grow_shrink_and_split() {
        assert_eq!(axis("abcd", "abxcd").pieces((1, 2)), [(1, 3)]);
        assert_eq!(axis("abcd", "acd").pieces((1, 2)), [(1, 1)]);
        assert_eq!(axis("abcd", "ad").pieces((1, 2)), []);
        assert_eq!(axis("abcd", "acbd").pieces((1, 50)), [(1, 50)]);
        assert_eq!(axis("abcd", "abdc").pieces((1, 2)), [(1, 1), (3, 3)]);
        assert_eq!(axis("abcd", "acd").pieces((1, 99)), [(1, 99)]);
    }
}
