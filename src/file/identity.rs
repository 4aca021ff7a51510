//! Identifying a file, whichever path or link leads to it.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

pub(super) const KEY_LENGTH: usize = 16;

/// Identifies a file across renames. A copy has another id. Sorts by creation time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct FileId {
    /// In nanoseconds. The inode alone is not enough, as inodes are soon reused. The device number
    /// is left out, as it can change from one mount to the next.
    created: u64,
    inode: u64,
}

impl FileId {
    pub fn of(path: &Path) -> Option<Self> {
        let file = fs::metadata(path).ok()?;
        let time = file.created().or_else(|_| file.modified()).ok()?;
        Some(Self {
            created: time.duration_since(UNIX_EPOCH).ok()?.as_nanos() as u64,
            inode: file.ino(),
        })
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The canonical path, even of a file that does not exist yet.
pub(super) fn real_path(sheet: &Path) -> PathBuf {
    let in_real_folder = || {
        let path = std::path::absolute(sheet).ok()?;
        Some(
            fs::canonicalize(path.parent()?)
                .ok()?
                .join(path.file_name()?),
        )
    };
    fs::canonicalize(sheet)
        .ok()
        .or_else(in_real_folder)
        .unwrap_or_else(|| sheet.to_owned())
}

/// A hash of the canonical path, used in the names of the sheet's journals and earlier versions.
pub(super) fn path_key(sheet: &Path) -> String {
    format!(
        "{:0KEY_LENGTH$x}",
        xxhash_rust::xxh3::xxh3_64(real_path(sheet).as_os_str().as_encoded_bytes())
    )
}

/// True also through symbolic and hard links.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    identity(a).is_some_and(|a| Some(a) == identity(b))
}

/// In lower case.
pub(super) fn extension_of(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
