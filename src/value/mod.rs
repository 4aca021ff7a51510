//! Pure text: dates, names, letter case and folding.

pub mod case;
pub mod date;
pub mod fold;
pub mod list;
pub mod name;
pub mod text;

#[cfg(test)]
mod properties;
