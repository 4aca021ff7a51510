//! What the readers and writers of several formats share.

mod blocks;

mod book;

mod sink;

pub mod header;

mod moves;

mod number;

mod shared_file;

mod error;

pub use blocks::in_blocks;
pub use book::{Book, BookKind, PROTECTED, Tab};
pub use error::{ReadError, ReadErrorKind};
pub use moves::{Axis, Moves, Span};
pub use number::{Locale, NumberStyle};
pub use shared_file::SharedFile;
pub use sink::{
    Loader, MAX_BYTES, Preview, ReadRow, RowSink, TOO_MANY_COLUMNS, TOO_MANY_ROWS, TOO_MUCH_TEXT,
    Verifier,
};
