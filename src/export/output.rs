//! Where an export is streamed to: standard output, a file, or a folder.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::ExportError;
use crate::file::{self, SaveError};

const BUFFER_BYTES: usize = 256 << 10;

pub enum Output<'a> {
    Stream(&'a mut dyn Write),
    Path {
        path: &'a Path,
        /// The files that the export is made from, which it must not replace.
        inputs: &'a [&'a Path],
    },
}

/// Each method returns the number of files that it wrote.
impl Output<'_> {
    /// A file is replaced only if `write` succeeds, and a copy of it is kept.
    pub(super) fn file(
        self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), ExportError>,
    ) -> Result<usize, ExportError> {
        let buffered = |out: &mut dyn Write| -> Result<(), ExportError> {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
            write(&mut out)?;
            Ok(out.flush()?)
        };
        let (path, inputs) = match self {
            Self::Stream(out) => return buffered(out).map(|()| 1),
            Self::Path { path, inputs } => (path, inputs),
        };
        check_is_not_input(path, inputs)?;
        let mut failure = None;
        let saved = file::replace_keeping_previous(path, |out| match buffered(out) {
            Ok(()) => Ok(()),
            Err(ExportError::Write(cause)) => Err(cause),
            Err(other) => {
                failure = Some(other);
                Err(io::ErrorKind::Other.into())
            }
        });
        failure.map_or(Ok(()), Err)?;
        saved?;
        Ok(1)
    }

    /// A package that a repository loads whole, so nothing of an earlier export may be in it.
    /// `fill` works in a hidden folder, which takes the name only when it is complete.
    pub(super) fn new_folder(
        self,
        records: usize,
        fill: impl FnOnce(&Path) -> io::Result<usize>,
    ) -> Result<usize, ExportError> {
        let Self::Path { path, .. } = self else {
            return Err(ExportError::NeedsFolder(records));
        };
        let is_empty = || fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none());
        if path.exists() && !is_empty() {
            return Err(ExportError::FolderInUse(path.to_owned()));
        }
        let write = || {
            let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            let parent = path.parent().unwrap_or(&path);
            file::create_folder(parent)?;
            let draft = tempfile::Builder::new()
                .prefix(".recto-")
                .permissions(fs::Permissions::from_mode(0o777))
                .tempdir_in(parent)?;
            let files = fill(draft.path())?;
            fs::rename(draft.path(), &path).map(|()| files)
        };
        write().map_err(|cause| {
            let path = path.to_owned();
            SaveError::Io { path, cause }.into()
        })
    }
}

/// An input that is a folder is made of the XML files in it.
pub(super) fn check_is_not_input(path: &Path, inputs: &[&Path]) -> Result<(), ExportError> {
    let is_xml = (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
    let is_in = |input: &Path| {
        let name = path.file_name().filter(|_| is_xml && input.is_dir());
        name.is_some_and(|name| path.exists() && file::is_same_file(path, &input.join(name)))
    };
    match (inputs.iter()).any(|input| file::is_same_file(path, input) || is_in(input)) {
        true => Err(ExportError::IsInput(path.to_owned())),
        false => Ok(()),
    }
}
