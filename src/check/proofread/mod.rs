//! Finds the faults that no rule names, with the sheet itself as the reference.
//!
//! Each check is one kind of evidence. It reads the `table` of distinct values and returns
//! `suspect`s, which `proofreader` turns into findings. A check must take about linear time, and
//! give up early on a column where its evidence cannot apply.

mod garbled;
mod marks;
mod proofreader;
mod role;
mod suspect;
mod table;
#[cfg(test)]
mod testing;
mod unbalanced;
mod variants;
mod words;

pub use proofreader::{Proofreader, Suspects};
use suspect::Suspect;
use table::Table;

type Check = fn(&Table) -> Vec<Suspect>;

/// Each check, with the ids of the rules that it reports under.
#[rustfmt::skip]
const CHECKS: &[(&[&str], Check)] = &[
    // Records and columns.

    // Words.
    (words::RULES, words::check),
    (&["variant"], variants::check),
    (&["leftover", "markup", "unbalanced", "typo"], marks::check),
    (&["garbled"], garbled::check),
];
