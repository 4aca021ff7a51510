//! Saving: write a draft, verify that it reads back as the sheet, and only then replace the file.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::fingerprint::Fingerprint;
use super::formats::common::{BookKind, Loader, Moves, SharedFile, Verifier};
use super::formats::text::{self, Dialect};
use super::formats::{books, new_file, xlsx};
use super::identity::{FileId, extension_of, is_same_file};
use super::options::ReadOptions;
use super::safety::{
    Draft, FolderLock, Location, Replacement, SaveError, lock_for_writing, versions,
};
use super::source::{Format, Source, cell_ids};
use crate::sheet::{Address, Sheet};

#[derive(Clone, Debug, Default)]
pub struct SaveOptions {
    /// Save as: the extension gives the format, and a file that is there is replaced.
    pub to: Option<PathBuf>,
    pub as_utf8: bool,
    /// Go ahead despite [`SaveError::WouldLose`].
    pub accept_losses: bool,
    /// Write a new plain file instead of patching the old one.
    pub clean_copy: bool,
}

impl Source {
    /// Returns the saved path. `self` refers to that file from now on.
    pub fn save(&mut self, sheet: &Sheet, options: &SaveOptions) -> Result<PathBuf, SaveError> {
        self.save_with_hook(sheet, options, drop)
    }

    /// As [`save`](Self::save), calling `before_rename` when only the rename is left to do.
    pub fn save_with_hook(
        &mut self,
        sheet: &Sheet,
        options: &SaveOptions,
        before_rename: impl FnOnce(Replacement),
    ) -> Result<PathBuf, SaveError> {
        let path = options.to.clone().unwrap_or_else(|| self.save_path());
        let in_place = path == self.path || is_same_file(&path, &self.path);
        if options.to.is_none() && !in_place && path.exists() {
            return Err(SaveError::AlreadyThere(path));
        }
        let lock = self
            .lock()
            .filter(|lock| lock.covers(&path))
            .map_or_else(|| lock_for_writing(&path), Ok)?;
        let ensure_replaceable = |is_unchanged: bool| match path.try_exists() {
            _ if !in_place || is_unchanged => Ok(()),
            Ok(true) => Err(SaveError::ChangedOnDisk),
            // A missing file is created again only if the user gave its name.
            Ok(false) if options.to.is_none() => Err(SaveError::Gone(path.clone())),
            Ok(false) => Ok(()),
            Err(cause) => Err(SaveError::io(&path)(cause)),
        };
        let original = self.original();
        ensure_replaceable(original.is_some())?;

        let draft = Draft::beside(&path).map_err(SaveError::io(&path))?;
        let job = SaveJob {
            source: self,
            sheet,
            options,
            original,
            path: &path,
            in_place,
        };
        let Written {
            bytes,
            format,
            losses,
        } = job.write()?;
        // Neither the old file nor the draft may be open during the rename.
        drop(job);
        if !losses.is_empty() && !options.accept_losses {
            return Err(SaveError::WouldLose(losses));
        }
        draft
            .file()
            .write_all(&bytes)
            .map_err(SaveError::io(&path))?;
        let fingerprint = Fingerprint::of(&bytes[..]).map_err(SaveError::io(&path))?;
        drop(bytes);
        let written = draft
            .file()
            .try_clone()
            .and_then(SharedFile::new)
            .map_err(SaveError::io(&path))?;
        let (worksheets, formulas) = read_back(&written, &format, sheet)?;
        drop(written);
        let draft = draft.close().map_err(SaveError::io(&path))?;

        // Writing a large file takes long enough for someone else to save in between.
        let _folder_lock = FolderLock::wait(&path);
        ensure_replaceable(in_place && self.fingerprint.matches(&path))?;
        if !(in_place && fingerprint == self.fingerprint) {
            versions::keep(&path);
        }
        let draft_name = draft.path().file_name().unwrap_or_default();
        before_rename(Replacement {
            location: Location::new(&path, FileId::of(draft.path()), fingerprint),
            draft: draft_name.to_string_lossy().into_owned(),
        });
        draft.commit().map_err(SaveError::io(&path))?;
        *self = Self {
            path: path.clone(),
            lock: Some(lock),
            format,
            worksheets,
            warnings: Vec::new(),
            saved: sheet.clone(),
            fingerprint,
            formulas: cell_ids(sheet, &formulas),
        };
        Ok(path)
    }

    /// The file, if it is still as it was read.
    fn original(&self) -> Option<SharedFile> {
        let file = SharedFile::new(File::open(&self.path).ok()?).ok()?;
        (Fingerprint::of(file.clone()).ok()? == self.fingerprint).then_some(file)
    }
}

struct SaveJob<'a> {
    source: &'a Source,
    sheet: &'a Sheet,
    options: &'a SaveOptions,
    original: Option<SharedFile>,
    path: &'a Path,
    in_place: bool,
}

struct Written {
    bytes: Vec<u8>,
    format: Format,
    losses: Vec<String>,
}

