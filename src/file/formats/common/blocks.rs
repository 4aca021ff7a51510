//! Writing a large sheet on every core, a block of rows at a time.

use std::ops::Range;
use std::sync::mpsc;
use std::thread;

const BLOCK_ROWS: usize = 256;
/// One thread takes every result, so more workers than this would only wait for it.
const MAX_WORKERS: usize = 4;

/// Splits `0..count` into blocks, and gives `take` each block's result in order. Only a few results
/// exist at a time. Each thread has its own worker, and so its own caches.
pub fn in_blocks<T: Send, W: FnMut(Range<usize>) -> T, E>(
    count: usize,
    new_worker: impl Fn() -> W + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let blocks = count.div_ceil(BLOCK_ROWS);
    let rows = |block: usize| block * BLOCK_ROWS..count.min((block + 1) * BLOCK_ROWS);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let workers = cores.min(MAX_WORKERS).min(blocks);
    if workers <= 1 {
        return (0..blocks).map(rows).map(new_worker()).try_for_each(take);
    }
    thread::scope(|scope| {
        let start = |first: usize| {
            let (sender, receiver) = mpsc::sync_channel(4);
            let new_worker = &new_worker;
            scope.spawn(move || {
                let own = (first..blocks).step_by(workers).map(rows);
                let _ = own.map(new_worker()).try_for_each(|it| sender.send(it));
            });
            receiver
        };
        let results: Vec<_> = (0..workers).map(start).collect();
        (0..blocks).try_for_each(|block| {
            let result = results[block % workers].recv();
            take(result.expect("a worker ends only after its last block"))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_comes_once_in_order_and_a_failure_stops_the_work() {
        for count in [0, 1, BLOCK_ROWS, 20 * BLOCK_ROWS + 7] {
            let mut rows = Vec::new();
            let take = |block: Range<usize>| {
                rows.extend(block);
                Ok::<(), ()>(())
            };
            in_blocks(count, || |block| block, take).unwrap();
            assert!(rows.into_iter().eq(0..count));
        }
        let failed = in_blocks(100 * BLOCK_ROWS, || |block| block, Err);
        assert_eq!(failed, Err(0..BLOCK_ROWS));
    }
}
