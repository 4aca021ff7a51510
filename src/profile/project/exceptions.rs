//! Findings that a cataloger has dismissed, kept in a file beside the sheet.
//!
//! An exception identifies its cell by the cell's text and other values of the record, never by row
//! number. So it follows the record through sorting, and expires when the cell changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::file::{FolderLock, write_atomically};
use crate::profile::error::{ProfileError, Skipped};
use crate::profile::mapping::Mapping;
use crate::profile::schema::Workflow;
use crate::profile::toml_file::TomlFile;
use crate::sheet::{Address, Sheet, column_letters};

/// Format 2 added `sheet`.
const FORMAT: u32 = 2;
/// How many values identify a record. With several, correcting one does not undo its exceptions.
const MAX_KEY_VALUES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exception {
    /// The name of the sheet that it is for; without it, every sheet that reads the file.
    sheet: Option<String>,
    pub rule: String,
    /// The header; for a missing column, the field.
    pub column: String,
    /// The cell's text; without it, the whole column is meant.
    pub value: Option<String>,
    /// By header, values that only this record had. One that still matches is enough.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub record: BTreeMap<String, String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct ExceptionsFile {
    format: u32,
    exception: Vec<Exception>,
}

#[derive(Debug, Default)]
pub struct Exceptions {
    names: SheetNames,
    all: Vec<Exception>,
    /// Positions in `all`, by the cell's text.
    for_cells: HashMap<String, Vec<usize>>,
    for_columns: Vec<usize>,
}

impl Exception {
    pub fn for_column(rule: &str, column: &str) -> Self {
        Self {
            sheet: None,
            rule: rule.to_owned(),
            column: column.to_owned(),
            value: None,
            record: BTreeMap::new(),
        }
    }

    pub fn for_cell(rule: &str, sheet: &Sheet, mapping: &Mapping, cell: Address) -> Self {
        let text = |column: usize| sheet.cell(cell.row, column);
        let is_unique = |&column: &usize| {
            let is_shared = || {
                sheet
                    .body()
                    .any(|row| row != cell.row && sheet.cell(row, column) == text(column))
            };
            column != cell.column && !text(column).trim().is_empty() && !is_shared()
        };
        let identifies = |&column: &usize| {
            mapping.field(column).is_some_and(|field| {
                matches!(field.dc.as_str(), "dcterms:identifier" | "dcterms:title")
            })
        };
        let (identifying, other): (Vec<usize>, Vec<usize>) =
            (0..sheet.column_count()).partition(identifies);
        let unique_among = |columns: Vec<usize>| {
            columns
                .into_iter()
                .filter(is_unique)
                .take(MAX_KEY_VALUES)
                .collect::<Vec<_>>()
        };
        let mut columns = unique_among(identifying);
        if columns.is_empty() {
            columns = unique_among(other);
        }
        let record = columns
            .into_iter()
            .map(|column| (Self::column_name(sheet, column), text(column).to_owned()))
            .collect();
        Self {
            value: Some(text(cell.column).to_owned()),
            record,
            ..Self::for_column(rule, &Self::column_name(sheet, cell.column))
        }
    }

    pub fn column_name(sheet: &Sheet, column: usize) -> String {
        match sheet.header(column).trim() {
            "" => column_letters(column),
            header => header.to_owned(),
        }
    }

    fn for_any_sheet(self) -> Self {
        Self {
            sheet: None,
            ..self
        }
    }

    fn fits_record(&self, sheet: &Sheet, row: usize) -> bool {
        let matches = |column: usize| {
            self.record
                .get(&Self::column_name(sheet, column))
                .is_some_and(|text| text == sheet.cell(row, column))
        };
        self.record.is_empty() || (0..sheet.column_count()).any(matches)
    }
}

