//! Subfolders that each hold the pages of one compound object.

use std::path::Path;

use super::listing::{children, page_key};
use super::naming::{self, Role};
use crate::value::text::natural_key;

/// CONTENTdm keeps an object's pages in this subfolder, beside its transcripts and display images.
const SCANS: &str = "scans";

/// Its paths start from the folder of files.
pub struct ObjectFolder {
    pub path: String,
    /// In page order.
    pub files: Vec<String>,
    /// Such as the issues of a volume.
    pub parts: Vec<ObjectFolder>,
}

/// The objects in the folder `prefix` of `root`, by name, down to `depth` levels.
pub fn read(root: &Path, prefix: &str, depth: usize) -> Vec<ObjectFolder> {
    let folders = names(root, prefix, true).filter(|path| depth > 0 && !holds_versions(path));
    let mut objects: Vec<ObjectFolder> = folders
        .map(|path| object(root, path, depth - 1))
        .filter(|object| !object.files.is_empty() || !object.parts.is_empty())
        .collect();
    objects.sort_by_cached_key(|object| (natural_key(&object.path), object.path.clone()));
    objects
}

fn object(root: &Path, path: String, depth: usize) -> ObjectFolder {
    let prefix = format!("{path}/");
    let mut files = pages(root, &prefix);
    let mut has_scans = false;
    if files.is_empty() {
        let versions = names(root, &prefix, true).filter(|path| holds_versions(path));
        let ranked = versions.filter_map(|folder| {
            let files = pages(root, &format!("{folder}/"));
            Some((!is_scans(&folder), Role::of(files.first()?), files))
        });
        if let Some((is_other, _, best)) = ranked.min() {
            (files, has_scans) = (best, !is_other);
        }
    }
    ObjectFolder {
        parts: read(root, &prefix, if has_scans { 0 } else { depth }),
        path,
        files,
    }
}

fn pages(root: &Path, prefix: &str) -> Vec<String> {
    let is_page = |path: &String| Role::of(path) < Role::Thumbnail;
    let mut files: Vec<String> = names(root, prefix, false).filter(is_page).collect();
    files.sort_by_cached_key(|path| (page_key(&naming::key(path)), path.clone()));
    files
}

fn names(root: &Path, prefix: &str, wants_folders: bool) -> impl Iterator<Item = String> {
    let entries: Vec<_> = children(&root.join(prefix)).collect();
    let wanted = entries.into_iter().filter(move |it| it.2 == wants_folders);
    wanted.map(move |(_, name, _)| format!("{prefix}{name}"))
}

fn holds_versions(path: &str) -> bool {
    is_scans(path) || naming::is_version_folder(Path::new(path))
}

fn is_scans(path: &str) -> bool {
    naming::base_name(path).eq_ignore_ascii_case(SCANS)
}
