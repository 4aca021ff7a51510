//! Atomic writes. The new contents go to a draft, a temporary file beside the target, which is then
//! renamed over it.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustix::fs::{Access, CWD, RenameFlags, access, renameat_with};
use rustix::io::Errno;
use tempfile::{NamedTempFile, TempPath};

use super::error::{RenameFailed, SaveError};
use super::permissions;
use crate::file::identity::folder_of;
use crate::xdg;

const DRAFT_PREFIX: &str = ".recto-";
const DRAFT_SUFFIX: &str = ".tmp";
/// A draft older than this was left behind by a killed process.
pub const DRAFT_LIFETIME: Duration = Duration::from_secs(24 * 60 * 60);

/// Replaces or creates `path`, keeping its symbolic links, mode and group. A failure or a kill at
/// any moment leaves the old file whole.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|target| !target.is_file()) {
        // A pipe or a device cannot be replaced, only written to.
        return write(&mut File::options().write(true).open(path)?);
    }
    let draft = Draft::beside(path)?;
    let mut out = BufWriter::new(draft.file());
    write(&mut out)?;
    out.flush()?;
    drop(out);
    draft.commit()
}

/// Writes a new file, whole or not at all. Anything that has the name already is left alone.
pub fn create(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    let write = || {
        let mut file = new_file(folder_of(path))?;
        file.write_all(bytes)?;
        let target = path.to_owned();
        let draft = Draft { file, target }.close()?;
        draft.put_in_place(rename_to_unused)
    };
    write().map_err(SaveError::creating(path))
}

fn new_file(folder: &Path) -> io::Result<NamedTempFile> {
    if xdg::state_dir().is_some_and(|state| folder.starts_with(state)) {
        return hidden_file(folder, 0o600);
    }
    let file = hidden_file(folder, 0o666)?;
    permissions::share_with_group(folder, file.as_file());
    Ok(file)
}

fn hidden_file(folder: &Path, mode: u32) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .suffix(DRAFT_SUFFIX)
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(folder)
}

