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
mod identity;
mod journal;
mod legacy;
mod location;
mod lock;
mod moves;
mod number;
mod open;
mod permissions;
mod plain;
mod rename;
mod replace;
mod rows;
mod save;
mod source;
pub mod stage;
mod stream;
#[cfg(test)]
mod tests;
mod text;
pub mod untl;
mod versions;
mod xlsx;

pub use atomic::{create, write_atomically};
pub use error::SaveError;
pub use fingerprint::Fingerprint;
pub use identity::is_same_file;
pub use journal::{Interrupted, Journal, JournalName};
pub use location::{Location, Whereabouts};
pub use lock::{FolderLock, Holder, Lock, Owner};
pub use open::{ReadOptions, open, open_with_progress};
pub use permissions::create_folder;
pub use plain::{CHOICES_WORKSHEET, ColumnGuide, write_delimited, write_workbook};
pub use replace::{replace_keeping_previous, write_each};
pub use save::{Replacement, SaveOptions};
pub use source::Source;
pub use versions::{Version, previous_versions};
