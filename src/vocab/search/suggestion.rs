//! One result of searching several lists.

use super::Hit;

/// The source given for a heading that was built from subdivisions.
pub(super) const BUILT: &str = "built from its parts";

#[derive(Clone, Debug)]
pub struct Suggestion {
    pub hit: Hit,
    /// The title of the first list that has the term, or "this sheet", or [`BUILT`].
    pub source: String,
    /// How many times the sheet has it.
    pub uses: usize,
}

impl Suggestion {
    /// Whether the heading was put together from its parts, and is in no list as a whole.
    pub fn is_built(&self) -> bool {
        self.source == BUILT
    }
}
