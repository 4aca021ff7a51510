//! Knowing a file by whatever name it is reached.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// The same for every name that a sheet goes by, whether or not it exists yet.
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

/// Stands for the sheet in the names of the files that are kept about it elsewhere.
pub(super) fn path_key(sheet: &Path) -> String {
    format!(
        "{:016x}",
        xxhash_rust::xxh3::xxh3_64(real_path(sheet).as_os_str().as_encoded_bytes())
    )
}

/// True also through symbolic and hard links.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    identity(a).is_some_and(|a| Some(a) == identity(b))
}
