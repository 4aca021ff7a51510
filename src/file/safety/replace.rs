//! Writing exports and other files that are not the open sheet.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::atomic::{Draft, write_atomically};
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

/// Writes many small files, each atomically, keeping a copy of any that it changes.
pub fn write_each(files: &[(PathBuf, Vec<u8>)]) -> Result<(), SaveError> {
    let is_current =
        |path: &Path, bytes: &[u8]| path.is_file() && fs::read(path).is_ok_and(|old| old == bytes);
    let stale = files
        .iter()
        .filter(|(path, bytes)| !is_current(path, bytes));
    let stale: Vec<_> = stale.collect();
    let paths = stale.iter().map(|(path, _)| path.as_path());
    versions::keep_all(paths);
    for (path, bytes) in stale {
        let write = || {
            let draft = Draft::without_cleanup(path)?;
            draft.file().write_all(bytes)?;
            draft.commit()
        };
        write().map_err(SaveError::io(path))?;
    }
    Ok(())
}

pub fn lock_for_writing(path: &Path) -> Result<Lock, SaveError> {
    Lock::take(path).map_err(|holder| SaveError::InUse {
        path: path.to_owned(),
        holder,
    })
}
