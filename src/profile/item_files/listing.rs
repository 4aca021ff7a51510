//! A folder's files, indexed by the items that they belong to.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::naming::{self, Part, Role};
use crate::value::text::natural_key;

pub struct Entry {
    pub path: PathBuf,
    /// The path from the listed folder.
    pub relative: String,
    pub role: Role,
    key: String,
}

#[derive(Default)]
pub struct Listing {
    /// In natural order.
    entries: Vec<Entry>,
    by_path: HashMap<PathBuf, usize>,
    items: HashMap<String, Item>,
    /// For the last step of a key, the keys in subfolders that end in it.
    in_subfolders: HashMap<String, Vec<String>>,
}

#[derive(Default)]
struct Item {
    /// Positions in `entries`, best first.
    versions: Vec<usize>,
    /// Its sides and pages, or the files in a folder of its name, each by its key.
    parts: Vec<(Part, String)>,
}

impl Listing {
    /// Each root comes with the number of levels of subfolders to read.
    pub fn read(roots: &[(&Path, usize)], max_entries: usize) -> Self {
        let mut entries = Vec::new();
        for (root, depth) in roots {
            walk(root, "", *depth, max_entries, &mut entries);
        }
        entries.sort_by_cached_key(|entry| (natural_key(&entry.relative), entry.path.clone()));
        let mut listing = Self::default();
        for (
            position,
            Entry {
                path, key, role, ..
            },
        ) in entries.iter().enumerate()
        {
            listing.by_path.insert(path.clone(), position);
            let versions = &mut listing.item_mut(key).versions;
            versions.push(position);
            if versions.len() > 1 || *role == Role::Other {
                continue;
            }
            let whole = naming::whole_and_part(key);
            let part = whole.map_or(Part::Page, |(_, part)| part);
            let folder = key.rsplit_once('/').map(|(folder, _)| folder);
            for whole in whole.map(|(whole, _)| whole).into_iter().chain(folder) {
                listing.item_mut(whole).parts.push((part, key.clone()));
            }
        }
        for item in listing.items.values_mut() {
            item.versions
                .sort_by_key(|&at| (entries[at].role, entries[at].relative.len()));
            item.parts.sort_by_cached_key(|(_, key)| page_key(key));
        }
        listing.entries = entries;
        listing
    }

    fn item_mut(&mut self, key: &str) -> &mut Item {
        if key.contains('/') && !self.items.contains_key(key) {
            let name = naming::base_name(key).to_owned();
            self.in_subfolders
                .entry(name)
                .or_default()
                .push(key.to_owned());
        }
        self.items.entry(key.to_owned()).or_default()
    }

    /// A name may give more of its path than the listing has, or none of it. It never matches a file
    /// of the same name in another subfolder.
    fn item(&self, name: &str) -> Option<&Item> {
        let key = naming::key(name);
        let shorter = key.match_indices('/').map(|(slash, _)| &key[slash + 1..]);
        let found = [key.as_str()]
            .into_iter()
            .chain(shorter)
            .find_map(|key| self.items.get(key));
        found.or_else(|| match &self.in_subfolders.get(&key)?[..] {
            [only] => self.items.get(only),
            _ => None,
        })
    }

    fn versions(&self, key: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        let positions = self
            .items
            .get(key)
            .into_iter()
            .flat_map(|item| &item.versions);
        positions.map(|&at| &self.entries[at])
    }

    /// The position of the file that has this very name, in any letter case.
    fn exact(&self, name: &str) -> Option<usize> {
        let (versions, wanted) = (&self.item(name)?.versions, naming::normalized(name));
        let find = |is_it: &dyn Fn(&str) -> bool| {
            versions
                .iter()
                .copied()
                .find(|&at| is_it(&self.entries[at].relative))
        };
        find(&|path| path == name)
            .or_else(|| find(&|path| naming::normalized(path) == wanted))
            .or_else(|| {
                find(&|path| {
                    naming::base_name(&naming::normalized(path)) == naming::base_name(&wanted)
                })
            })
    }

    /// The file of that name, the files of a range written `first.tif - last.tif`, or the best
    /// version of each part of the item that an identifier names.
    pub fn named(&self, name: &str) -> Vec<&Entry> {
        if let Some(at) = self.exact(name) {
            return vec![&self.entries[at]];
        }
        if !naming::has_extension(name) {
            return self.best(name);
        }
        let ends = name
            .split_once(" - ")
            .and_then(|(first, last)| self.exact(first).zip(self.exact(last)));
        let range = ends
            .and_then(|(first, last)| self.entries.get(first..=last))
            .unwrap_or_default();
        range
            .iter()
            .filter(|entry| entry.role == range[0].role)
            .collect()
    }

