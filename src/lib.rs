//! recto edits the spreadsheets in which libraries describe digitized items.
//!
//! The product is the `recto` command; this library is its one entry point. Each module uses only
//! those declared after it.

mod cli;

mod tui;

mod learn;

mod batch;

mod entry;

mod export;

mod check;

mod profile;

mod vocab;

mod media;

mod file;

mod sheet;

mod value;

mod xdg;

#[cfg(test)]
mod generated_docs;

pub use cli::run;

/// What the benchmarks measure. Not an interface.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub mod vocab {
        pub use crate::vocab::{InUse, SearchOptions, Vocabulary, get, search_all};
    }
}
