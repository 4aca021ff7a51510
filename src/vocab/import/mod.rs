//! Reads publishers' files and libraries' own lists. Each reader in `formats` streams [`RawTerm`]s,
//! and the [`Linker`] turns those into terms.

mod formats;
mod linker;
mod raw_term;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::Term;

pub(super) use formats::{Reader, read};
pub(super) use linker::Linker;
pub(super) use raw_term::{Origin, RawTerm, Relation};

/// The callback that receives each raw term as it is read.
pub(super) type Sink<'a> = &'a mut dyn FnMut(RawTerm) -> Result<(), ImportProblem>;

#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", path.display())]
pub struct ImportError {
    pub path: PathBuf,
    pub problem: ImportProblem,
}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
pub enum ImportProblem {
    #[error("{0}")]
    Io(io::Error),
    #[error("it is damaged or cut short ({0})")]
    Damaged(String),
    #[error("it is a web page, not a vocabulary")]
    WebPage,
    #[error(
        "it is in no format that recto reads; use MADS or SKOS, MARCXML, TGM's XML or text, \
         one term a line, or a sheet with a column named label"
    )]
    UnknownFormat,
    #[error("it has no terms")]
    Empty,
    #[error("it is not {0}, but some other list")]
    OtherList(String),
    #[error("it does not say which list it is; name that in place of {0}, as in {0}-NAME")]
    Unnamed(String),
    #[error("it was cancelled")]
    Cancelled,
}

impl ImportProblem {
    fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}

impl From<io::Error> for ImportProblem {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof => Self::damaged(error),
            _ => Self::Io(error),
        }
    }
}

/// Whether the file is GeoNames' table of places. Only its first record is read.
pub(super) fn is_gazetteer(path: &Path) -> bool {
    let mut origin = None;
    let mut note_origin = |record: RawTerm| {
        origin = Some(record.origin);
        Err(ImportProblem::Cancelled)
    };
    // A pipe could not be read a second time.
    if let Some(Ok(file)) = path.is_file().then(|| File::open(path)) {
        let _ = read(file, "", &mut note_origin);
    }
    origin == Some(Origin::Gazetteer)
}

/// The terms of a library's own list, or of a file in any other format.
pub fn read_terms(path: &Path) -> Result<Vec<Term>, ImportError> {
    let read_all = || {
        let mut linker = Linker::in_memory();
        let name = path.to_string_lossy();
        read(File::open(path)?, &name, &mut |record| {
            Ok(linker.add(record)?)
        })?;
        let mut terms = Vec::new();
        linker.finish(&[], &mut |term| {
            terms.push(term);
            Ok(())
        })?;
        Ok(terms)
    };
    read_all().map_err(|problem| ImportError {
        path: path.into(),
        problem,
    })
}
