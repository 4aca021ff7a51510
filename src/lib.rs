//! recto edits the spreadsheets in which libraries describe digitized items.
//!
//! The product is the `recto` command; this library is its one entry point. Each module uses only
//! those declared after it.

mod cli;

mod tui;

mod export;

mod check;
#[cfg(test)]
mod check_reference;

mod profile;

mod vocab;

mod file;

mod sheet;

mod value;

mod xdg;

pub use cli::run;
