//! How long the picker's search takes for each key, on every list of 100,000 terms or more.
//!
//! `cargo bench --features internals --bench vocab` uses the lists that recto would, so install or
//! import FAST first to measure it. docs/speed.md has the figures.

use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use recto::internals::vocab::{InUse, SearchOptions, Vocabulary, get, search_all};

/// How many headings are typed, spread evenly through the list.
const HEADINGS: usize = 150;
const MOST_KEYS: usize = 40;
const QUERIES: [(&str, &str); 5] = [
    ("one letter", "s"),
    ("word starts", "railr brid"),
    ("slip", "railraod bridges"),
    ("subdivisions", "Railroads--"),
    ("built heading", "Railroads--Texas--Hist"),
];

fn search(criterion: &mut Criterion) {
    let (in_use, options) = (InUse::default(), SearchOptions::default());
    for name in ["lcsh", "fast"] {
        let start = Instant::now();
        let Some(list) = get(name).filter(|list| list.len() >= 100_000) else {
            println!("{name}: skipped, since the whole list is not installed");
            continue;
        };
        println!(
            "{name}: {} terms, opened in {:.1?}",
            list.len(),
            start.elapsed()
        );
        let lists = [Arc::clone(&list)];
        let search = |query: &str| black_box(search_all(&lists, &in_use, query, &options));

        // Criterion gives a mean, but a typist notices the slow keys.
        let letters = ('a'..='z').map(String::from).collect();
        let typed = keystrokes(&list);
        let subdivided = typed
            .iter()
            .filter(|query| query.contains("--"))
            .cloned()
            .collect();
        for (what, queries) in [
            ("one letter", letters),
            ("every key", typed),
            ("after --", subdivided),
        ] {
            let time = |query: &String| {
                let start = Instant::now();
                search(query);
                start.elapsed()
            };
            print_percentiles(name, what, queries.iter().map(time).collect());
        }

        let mut group = criterion.benchmark_group(name);
        for (what, query) in QUERIES {
            group.bench_function(what, |bencher| bencher.iter(|| search(query)));
        }
        group.finish();
    }
}

/// The query after each key of each heading.
fn keystrokes(list: &Vocabulary) -> Vec<String> {
    let mut queries = Vec::new();
    for term in list.terms().step_by(list.len() / HEADINGS) {
        let mut query = String::new();
        for key in term.label.to_lowercase().chars().take(MOST_KEYS) {
            query.push(key);
            queries.push(query.clone());
        }
    }
    queries
}

fn print_percentiles(name: &str, what: &str, mut times: Vec<Duration>) {
    times.sort();
    let Some(slowest) = times.last() else { return };
    let at = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1];
    println!(
        "{name}, {what} ({} queries): median {:.2?}, 95th percentile {:.2?}, slowest {slowest:.2?}",
        times.len(),
        at(50),
        at(95),
    );
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .sample_size(20);
    targets = search
}
criterion_main!(benches);
