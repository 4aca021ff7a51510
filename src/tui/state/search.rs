//! The last search, which Find and Replace both start from.

use crate::batch::MatchOptions;

#[derive(Clone, Default)]
pub struct Search {
    pub text: String,
    pub options: MatchOptions,
    pub scope: SearchScope,
}

/// Records that a filter hides are outside every scope.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SearchScope {
    #[default]
    Sheet,
    /// The cursor's column.
    Column,
    Selection,
}
