//! Finding the items' files, and which of them belong to a record.

mod facts;
mod listing;
mod naming;
mod object_folders;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

pub use facts::RecordFacts;
use listing::{Entry, Listing};
use naming::Role;
pub use object_folders::ObjectFolder;

use super::mapping::Mapping;
use super::setup::Setup;
use crate::sheet::Sheet;
use crate::value::list;

/// The set of the field that lists a record's masters.
const MASTER_SET: &str = "master-file-name";
/// How many levels of subfolders are read.
const MAX_DEPTH: usize = 3;
/// Bounds on the search beside a sheet, which may sit in a crowded home folder.
const SAMPLE_RECORDS: usize = 200;
const MAX_FOLDERS_TRIED: usize = 40;
const MAX_ENTRIES_TRIED: usize = 50_000;

pub struct ItemFiles {
    folder: PathBuf,
    listing: Listing,
    /// The header of a column that proved to name files, in a sheet with no column for that.
    found_header: Option<String>,
}

/// The files that a record names and that are there.
#[derive(Default)]
pub struct RecordFiles {
    pub files: Vec<PathBuf>,
    /// Those that the record lists, or else those that its files were made from, by their names.
    pub masters: Vec<PathBuf>,
    pub are_files_complete: bool,
    pub are_masters_complete: bool,
}

impl ItemFiles {
    /// Uses the `given` folder, or the setup's, or else looks beside the sheet for the files that it
    /// names. Fails if a folder that was named cannot be read.
    pub fn find(
        sheet_path: &Path,
        given: Option<&Path>,
        setup: &Setup,
        sheet: &Sheet,
        mapping: &Mapping,
    ) -> Result<Option<Self>, String> {
        let columns = candidate_columns(sheet, mapping);
        let mut found = match given.map(Path::to_owned).or_else(|| setup.files()) {
            Some(folder) => Self::in_folder(&folder)?,
            None => match Self::beside(sheet_path, sheet, mapping, &columns) {
                Some(found) => found,
                None => return Ok(None),
            },
        };
        if mapping.file_name_column().is_none() {
            let counts = columns
                .iter()
                .rev()
                .map(|&column| (hits(&found.listing, sheet, mapping, column), column));
            let best = counts
                .filter(|(count, _)| *count > 0)
                .max_by_key(|(count, _)| *count);
            found.found_header = best.map(|(_, column)| sheet.header(column).to_owned());
        }
        Ok(Some(found))
    }

    pub fn in_folder(folder: &Path) -> Result<Self, String> {
        fs::read_dir(folder).map_err(|cause| {
            format!(
                "Cannot read the folder of files, {}: {cause}.",
                folder.display()
            )
        })?;
        Ok(Self::new(folder, &[(folder, MAX_DEPTH)], usize::MAX))
    }

    fn new(folder: &Path, roots: &[(&Path, usize)], max_entries: usize) -> Self {
        Self {
            folder: folder.to_owned(),
            listing: Listing::read(roots, max_entries),
            found_header: None,
        }
    }

    fn beside(
        sheet_path: &Path,
        sheet: &Sheet,
        mapping: &Mapping,
        columns: &[usize],
    ) -> Option<Self> {
        let home = sheet_path
            .parent()
            .filter(|home| !home.as_os_str().is_empty());
        let home = home.unwrap_or(Path::new("."));
        let values = || {
            columns
                .iter()
                .flat_map(|&column| sample(sheet, mapping, column))
        };
        values().next()?;
        if values().any(|name| {
            name.contains('/') && naming::is_relative(name) && home.join(name).is_file()
        }) {
            return Some(Self::new(home, &[(home, MAX_DEPTH)], MAX_ENTRIES_TRIED));
        }
        let folders = listing::subfolders(home);
        let roots = folders
            .iter()
            .take(MAX_FOLDERS_TRIED)
            .map(|folder| (folder.as_path(), 1));
        let scored = roots.chain([(home, 0)]).filter_map(|root| {
            let listing = Listing::read(&[root], MAX_ENTRIES_TRIED);
            let count = columns
                .iter()
                .map(|&column| hits(&listing, sheet, mapping, column))
                .max()?;
            (count > 0).then_some((count, root))
        });
        let scored: Vec<_> = scored.collect();
        let (_, best) = *scored.iter().max_by_key(|(count, _)| *count)?;
        // Masters and derivatives are often kept in folders side by side.
        let roots = scored.iter().map(|(_, root)| *root);
        let roots: Vec<_> = roots
            .filter(|root| *root == best || naming::is_version_folder(root.0))
            .collect();
        Some(Self::new(best.0, &roots, usize::MAX))
    }

