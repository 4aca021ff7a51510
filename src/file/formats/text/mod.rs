//! CSV, TSV and other delimited text.

mod read;

mod write;

mod detect;

mod encoding;

mod code_page;

mod record;

mod dialect;

mod utf16;

pub use dialect::Dialect;
pub use read::{detect_and_read, read};
pub use write::{rewrite, stream, write};
