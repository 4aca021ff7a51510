//! What a worker remembers, so that rows which repeat one another are checked once.
//!
//! Texts are known by 64-bit hashes, for which a collision is far less likely than a memory fault.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Finding;
use super::plan::Plan;
use super::screen::Screen;

/// How many distinct texts of a column are remembered.
const MOST_TEXTS: usize = 2048;
/// Small enough for the processor's cache.
const MOST_QUIET: usize = 4096;

/// Good for as long as the plan that it was made for.
pub struct Memo {
    /// By position in the plan.
    pub columns: Vec<ColumnMemo>,
    /// The keys of inputs about which a rule had nothing to say. A newer one takes an older one's place.
    quiet: Box<[u64; MOST_QUIET]>,
    /// The key of the cells that a pattern last picked parts out of, and those parts.
    parts: (u64, Arc<[String]>),
}

/// What the rules that read a cell alone have found in a column, by the hash of the text.
#[derive(Default)]
pub struct ColumnMemo {
    seen: HashMap<u64, Outcome>,
    last_clean: Option<u64>,
    pub screen: Option<Screen>,
}

struct Outcome {
    findings: Box<[Finding]>,
    /// Whether a rule that reports alone has fired.
    is_final: bool,
}

impl Memo {
    pub fn new(plan: &Plan) -> Self {
        Self {
            columns: plan.columns.iter().map(|_| ColumnMemo::default()).collect(),
            quiet: Box::new([0; MOST_QUIET]),
            parts: Default::default(),
        }
    }

    /// For many rows, since a fresh copy of a screen is slow over its first ones.
    pub fn with_screens(plan: &Plan) -> Self {
        let mut memo = Self::new(plan);
        for (memo, column) in memo.columns.iter_mut().zip(&plan.columns) {
            memo.screen = column.screen.get().cloned().flatten();
        }
        memo
    }

    pub fn is_quiet(&self, key: u64) -> bool {
        self.quiet[key as usize % MOST_QUIET] == key
    }

    pub fn note_quiet(&mut self, key: u64) {
        self.quiet[key as usize % MOST_QUIET] = key;
    }

    /// Only the last answer is kept, since neighbouring rows mostly share a place or a call number.
    pub fn parts(&mut self, key: u64, find: impl FnOnce() -> Vec<String>) -> Arc<[String]> {
        if self.parts.0 != key {
            self.parts = (key, find().into());
        }
        self.parts.1.clone()
    }
}

impl ColumnMemo {
    /// If the text is known, adds its findings to `found` and says whether they silence other rules.
    #[inline]
    pub fn recall(&mut self, hash: u64, found: &mut Vec<Finding>) -> Option<bool> {
        if self.last_clean == Some(hash) {
            return Some(false);
        }
        let outcome = self.seen.get(&hash)?;
        self.last_clean = outcome.findings.is_empty().then_some(hash);
        found.extend_from_slice(&outcome.findings);
        Some(outcome.is_final)
    }

    pub fn note(&mut self, hash: u64, found: &[Finding], is_final: bool) {
        self.last_clean = found.is_empty().then_some(hash);
        if self.seen.len() < MOST_TEXTS {
            let findings = found.into();
            self.seen.insert(hash, Outcome { findings, is_final });
        }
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