impl Exceptions {
    pub(in crate::profile) fn of(
        sheet: &Path,
        workflow: &Workflow,
        skipped: &mut Skipped,
    ) -> Result<Self, ProfileError> {
        let mut exceptions = Self {
            names: SheetNames::of(sheet, workflow),
            ..Self::default()
        };
        for path in &exceptions.names.files {
            let stored = skipped.if_unreadable(read(path))?.unwrap_or_default();
            let own = stored
                .into_iter()
                .filter(|one| exceptions.names.applies(one));
            exceptions.all.extend(own.map(Exception::for_any_sheet));
        }
        for (n, exception) in exceptions.all.iter().enumerate() {
            match &exception.value {
                Some(value) => exceptions
                    .for_cells
                    .entry(value.clone())
                    .or_default()
                    .push(n),
                None => exceptions.for_columns.push(n),
            }
        }
        Ok(exceptions)
    }

    pub fn all(&self) -> &[Exception] {
        &self.all
    }

    pub fn cover_cell(&self, rule: &str, sheet: &Sheet, cell: Address) -> bool {
        if self.all.is_empty() {
            return false;
        }
        let for_text = self
            .for_cells
            .get(sheet.cell(cell.row, cell.column))
            .into_iter()
            .flatten();
        for_text
            .chain(&self.for_columns)
            .map(|&n| &self.all[n])
            .any(|exception| {
                exception.rule == rule
                    && exception.column == Exception::column_name(sheet, cell.column)
                    && exception.fits_record(sheet, cell.row)
            })
    }

    pub fn cover_missing_column(&self, rule: &str, field: &str) -> bool {
        self.all.contains(&Exception::for_column(rule, field))
    }

    pub fn add(&self, new: &[Exception]) -> Result<(), ProfileError> {
        let Some(path) = self.names.files.first() else {
            return Ok(());
        };
        update(path, |all| {
            for exception in new {
                let exception = Exception {
                    sheet: Some(self.names.name.clone()),
                    ..exception.clone()
                };
                if !all.contains(&exception) {
                    all.push(exception);
                }
            }
        })
    }

    pub fn remove(&self, exception: &Exception) -> Result<(), ProfileError> {
        let is_it =
            |one: &Exception| self.names.applies(one) && one.clone().for_any_sheet() == *exception;
        let holds_it = |path: &&PathBuf| read(path).is_ok_and(|all| all.iter().any(is_it));
        self.names
            .files
            .iter()
            .filter(holds_it)
            .try_for_each(|path| update(path, |all| all.retain(|one| !is_it(one))))
    }
}

fn read(path: &Path) -> Result<Vec<Exception>, ProfileError> {
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let file: ExceptionsFile = TomlFile::read(path.to_owned())?.parse_up_to(FORMAT)?;
    Ok(file.exception)
}

/// Reads the file afresh under a lock, since someone else may be changing it too.
fn update(path: &Path, edit: impl FnOnce(&mut Vec<Exception>)) -> Result<(), ProfileError> {
    let _lock = FolderLock::wait(path);
    let mut file = ExceptionsFile {
        format: FORMAT,
        exception: read(path)?,
    };
    edit(&mut file.exception);
    let written = if file.exception.is_empty() {
        fs::remove_file(path).or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => Ok(()),
            _ => Err(error),
        })
    } else {
        write_atomically(path, |out| {
            out.write_all(toml::to_string(&file).map_err(io::Error::other)?.as_bytes())
        })
    };
    written.map_err(|cause| ProfileError::Unwritable {
        path: path.to_owned(),
        cause,
    })
}

/// Where a sheet's exceptions are, whatever its format and its stage in the workflow.
///
/// `Box 1 (mh)` is a stage of `Box 1`, but `Box 1 (art)` may be another sheet, and the names alone
/// cannot tell. So such sheets share a file, and each exception names its sheet.
#[derive(Debug, Default)]
struct SheetNames {
    /// What new exceptions are stored under.
    name: String,
    /// The names of this sheet at this and earlier stages.
    known_as: Vec<String>,
    /// New exceptions go in the first. Format 1 left any last parentheses out of the file's name,
    /// so there is another for each pair.
    files: Vec<PathBuf>,
}

