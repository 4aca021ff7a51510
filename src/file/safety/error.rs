//! Why a file could not be saved. Each message is one line, and says what to do.

use std::io;
use std::path::{Path, PathBuf};

use super::lock::Holder;
use crate::sheet::Address;

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error(
        "the file has changed on disk since it was opened; save under another name to keep both versions"
    )]
    ChangedOnDisk,
    #[error("{} is no longer there; it was renamed, moved or deleted, so save under another name", .0.display())]
    Gone(PathBuf),
    #[error("cannot write {}: {kept}", path.display())]
    NotRenamed { path: PathBuf, kept: RenameFailed },
    #[error("cannot write {}: {holder}; {}", path.display(), holder.advice())]
    InUse { path: PathBuf, holder: Holder },
    /// Each is a phrase that can follow "would lose".
    #[error("saving would lose {}; accept that, or save a clean copy under another name", .0.join("; "))]
    WouldLose(Vec<String>),
    #[error("{cell} holds {character:?}, which {encoding} lacks; save as UTF-8 instead")]
    Unencodable {
        cell: Address,
        character: char,
        encoding: &'static str,
    },
    #[error(
        "{0} holds more than the 32,767 characters that a workbook's cell can; shorten it, or save as CSV"
    )]
    CellTooLong(Address),
    #[error(
        "{0} holds a line break or the separator, which this unquoted file cannot; remove it, or save as CSV or XLSX"
    )]
    NeedsQuotes(Address),
    #[error("recto cannot write {}; end the name in .xlsx, .csv, .tsv or .txt", .0.display())]
    UnknownFormat(PathBuf),
    #[error("{} is already there; open that file instead, or save under another name", .0.display())]
    AlreadyThere(PathBuf),
    #[error(
        "nothing was saved, as the file could not be rewritten faithfully ({0}); save a clean copy under another name"
    )]
    Unfaithful(String),
    #[error("cannot write {}: {}; nothing was replaced, so save somewhere else", path.display(), cause.kind())]
    Io { path: PathBuf, cause: io::Error },
}

/// The last step of a save failed, which on some network drives removes the old file.
#[derive(Debug, thiserror::Error)]
#[error("{}; the new version is whole, and is kept as {}", cause.kind(), draft.display())]
pub struct RenameFailed {
    pub(in crate::file) draft: PathBuf,
    pub(in crate::file) cause: io::Error,
}

impl SaveError {
    /// Converts an error from creating a file that must not exist yet.
    pub(in crate::file) fn creating(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => Self::AlreadyThere(path.to_owned()),
            _ => Self::io(path)(cause),
        }
    }

    pub(in crate::file) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| {
            let path = path.to_owned();
            match cause.downcast() {
                Ok(kept) => Self::NotRenamed { path, kept },
                Err(cause) => Self::Io { path, cause },
            }
        }
    }
}
