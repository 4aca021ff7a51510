//! Typos: generating them, recognizing misspelled headings, and the system's dictionary.

pub mod dictionary;
mod misspelling;
pub(super) mod typos;
