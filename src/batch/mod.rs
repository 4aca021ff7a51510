//! Looking at and changing whole columns.
//!
//! A change is a [`Step`]: one line of text that the palette, the editor's forms and recipes all
//! share. Running steps drafts a transaction and touches nothing.

mod cluster;
mod columns;
mod completion;
mod condition;
mod difference;
mod facet;
mod overview;
mod progress;
mod recipe;
mod reconcile;
mod run;
mod sort;
mod step;
mod template;
mod verbs;
mod words;

pub use cluster::{Cluster, Method, clusters};
pub use columns::{has_field, name_for};
pub use completion::completions;
pub use condition::{Condition, Test, matching_rows};
pub use difference::Difference;
pub use facet::{Facet, facet};
pub use overview::{FieldSummary, overview};
pub use progress::Progress;
pub use recipe::Recipe;
pub use reconcile::{Unverified, unverified};
pub use run::{Context, Outcome, run};
pub use sort::{SortKey, sorted};
pub use step::Step;
pub use verbs::{Parameter, VERBS, Verb, Wants};
pub use words::Mistake;