impl SheetNames {
    fn of(sheet: &Path, workflow: &Workflow) -> Self {
        let sheet = fs::canonicalize(sheet).unwrap_or_else(|_| sheet.to_owned());
        let stem = sheet.file_stem().unwrap_or_default().to_string_lossy();
        let marked = workflow.parse(&stem);
        let base = marked.as_ref().map_or(&*stem, |marked| marked.sheet_name());
        let initials = marked.as_ref().and_then(|marked| marked.first_initials());
        let first_stage = initials.map(|initials| format!("{base} ({initials})"));
        let name = match (&marked, &first_stage) {
            (Some(marked), Some(name)) if marked.is_ambiguous => name.clone(),
            _ => base.to_owned(),
        };
        let files = std::iter::successors(Some(base), |name| without_parentheses(name))
            .map(|name| sheet.with_file_name(format!("{name}.exceptions.toml")))
            .collect();
        Self {
            name,
            known_as: first_stage.into_iter().chain([base.to_owned()]).collect(),
            files,
        }
    }

    fn applies(&self, exception: &Exception) -> bool {
        exception
            .sheet
            .as_ref()
            .is_none_or(|name| self.known_as.contains(name))
    }
}

fn without_parentheses(name: &str) -> Option<&str> {
    let (before, _) = name.strip_suffix(')')?.rsplit_once('(')?;
    Some(before.trim_end_matches([' ', '_']))
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;
    use crate::profile::load::default_workflow;

    fn open(folder: &Path, name: &str) -> Exceptions {
        Exceptions::of(
            &folder.join(name),
            &default_workflow().unwrap(),
            &mut Skipped::default(),
        )
        .unwrap()
    }

    fn on(column: &str) -> Exception {
        Exception::for_column("required", column)
    }

    #[test]
    fn two_people_may_both_take_back_the_last_exception() {
        let folder = tempfile::tempdir().unwrap();
        let open = || open(folder.path(), "a.csv");
        open().add(&[on("Title")]).unwrap();
        for exceptions in [open(), open()] {
            assert_eq!(exceptions.all(), [on("Title")]);
            exceptions.remove(&on("Title")).unwrap();
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        }
    }

    #[test]
    fn simultaneous_dismissals_all_survive() {
        let folder = tempfile::tempdir().unwrap();
        let exceptions = &open(folder.path(), "a.csv");
        thread::scope(|scope| {
            for n in 0..8 {
                scope.spawn(move || exceptions.add(&[on(&n.to_string())]).unwrap());
            }
        });
        assert_eq!(open(folder.path(), "a.csv").all().len(), 8);
    }

    #[test]
    fn exceptions_follow_a_sheet_through_its_stages_and_reach_no_other_sheet() {
        for (dismissed_in, name, applies) in [
            ("Box 1.csv", "Box 1 (mh DONE kh).xlsx", true),
            ("Box 1 (mh).csv", "Box 1 (mh DONE).csv", true),
            ("Box 1 (mh DONE kh).csv", "Box 1 (mh).csv", true),
            ("Box 1 (letters).csv", "Box 1 (letters) (mh).csv", true),
            ("Box 1 (maps).csv", "Box 1 (maps) (mh DONE).csv", true),
            ("Box 1 (letters).csv", "Box 1 (photos).csv", false),
            ("Box 1 (letters).csv", "Box 1.csv", false),
            ("Box 1.csv", "Box 1 (letters).csv", false),
            ("Box 1 (maps).csv", "Box 1 (art).csv", false),
            ("Box 1 (1).csv", "Box 1 (2).csv", false),
        ] {
            let folder = tempfile::tempdir().unwrap();
            open(folder.path(), dismissed_in)
                .add(&[on("Title")])
                .unwrap();
            let found = open(folder.path(), name).all().len();
            assert_eq!(found, usize::from(applies), "{dismissed_in} and {name}");
        }
    }

    #[test]
    fn format_1_applies_under_the_name_that_it_was_stored_by() {
        let folder = tempfile::tempdir().unwrap();
        let stored = "format = 1\n[[exception]]\nrule = 'required'\ncolumn = 'Title'\n";
        fs::write(folder.path().join("Box 1.exceptions.toml"), stored).unwrap();
        let open = |name| open(folder.path(), name);
        open("Box 1.csv").add(&[on("Date")]).unwrap();
        assert_eq!(open("Box 1 (letters).csv").all(), [on("Title")]);
        open("Box 1 (letters).csv").remove(&on("Title")).unwrap();
        assert_eq!(open("Box 1.csv").all(), [on("Date")]);
    }
}
