//! Rewriting formulas when the cells that they refer to move.

mod array;

pub mod relative;

pub mod structured;

mod references;

pub use array::ArrayFormula;
pub use references::{Relocator, copied};
pub use structured::{ColumnName, pattern};
