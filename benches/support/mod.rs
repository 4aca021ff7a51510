//! What the benchmarks share: large sheets, and a program in a pseudo-terminal.

// Each benchmark is its own crate, and uses only a part of this.
#![allow(dead_code)]

pub mod records;
pub mod session;

use std::time::Duration;

pub fn report(what: &str, mut times: Vec<Duration>) {
    times.sort_unstable();
    let at = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1];
    println!(
        "{what}: median {:.1?}, 99th percentile {:.1?}",
        at(50),
        at(99)
    );
}
