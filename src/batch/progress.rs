//! Progress reporting and cancellation for a long job.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    percent: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    /// Records the progress, and returns false once the job is cancelled. The caller must then
    /// discard its partial result.
    pub fn reach(&self, done: usize, total: usize) -> bool {
        self.0.percent.store(done * 100 / total.max(1), Relaxed);
        !self.0.cancelled.load(Relaxed)
    }

    /// Wraps an iterator so that it reports progress, and stops early when the job is cancelled.
    pub fn over<I: ExactSizeIterator>(&self, items: I) -> impl Iterator<Item = I::Item> {
        let total = items.len();
        items
            .enumerate()
            .take_while(move |(done, _)| self.reach(*done, total))
            .map(|(_, item)| item)
    }

    pub fn percent(&self) -> usize {
        self.0.percent.load(Relaxed).min(100)
    }

    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }
}
