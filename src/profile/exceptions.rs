//! Findings that a cataloger has dismissed, kept in a file beside the sheet.
//!
//! An exception names its cell by what it and its record hold, never by a row number, so it follows
//! the record through sorting and lapses when the cell changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::toml_file::{FORMAT, TomlFile};
use super::{Mapping, ProfileError};
use crate::file::write_atomically;
use crate::sheet::{Address, Sheet, column_letters};

/// With several, correcting one of a record's identifiers does not undo its exceptions.
const MOST_TELLING_VALUES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exception {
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
struct File {
    format: u32,
    exception: Vec<Exception>,
}

#[derive(Debug, Default)]
pub struct Exceptions {
    path: PathBuf,
    all: Vec<Exception>,
    /// Positions in `all`, by the cell's text.
    for_cells: HashMap<String, Vec<usize>>,
    for_columns: Vec<usize>,
}

impl Exception {
    pub fn for_column(rule: &str, column: &str) -> Self {
        Self {
            rule: rule.to_owned(),
            column: column.to_owned(),
            value: None,
            record: BTreeMap::new(),
        }
    }

    pub fn for_cell(rule: &str, sheet: &Sheet, mapping: &Mapping, cell: Address) -> Self {
        let text = |column: usize| sheet.cell(cell.row, column);
        let is_telling = |&column: &usize| {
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
        let telling = |columns: Vec<usize>| {
            columns
                .into_iter()
                .filter(is_telling)
                .take(MOST_TELLING_VALUES)
                .collect::<Vec<_>>()
        };
        let mut columns = telling(identifying);
        if columns.is_empty() {
            columns = telling(other);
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

    fn fits_record(&self, sheet: &Sheet, row: usize) -> bool {
        let tells = |column: usize| {
            self.record
                .get(&Self::column_name(sheet, column))
                .is_some_and(|text| text == sheet.cell(row, column))
        };
        self.record.is_empty() || (0..sheet.column_count()).any(tells)
    }
}

impl Exceptions {
    pub(super) fn of(sheet: &Path) -> Result<Self, ProfileError> {
        Self::read(path_beside(sheet))
    }

    pub fn all(&self) -> &[Exception] {
        &self.all
    }

    pub fn path(&self) -> &Path {
        &self.path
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

    /// Changes the file as it is now, since someone else may have changed it.
    pub fn change(&self, edit: impl FnOnce(&mut Vec<Exception>)) -> Result<(), ProfileError> {
        let mut file = File {
            format: FORMAT,
            exception: Self::read(self.path.clone())?.all,
        };
        edit(&mut file.exception);
        let written = if file.exception.is_empty() {
            fs::remove_file(&self.path).or_else(|error| match error.kind() {
                io::ErrorKind::NotFound => Ok(()),
                _ => Err(error),
            })
        } else {
            write_atomically(&self.path, |out| {
                out.write_all(toml::to_string(&file).map_err(io::Error::other)?.as_bytes())
            })
        };
        written.map_err(|cause| ProfileError::Unwritable {
            path: self.path.clone(),
            cause,
        })
    }

    fn read(path: PathBuf) -> Result<Self, ProfileError> {
        let file: File = if path.is_file() {
            TomlFile::read(path.clone())?.parse()?
        } else {
            File::default()
        };
        let mut exceptions = Self {
            path,
            all: file.exception,
            ..Self::default()
        };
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
}

/// The same whatever the sheet's format, and whatever stage its name shows in parentheses.
fn path_beside(sheet: &Path) -> PathBuf {
    let sheet = fs::canonicalize(sheet).unwrap_or_else(|_| sheet.to_owned());
    let stem = sheet.file_stem().unwrap_or_default().to_string_lossy();
    let staged = stem
        .strip_suffix(')')
        .and_then(|stem| stem.rsplit_once('('));
    let name = staged.map_or(&*stem, |(name, _)| name.trim_end_matches([' ', '_']));
    sheet.with_file_name(format!("{name}.exceptions.toml"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_people_may_both_take_back_the_last_exception() {
        let folder = tempfile::tempdir().unwrap();
        let open = || Exceptions::of(&folder.path().join("a.csv")).unwrap();
        let exception = Exception::for_column("required", "Title");
        open().change(|all| all.push(exception)).unwrap();
        for exceptions in [open(), open()] {
            assert_eq!(exceptions.all().len(), 1);
            exceptions.change(Vec::clear).unwrap();
            assert!(!exceptions.path().exists());
        }
    }
}
