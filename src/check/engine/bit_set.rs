//! A small set of indexes, for a block's rows or a column's steps.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BitSet(u128);

impl BitSet {
    /// Every index must be below this.
    pub const CAPACITY: usize = 128;

    /// The indexes below `end`.
    pub fn below(end: usize) -> Self {
        Self(!u128::MAX.unbounded_shl(end as u32))
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    /// Ignores an index that does not fit.
    pub fn insert(&mut self, index: usize) {
        self.0 |= 1u128.unbounded_shl(index as u32);
    }

    /// The least index that is `start` or more.
    pub fn first_from(self, start: usize) -> Option<usize> {
        let rest = self.0.unbounded_shr(start as u32);
        (rest != 0).then(|| start + rest.trailing_zeros() as usize)
    }

    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = self.first_from(0)?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }
}

/// The union.
impl FromIterator<Self> for BitSet {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::default(), BitOr::bitor)
    }
}

impl BitOr for BitSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for BitSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for BitSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for BitSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ends_of_the_range_work() {
        let mut set = BitSet::below(2);
        [127, 128].into_iter().for_each(|index| set.insert(index));
        assert!(set.iter().eq([0, 1, 127]));
        let firsts = [0, 2, 128].map(|start| set.first_from(start));
        assert_eq!(firsts, [Some(0), Some(127), None]);
        assert!(BitSet::below(128).iter().eq(0..128));
        assert_eq!(BitSet::below(0), BitSet::default());
    }
}
