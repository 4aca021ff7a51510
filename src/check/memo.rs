//! What a worker remembers, so that rows which repeat one another are checked once.
//!
//! Texts are known by 64-bit hashes, for which a collision is far less likely than a memory fault.

use std::sync::atomic::{AtomicU64, Ordering};

use xxhash_rust::xxh3::xxh3_64_with_seed;

/// Inputs about which a rule had nothing to say. A newer one takes an older one's place.
pub struct Quiet(Box<[u64]>);

impl Quiet {
    /// Small enough for the processor's cache.
    const MOST: usize = 1 << 12;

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

/// Different from every other, even one of an earlier plan, and as well mixed as a hash.
pub fn new_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    hash("", NEXT.fetch_add(1, Ordering::Relaxed))
}

pub fn hash(text: &str, seed: u64) -> u64 {
    xxh3_64_with_seed(text.as_bytes(), seed)
}

/// One of the two must be a hash already.
pub fn combine(key: u64, hash: u64) -> u64 {
    let product = u128::from(key.rotate_left(23) ^ hash) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