impl SaveJob<'_> {
    fn write(&self) -> Result<Written, SaveError> {
        let extension = extension_of(self.path);
        let keeps_format = self.in_place || extension == extension_of(&self.source.path);
        match (&self.source.format, extension.as_str()) {
            (Format::Text(dialect), _) if keeps_format => {
                self.text(dialect.clone(), self.original.as_ref())
            }
            (
                Format::Book {
                    kind: BookKind::Xlsx,
                    worksheet,
                },
                _,
            ) if keeps_format || extension == "xlsx" => self.patched(worksheet, &extension),
            (Format::Book { kind, worksheet }, "xlsx") => self.converted(*kind, worksheet),
            (_, "xlsx") => self.clean_workbook(Vec::new()),
            (_, "csv") => self.text(Dialect::standard(b',', self.sheet), None),
            (_, "tsv" | "tab" | "txt") => self.text(Dialect::standard(b'\t', self.sheet), None),
            _ => Err(SaveError::UnknownFormat(self.path.to_owned())),
        }
    }

    fn text(&self, dialect: Dialect, original: Option<&SharedFile>) -> Result<Written, SaveError> {
        let target = if self.options.as_utf8 {
            dialect.in_utf8()
        } else {
            dialect.clone()
        };
        let bytes = match original.filter(|_| !self.options.clean_copy) {
            Some(file) => text::rewrite(
                file,
                &dialect,
                &target,
                &Moves::between(&self.source.saved, self.sheet),
            )?,
            None => text::write(self.sheet, &target)?,
        };
        Ok(Written {
            bytes,
            format: Format::Text(target),
            losses: Vec::new(),
        })
    }

    fn patched(&self, worksheet: &str, extension: &str) -> Result<Written, SaveError> {
        let everything = "the workbook's formatting, formulas and other worksheets";
        let original = self.original.as_ref().filter(|_| !self.options.clean_copy);
        match original {
            Some(file) => {
                let moves = Moves::between(&self.source.saved, self.sheet);
                let (bytes, losses) = xlsx::patch(file, worksheet, &moves, extension == "xlsx")?;
                Ok(Written {
                    bytes,
                    format: self.source.format.clone(),
                    losses,
                })
            }
            None if extension != "xlsx" => Err(SaveError::UnknownFormat(self.path.to_owned())),
            None if self.in_place || !self.options.clean_copy => {
                self.clean_workbook(vec![everything.to_owned()])
            }
            None => self.clean_workbook(Vec::new()),
        }
    }

    /// A new workbook with the text of every worksheet of one that recto cannot write.
    fn converted(&self, kind: BookKind, worksheet: &str) -> Result<Written, SaveError> {
        let Some(file) = self.original.as_ref().filter(|_| !self.options.clean_copy) else {
            return self.clean_workbook(Vec::new());
        };
        let mut book = books::open(kind, file)?;
        let mut worksheets = Vec::new();
        let mut position = 0;
        for tab in book.tabs() {
            if tab.name == worksheet {
                position = worksheets.len();
                worksheets.push((self.sheet.clone(), false));
            } else {
                let mut no_progress = |_: &Sheet, _| {};
                let options = ReadOptions {
                    header_row: Some(0),
                    ..ReadOptions::default()
                };
                let mut loader = Loader::new(&tab.name, &options, &mut no_progress);
                book.read(&tab.name, &mut loader)?;
                worksheets.push((loader.finish()?.0, tab.is_hidden));
            }
        }
        let (bytes, worksheet) = new_file::write_worksheets(&worksheets, position, &[])?;
        Ok(Written {
            bytes,
            format: Format::Book {
                kind: BookKind::Xlsx,
                worksheet,
            },
            losses: Vec::new(),
        })
    }

    fn clean_workbook(&self, losses: Vec<String>) -> Result<Written, SaveError> {
        let (bytes, worksheet) =
            new_file::write_worksheets(&[(self.sheet.clone(), false)], 0, &[])?;
        Ok(Written {
            bytes,
            format: Format::Book {
                kind: BookKind::Xlsx,
                worksheet,
            },
            losses,
        })
    }
}

/// Fails unless the file reads back as `sheet`. Returns its worksheets and its formula cells.
fn read_back(
    file: &SharedFile,
    format: &Format,
    sheet: &Sheet,
) -> Result<(Vec<String>, Vec<Address>), SaveError> {
    let mut verifier = Verifier::new(sheet);
    let found = match format {
        Format::Text(dialect) => {
            text::read(file, dialect, &mut verifier)?;
            (Vec::new(), Vec::new())
        }
        Format::Xml(_) => unreachable!("a save writes text or a workbook"),
        Format::Book { kind, worksheet } => {
            let mut book = books::open(*kind, file)?;
            let formulas = book.read(worksheet, &mut verifier)?;
            (
                book.tabs().into_iter().map(|tab| tab.name).collect(),
                formulas,
            )
        }
    };
    verifier.finish()?;
    Ok(found)
}
