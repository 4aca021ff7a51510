//! Commands that list, fix and dismiss the checker's findings.

pub mod exceptions;
pub mod findings;
