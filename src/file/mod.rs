//! Reading and writing sheets.
//!
//! [`open`] streams a file into a [`Sheet`](crate::sheet::Sheet) and keeps none of its bytes.
//! [`Source::save`] reads the file again, changes only what differs, reads the result back, and
//! then puts it in place in one step.
//!
//! `formats` turns bytes into rows and back. `safety` keeps a failure, a kill or a second writer from
//! losing data. Here and in each folder, a module uses only those declared after it.

mod save;

mod rename;

mod open;

mod source;

mod formats;

mod safety;

mod options;

mod identity;

mod fingerprint;

#[cfg(test)]
mod tests;

pub use formats::xml::untl;
pub use formats::{CHOICES_WORKSHEET, ColumnGuide, in_blocks, write_delimited, write_workbook};
pub use identity::is_same_file;
pub use open::{open, open_with_progress, read_only, worksheets_of};
pub use options::ReadOptions;
pub use safety::{
    FileBatch, FolderLock, Holder, Interrupted, Journal, JournalName, Location, Lock, Owner,
    Replacement, SaveError, Version, Whereabouts, create, create_folder, previous_versions,
    replace_keeping_previous, write_atomically,
};
pub use save::SaveOptions;
pub use source::Source;
