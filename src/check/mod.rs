//! The engine that holds a sheet against its profile, and the findings and fixes that result.

mod block;
mod cell;
mod checker;
mod codes;
mod column_sets;
mod duplicates;
mod finding;
mod fixer;
mod kinds;
mod links;
mod memo;
mod needs;
mod plan;
mod report;
mod screen;
mod shape;
mod share;
mod style;
mod worker;

#[cfg(test)]
mod reference;
#[cfg(test)]
mod tests;

pub use crate::profile::Severity;
pub use checker::Checker;
pub use finding::{Finding, Fix};
pub use fixer::fix_all;
pub use report::{Report, Totals};
pub use style::in_house_style;
