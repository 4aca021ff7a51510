//! The 64-bit hashes that stand for texts in the cache and the indexes.
//!
//! Among a million texts, the odds that any two collide are under one in ten million.

use std::sync::atomic::{AtomicU64, Ordering};

use xxhash_rust::xxh3::xxh3_64_with_seed;

#[inline]
pub fn of_text(text: &str, seed: u64) -> u64 {
    xxh3_64_with_seed(text.as_bytes(), seed)
}

/// At least one argument must be a hash already: this mixes too little for small numbers.
#[inline]
pub fn combine(key: u64, hash: u64) -> u64 {
    let product = u128::from(key.rotate_left(23) ^ hash) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// A new id on every call, random enough to use as a seed or to pass to [`combine`].
pub fn unique_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    of_text("", NEXT.fetch_add(1, Ordering::Relaxed))
}
