//! Counts and cell text as the commands print them.

pub use super::output::printable;
use crate::check::Totals;
pub use crate::value::text::counted;

pub fn tally(totals: Totals) -> String {
    format!(
        "{}, {}, {}",
        counted(totals.errors, "error"),
        counted(totals.warnings, "warning"),
        counted(totals.notes, "note")
    )
}
