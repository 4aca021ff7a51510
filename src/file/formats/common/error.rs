//! Why a file could not be read. Each message is one line, and says what to do.

use std::io;
use std::path::PathBuf;

use crate::file::safety::SaveError;

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {problem}", path.display())]
pub struct ReadError {
    pub path: PathBuf,
    pub problem: ReadErrorKind,
}

impl ReadError {
    pub fn is_not_a_sheet(&self) -> bool {
        matches!(self.problem, ReadErrorKind::NotASheet(_))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ReadErrorKind {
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
        "it is {0}, not a sheet; recto reads XLSX, XLSM, XLS, XLSB, ODS, CSV, TSV, tab-separated TXT, and Dublin Core, MODS and UNTL XML"
    )]
    NotASheet(&'static str),
    #[error(
        "it is not well-formed XML ({0}); fix it in a text editor, or download or export it again"
    )]
    BadXml(String),
    /// Why an OAI-PMH response has none.
    #[error("{0}")]
    NoRecords(String),
    /// An error in the named file, when a folder is being read.
    #[error("{0:?}: {1}")]
    InFile(String, Box<ReadErrorKind>),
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

impl ReadErrorKind {
    pub(in crate::file) fn damaged(cause: impl ToString) -> Self {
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

impl From<io::Error> for ReadErrorKind {
    fn from(error: io::Error) -> Self {
        match error.raw_os_error() {
            Some(_) => Self::Io(error),
            // With no OS error code, it came from a decompressor or a decoder.
            None => Self::damaged(error),
        }
    }
}

impl From<quick_xml::Error> for ReadErrorKind {
    fn from(error: quick_xml::Error) -> Self {
        Self::damaged(error)
    }
}

impl From<zip::result::ZipError> for ReadErrorKind {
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

impl From<ReadErrorKind> for SaveError {
    fn from(problem: ReadErrorKind) -> Self {
        Self::Unfaithful(match problem {
            ReadErrorKind::Damaged(cause) => cause,
            other => other.to_string(),
        })
    }
}
