//! Pure text: dates, names, letter case and folding.

pub mod fold;
