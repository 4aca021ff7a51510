//! Where an export is streamed to: standard output, a file, or a folder.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::ExportError;
use crate::file::{self, SaveError};

const BUFFER_BYTES: usize = 256 << 10;
/// How many records' files are held in memory at a time.
const BATCH: usize = 500;
const XML_DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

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

    /// XML records, in one file or in a folder with a file for each. `record` appends the root
    /// element of the record at an index. `wrapper` is the text before and after several records,
    /// if the format lets them share a file.
    pub(super) fn records(
        self,
        count: usize,
        wrapper: Option<[&str; 2]>,
        file_names: impl FnOnce() -> Vec<String>,
        mut record: impl FnMut(usize, &mut String),
    ) -> Result<usize, ExportError> {
        if let Self::Path { path, inputs } = self
            && is_for_folder(path, wrapper.is_some())
        {
            let paths: Vec<PathBuf> = file_names().iter().map(|it| path.join(it)).collect();
            if path.exists() {
                (paths.iter()).try_for_each(|path| check_is_not_input(path, inputs))?;
            }
            file::create_folder(path).map_err(folder_error(path))?;
            for (paths, start) in paths.chunks(BATCH).zip((0..).step_by(BATCH)) {
                let document = |(path, index): (&PathBuf, usize)| {
                    let mut xml = XML_DECLARATION.to_owned();
                    record(index, &mut xml);
                    (path.clone(), xml.into_bytes())
                };
                file::write_each(&paths.iter().zip(start..).map(document).collect::<Vec<_>>())?;
            }
            return Ok(count);
        }
        let [opening, closing] = match wrapper {
            _ if count == 1 => ["", ""],
            Some(wrapper) => wrapper,
            None => return Err(ExportError::NeedsFolder(count)),
        };
        self.file(|out| {
            write!(out, "{XML_DECLARATION}{opening}")?;
            let mut xml = String::new();
            for index in 0..count {
                xml.clear();
                record(index, &mut xml);
                out.write_all(xml.as_bytes())?;
            }
            Ok(out.write_all(closing.as_bytes())?)
        })
    }

    /// A package that a repository loads whole, so nothing of an earlier export may be in it.
    /// `fill` works in a hidden folder, which takes the name only when it is complete.
    #[expect(dead_code)]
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

fn is_for_folder(path: &Path, has_wrapper: bool) -> bool {
    let is_folder = path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
    let is_named_xml = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
    is_folder || (!has_wrapper && !is_named_xml && !path.exists())
}

fn check_is_not_input(path: &Path, inputs: &[&Path]) -> Result<(), ExportError> {
    match inputs.iter().any(|input| file::is_same_file(path, input)) {
        true => Err(ExportError::IsInput(path.to_owned())),
        false => Ok(()),
    }
}

fn folder_error(path: &Path) -> impl Fn(io::Error) -> ExportError {
    |cause| ExportError::Folder {
        path: path.to_owned(),
        cause,
    }
}
