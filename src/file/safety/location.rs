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
    /// Follows the file into other folders.
    #[serde(skip)]
    handle: Option<Arc<File>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Whereabouts {
    /// Under its name, though perhaps changed.
    Here,
    /// The very same file, and nothing has taken its old name.
    Moved(PathBuf),
    /// The very same file, but another has its old name.
    Displaced(PathBuf),
    /// Its name is gone, and this may be it: an exact copy, or the file as a backup or in the trash.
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

    /// Takes hold of the file, if it is still under its name.
    pub fn attach(&mut self) {
        let handle = handle(&self.path).filter(|_| self.is_at(&self.path));
        self.handle = handle.map(Arc::new);
    }

    /// Lets go of the file, which must not be held while it is replaced.
    pub fn detach(&mut self) {
        self.handle = None;
    }

    /// `name` is the path by which it was opened, which may be relative or a link.
    pub fn find(&self, name: &Path) -> Whereabouts {
        if self.is_at(name) {
            // A relative name outlives the renaming of its folder.
            let real = real_path(name);
            return if real == self.path {
                Whereabouts::Here
            } else {
                Whereabouts::Moved(real)
            };
        }
        // A folder that cannot be read says nothing of the file.
        let is_taken = name.try_exists().unwrap_or(true);
        if is_taken && self.has_bytes_of(name) {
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
                .filter(|path| self.is_working_name(path) && self.has_bytes_of(path))
                .max_by_key(|path| FileId::of(path))
                .map_or(Whereabouts::Gone, Whereabouts::Perhaps),
        }
    }

    pub(in crate::file) fn is_at(&self, path: &Path) -> bool {
        self.id.is_some() && self.id == FileId::of(path)
    }

    pub(in crate::file) fn has_bytes_of(&self, path: &Path) -> bool {
        self.fingerprint.matches(path)
    }

    /// Programs also rename a file to back it up, to replace it, or to throw it away.
    fn is_working_name(&self, path: &Path) -> bool {
        let is_aside = |part: &std::ffi::OsStr| {
            let name = part.to_string_lossy().to_lowercase();
            let is_bin = matches!(&*name, "trash" | "$recycle.bin" | "#recycle" | "@recycle");
            (is_bin || name.starts_with(['.', '~'])) && !self.path.iter().any(|old| old == part)
        };
        extension_of(path) == extension_of(&self.path) && !path.iter().any(is_aside)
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
