//! What a worker remembers, so that rows which repeat one another are checked once.
//!
//! Texts are known by 64-bit hashes, for which a collision is far less likely than a memory fault.

use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::plan::Column;
use crate::value::list;

/// One cell of the row in hand, split again only when it differs from the row before.
#[derive(Default)]
pub struct Parsed {
    pub hash: u64,
    /// Its values that are not empty.
    pub spans: Vec<Range<usize>>,
}

impl Parsed {
    pub fn update(&mut self, column: &Column, text: &str) {
        let hash = hash(text, column.position as u64 + 1);
        if hash != self.hash {
            self.hash = hash;
            self.spans.clear();
            let items = list::items(text, column.separator.as_deref().unwrap_or(""));
            self.spans.extend(items.map(|(span, _)| span));
        }
    }
}

/// Inputs about which a rule had nothing to say. A newer one takes an older one's place.
pub struct Quiet(Box<[u64]>);

impl Quiet {
    /// Small enough for the processor's cache.
    const MOST: usize = 1 << 15;

    pub fn for_rows(rows: usize) -> Self {
        Self(vec![0; (rows * 64).next_power_of_two().min(Self::MOST)].into())
    }

    pub fn has(&self, key: u64) -> bool {
        self.0[self.slot(key)] == key
    }

    pub fn add(&mut self, key: u64) {
        self.0[self.slot(key)] = key;
    }

    fn slot(&self, key: u64) -> usize {
        key as usize & (self.0.len() - 1)
    }
}

pub fn hash(text: &str, seed: u64) -> u64 {
    xxh3_64_with_seed(text.as_bytes(), seed)
}

pub fn combine(key: u64, hash: u64) -> u64 {
    xxh3_64_with_seed(&hash.to_le_bytes(), key)
}
