//! Writing exports and other files that are not the open sheet.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::atomic::{ClosedDraft, Draft, write_atomically};
use super::error::SaveError;
use super::lock::Lock;
use super::versions;

/// Writes an export atomically, keeping a copy of any file that it replaces.
pub fn replace_keeping_previous(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    let is_device = fs::metadata(path).is_ok_and(|target| !target.is_file());
    let _lock = (!is_device).then(|| lock_for_writing(path)).transpose()?;
    versions::keep(path);
    write_atomically(path, write).map_err(SaveError::io(path))
}

/// Many small files in one folder. None takes its name until all are written, and dropping the
/// batch removes them.
pub struct FileBatch {
    folder: PathBuf,
    drafts: Vec<ClosedDraft>,
}

impl FileBatch {
    /// Waiting for the disk once a file takes minutes for a large batch. After this many, there is
    /// one wait for the whole file system instead, where the system offers that.
    const SYNCED_SINGLY: usize = if cfg!(target_os = "linux") {
        100
    } else {
        usize::MAX
    };

    pub fn new(folder: &Path) -> Self {
        let (folder, drafts) = (folder.to_owned(), Vec::new());
        Self { folder, drafts }
    }

    /// A file that has these bytes already is left alone.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<(), SaveError> {
        let path = self.folder.join(name);
        if path.is_file() && fs::read(&path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        let write = || {
            let draft = Draft::without_cleanup(&path)?;
            draft.file().write_all(bytes)?;
            match self.drafts.len() < Self::SYNCED_SINGLY {
                true => draft.close(),
                false => Ok(draft.close_unsynced()),
            }
        };
        let draft = write().map_err(SaveError::io(&path))?;
        self.drafts.push(draft);
        Ok(())
    }

    /// Keeps a copy of each file that it replaces.
    pub fn commit(self) -> Result<(), SaveError> {
        let folder = File::open(&self.folder);
        #[cfg(target_os = "linux")]
        if let Ok(folder) = &folder
            && self.drafts.len() > Self::SYNCED_SINGLY
        {
            let synced = rustix::fs::syncfs(folder).map_err(io::Error::from);
            synced.map_err(SaveError::io(&self.folder))?;
        }
        versions::keep_all(self.drafts.iter().map(ClosedDraft::target));
        for draft in self.drafts {
            let path = draft.target().to_owned();
            draft.commit_unsynced().map_err(SaveError::io(&path))?;
        }
        // Not every file system can sync a folder.
        let _ = folder.and_then(|folder| folder.sync_all());
        Ok(())
    }
}

pub fn lock_for_writing(path: &Path) -> Result<Lock, SaveError> {
    Lock::take(path).map_err(|holder| SaveError::InUse {
        path: path.to_owned(),
        holder,
    })
}
