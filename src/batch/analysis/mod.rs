//! Read-only reports on a column's values.

mod cluster;
mod facet;
mod names;
mod overview;
mod reconcile;

pub use cluster::{Cluster, Method, clusters};
pub use facet::{Facet, facet};
pub use overview::{FieldSummary, overview};
pub(super) use reconcile::term_in;
pub use reconcile::{Candidate, Unverified, unverified, unverified_in};
