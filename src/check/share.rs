//! Dividing rows among the cores.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// Fewer rows than this are not worth a second thread.
const BATCH: usize = 1000;

/// The results of `work` on each batch of the rows, in order.
///
/// A thread takes the next batch as it finishes one, so that none is left waiting for a slower
/// one, and keeps its memo, which knows more with every batch.
pub fn in_batches<M, T: Send>(
    rows: &[usize],
    new_memo: impl Fn() -> M + Sync,
    work: impl Fn(&mut M, &[usize]) -> Vec<T> + Sync,
) -> impl Iterator<Item = T> {
    let batches: Vec<&[usize]> = rows.chunks(BATCH).collect();
    let next = AtomicUsize::new(0);
    let take_batches = |_| {
        let (mut memo, mut done) = (None, Vec::new());
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some(batch) = batches.get(number) else {
                return done;
            };
            done.push((number, work(memo.get_or_insert_with(&new_memo), batch)));
        }
    };
    let threads = 0..batches.len().min(rayon::current_num_threads());
    let mut done: Vec<_> = threads
        .into_par_iter()
        .flat_map_iter(take_batches)
        .collect();
    done.sort_unstable_by_key(|(number, _)| *number);
    done.into_iter().flat_map(|(_, results)| results)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_comes_back_once_and_in_order() {
        for count in [0, 1, 7 * BATCH + 3] {
            let rows: Vec<usize> = (0..count).collect();
            let results = in_batches(&rows, || (), |_, batch| batch.to_vec());
            assert_eq!(Vec::from_iter(results), rows);
        }
    }
}
