//! Unsaved edits, written down as they are made so that an interrupted run can be recovered.
//!
//! A journal is a line of JSON that names the sheet, and then a line for each transaction. Beside
//! it lies the sheet as it was last saved, which is what lets the edits be merged into a file that
//! has changed since.

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::identity::{path_key, real_path};
use super::{Fingerprint, ReadOptions, Source};
use crate::sheet::{Sheet, Transaction};
use crate::xdg;

const FORMAT: u32 = 1;
const JOURNAL: &str = "journal";
const BASE: &str = "base";

#[derive(Serialize, Deserialize)]
struct Heading {
    format: u32,
    /// For a person who looks through the folder; the file's name is what finds it.
    sheet: String,
    options: ReadOptions,
    fingerprint: Fingerprint,
}

/// Dropping it keeps the files; only [`discard`](Self::discard) removes them.
pub struct Journal {
    path: PathBuf,
    /// Locked, which tells a live journal from an interrupted one.
    file: File,
    /// Copies the saved sheet, then flushes the journal to the disk whenever it is nudged.
    keeper: Option<(SyncSender<()>, JoinHandle<()>)>,
}

impl Journal {
    pub fn start(source: &Source) -> io::Result<Self> {
        let folder = folder()
            .ok_or_else(|| io::Error::other("there is no home folder; set XDG_STATE_HOME"))?;
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&folder)?;
        let (prefix, suffix) = (path_key(source.path()), format!(".{JOURNAL}"));
        let (mut file, path) = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(&suffix)
            .tempfile_in(&folder)?
            .keep()?;
        let _ = file.try_lock();
        let sheet = real_path(source.path()).to_string_lossy().into_owned();
        write_line(
            &mut file,
            &Heading {
                format: FORMAT,
                sheet,
                options: source.options(),
                fingerprint: source.fingerprint(),
            },
        )?;

        let base = File::options()
            .write(true)
            .create_new(true)
            .mode(0o600)
            .open(path.with_extension(BASE))?;
        // Opened anew, since a clone would share the lock and hold it past `discard`.
        let (saved, flushed) = (source.saved().clone(), File::open(&path)?);
        let (nudge, nudges) = mpsc::sync_channel(1);
        let keeper = thread::spawn(move || {
            // Without the copy, the edits can still be replayed on the unchanged file.
            let _ = write_base(base, &saved);
            drop(saved);
            nudges.iter().for_each(|()| drop(flushed.sync_data()));
        });
        Ok(Self {
            path,
            file,
            keeper: Some((nudge, keeper)),
        })
    }

    /// Once this returns, the transaction outlives the process.
    pub fn record(&mut self, transaction: &Transaction) -> io::Result<()> {
        write_line(&mut self.file, transaction)?;
        if let Some((nudge, _)) = &self.keeper {
            let _ = nudge.try_send(());
        }
        Ok(())
    }

    pub fn discard(mut self) {
        self.keeper = None;
        remove(&self.path);
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if let Some((nudge, keeper)) = self.keeper.take() {
            drop(nudge);
            let _ = keeper.join();
        }
    }
}

/// The journal of a run that ended with edits unsaved.
#[derive(Clone, Debug)]
pub struct Interrupted {
    path: PathBuf,
    /// How the sheet was being read.
    pub options: ReadOptions,
    pub fingerprint: Fingerprint,
    pub last_edit: SystemTime,
    transactions: Vec<Transaction>,
}

#[derive(Debug, thiserror::Error)]
pub enum RecoveryError {
    #[error("a newer recto left unsaved edits in {}; open the sheet with that version to recover them", .0.display())]
    Newer(PathBuf),
    #[error("the edits no longer fit the sheet; they are kept, as text, in {}", .0.display())]
    NoBase(PathBuf),
}

impl Interrupted {
    /// The newest for this sheet, if there is one.
    pub fn find(sheet: &Path) -> Result<Option<Self>, RecoveryError> {
        let prefix = path_key(sheet);
        let entries = folder()
            .and_then(|folder| fs::read_dir(folder).ok())
            .into_iter()
            .flatten()
            .flatten();
        let mut found = Vec::new();
        for entry in entries {
            let is_this_sheets = entry.file_name().as_bytes().starts_with(prefix.as_bytes());
            if is_this_sheets && entry.path().extension() == Some(JOURNAL.as_ref()) {
                found.extend(Self::read(entry.path())?);
            }
        }
        Ok(found.into_iter().max_by_key(|journal| journal.last_edit))
    }

