//! The sheets that were opened last.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::{file, xdg};

const FORMAT: u32 = 1;
const MAX_SHEETS: usize = 9;

#[derive(Default, Serialize, Deserialize)]
struct RecentFile {
    format: u32,
    /// Newest first.
    sheets: Vec<PathBuf>,
}

fn path() -> Option<PathBuf> {
    Some(xdg::state_dir()?.join("recent.json"))
}

fn read() -> RecentFile {
    path()
        .and_then(|path| serde_json::from_slice(&fs::read(path).ok()?).ok())
        .unwrap_or_default()
}

/// The recent sheets that still exist.
pub fn sheets() -> Vec<PathBuf> {
    read()
        .sheets
        .into_iter()
        .filter(|sheet| sheet.is_file())
        .collect()
}

/// Adds a sheet to the list. Returns `None` on failure, which is not worth reporting.
pub fn add(sheet: &Path) -> Option<()> {
    let (path, sheet) = (path()?, fs::canonicalize(sheet).ok()?);
    let RecentFile { format, mut sheets } = read();
    if format > FORMAT || sheets.first() == Some(&sheet) {
        return None;
    }
    sheets.retain(|other| *other != sheet && other.is_file());
    sheets.insert(0, sheet);
    sheets.truncate(MAX_SHEETS);
    fs::create_dir_all(path.parent()?).ok()?;
    file::write_atomically(&path, |out| {
        Ok(serde_json::to_writer(
            out,
            &RecentFile {
                format: FORMAT,
                sheets,
            },
        )?)
    })
    .ok()
}
