//! The sheets that were opened last.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::{file, xdg};

const FORMAT: u32 = 1;
const KEPT: usize = 9;

#[derive(Default, Serialize, Deserialize)]
struct File {
    format: u32,
    /// Newest first.
    sheets: Vec<PathBuf>,
}

fn path() -> Option<PathBuf> {
    Some(xdg::state_dir()?.join("recent.json"))
}

fn read() -> File {
    path()
        .and_then(|path| serde_json::from_slice(&fs::read(path).ok()?).ok())
        .unwrap_or_default()
}

/// Those that are still there.
pub fn sheets() -> Vec<PathBuf> {
    read()
        .sheets
        .into_iter()
        .filter(|sheet| sheet.is_file())
        .collect()
}

/// Gives `None` on any failure, which is not worth telling of.
pub fn note(sheet: &Path) -> Option<()> {
    let (path, sheet) = (path()?, fs::canonicalize(sheet).ok()?);
    let File { format, mut sheets } = read();
    if format > FORMAT || sheets.first() == Some(&sheet) {
        return None;
    }
    sheets.retain(|other| *other != sheet && other.is_file());
    sheets.insert(0, sheet);
    sheets.truncate(KEPT);
    fs::create_dir_all(path.parent()?).ok()?;
    file::write_atomically(&path, |out| {
        Ok(serde_json::to_writer(
            out,
            &File {
                format: FORMAT,
                sheets,
            },
        )?)
    })
    .ok()
}
