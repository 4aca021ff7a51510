//! What the journal and [`Location`](super::Location) need to know about an open file.

use std::path::Path;

use crate::file::fingerprint::Fingerprint;
use crate::file::options::ReadOptions;
use crate::sheet::Sheet;

/// A file as it was last read or written.
pub trait SavedFile {
    fn path(&self) -> &Path;
    /// The options that read the file the same way again.
    fn options(&self) -> ReadOptions;
    fn saved(&self) -> &Sheet;
    fn fingerprint(&self) -> Fingerprint;
}
