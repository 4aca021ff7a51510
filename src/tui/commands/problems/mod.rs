//! Commands that list, fix and dismiss the checker's findings.

pub mod evidence;
pub mod exceptions;
pub mod findings;
pub mod proofread;
