//! Parsing dates: EDTF, and dates as people write them.

pub mod edtf;
mod token;
mod undated;
pub mod written;
