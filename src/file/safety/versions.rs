//! Copies of the files that saves have replaced.

use std::fs::{self, DirBuilder, File};
use std::io;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use foldhash::HashMap;

use crate::file::identity::path_key;

const PER_FILE: usize = 5;
const TOTAL_BYTES: u64 = 500 << 20;

pub struct Version {
    pub path: PathBuf,
    pub replaced: SystemTime,
}

/// Copies `path` into the state folder. Failures are ignored: a full home folder must not stop a
/// save.
pub fn keep(path: &Path) {
    keep_all([path].into_iter());
}

/// Like [`keep`], but prunes the store only once for all the files.
pub fn keep_all<'a>(paths: impl Iterator<Item = &'a Path>) {
    if let Some(store) = store() {
        keep_in(&store, paths, TOTAL_BYTES);
    }
}

/// Renames a sheet's copies to match the sheet's new path.
pub fn follow(old_key: &str, sheet: &Path) {
    let (old, new) = (key_part(old_key), key_part(&path_key(sheet)));
    let Some(store) = store() else { return };
    for copy in copies_in(&store) {
        if let Some(name) = copy.file_name().to_str().filter(|name| name.contains(&old)) {
            let _ = fs::rename(copy.path(), store.join(name.replacen(&old, &new, 1)));
        }
    }
}

/// Newest first.
pub fn previous_versions(sheet: &Path) -> Vec<Version> {
    let key_part = key_part(&path_key(sheet));
    let version = |copy: fs::DirEntry| {
        let name = copy.file_name();
        let (micros, _) = name.to_str()?.split_once(&key_part)?;
        Some(Version {
            path: copy.path(),
            replaced: UNIX_EPOCH + Duration::from_micros(micros.parse().ok()?),
        })
    };
    let copies = store().map_or_else(Vec::new, |store| copies_in(&store));
    let mut versions: Vec<Version> = copies.into_iter().filter_map(version).collect();
    versions.sort_by_key(|version| std::cmp::Reverse(version.replaced));
    versions
}

fn store() -> Option<PathBuf> {
    Some(crate::xdg::state_dir()?.join("previous"))
}

fn copies_in(store: &Path) -> Vec<fs::DirEntry> {
    fs::read_dir(store)
        .into_iter()
        .flatten()
        .flatten()
        .collect()
}

/// The part of a copy's name that says which file it is of.
fn key_part(key: &str) -> String {
    format!("-{key}-")
}

/// Returns the last copy that it made.
fn keep_in<'a>(
    store: &Path,
    paths: impl Iterator<Item = &'a Path>,
    total_bytes: u64,
) -> Option<PathBuf> {
    let mut newest = None;
    for path in paths.filter(|path| path.is_file()) {
        newest = copy_into(store, path).ok().or(newest);
    }
    newest.inspect(|newest| prune(store, newest, total_bytes))
}

/// Each copy is named `TIME-KEY-NAME`, so that the names sort by age.
fn copy_into(store: &Path, path: &Path) -> io::Result<PathBuf> {
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(store)?;
    let path = path.canonicalize()?;
    let key_part = key_part(&path_key(&path));
    let time = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_micros();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let start = (name.len().saturating_sub(200)..)
        .find(|&at| name.is_char_boundary(at))
        .unwrap_or(0);
    let copy = store.join(format!("{time:017}{key_part}{}", &name[start..]));
    let mut original = File::open(&path)?;
    let mut out = File::options()
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(&copy)?;
    if let Err(error) = io::copy(&mut original, &mut out) {
        let _ = fs::remove_file(&copy);
        return Err(error);
    }
    Ok(copy)
}

fn prune(store: &Path, newest: &Path, total_bytes: u64) {
    let mut copies = copies_in(store);
    copies.sort_by_key(fs::DirEntry::file_name);
    let (mut by_file, mut bytes) = (HashMap::<String, usize>::default(), 0);
    for copy in copies.iter().rev() {
        let name = copy.file_name().to_string_lossy().into_owned();
        let key_part = name.split('-').nth(1).unwrap_or(&name);
        let of_this_file = by_file.entry(key_part.to_owned()).or_default();
        *of_this_file += 1;
        let size = copy.metadata().map_or(0, |metadata| metadata.len());
        let is_surplus = *of_this_file > PER_FILE || bytes + size > total_bytes;
        if is_surplus && copy.path() != newest {
            let _ = fs::remove_file(copy.path());
        } else {
            bytes += size;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::MetadataExt;

    use super::*;

    #[test]
    fn copies_are_private_and_pruned_by_count_and_size() {
        let folder = tempfile::tempdir().unwrap();
        let (store, path) = (folder.path().join("store"), folder.path().join("a.csv"));
        let keep = |total_bytes| keep_in(&store, [&*path].into_iter(), total_bytes).unwrap();
        for version in 0..8 {
            fs::write(&path, version.to_string()).unwrap();
            let copy = keep(100);
            assert_eq!(fs::read_to_string(&copy).unwrap(), version.to_string());
            assert_eq!(fs::metadata(&copy).unwrap().mode() & 0o777, 0o600);
        }
        assert_eq!(fs::read_dir(&store).unwrap().count(), PER_FILE);
        assert!(keep(0).exists());
        assert_eq!(fs::read_dir(&store).unwrap().count(), 1);
    }
}
