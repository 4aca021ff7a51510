//! `recto.toml`: the profile, local lists and column assignments that a folder's sheets share.

mod exceptions;
mod proposals;
mod sheets;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

pub use exceptions::{Exception, Exceptions};
pub use proposals::Proposal;
use serde::Deserialize;
pub use sheets::{SHEET_EXTENSIONS, has_sheet_extension, is_support_file};
use toml::Spanned;
use toml_edit::{InlineTable, Item, Table, value};

use super::error::{ProfileError, Skipped, advice};
use super::load::catalog;
use super::mapping::{Assignment, Assignments};
use super::schema::list::LocalList;
use super::schema::{GuidedForm, Profile, Starter, WORD_LIST};
use super::toml_file::{TomlFile, change_toml, set_toml_value};
use crate::file::{FolderLock, write_atomically};
use crate::vocab::{Term, read_terms};

const FILE_NAME: &str = "recto.toml";

#[derive(Debug, Default)]
pub struct Project {
    /// Where the file is, or where it will be made.
    path: PathBuf,
    /// The real path of the sheet that the project was found from.
    sheet: PathBuf,
    found: Option<(TomlFile, ProjectFile)>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct ProjectFile {
    #[serde(default, rename = "format")]
    _format: u32,
    profile: Option<Spanned<String>>,
    /// The folder of the items' files, from this file's own.
    files: Option<PathBuf>,
    #[serde(default)]
    lists: BTreeMap<Spanned<String>, ListEntry>,
    /// By profile, and then by header.
    #[serde(default)]
    columns: BTreeMap<String, BTreeMap<String, Spanned<Assignment>>>,
    #[serde(default)]
    starter: Vec<Spanned<Starter>>,
    #[serde(default)]
    phrase: Vec<Spanned<GuidedForm>>,
}

#[derive(Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "a list is a file's name, or terms in square brackets"
)]
enum ListEntry {
    File(String),
    Terms(Vec<String>),
}

