//! Counts and cell text as the commands print them.

pub use super::output::printable;
use crate::check::Totals;

pub fn tally(totals: Totals) -> String {
    format!(
        "{}, {}, {}",
        counted(totals.errors, "error"),
        counted(totals.warnings, "warning"),
        counted(totals.notes, "note")
    )
}

/// `3 errors`. There is no thousands separator, unlike in the editor, because scripts parse these
/// lines.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
