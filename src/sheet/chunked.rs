//! A vector whose copies share their storage.

use std::ops::Index;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

const CHUNK: usize = 256;

/// Cloning costs one pointer per 256 items and a write copies one chunk, so a background thread
/// can be handed a snapshot of 100,000 rows on every keystroke.
#[derive(Clone, Debug)]
pub struct Chunked<T> {
    /// Every chunk but the last is full.
    chunks: Vec<Arc<Vec<T>>>,
}

impl<T> Default for Chunked<T> {
    fn default() -> Self {
        Self { chunks: Vec::new() }
    }
}

impl<T: Clone> Chunked<T> {
    pub fn len(&self) -> usize {
        self.chunks
            .last()
            .map_or(0, |last| (self.chunks.len() - 1) * CHUNK + last.len())
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.chunks.get(index / CHUNK)?.get(index % CHUNK)
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        Arc::make_mut(self.chunks.get_mut(index / CHUNK)?).get_mut(index % CHUNK)
    }

    pub fn push(&mut self, item: T) {
        match self.chunks.last_mut() {
            Some(last) if last.len() < CHUNK => Arc::make_mut(last).push(item),
            _ => self.chunks.push(Arc::new(vec![item])),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    pub fn truncate(&mut self, length: usize) {
        self.chunks.truncate(length.div_ceil(CHUNK));
        self.split_off(length);
    }

    /// Removes and returns the items from `at` on.
    pub fn split_off(&mut self, at: usize) -> Vec<T> {
        let whole = (at / CHUNK).min(self.chunks.len());
        let mut rest = self
            .chunks
            .split_off(whole)
            .into_iter()
            .flat_map(Arc::unwrap_or_clone);
        self.extend(rest.by_ref().take(at % CHUNK));
        rest.collect()
    }

    /// The positions at which this may differ from an earlier copy, skipping the shared chunks.
    pub fn unshared<'a>(&'a self, earlier: &'a Self) -> impl Iterator<Item = usize> + 'a {
        self.chunks
            .iter()
            .enumerate()
            .filter(|(n, chunk)| {
                !earlier
                    .chunks
                    .get(*n)
                    .is_some_and(|old| Arc::ptr_eq(old, chunk))
            })
            .flat_map(|(n, chunk)| n * CHUNK..n * CHUNK + chunk.len())
    }
}

impl<T> Index<usize> for Chunked<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.chunks[index / CHUNK][index % CHUNK]
    }
}

impl<T: Clone> Extend<T> for Chunked<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl<T: Clone> FromIterator<T> for Chunked<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        all.extend(items);
        all
    }
}

impl<T: Clone + Serialize> Serialize for Chunked<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Clone + Deserialize<'de>> Deserialize<'de> for Chunked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::deserialize(deserializer)?.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splitting_keeps_both_halves_and_leaves_copies_alone() {
        let whole: Chunked<usize> = (0..600).collect();
        for at in [0, 1, 255, 256, 257, 512, 600] {
            let mut head = whole.clone();
            assert_eq!(head.split_off(at), (at..600).collect::<Vec<_>>());
            assert!(head.iter().copied().eq(0..at));
            assert_eq!((head.len(), whole.len()), (at, 600));
        }
    }

    #[test]
    fn a_write_unshares_one_chunk() {
        let before: Chunked<usize> = (0..600).collect();
        let mut after = before.clone();
        *after.get_mut(300).unwrap() = 0;
        assert_eq!((before[300], after[300]), (300, 0));
        assert!(after.unshared(&before).eq(256..512));
    }
}
