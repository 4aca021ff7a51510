//! Protecting the user's data: atomic writes, locks, the recovery journal and earlier versions.

mod journal;

mod replace;

mod atomic;

pub mod versions;

mod location;

mod saved_file;

mod error;

mod lock;

mod permissions;

pub use atomic::{Draft, create, rename_to_unused, write_atomically};
pub use error::SaveError;
pub use journal::{Interrupted, Journal, JournalName, Replacement};
pub use location::{Location, Whereabouts};
pub use lock::{FolderLock, Holder, Lock, Owner};
pub use permissions::create_folder;
pub use replace::{FileBatch, lock_for_writing, replace_keeping_previous};
pub use saved_file::SavedFile;
pub use versions::{Version, previous_versions};
