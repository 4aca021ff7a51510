//! What a worker remembers, so that rows which repeat one another are checked once.
//!
//! Texts are known by 64-bit hashes, for which a collision is far less likely than a memory fault.

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use xxhash_rust::xxh3::xxh3_64_with_seed;

pub struct Memo {
    /// The keys of inputs about which a rule had nothing to say. A newer one takes an older one's place.
    quiet: Box<[u64]>,
    /// The key of the cells that a pattern last picked parts out of, and those parts.
    parts: (u64, Rc<[String]>),
}

impl Memo {
    /// Small enough for the processor's cache.
    const MOST_QUIET: usize = 1 << 12;

    pub fn for_rows(rows: usize) -> Self {
        Self {
            quiet: vec![0; (rows * 64).next_power_of_two().min(Self::MOST_QUIET)].into(),
            parts: Default::default(),
        }
    }

    pub fn is_quiet(&self, key: u64) -> bool {
        self.quiet[self.slot(key)] == key
    }

    pub fn note_quiet(&mut self, key: u64) {
        self.quiet[self.slot(key)] = key;
    }

    /// Only the last answer is kept, since neighbouring rows mostly share a place or a call number.
    pub fn parts(&mut self, key: u64, find: impl FnOnce() -> Vec<String>) -> Rc<[String]> {
        if self.parts.0 != key {
            self.parts = (key, find().into());
        }
        self.parts.1.clone()
    }

    fn slot(&self, key: u64) -> usize {
        key as usize & (self.quiet.len() - 1)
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
