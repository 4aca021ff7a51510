//! Why a file could not be read or saved, each in one line with the way out.

use std::io;
use std::path::{Path, PathBuf};

use super::Holder;
use crate::sheet::Address;

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {problem}", path.display())]
pub struct ReadError {
    pub path: PathBuf,
    pub problem: Problem,
}

impl ReadError {
    pub fn is_not_a_sheet(&self) -> bool {
        matches!(self.problem, Problem::NotASheet(_))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("{}", explain(.0))]
    Io(io::Error),
    #[error(
        "it is password-protected; open it in a spreadsheet program and save a copy without the password"
    )]
    Password,
    #[error(
        "it is damaged or cut short ({0}); copy it again, or repair it in a spreadsheet program"
    )]
    Damaged(String),
    #[error(
        "it is {0}, not a sheet; recto reads XLSX, XLSM, XLS, XLSB, ODS, CSV, TSV, tab-separated TXT and UNTL XML"
    )]
    NotASheet(&'static str),
    #[error("it is not well-formed XML ({0}); mend it in a text editor, or export it again")]
    BadXml(String),
    /// In one of a folder's files.
    #[error("{0:?}: {1}")]
    InFile(String, Box<Problem>),
    #[error("its name says {named} but it holds {actual}; rename it to end in .{extension}")]
    Misnamed {
        named: String,
        actual: &'static str,
        extension: &'static str,
    },
    #[error("it has more than {0}; split it into smaller files")]
    TooBig(&'static str),
    #[error("it has no worksheet {wanted:?}; choose one of: {}", available.join(", "))]
    NoWorksheet {
        wanted: String,
        available: Vec<String>,
    },
    #[error(
        "row {wanted} cannot be the header, as the sheet ends at row {rows}; name an earlier row, or 0 for none"
    )]
    NoHeaderRow { wanted: usize, rows: usize },
    #[error(
        "{0:?} is not an encoding that recto knows; try utf-8, utf-16, windows-1252 or macintosh"
    )]
    Encoding(String),
    #[error("{0:?} cannot separate its cells; try comma, semicolon, tab or pipe")]
    Delimiter(String),
}

impl Problem {
    pub(super) fn damaged(cause: impl ToString) -> Self {
        let cause = cause.to_string();
        Self::Damaged(
            cause
                .chars()
                .filter(|c| !c.is_control())
                .take(120)
                .collect(),
        )
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        match error.raw_os_error() {
            Some(_) => Self::Io(error),
            // Not the system's complaint, so a decompressor's or a decoder's.
            None => Self::damaged(error),
        }
    }
}

impl From<quick_xml::Error> for Problem {
    fn from(error: quick_xml::Error) -> Self {
        Self::damaged(error)
    }
}

impl From<zip::result::ZipError> for Problem {
    fn from(error: zip::result::ZipError) -> Self {
        Self::damaged(error)
    }
}

fn explain(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder; check the name".into(),
        io::ErrorKind::PermissionDenied => "permission is denied; ask its owner for access".into(),
        _ => error.to_string(),
    }
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error(
        "the file has changed on disk since it was opened; save under another name to keep both versions"
    )]
    ChangedOnDisk,
    #[error("{} is no longer there; it was renamed, moved or deleted, so save under another name", .0.display())]
    Gone(PathBuf),
    #[error("cannot write {}: {kept}", path.display())]
    NotRenamed { path: PathBuf, kept: DraftKept },
    #[error("cannot write {}: {holder}; {}", path.display(), holder.way_out())]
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
pub struct DraftKept {
    pub(super) draft: PathBuf,
    pub(super) cause: io::Error,
}

impl SaveError {
    /// For a name that must not be taken yet.
    pub(super) fn creating(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => Self::AlreadyThere(path.to_owned()),
            _ => Self::io(path)(cause),
        }
    }

    pub(super) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| {
            let path = path.to_owned();
            match cause.downcast() {
                Ok(kept) => Self::NotRenamed { path, kept },
                Err(cause) => Self::Io { path, cause },
            }
        }
    }
}

impl From<Problem> for SaveError {
    fn from(problem: Problem) -> Self {
        Self::Unfaithful(match problem {
            Problem::Damaged(cause) => cause,
            other => other.to_string(),
        })
    }
}
