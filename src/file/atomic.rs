//! Writing a file all at once: the whole of it, or none.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{Access, access};
use tempfile::NamedTempFile;

use super::SaveError;

const DRAFT_PREFIX: &str = ".recto-";
const DRAFT_SUFFIX: &str = ".tmp";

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
        let mut draft = hidden_file(folder_of(path), 0o666)?;
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist_noclobber(path)?;
        Ok(())
    };
    write().map_err(SaveError::creating(path))
}

fn hidden_file(folder: &Path, mode: u32) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .suffix(DRAFT_SUFFIX)
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(folder)
}

/// A hidden file beside its target, which is removed unless it is committed.
pub(super) struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn beside(path: &Path) -> io::Result<Self> {
        remove_abandoned_drafts(folder_of(&follow_links(path)?));
        Self::without_tidying(path)
    }

    /// For one of many files in a folder, which is too slow to go through each time.
    pub fn without_tidying(path: &Path) -> io::Result<Self> {
        let target = follow_links(path)?;
        let existing = fs::metadata(&target).ok();
        if let Some(existing) = &existing {
            if !existing.is_file() {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            // Renaming would succeed even over a file that its owner has made read-only.
            access(&target, Access::WRITE_OK)?;
        }
        let mode = if existing.is_some() { 0o600 } else { 0o666 };
        let file = hidden_file(folder_of(&target), mode)?;
        if let Some(existing) = existing {
            copy_access(&target, &existing, file.as_file());
        }
        Ok(Self { file, target })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn commit(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist(&self.target)?;
        // The file is in place by now, and not every file system can sync a folder.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// As far as it is allowed: only root can give a file away, and some file systems have no modes.
fn copy_access(path: &Path, existing: &fs::Metadata, draft: &File) {
    let group = Some(existing.gid());
    let _ = fchown(draft, Some(existing.uid()), group).or_else(|_| fchown(draft, None, group));
    let _ = draft.set_permissions(existing.permissions());
    const ACL: &str = "system.posix_acl_access";
    let mut list = [0; 4096];
    if let Ok(length) = rustix::fs::getxattr(path, ACL, &mut list[..]) {
        let _ = rustix::fs::fsetxattr(draft, ACL, &list[..length], rustix::fs::XattrFlags::empty());
    }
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
    Err(rustix::io::Errno::LOOP.into())
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Clears away what a kill in mid-save left behind.
fn remove_abandoned_drafts(folder: &Path) {
    const DAY: Duration = Duration::from_secs(24 * 60 * 60);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_draft = name
            .to_str()
            .is_some_and(|name| name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX));
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if is_draft && age().is_some_and(|age| age > DAY) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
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
}
