//! Commands that change what the sheet is checked against.

pub mod profiles;
pub mod vocabularies;
