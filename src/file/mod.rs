//! Reading and writing sheets.
//!
//! [`open`] streams a file into a [`Sheet`](crate::sheet::Sheet) and keeps none of its bytes.
//! [`Source::save`] reads the file again, changes only what differs, reads the result back, and
//! then puts it in place in one step.

mod atomic;
mod book;
mod error;
mod fingerprint;
mod header;
mod legacy;
mod moves;
mod number;
mod open;
mod plain;
mod rows;
mod save;
mod source;
mod stream;
#[cfg(test)]
mod tests;
mod text;
mod versions;
mod xlsx;

pub use atomic::write_atomically;
pub use error::{ReadError, SaveError};
pub use fingerprint::Fingerprint;
pub use open::{ReadOptions, open, open_with_progress};
pub use plain::{CHOICES_WORKSHEET, ColumnGuide, write_delimited, write_workbook};
pub use save::{SaveOptions, Saved, is_same_file, replace_keeping_previous};
pub use source::Source;
