//! Finding the sheets in a folder, and the digitized files that records describe.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};

use crate::file::{self, ReadOptions};
use crate::profile::{SHEET_EXTENSIONS, has_sheet_extension, is_support_file};
use crate::value::text::natural_cmp;

/// Adds the path if it is a file, or else the sheets below it.
pub fn gather_sheets(path: &Path, sheets: &mut Vec<PathBuf>) -> anyhow::Result<()> {
    let before = sheets.len();
    if path.is_dir() {
        walk(path, sheets)?;
    } else {
        sheets.push(path.to_owned());
    }
    if sheets.len() == before {
        // A folder of XML records is itself a sheet.
        match file::open(path, &ReadOptions::default()) {
            Err(error) if error.is_not_a_sheet() => bail!(
                "{} holds no sheets ({})",
                path.display(),
                SHEET_EXTENSIONS.join(", ")
            ),
            _ => sheets.push(path.to_owned()),
        }
    }
    sheets[before..].sort();
    Ok(())
}

/// Skips hidden files, Excel's lock files, and symlinks to folders.
fn walk(folder: &Path, sheets: &mut Vec<PathBuf>) -> anyhow::Result<()> {
    let mut outcome = Ok(());
    for entry in entries(folder)? {
        let entry = entry?;
        let (path, name) = (
            entry.path(),
            entry.file_name().to_string_lossy().to_lowercase(),
        );
        if is_support_file(&name) {
            continue;
        }
        if entry.file_type()?.is_dir() {
            outcome = outcome.and(walk(&path, sheets));
        } else if has_sheet_extension(&name) {
            sheets.push(path);
        }
    }
    outcome
}

/// The names of the files directly in `folder`, in natural order, without the `sheets` themselves.
pub fn item_files(folder: &Path, sheets: &[PathBuf]) -> anyhow::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in entries(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), entry.file_name());
        let is_sheet =
            |sheet: &PathBuf| sheet.file_name() == Some(&name) && file::is_same_file(sheet, &path);
        let name = name.to_string_lossy();
        if path.is_file() && !is_support_file(&name.to_lowercase()) && !sheets.iter().any(is_sheet)
        {
            names.push(name.into_owned());
        }
    }
    names.sort_by(|a, b| natural_cmp(a, b).then(a.cmp(b)));
    Ok(names)
}

fn entries(folder: &Path) -> anyhow::Result<fs::ReadDir> {
    fs::read_dir(folder).with_context(|| format!("cannot read the folder {}", folder.display()))
}
