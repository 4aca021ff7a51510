//! Parsing dates: EDTF, and dates as people write them.

pub mod edtf;
pub mod short_range;
mod token;
mod undated;
pub mod written;
