//! The cache and the prefilter only save time.

use std::sync::Arc;

use crate::check::engine::{Plan, RowIndexes, WorkerPool};
use crate::check::rules;
use crate::profile::{SAMPLES, Setup};
use crate::sheet::{Cells, Sheet};

#[test]
fn the_cache_and_the_prefilter_change_no_finding() {
    for setup in Setup::bundled() {
        let name = &setup.profile().name;
        let Some((_, sample)) = SAMPLES.iter().find(|(sample, _)| sample == name) else {
            continue;
        };
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(sample.as_bytes());
        let sample: Vec<_> = reader.records().map(Result::unwrap).collect();
        let sheet = Sheet::from_rows(&sample);
        // Each column steps through the sample at its own pace, to make new combinations.
        let mixed = |row: usize| -> Cells {
            let from = |column: usize| 1 + row / (1 + column % 5) % (sample.len() - 1);
            (0..sample[0].len())
                .map(|column| &sample[from(column)][column])
                .collect()
        };
        let damaged = |row: usize| {
            let (cells, column) = (mixed(row), row % sample[0].len());
            let damage = ["a  b", " a", ";", "CafÃ©", "a\u{a0}b"][row % 5];
            cells.with(column, damage)
        };
        let mut rows: Vec<Cells> = (0..110).map(mixed).chain((0..100).map(damaged)).collect();
        // Every rule's wrong example, in a column that the rule checks.
        let mapping = Arc::new(setup.mapping(&sheet));
        let examples = |column: usize| {
            let rules = mapping.field(column).into_iter().flat_map(|it| &it.rules);
            rules.map(|rule| rule.wrong.as_str())
        };
        let most = (0..sample[0].len()).map(|it| examples(it).count()).max();
        for n in 0..most.unwrap() {
            let example = |column| examples(column).nth(n).unwrap_or("");
            rows.push((0..sample[0].len()).map(example).collect());
        }

        let new_pool = || WorkerPool::new(Plan::new(mapping.clone(), &sheet), rules::run);
        let check = |pool: &WorkerPool, numbers: &[usize]| {
            pool.map_batches(&RowIndexes::default(), numbers, |worker, batch| {
                let (cells, mut all) = (Vec::from_iter(batch.iter().map(|&n| &rows[n])), vec![]);
                worker.check(&cells, |_, found| all.push(found.clone()));
                all
            })
        };
        let numbers = Vec::from_iter(0..rows.len());
        let uncached = numbers.chunks(1).flat_map(|row| check(&new_pool(), row));
        let uncached: Vec<_> = uncached.collect();
        assert!(uncached.iter().any(|found| !found.is_empty()));

        // A column with many different cells gets a prefilter, which the later checks keep.
        let pool = new_pool();
        let numbered = |n: usize| Cells::from_iter(vec![n.to_string(); sample[0].len()]);
        let varied: Vec<Cells> = (0..120).map(numbered).collect();
        pool.map_batches(&RowIndexes::default(), &[0], |worker, _| {
            worker.check(&Vec::from_iter(&varied), |_, _| {});
            Vec::<()>::new()
        });
        assert!(pool.plan().columns[0].prefilter.get().is_some());
        assert_eq!(check(&pool, &numbers), uncached, "{name}");
        let one_by_one = numbers.chunks(1).flat_map(|row| check(&pool, row));
        assert_eq!(Vec::from_iter(one_by_one), uncached, "{name}");
    }
}
