//! How far a long job has got, and whether it is still wanted.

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
    /// Returns whether to go on. A cancelled job's result is partial, and is thrown away.
    pub fn reach(&self, done: usize, total: usize) -> bool {
        self.0.percent.store(done * 100 / total.max(1), Relaxed);
        !self.0.cancelled.load(Relaxed)
    }

    /// The items, reporting each as it is taken and ending early when cancelled.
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