    /// The subfolders that hold an object's pages, rather than another version of the files.
    pub fn object_folders(folder: &Path) -> Vec<ObjectFolder> {
        object_folders::read(folder, "", MAX_DEPTH)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn master_column(sheet: &Sheet, mapping: &Mapping) -> Option<usize> {
        (0..sheet.column_count()).find(|&column| {
            mapping
                .field(column)
                .is_some_and(|field| field.is_in(MASTER_SET))
        })
    }

    /// What stands between the names in a cell; empty if it has one. A column with no separator may
    /// still list several files, which their extensions show.
    pub fn separator<'a>(text: &str, mapping: &'a Mapping, column: usize) -> &'a str {
        let parts_files = |mark: &&str| {
            text.contains(mark)
                && list::items(text, mark).all(|(_, name)| naming::has_extension(name))
        };
        let found = || [";", "|", "\n", ","].into_iter().find(parts_files);
        mapping.separator(column).or_else(found).unwrap_or("")
    }

    /// The file names that the record gives, or else its identifier.
    pub fn names<'a>(&self, sheet: &'a Sheet, mapping: &Mapping, row: usize) -> Vec<&'a str> {
        let found = (0..sheet.column_count())
            .find(|&column| Some(sheet.header(column)) == self.found_header.as_deref());
        let columns = [mapping.file_name_column(), found, mapping.stem_column()];
        let mut names = columns
            .into_iter()
            .flatten()
            .map(|column| names_in(sheet, mapping, row, column));
        names.find(|names| !names.is_empty()).unwrap_or_default()
    }

    /// One file for each side or page, in order, with a derivative in place of its master. It reads
    /// nothing from the disk.
    pub fn to_show(&self, sheet: &Sheet, mapping: &Mapping, row: usize) -> Vec<PathBuf> {
        let listing = &self.listing;
        let names = [
            self.names(sheet, mapping, row),
            master_names(sheet, mapping, row),
        ];
        let mut found = names.iter().map(|names| {
            names
                .iter()
                .flat_map(|name| listing.like(name))
                .collect::<Vec<_>>()
        });
        let named = found
            .find(|entries| !entries.is_empty())
            .unwrap_or_default();
        let sides = named.iter().flat_map(|entry| listing.other_sides(entry));
        let mut seen = foldhash::HashSet::default();
        let entries = named
            .iter()
            .copied()
            .chain(sides)
            .map(|entry| listing.derivative(entry));
        paths(entries.filter(|entry| seen.insert(entry.path.as_path())))
    }

    /// The TIFF or JPEG 2000 of which a picture from [`Self::to_show`] is a copy.
    pub fn master_of(&self, shown: &Path) -> Option<&Path> {
        Some(&self.listing.full_size(shown)?.path)
    }

    pub fn of_record(&self, sheet: &Sheet, mapping: &Mapping, row: usize) -> RecordFiles {
        let named = |names: Vec<&str>| {
            let found: Vec<_> = names.iter().map(|name| self.listing.named(name)).collect();
            (
                found.iter().all(|entries| !entries.is_empty()),
                found.concat(),
            )
        };
        let (are_files_complete, files) = named(self.names(sheet, mapping, row));
        let (are_masters_complete, masters) = match master_names(sheet, mapping, row) {
            none if none.is_empty() => (
                true,
                files
                    .iter()
                    .flat_map(|file| self.listing.masters(file))
                    .collect(),
            ),
            names => named(names),
        };
        RecordFiles {
            files: paths(files),
            masters: paths(masters),
            are_files_complete,
            are_masters_complete,
        }
    }

    /// The masters of a derivative, by their paths within the folder. None for a master itself.
    pub fn masters_behind(&self, name: &str) -> Vec<&str> {
        let files = self
            .listing
            .named(name)
            .into_iter()
            .filter(|file| !file.role.is_master() && file.role < Role::Thumbnail);
        let masters = files.flat_map(|file| self.listing.masters(file));
        masters.map(|master| master.relative.as_str()).collect()
    }
}

fn paths<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Vec<PathBuf> {
    entries
        .into_iter()
        .map(|entry| entry.path.clone())
        .collect()
}

fn master_names<'a>(sheet: &'a Sheet, mapping: &Mapping, row: usize) -> Vec<&'a str> {
    let column = ItemFiles::master_column(sheet, mapping);
    column
        .map(|column| names_in(sheet, mapping, row, column))
        .unwrap_or_default()
}

fn names_in<'a>(sheet: &'a Sheet, mapping: &Mapping, row: usize, column: usize) -> Vec<&'a str> {
    let text = sheet.cell(row, column);
    let names =
        list::items(text, ItemFiles::separator(text, mapping, column)).map(|(_, name)| name);
    names.filter(|name| !name.contains("://")).collect()
}

fn sample<'a>(
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    column: usize,
) -> impl Iterator<Item = &'a str> {
    let rows = sheet.records().take(SAMPLE_RECORDS);
    rows.flat_map(move |row| names_in(sheet, mapping, row, column))
}

/// The columns that may name files: those meant to, identifiers, and any that ends in an extension.
fn candidate_columns(sheet: &Sheet, mapping: &Mapping) -> Vec<usize> {
    let is_candidate = |&column: &usize| {
        let mut first = sheet
            .records()
            .take(SAMPLE_RECORDS)
            .map(|row| sheet.cell(row, column).trim());
        mapping
            .field(column)
            .is_some_and(|field| field.dc == "dcterms:identifier")
            || first
                .find(|text| !text.is_empty())
                .is_some_and(naming::has_extension)
    };
    match mapping.file_name_column() {
        Some(column) => [
            Some(column),
            mapping.stem_column(),
            ItemFiles::master_column(sheet, mapping),
        ]
        .into_iter()
        .flatten()
        .collect(),
        None => (0..sheet.column_count()).filter(is_candidate).collect(),
    }
}

/// How many different pictures and recordings the column's first values find.
fn hits(listing: &Listing, sheet: &Sheet, mapping: &Mapping, column: usize) -> usize {
    let found =
        sample(sheet, mapping, column).filter_map(|name| listing.like(name).first().copied());
    let found = found
        .filter(|entry| entry.role != Role::Other)
        .map(|entry| &entry.path);
    found.collect::<foldhash::HashSet<_>>().len()
}
