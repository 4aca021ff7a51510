//! Finds the faults that no rule names, with the sheet itself as the reference.
//!
//! Each check is one kind of evidence. It reads the `table` of distinct values and returns
//! `suspect`s, which `proofreader` turns into findings. A check must take about linear time, and
//! give up early on a column where its evidence cannot apply.

mod blanks;
mod boilerplate;
mod bulk_fix;
mod coordinates;
mod customs;
mod dates;
mod dependencies;
mod duplicates;
mod endings;
mod fit;
mod formats;
mod garbled;
mod labels;
mod marks;
mod mention;
mod misplaced;
mod proofreader;
mod punctuation;
mod references;
mod residue;
mod role;
mod series;
mod shapes;
mod shifts;
mod strays;
mod suspect;
mod table;
#[cfg(test)]
mod testing;
mod towns;
mod transposed;
mod truncation;
mod unbalanced;
mod variants;
mod words;
mod years;

pub use bulk_fix::fix_suspects;
use customs::fold;
pub use proofreader::{Proofreader, Suspects};
use suspect::Suspect;
use table::Table;

type Check = fn(&Table) -> Vec<Suspect>;

/// Whether the sheet is small enough for the checks that cost much and find little.
fn is_read_closely(table: &Table) -> bool {
    table.is_whole && table.len() <= 10_000
}

/// Each check, with the ids of the rules that it reports under. One that could take a column's custom
/// for a fault in every cell is folded.
#[rustfmt::skip]
const CHECKS: &[(&[&str], Check)] = &[
    // Records and columns.
    (&["wrong-column", "shifted-record"], misplaced::check),
    (&["dates-disagree"], |it| fold(it, dates::check(it))),
    (&["places-disagree"], |it| fold(it, towns::check(it))),
    (&["far-coordinates"], |it| fold(it, coordinates::check(it))),
    (&["format-disagrees"], |it| fold(it, formats::check(it))),
    (&["unusual-pair"], dependencies::check),
    (&["unusual-pair"], labels::check),
    (&["odd-shape"], shapes::check),
    (&["odd-shape"], strays::check),
    (&["broken-series"], series::check),
    (&["duplicate"], duplicates::check),
    (&["odd-year"], years::check),
    (&["odd-blank"], blanks::check),
    (&["boilerplate"], boilerplate::check),
    (&["cut-short"], |it| fold(it, truncation::check(it))),

    // Words.
    (words::RULES, words::check),
    (&["variant"], variants::check),
    (&["leftover", "markup", "unbalanced", "typo", "doubled"], |it| fold(it, marks::check(it))),
    (&["leftover", "markup", "doubled", "run-together"], residue::check),
    (&["punctuation"], punctuation::check),
    (&["punctuation"], endings::check),
    (&["garbled"], garbled::check),
];
