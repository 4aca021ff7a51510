//! Unsaved edits, written down as they are made so that an interrupted run can be recovered.
//!
//! A journal is a line of JSON that names the sheet, and then a line for each transaction or event.
//! Beside it lies the sheet as it was last saved, which is what lets the edits be merged into a file
//! that has changed since.

mod recovery;
#[cfg(test)]
mod tests;

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

use serde::{Deserialize, Serialize};

use super::location::Location;
use super::saved_file::SavedFile;
use crate::file::options::ReadOptions;
use crate::sheet::{Sheet, Transaction};
use crate::xdg;
pub use recovery::Interrupted;

const FORMAT: u32 = 2;
const JOURNAL: &str = "journal";
const BASE: &str = "base";

#[derive(Serialize, Deserialize)]
struct JournalHeader {
    format: u32,
    #[serde(flatten)]
    location: Location,
    options: ReadOptions,
    /// Earlier journals whose edits are included in this one's first transaction.
    #[serde(default)]
    replaces: Vec<JournalName>,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
enum Event {
    /// A draft with every edit so far is about to be renamed into place.
    Saving(Replacement),
    SaveFailed,
    Moved(Location),
}

/// A draft that is about to be renamed into place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Replacement {
    /// The file as it will be then.
    #[serde(flatten)]
    pub(in crate::file) location: Location,
    /// The draft's name, in the same folder.
    pub(in crate::file) draft: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct JournalName(String);

impl JournalName {
    fn of(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default();
        Self(name.to_string_lossy().into_owned())
    }

    pub fn discard(&self) {
        if let Some((folder, name)) = folder().zip(Path::new(&self.0).file_name()) {
            remove(&folder.join(name));
        }
    }
}

/// Dropping it keeps the files; only [`discard`](Self::discard) removes them.
pub struct Journal {
    path: PathBuf,
    /// Locked, which tells a live journal from an interrupted one.
    file: File,
    /// A thread that writes the base copy, then syncs the journal to the disk each time it is
    /// woken.
    flusher: Option<(SyncSender<()>, JoinHandle<()>)>,
}

impl Journal {
    /// The journals that it `replaces` are removed once this one is safely on the disk.
    pub fn start(
        source: &impl SavedFile,
        location: &Location,
        replaces: &[JournalName],
    ) -> io::Result<Self> {
        let folder = folder()
            .ok_or_else(|| io::Error::other("there is no home folder; set XDG_STATE_HOME"))?;
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&folder)?;
        let mut draft = tempfile::Builder::new()
            .prefix(&location.key)
            .suffix(&format!(".{JOURNAL}"))
            .append(true)
            .tempfile_in(&folder)?;
        let _ = draft.as_file().try_lock();
        let mut replaces = replaces.to_vec();
        let header = JournalHeader {
            format: FORMAT,
            location: location.clone(),
            options: source.options(),
            replaces: replaces.clone(),
        };
        write_line(draft.as_file_mut(), &header)?;
        let (file, path) = draft.keep()?;

        let base = File::options()
            .write(true)
            .create_new(true)
            .mode(0o600)
            .open(path.with_extension(BASE))?;
        // Opened anew, since a clone would share the lock and hold it past `discard`.
        let (saved, flushed) = (source.saved().clone(), File::open(&path)?);
        // Edits name rows and columns by id. They can be replayed on the unchanged file only if
        // reading it gives the same ids; otherwise the copy must be whole before the first edit.
        let unwritten = match saved.has_ids_as_read() {
            true => Some(base),
            false => write_base(base, &saved).map(|()| None)?,
        };
        let (wake, wakeups) = mpsc::sync_channel(1);
        let flusher = thread::spawn(move || {
            let has_base = unwritten.is_none_or(|base| write_base(base, &saved).is_ok());
            drop(saved);
            for () in wakeups {
                if flushed.sync_data().is_ok() && has_base {
                    replaces.drain(..).for_each(|old| old.discard());
                }
            }
        });
        Ok(Self {
            path,
            file,
            flusher: Some((wake, flusher)),
        })
    }

    pub fn name(&self) -> JournalName {
        JournalName::of(&self.path)
    }

    /// Once this returns, the transaction survives a crash of the process.
    pub fn record(&mut self, transaction: &Transaction) -> io::Result<()> {
        write_line(&mut self.file, transaction)?;
        if let Some((wake, _)) = &self.flusher {
            let _ = wake.try_send(());
        }
        Ok(())
    }

    /// The callback for `Source::save_noting`, which writes the `saving` event from the saving
    /// thread.
    pub fn save_recorder(&self) -> impl FnOnce(Replacement) + Send + use<> {
        let path = self.path.clone();
        move |replacement| {
            // If this fails, recovery can still tell a finished save by comparing the file with the
            // edits.
            let _ = File::options()
                .append(true)
                .open(path)
                .and_then(|mut file| {
                    write_line(&mut file, &Event::Saving(replacement))?;
                    file.sync_data()
                });
        }
    }

    pub fn record_failed_save(&mut self) -> io::Result<()> {
        write_line(&mut self.file, &Event::SaveFailed)
    }

    pub fn record_move(&mut self, to: &Location) -> io::Result<()> {
        write_line(&mut self.file, &Event::Moved(to.clone()))
    }

    pub fn discard(mut self) {
        self.flusher = None;
        remove(&self.path);
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if let Some((wake, flusher)) = self.flusher.take() {
            drop(wake);
            let _ = flusher.join();
        }
    }
}

fn folder() -> Option<PathBuf> {
    Some(xdg::state_dir()?.join("journals"))
}

/// Uses one write, so that a kill cannot leave half of a short line. If the write fails, the
/// partial line is truncated, so that later lines can be read.
fn write_line(file: &mut File, value: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    let length = file.metadata()?.len();
    file.write_all(&line)
        .inspect_err(|_| drop(file.set_len(length)))
}

fn write_base(file: File, saved: &Sheet) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    serde_json::to_writer(&mut out, saved)?;
    out.into_inner()?.sync_data()
}

fn remove(journal: &Path) {
    let _ = fs::remove_file(journal);
    let _ = fs::remove_file(journal.with_extension(BASE));
}
