//! Pure text: dates, names, letter case and folding.

pub mod date;
pub mod fold;