    fn read(path: PathBuf) -> Result<Option<Self>, RecoveryError> {
        let is_live =
            |file: &File| matches!(file.try_lock_shared(), Err(fs::TryLockError::WouldBlock));
        let Some(file) = File::open(&path).ok().filter(|file| !is_live(file)) else {
            return Ok(None);
        };
        let last_edit = file
            .metadata()
            .and_then(|file| file.modified())
            .unwrap_or(SystemTime::UNIX_EPOCH);
        let mut lines = BufReader::new(file).split(b'\n').map_while(Result::ok);
        let heading: serde_json::Value = lines
            .next()
            .and_then(|line| serde_json::from_slice(&line).ok())
            .unwrap_or_default();
        if heading["format"]
            .as_u64()
            .is_some_and(|format| format > FORMAT.into())
        {
            return Err(RecoveryError::Newer(path));
        }
        let Ok(Heading {
            options,
            fingerprint,
            ..
        }) = serde_json::from_value(heading)
        else {
            return Ok(None);
        };
        // A torn last line is simply where the journal ends.
        let transactions: Vec<Transaction> = lines
            .map_while(|line| serde_json::from_slice(&line).ok())
            .collect();
        if transactions.is_empty() {
            remove(&path);
            return Ok(None);
        }
        Ok(Some(Self {
            path,
            options,
            fingerprint,
            last_edit,
            transactions,
        }))
    }

    pub fn edits(&self) -> usize {
        self.transactions.len()
    }

    /// The sheet as it was last saved, and as it was when the run ended. `now` is the file today.
    pub fn replay(&self, now: &Source) -> Result<(Sheet, Sheet), RecoveryError> {
        let copy = fs::read(self.path.with_extension(BASE))
            .ok()
            .and_then(|json| serde_json::from_slice(&json).ok());
        let unchanged = || (now.fingerprint() == self.fingerprint).then(|| now.saved().clone());
        let no_base = || RecoveryError::NoBase(self.path.clone());
        let base: Sheet = copy.or_else(unchanged).ok_or_else(no_base)?;
        let mut edited = base.clone();
        self.transactions
            .iter()
            .try_for_each(|transaction| transaction.apply(&mut edited))
            .map_err(|_| no_base())?;
        Ok((base, edited))
    }

    pub fn discard(&self) {
        remove(&self.path);
    }
}

fn folder() -> Option<PathBuf> {
    Some(xdg::state_dir()?.join("journals"))
}

/// In one write, so that a kill cannot leave half of a short line.
fn write_line(file: &mut File, value: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    file.write_all(&line)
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

#[cfg(test)]
mod tests {
    use std::os::unix::fs::MetadataExt;

    use super::*;
    use crate::sheet::Edit;

    fn opened() -> (tempfile::TempDir, Source) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        fs::write(&path, "Title,Date\nDepot,1906\n").unwrap();
        (
            folder,
            crate::file::open(&path, &ReadOptions::default()).unwrap().0,
        )
    }

    #[test]
    fn every_whole_line_is_recovered_wherever_the_tail_is_torn() {
        let (_folder, source) = opened();
        let (mut journal, mut sheet) = (Journal::start(&source).unwrap(), source.saved().clone());
        let mut ends = Vec::new();
        for title in ["Gare d’Orsay", "Wharf"] {
            let mut edit = Edit::new(&sheet);
            edit.set(1, 0, title);
            sheet = edit.sheet().clone();
            journal.record(&edit.finish("edit").unwrap()).unwrap();
            ends.push(journal.file.metadata().unwrap().len());
        }
        assert!(
            Interrupted::find(source.path()).unwrap().is_none(),
            "a live journal is not offered"
        );
        let path = journal.path.clone();
        drop(journal);
        for private in [path.clone(), path.with_extension(BASE)] {
            assert_eq!(fs::metadata(private).unwrap().mode() & 0o777, 0o600);
        }
        for length in (ends[0]..=ends[1]).rev() {
            File::options()
                .write(true)
                .open(&path)
                .unwrap()
                .set_len(length)
                .unwrap();
            let (_, edited) = Interrupted::find(source.path())
                .unwrap()
                .unwrap()
                .replay(&source)
                .unwrap();
            assert_eq!(
                edited.cell(1, 0),
                if length + 1 >= ends[1] {
                    "Wharf"
                } else {
                    "Gare d’Orsay"
                }
            );
        }
    }

    /// Journals of format 1 have to keep opening, so this text never changes.
    #[test]
    fn format_1_is_read() {
        let (_folder, source) = opened();
        let path = folder()
            .unwrap()
            .join(path_key(source.path()) + "x.journal");
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let journal = include_str!("../../tests/formats/1.journal");
        fs::write(&path, journal).unwrap();
        fs::write(
            path.with_extension(BASE),
            include_str!("../../tests/formats/1.base"),
        )
        .unwrap();
        let (base, edited) = Interrupted::find(source.path())
            .unwrap()
            .unwrap()
            .replay(&source)
            .unwrap();
        assert_eq!(
            base,
            Sheet::from_rows([["Title", "Date"], ["Depot", "1906"], ["Wharf", "1912"]])
        );
        assert_eq!(
            edited,
            Sheet::from_rows([["Place", "Title"], ["Waco", "Ferry"], ["", "Depot"]])
        );

        fs::write(&path, journal.replacen("\"format\":1", "\"format\":2", 1)).unwrap();
        assert!(matches!(
            Interrupted::find(source.path()),
            Err(RecoveryError::Newer(_))
        ));
    }
}
