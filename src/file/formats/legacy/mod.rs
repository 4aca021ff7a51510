//! XLS, XLSB and ODS, which recto reads and never writes.

mod binary;

mod cell_formats;

mod ods;

#[cfg(test)]
mod tests;

#[cfg(test)]
mod fixtures;

pub use binary::{BinaryBook, refuse_encrypted};
pub use ods::OpenDocument;