/// A hidden file beside its target, which is removed unless it is committed.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn beside(path: &Path) -> io::Result<Self> {
        remove_abandoned_drafts(folder_of(&follow_links(path)?));
        Self::without_cleanup(path)
    }

    /// Skips the search for abandoned drafts, which is too slow to repeat for each of many files.
    pub fn without_cleanup(path: &Path) -> io::Result<Self> {
        let target = follow_links(path)?;
        let Ok(existing) = fs::metadata(&target) else {
            let file = new_file(folder_of(&target))?;
            return Ok(Self { file, target });
        };
        if !existing.is_file() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // Renaming would succeed even over a file that its owner has made read-only.
        access(&target, Access::WRITE_OK)?;
        let file = hidden_file(folder_of(&target), 0o600)?;
        permissions::copy(&target, &existing, file.as_file());
        Ok(Self { file, target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// On SMB mounts, renaming a file that is open, or over one, can fail and remove the target.
    pub fn close(self) -> io::Result<ClosedDraft> {
        self.file().sync_all()?;
        Ok(self.close_unsynced())
    }

    /// The caller must sync the file system before it commits.
    pub(super) fn close_unsynced(self) -> ClosedDraft {
        ClosedDraft {
            path: self.file.into_temp_path(),
            target: self.target,
        }
    }

    pub fn commit(self) -> io::Result<()> {
        self.close()?.commit()
    }
}

/// A draft that is fully written and synced to the disk.
pub struct ClosedDraft {
    path: TempPath,
    target: PathBuf,
}

impl ClosedDraft {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The caller must have closed the target too.
    pub fn commit(self) -> io::Result<()> {
        self.put_in_place(|from, to| fs::rename(from, to))
    }

    pub(super) fn target(&self) -> &Path {
        &self.target
    }

    /// The caller must sync the folder afterwards.
    pub(super) fn commit_unsynced(self) -> io::Result<()> {
        self.rename_with(|from, to| fs::rename(from, to))
    }

    fn put_in_place(self, rename: impl FnOnce(&Path, &Path) -> io::Result<()>) -> io::Result<()> {
        let folder = folder_of(&self.target).to_owned();
        self.rename_with(rename)?;
        // The file is in place by now, and not every file system can sync a folder.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn rename_with(self, rename: impl FnOnce(&Path, &Path) -> io::Result<()>) -> io::Result<()> {
        let Self { mut path, target } = self;
        let renamed = rename(&path, &target);
        // These errors leave the target untouched, so the draft need not be kept.
        if let Err(error) = &renamed
            && matches!(
                error.kind(),
                io::ErrorKind::AlreadyExists | io::ErrorKind::InvalidFilename
            )
        {
            return renamed;
        }
        path.disable_cleanup(true);
        match renamed {
            Ok(()) => Ok(()),
            Err(cause) if !path.exists() => Err(cause),
            Err(cause) => {
                let draft = set_aside(&path, &target);
                Err(io::Error::other(RenameFailed { draft, cause }))
            }
        }
    }
}

/// Keeps a draft that could not be put in place, as it may be the only copy. Returns its name.
fn set_aside(draft: &Path, target: &Path) -> PathBuf {
    let numbered = |number: u32| {
        let mut name = target.file_stem().unwrap_or_default().to_owned();
        name.push(format!(" unsaved {number}"));
        if let Some(extension) = target.extension() {
            name.extend([".".as_ref(), extension]);
        }
        target.with_file_name(name)
    };
    let mut names = (1..).map(numbered);
    if let Some(kept) = names.find(|name| fs::symlink_metadata(name).is_err())
        && (rename_to_unused(draft, &kept).is_ok() || move_by_copying(draft, &kept).is_ok())
    {
        return kept;
    }
    // Date it far ahead, so that `remove_abandoned_drafts` never removes it.
    let far_ahead = SystemTime::now() + DRAFT_LIFETIME * 3650;
    let _ = File::open(draft).and_then(|file| file.set_modified(far_ahead));
    draft.to_owned()
}

fn move_by_copying(from: &Path, to: &Path) -> io::Result<()> {
    let (mut original, mut copy) = (File::open(from)?, File::create_new(to)?);
    permissions::copy(from, &original.metadata()?, &copy);
    io::copy(&mut original, &mut copy)
        .and_then(|_| copy.sync_all())
        .inspect_err(|_| drop(fs::remove_file(to)))?;
    let _ = fs::remove_file(from);
    Ok(())
}

/// Unlike `canonicalize`, this also follows a link to a file that is not there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(Errno::LOOP.into())
}

/// Removes the drafts of processes that were killed while saving.
fn remove_abandoned_drafts(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_draft = name
            .to_str()
            .is_some_and(|name| name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX));
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if is_draft && age().is_some_and(|age| age > DRAFT_LIFETIME) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Renames without ever replacing another file.
pub fn rename_to_unused(from: &Path, to: &Path) -> io::Result<()> {
    match renameat_with(CWD, from, CWD, to, RenameFlags::NOREPLACE) {
        // Network file systems lack the flag, but a link also fails if its name is taken.
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => {
            match fs::hard_link(from, to) {
                Ok(()) => fs::remove_file(from).inspect_err(|_| drop(fs::remove_file(to))),
                // Some file systems have no hard links either.
                Err(_) if fs::symlink_metadata(to).is_err() => fs::rename(from, to),
                Err(_) => Err(io::ErrorKind::AlreadyExists.into()),
            }
        }
        result => Ok(result?),
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::MetadataExt;

    use super::*;

    #[test]
    fn a_link_and_a_mode_survive_and_a_failure_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, Permissions::from_mode(0o664)).unwrap();
        std::os::unix::fs::symlink("real", &link).unwrap();

        let failed = write_atomically(&link, |out| {
            out.write_all(b"half")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failed.is_err());
        assert_eq!(fs::read_to_string(&real).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);

        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&real).unwrap(), "new");
        assert_eq!(fs::metadata(&real).unwrap().mode() & 0o777, 0o664);
    }

    #[test]
    fn a_draft_outlives_a_failed_rename_and_the_clean_up() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("a.csv");
        fs::write(&target, "old").unwrap();
        for name in ["a unsaved 1.csv", "a unsaved 2.csv"] {
            let draft = Draft::beside(&target).unwrap();
            draft.file().write_all(b"new").unwrap();
            draft.file().set_modified(SystemTime::UNIX_EPOCH).unwrap();
            let failed = draft.close().unwrap().put_in_place(|_, target| {
                let _ = fs::remove_file(target);
                Err(io::ErrorKind::PermissionDenied.into())
            });
            let message = SaveError::io(&target)(failed.unwrap_err()).to_string();
            assert!(message.contains(name), "{message}");
            assert!(!message.contains("nothing was replaced"), "{message}");
            remove_abandoned_drafts(folder.path());
            assert_eq!(fs::read(folder.path().join(name)).unwrap(), b"new");
        }
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
