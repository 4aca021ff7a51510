//! One module for each subcommand: its arguments and its `run` function.

pub mod apply;
pub mod check;
pub mod convert;
pub mod diff;
pub mod edit;
pub mod explain;
pub mod fix;
pub mod inspect;
pub mod learn;
pub mod manual;
pub mod new;
pub mod reconcile;
pub mod set;
pub mod status;
pub mod target;
pub mod vocab;
