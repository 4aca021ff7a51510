//! Positions in the grid, which differ from addresses in the sheet while it is filtered or sorted.

/// A place in the grid. Line 0 is the header, if there is one; the last line is the blank one
/// where a new record is typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GridPosition {
    pub line: usize,
    pub column: usize,
}
