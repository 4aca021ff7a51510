//! Runs rules over rows. It knows each kind of rule only by its declared traits.
//!
//! A [`Plan`] lists the rules for each column, and [`RowIndexes`] hold what rules need from other
//! rows. A [`WorkerPool`] gives each thread a [`Worker`], which calls a rule with a [`CellContext`].

mod bit_set;
mod block;
mod cache;
mod causes;
mod cell;
mod guard;
pub mod hash;
mod index;
mod parallel;
mod plan;
mod row;
mod steps;
mod value;
mod worker;

pub use cache::ValueFault;
pub use cell::{CellContext, shortened};
pub use index::{RowIndexes, record_names};
pub use parallel::WorkerPool;
pub use plan::{ColumnSets, Plan, Step};
pub use row::RowContext;
pub use value::Value;
pub use worker::Worker;
