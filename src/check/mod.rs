//! Checks a sheet against its profile, and applies the fixes that result.
//!
//! `checker` and `fixer` are the entry points. They hand `rules`, the code for each kind of rule,
//! to `engine`, which decides what to run on which cell and caches the results. `column` works out
//! what a column does throughout. `proofread` finds what no rule names, and `compound` what
//! follows from a record's parent and children.

mod cause;
mod checker;
mod column;
mod compound;
mod engine;
mod files;
mod finding;
mod fixer;
mod house_style;
mod proofread;
mod report;
mod rules;
mod target;

#[cfg(test)]
mod tests;

pub use crate::profile::Severity;
pub use cause::cause;
pub use checker::Checker;
pub use files::{FileChecker, Mismatch, file_rule};
pub use finding::{Evidence, Finding, Fix};
pub use fixer::{fix_all, fix_to_standard};
pub use house_style::in_house_style;
pub use proofread::{Proofreader, Suspects, fix_suspects};
pub use report::{Report, Totals};
