//! Printing a date in each form that a guideline may ask for.

pub mod edtf;
pub mod w3c;
pub mod written;
