//! Pure text: dates, names, letter case and folding.

pub mod abbreviation;
pub mod ascii;
pub mod case;
pub mod check_digit;
pub mod code_page;
pub mod coordinates;
pub mod date;
pub mod entity;
pub mod fold;
pub mod language;
pub mod length;
pub mod lexicon;
pub mod list;
pub mod meaning;
pub mod mojibake;
pub mod name;
pub mod running_time;
pub mod text;

#[cfg(test)]
mod property_tests;
