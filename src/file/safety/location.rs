//! Finding a sheet again after it was renamed or moved.

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::saved_file::SavedFile;
use crate::file::fingerprint::Fingerprint;
use crate::file::identity::{FileId, extension_of, folder_of, path_key, real_path};

/// Where a file was, and how to recognize it elsewhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Location {
    #[serde(rename = "sheet", serialize_with = "lossy")]
    pub(in crate::file) path: PathBuf,
    /// The path's key, which stays exact where the path is not UTF-8.
    #[serde(default)]
    pub(in crate::file) key: String,
    pub(in crate::file) id: Option<FileId>,
    pub(in crate::file) fingerprint: Fingerprint,
    /// A handle that reveals the file's new path after a move to another folder.
    #[serde(skip)]
    handle: Option<Arc<File>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Whereabouts {
    /// A file is still at the old path, though it may have changed.
    Here,
    /// The file is at this path now, and the old path is free.
    Moved(PathBuf),
    /// The file is at this path now, and another file is at the old path.
    Displaced(PathBuf),
    /// The old path is free, and this may be the file: an exact copy, a backup, or a file in the
    /// trash.
    Perhaps(PathBuf),
    Gone,
}

impl Location {
    pub(in crate::file) fn new(path: &Path, id: Option<FileId>, fingerprint: Fingerprint) -> Self {
        Self {
            path: real_path(path),
            key: path_key(path),
            id,
            fingerprint,
            handle: None,
        }
    }

    pub fn of(source: &impl SavedFile) -> Self {
        let mut location = Self::new(
            source.path(),
            FileId::of(source.path()),
            source.fingerprint(),
        );
        location.attach();
        location
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Opens a handle to the file, if it is still at its path.
    pub fn attach(&mut self) {
        let handle = handle(&self.path).filter(|_| self.is_at(&self.path));
        self.handle = handle.map(Arc::new);
    }

    /// Closes the handle, which must not be open while the file is replaced.
    pub fn detach(&mut self) {
        self.handle = None;
    }

    /// `name` is the path by which it was opened, which may be relative or a link.
    pub fn find(&self, name: &Path) -> Whereabouts {
        if self.is_at(name) {
            // A relative path still works after its folder is renamed, so compare real paths.
            let real = real_path(name);
            return if real == self.path {
                Whereabouts::Here
            } else {
                Whereabouts::Moved(real)
            };
        }
        // If the folder cannot be read, assume that the file is still there.
        let is_taken = name.try_exists().unwrap_or(true);
        if is_taken && self.has_same_bytes(name) {
            return Whereabouts::Here;
        }
        let neighbors = || {
            let entries = fs::read_dir(folder_of(&self.path)).into_iter().flatten();
            let entries = entries.flatten().map(|entry| entry.path());
            entries.filter(|path| !path.is_symlink())
        };
        let mut candidates = self.handle_path().into_iter().chain(neighbors());
        match candidates.find(|path| self.is_at(path)) {
            Some(path) if self.is_working_name(&path) && is_taken => Whereabouts::Displaced(path),
            Some(path) if self.is_working_name(&path) => Whereabouts::Moved(path),
            _ if is_taken => Whereabouts::Here,
            Some(path) => Whereabouts::Perhaps(path),
            None => neighbors()
                .filter(|path| self.is_working_name(path) && self.has_same_bytes(path))
                .max_by_key(|path| FileId::of(path))
                .map_or(Whereabouts::Gone, Whereabouts::Perhaps),
        }
    }

    pub(in crate::file) fn is_at(&self, path: &Path) -> bool {
        self.id.is_some() && self.id == FileId::of(path)
    }

    pub(in crate::file) fn has_same_bytes(&self, path: &Path) -> bool {
        self.fingerprint.matches(path)
    }

    /// False for a path that looks like a backup, a temporary file or the trash.
    fn is_working_name(&self, path: &Path) -> bool {
        let is_hidden_or_trash = |part: &std::ffi::OsStr| {
            let name = part.to_string_lossy().to_lowercase();
            let is_trash = matches!(&*name, "trash" | "$recycle.bin" | "#recycle" | "@recycle");
            (is_trash || name.starts_with(['.', '~'])) && !self.path.iter().any(|old| old == part)
        };
        extension_of(path) == extension_of(&self.path) && !path.iter().any(is_hidden_or_trash)
    }

    fn handle_path(&self) -> Option<PathBuf> {
        let descriptor = self.handle.as_ref()?.as_raw_fd();
        fs::read_link(format!("/proc/self/fd/{descriptor}")).ok()
    }
}

/// `O_PATH` does not open the file, so a file server lets others rename and replace it.
#[cfg(target_os = "linux")]
fn handle(path: &Path) -> Option<File> {
    use rustix::fs::{Mode, OFlags, open};
    let handle = open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty());
    handle.ok().map(File::from)
}

#[cfg(not(target_os = "linux"))]
fn handle(_: &Path) -> Option<File> {
    None
}

fn lossy<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}
