//! Commands that change what the sheet is checked against.

pub mod mapping;
pub mod online;
pub mod profiles;
pub mod vocabularies;
