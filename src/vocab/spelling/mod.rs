//! The dictionaries, and typos: generating them, finding them, and recognizing misspelled headings.

pub mod dictionary;
mod hunspell;
mod misspelling;
pub mod slip;
pub(super) mod subdivisions;
pub(super) mod typos;