impl Project {
    /// Reads the nearest `recto.toml` in the sheet's folder or above.
    pub(super) fn of(sheet: &Path, skipped: &mut Skipped) -> Result<Self, ProfileError> {
        let real = fs::canonicalize(sheet)
            .or_else(|_| std::path::absolute(sheet))
            .unwrap_or_default();
        let mut candidates = real
            .ancestors()
            .skip(1)
            .map(|folder| folder.join(FILE_NAME));
        let Some(path) = candidates.find(|path| path.is_file()) else {
            return Ok(Self {
                path: real.with_file_name(FILE_NAME),
                sheet: real,
                found: None,
            });
        };
        let found = skipped
            .if_unreadable(TomlFile::read(path.clone()))?
            .map(|source| source.parse().map(|file| (source, file)))
            .transpose()?;
        Ok(Self {
            path,
            sheet: real,
            found,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether there is a `recto.toml`. Without one, the project is just the sheet's folder.
    pub fn is_declared(&self) -> bool {
        self.found.is_some()
    }

    /// The project's other sheets. A file that holds one of its lists is not among them.
    pub fn other_sheets(&self) -> Vec<PathBuf> {
        let Some(root) = self.path.parent() else {
            return Vec::new();
        };
        let mut paths = sheets::others(root, &self.sheet, self.is_declared());
        for entry in self.found.iter().flat_map(|(_, file)| file.lists.values()) {
            if let ListEntry::File(list) = entry {
                paths.retain(|path| *path != root.join(list));
            }
        }
        paths
    }

    pub(super) fn profile(&self) -> Result<Option<TomlFile>, ProfileError> {
        let Some((
            source,
            ProjectFile {
                profile: Some(wanted),
                ..
            },
        )) = &self.found
        else {
            return Ok(None);
        };
        let found = catalog::find(wanted.get_ref(), Some(source));
        found
            .map(Some)
            .map_err(|error| source.mistake(wanted.span().start, None, error.to_string()))
    }

    pub(super) fn files(&self) -> Option<PathBuf> {
        let (_, file) = self.found.as_ref()?;
        Some(self.path.with_file_name("").join(file.files.as_ref()?))
    }

    pub(super) fn lists(&self, skipped: &mut Skipped) -> Result<Vec<LocalList>, ProfileError> {
        let approved = proposals::approved(&self.path.with_file_name(""), skipped)?;
        let Some((source, file)) = &self.found else {
            return Ok(approved);
        };
        let list = |(name, entry): (&Spanned<String>, &ListEntry)| {
            let terms = match entry {
                ListEntry::Terms(labels) => labels.iter().map(Term::new).collect(),
                ListEntry::File(list) => read_terms(&self.path.with_file_name("").join(list))
                    .map_err(|cause| {
                        source.mistake(
                            name.span().start,
                            None,
                            format!("cannot read the list {list}: {cause}."),
                        )
                    })?,
            };
            Ok(LocalList {
                name: name.get_ref().clone(),
                terms,
            })
        };
        file.lists
            .iter()
            .map(list)
            .chain(approved.into_iter().map(Ok))
            .collect()
    }

    /// Adds a line to the project's sheet of proposed terms, and returns where that is.
    pub fn propose(&self, proposal: &Proposal) -> Result<PathBuf, ProfileError> {
        proposals::propose(&self.path.with_file_name(""), proposal)
    }

    /// Refuses a list whose name is neither a field nor a list of the project's profile.
    pub(super) fn verify_lists(&self, profile: &Profile) -> Result<(), ProfileError> {
        let Some((source, file)) = &self.found else {
            return Ok(());
        };
        let known = || field_names(profile).chain(profile.lists.names());
        match file
            .lists
            .keys()
            .find(|name| !known().any(|known| known == name.get_ref()))
        {
            Some(name) => {
                let message = format!(
                    "{} has no field or list named `{name}`.{}",
                    profile.name,
                    advice(name.get_ref(), known())
                );
                Err(source.mistake(name.span().start, None, message))
            }
            None => Ok(()),
        }
    }

    /// Adds the project's starters and phrases. With `verifies`, each field that they name must exist.
    pub(super) fn extend(&self, profile: &mut Profile, verifies: bool) -> Result<(), ProfileError> {
        let Some((source, file)) = &self.found else {
            return Ok(());
        };
        let starters = file.starter.iter();
        let starters =
            starters.flat_map(|it| it.get_ref().values.keys().map(|name| (it.span(), name)));
        let phrases = file.phrase.iter();
        let phrases = phrases.flat_map(|it| it.get_ref().on.iter().map(|name| (it.span(), name)));
        let is_unknown = |name: &str| verifies && profile.field_index(name).is_none();
        if let Some((span, name)) = starters.chain(phrases).find(|(_, name)| is_unknown(name)) {
            let advice = advice(name, field_names(profile));
            let message = format!("{} has no field named `{name}`.{advice}", profile.name);
            return Err(source.mistake(span.start, Some(name), message));
        }
        for starter in &file.starter {
            starter.get_ref().clone().add_to(&mut profile.starters);
        }
        for phrase in &file.phrase {
            phrase.get_ref().clone().add_to(&mut profile.phrases);
        }
        Ok(())
    }

    pub(super) fn assignments(&self, profile: &Profile) -> Result<Assignments, ProfileError> {
        let Some((source, file)) = &self.found else {
            return Ok(Assignments::new());
        };
        let verified = |(header, assignment): (&String, &Spanned<Assignment>)| match assignment
            .get_ref()
            .field
            .as_deref()
        {
            Some(field) if !field.is_empty() && profile.field_index(field).is_none() => {
                let message = format!(
                    "{} has no field named `{field}`.{}",
                    profile.name,
                    advice(field, field_names(profile))
                );
                Err(source.mistake(assignment.span().start, None, message))
            }
            _ => Ok((header.trim().to_owned(), assignment.get_ref().clone())),
        };
        file.columns
            .get(&profile.name)
            .into_iter()
            .flatten()
            .map(verified)
            .collect()
    }

    /// Saves a column's assignment for that profile. An empty assignment removes it.
    pub fn assign(
        &self,
        profile: &str,
        by_header: &[(String, Assignment)],
    ) -> Result<(), ProfileError> {
        change_toml(&self.path, |document| {
            let columns = table_in(table_in(document.as_table_mut(), "columns")?, profile)?;
            for (header, assignment) in by_header {
                let given = [
                    ("field", &assignment.field),
                    ("separator", &assignment.separator),
                ];
                let entry: InlineTable = given
                    .into_iter()
                    .filter_map(|(key, text)| Some((key, text.as_deref()?)))
                    .collect();
                if entry.is_empty() {
                    columns.remove(header.trim());
                } else {
                    set_toml_value(columns, header.trim(), entry);
                }
            }
            Some(())
        })
    }

    /// `profile` is as `--profile` takes it.
    pub fn set_profile(&self, profile: &str) -> Result<(), ProfileError> {
        let file = fs::canonicalize(profile)
            .ok()
            .filter(|_| catalog::is_path(profile));
        let from_here = |path: &PathBuf| {
            let path = path
                .strip_prefix(self.path.with_file_name(""))
                .unwrap_or(path);
            match path.to_string_lossy() {
                path if catalog::is_path(&path) => path.into_owned(),
                bare => format!("./{bare}"),
            }
        };
        let profile = file.as_ref().map_or(profile.to_owned(), from_here);
        change_toml(&self.path, |document| {
            set_toml_value(document, "profile", profile);
            Some(())
        })
    }

    /// Lets a word pass the spelling check, in the project's list of words or the file that it names.
    pub fn add_word(&self, word: &str) -> Result<(), ProfileError> {
        let listed = self.found.as_ref().and_then(|(_, file)| {
            file.lists
                .iter()
                .find(|(name, _)| name.get_ref() == WORD_LIST)
        });
        if let Some((_, ListEntry::File(name))) = listed {
            let path = self.path.with_file_name("").join(name);
            let _lock = FolderLock::wait(&path);
            let words = fs::read_to_string(&path)
                .ok()
                .filter(|_| name.ends_with(".txt"));
            let words = words
                .ok_or_else(|| std::io::Error::other("recto adds words only to a UTF-8 .txt file"));
            let written = words.and_then(|words| {
                write_atomically(&path, |out| writeln!(out, "{}\n{word}", words.trim_end()))
            });
            return written.map_err(|cause| ProfileError::Unwritable { path, cause });
        }
        change_toml(&self.path, |document| {
            let words = table_in(document.as_table_mut(), "lists")?
                .entry(WORD_LIST)
                .or_insert(value(toml_edit::Array::new()));
            words.as_array_mut()?.push(word);
            Some(())
        })
    }
}

fn table_in<'a>(parent: &'a mut Table, key: &str) -> Option<&'a mut Table> {
    let mut new = Table::new();
    new.set_implicit(true);
    parent.entry(key).or_insert(Item::Table(new)).as_table_mut()
}

fn field_names(profile: &Profile) -> impl Iterator<Item = &str> {
    profile.fields.iter().map(|field| field.name.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_that_is_set_by_its_path_is_found_again() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Project::of(&folder.path().join("a.csv"), &mut Skipped::default()).unwrap();
        for name in ["ours.toml", "ours", "dc"] {
            let path = folder.path().join(name);
            fs::write(&path, "title = 'Ours'").unwrap();
            open().set_profile(path.to_str().unwrap()).unwrap();
            assert_eq!(open().profile().unwrap().unwrap().text, "title = 'Ours'");
        }
    }

    #[test]
    fn changing_a_value_keeps_the_comments_around_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        let text = |profile: &str, field: &str| {
            format!(
                "# Ours\nprofile = \"{profile}\"  # since May\n\n[columns.dc]\n\
                 # From the donor\nName = {{ field = \"{field}\" }} # a guess\n"
            )
        };
        fs::write(&path, text("base", "Title")).unwrap();
        let project = Project::of(&folder.path().join("a.csv"), &mut Skipped::default()).unwrap();
        project.set_profile("dc").unwrap();
        let assignment = Assignment {
            field: Some("Creator".into()),
            separator: None,
        };
        project
            .assign("dc", &[("Name".into(), assignment)])
            .unwrap();
        assert_eq!(fs::read_to_string(path).unwrap(), text("dc", "Creator"));
    }
}
