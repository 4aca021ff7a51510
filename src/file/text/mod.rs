//! CSV, TSV and other delimited text.

mod code_page;
mod detect;
mod dialect;
mod encoding;
mod read;
mod record;
mod utf16;
mod write;

pub use dialect::Dialect;
pub use read::{detect_and_read, read};
pub use write::{rewrite, write};