    /// Like [`Self::named`], but another version will do for a file that is not there.
    pub fn like(&self, name: &str) -> Vec<&Entry> {
        match self.named(name) {
            none if none.is_empty() => self.best(name),
            named => named,
        }
    }

    fn best(&self, name: &str) -> Vec<&Entry> {
        let Some(item) = self.item(name) else {
            return Vec::new();
        };
        match item.versions.first() {
            Some(&at) => vec![&self.entries[at]],
            None => item
                .parts
                .iter()
                .filter_map(|(_, key)| self.versions(key).next())
                .collect(),
        }
    }

    /// A lighter picture to show in place of a master; otherwise the entry itself.
    pub fn derivative<'a>(&'a self, entry: &'a Entry) -> &'a Entry {
        let is_heavy = matches!(entry.role, Role::Jpeg2000 | Role::MasterPicture | Role::Raw);
        let lighter = self
            .versions(&entry.key)
            .find(|version| version.role == Role::Picture);
        lighter.filter(|_| is_heavy).unwrap_or(entry)
    }

    /// The opposite of [`Self::derivative`].
    pub fn full_size(&self, path: &Path) -> Option<&Entry> {
        let entry = &self.entries[*self.by_path.get(path)?];
        let is_full_size =
            |version: &&Entry| matches!(version.role, Role::Jpeg2000 | Role::MasterPicture);
        // A TIFF comes first, since a part of it can be read alone.
        let versions = self.versions(&entry.key).filter(is_full_size);
        versions
            .min_by_key(|version| version.role == Role::Jpeg2000)
            .filter(|_| entry.role == Role::Picture)
    }

    /// The best version of each side of the same leaf, apart from the entry's own.
    pub fn other_sides(&self, entry: &Entry) -> Vec<&Entry> {
        let sides = self.sides(&entry.key).filter(|key| **key != entry.key);
        sides.filter_map(|key| self.versions(key).next()).collect()
    }

    /// The entry's own masters, or else those of the two sides that it shows together.
    pub fn masters(&self, entry: &Entry) -> Vec<&Entry> {
        let is_recording = |entry: &Entry| entry.role <= Role::MasterRecording;
        let of = |key: &str| {
            self.versions(key)
                .filter(|version| {
                    version.role.is_master() && is_recording(version) == is_recording(entry)
                })
                .collect::<Vec<_>>()
        };
        let is_one_side = matches!(
            naming::whole_and_part(&entry.key),
            Some((_, Part::Front | Part::Back))
        );
        match of(&entry.key) {
            none if none.is_empty() && !is_one_side => {
                self.sides(&entry.key).flat_map(|key| of(key)).collect()
            }
            masters => masters,
        }
    }

    fn sides(&self, key: &str) -> impl Iterator<Item = &String> + use<'_> {
        let whole = match naming::whole_and_part(key) {
            Some((whole, Part::Front | Part::Back | Part::Composite)) => whole,
            _ => key,
        };
        let parts = self
            .items
            .get(whole)
            .into_iter()
            .flat_map(|item| &item.parts);
        parts
            .filter(|(part, _)| matches!(part, Part::Front | Part::Back))
            .map(|(_, key)| key)
    }
}

/// Orders files by their keys: a front before its back, and each leaf's two sides together.
pub fn page_key(key: &str) -> (Vec<u8>, Part) {
    match naming::whole_and_part(key) {
        Some((whole, part @ (Part::Front | Part::Back))) => (natural_key(whole), part),
        other => (natural_key(key), other.map_or(Part::Page, |(_, part)| part)),
    }
}

/// The folders in `folder` that are not hidden, by name.
pub fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let children = children(folder).filter(|(_, _, is_folder)| *is_folder);
    let mut folders: Vec<PathBuf> = children.map(|(path, ..)| path).collect();
    folders.sort();
    folders
}

fn walk(folder: &Path, prefix: &str, depth: usize, max_entries: usize, entries: &mut Vec<Entry>) {
    for (path, name, is_folder) in children(folder) {
        let relative = format!("{prefix}{name}");
        if entries.len() >= max_entries {
            return;
        } else if !is_folder {
            entries.push(Entry {
                path,
                role: Role::of(&relative),
                key: naming::key(&relative),
                relative,
            });
        } else if depth > 0 {
            walk(&path, &(relative + "/"), depth - 1, max_entries, entries);
        }
    }
}

/// Each one's path and name, and whether it is a folder or a link to one.
pub fn children(folder: &Path) -> impl Iterator<Item = (PathBuf, String, bool)> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .filter_map(|entry| {
            let entry = entry.ok()?;
            let (path, kind) = (entry.path(), entry.file_type().ok()?);
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_folder = kind.is_dir() || (kind.is_symlink() && path.is_dir());
            (!name.starts_with('.')).then_some((path, name, is_folder))
        })
}
