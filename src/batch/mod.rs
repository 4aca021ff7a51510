//! Analysing and changing whole columns.
//!
//! A change is a [`Step`]: one line of text, used alike by the palette, the editor's forms and
//! recipes. Running steps returns a transaction and leaves the given sheet unchanged.

mod analysis;
mod columns;
mod condition;
mod context;
mod operations;
mod progress;
mod search;
mod sort;
mod steps;
mod tokenizer;

pub use analysis::{
    Candidate, Cluster, Facet, FieldSummary, Method, Unverified, clusters, facet, overview,
    unverified, unverified_in,
};
pub use columns::{has_field, header_for, name_for, only_column};
pub use condition::{Condition, Test, matching_rows};
pub use context::Context;
pub use operations::{ArgKind, OPERATIONS, Operation, Parameter};
pub use progress::Progress;
pub use search::{MatchOptions, TextSearch};
pub use sort::{SortKey, sorted};
pub use steps::{Difference, Outcome, Recipe, Step, completions, replay, run};
pub use tokenizer::SyntaxError;
