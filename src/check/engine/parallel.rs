//! Divides rows among threads, and keeps each thread's cache from one check to the next.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::cache::Cache;
use super::index::RowIndexes;
use super::plan::Plan;
use super::steps::RunRule;
use super::worker::Worker;

/// Up to this many rows count as an edit. They are checked on the calling thread and their cells
/// stay cached, so that the next key in one cell does not recheck the rest of the row.
const SMALL_CHECK: usize = 200;
/// Fewer rows than this are not worth a second thread.
const BATCH_ROWS: usize = 1024;

/// Owns the plan together with the caches, which are valid for no other.
pub struct WorkerPool {
    plan: Plan,
    run_rule: RunRule,
    /// One for each thread, created on first use and locked once a check.
    caches: Vec<Mutex<Option<Cache>>>,
    /// Whether the last check had more than `SMALL_CHECK` rows.
    was_large: AtomicBool,
}

impl WorkerPool {
    pub fn new(plan: Plan, run_rule: RunRule) -> Self {
        let threads = 0..rayon::current_num_threads();
        Self {
            plan,
            run_rule,
            caches: threads.map(|_| Mutex::default()).collect(),
            was_large: AtomicBool::new(false),
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Calls `work` on batches of `rows`, and joins its results in the order of the rows.
    pub fn map_batches<T: Send>(
        &self,
        indexes: &RowIndexes,
        rows: &[usize],
        work: impl Fn(&Worker, &[usize]) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let work = |cache: &Cache, batch: &[usize]| {
            work(
                &Worker::new(&self.plan, indexes, cache, self.run_rule),
                batch,
            )
        };
        let is_large = rows.len() > SMALL_CHECK;
        if self.was_large.swap(is_large, Ordering::Relaxed) && !is_large {
            // A large check fills the caches, which leaves no room for the row that is being edited.
            for cache in &self.caches {
                let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
                cache.iter_mut().for_each(Cache::clear_columns);
            }
        }
        if !is_large {
            return self.with_cache(0, indexes, |cache| work(cache, rows));
        }
        let batches: Vec<&[usize]> = rows.chunks(BATCH_ROWS).collect();
        // A thread takes the next batch as it finishes one, so none waits for a slower one.
        let next = AtomicUsize::new(0);
        let take_batches = |cache: &mut Cache| {
            let mut done = Vec::new();
            loop {
                let number = next.fetch_add(1, Ordering::Relaxed);
                let Some(batch) = batches.get(number) else {
                    return done;
                };
                done.push((number, work(cache, batch)));
            }
        };
        let threads = 0..batches.len().min(self.caches.len());
        let mut done: Vec<_> = threads
            .into_par_iter()
            .flat_map_iter(|thread| self.with_cache(thread, indexes, take_batches))
            .collect();
        done.sort_unstable_by_key(|(number, _)| *number);
        done.into_iter().flat_map(|(_, results)| results).collect()
    }

    fn with_cache<T>(
        &self,
        thread: usize,
        indexes: &RowIndexes,
        work: impl FnOnce(&mut Cache) -> T,
    ) -> T {
        let lock = self.caches[thread].lock();
        let mut cache = lock.unwrap_or_else(PoisonError::into_inner);
        let cache = cache.get_or_insert_with(|| Cache::new(&self.plan));
        cache.follow_habits(indexes.habits.version());
        work(cache)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::profile::Setup;
    use crate::sheet::Sheet;

    #[test]
    fn every_row_comes_back_once_and_in_order() {
        let sheet = Sheet::default();
        let mapping = Setup::bundled().next().unwrap().mapping(&sheet);
        let pool = WorkerPool::new(Plan::new(Arc::new(mapping), &sheet), |_, _| {});
        for count in [0, 1, SMALL_CHECK + 1, 7 * BATCH_ROWS + 3] {
            let rows: Vec<usize> = (0..count).collect();
            let results = pool.map_batches(&RowIndexes::default(), &rows, |_, rows| rows.to_vec());
            assert_eq!(results, rows);
        }
    }
}
