//! Finding a project's sheets.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use super::proposals::AUTHORITY_SHEETS;

/// The extensions that count as sheets in a folder. A .txt file is read only when named directly.
pub const SHEET_EXTENSIONS: [&str; 8] = ["csv", "tsv", "tab", "xlsx", "xlsm", "xls", "xlsb", "ods"];

// Other sheets are read unasked, so a project on a large share must not keep the machine busy.
const MAX_SHEETS: usize = 200;
const MAX_BYTES: u64 = 64 << 20;
const MAX_FOLDERS: usize = 500;

/// Hidden files, and the support files that the system, Excel and recto create.
pub fn is_support_file(lower_name: &str) -> bool {
    lower_name.starts_with('.')
        || lower_name.starts_with("~$")
        || lower_name.ends_with(".exceptions.toml")
        || AUTHORITY_SHEETS.contains(&lower_name)
        || [super::FILE_NAME, "thumbs.db", "desktop.ini"].contains(&lower_name)
}

pub fn has_sheet_extension(lower_name: &str) -> bool {
    let extension = lower_name.rsplit_once('.').map(|(_, extension)| extension);
    extension.is_some_and(|extension| SHEET_EXTENSIONS.contains(&extension))
}

/// The sheets in `root` other than `own`: those beside it first, and then the newest. Links are not
/// followed, and a subfolder with a `recto.toml` is another project.
pub(super) fn others(root: &Path, own: &Path, with_subfolders: bool) -> Vec<PathBuf> {
    let (mut found, mut folders) = (Vec::new(), VecDeque::from([root.to_owned()]));
    for _ in 0..MAX_FOLDERS {
        let Some(folder) = folders.pop_front() else {
            break;
        };
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().to_lowercase();
            let Some(kind) = entry.file_type().ok().filter(|_| !is_support_file(&name)) else {
                continue;
            };
            let path = entry.path();
            if kind.is_dir() && with_subfolders && !path.join(super::FILE_NAME).exists() {
                folders.push_back(path);
            } else if kind.is_file() && has_sheet_extension(&name) && path != own {
                found.extend(entry.metadata().map(|file| (path, file)));
            }
        }
    }
    found.sort_by_cached_key(|(path, file)| {
        let is_elsewhere = path.parent() != own.parent();
        (is_elsewhere, Reverse(file.modified().ok()), path.clone())
    });
    let mut room = MAX_BYTES;
    found.retain(|(_, file)| {
        let left = room.checked_sub(file.len());
        room = left.unwrap_or(room);
        left.is_some()
    });
    found.truncate(MAX_SHEETS);
    found.into_iter().map(|(path, _)| path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn support_files_other_projects_and_the_sheet_itself_are_left_out() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        let files = "own.csv beside.XLSX ~$beside.xlsx local-authorities.csv scan.tif \
            box/below.csv .old/hidden.csv theirs/recto.toml theirs/items.csv";
        for path in files.split(' ').map(|name| root.join(name)) {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        let expected = ["beside.XLSX", "box/below.csv"].map(|name| root.join(name));
        assert_eq!(others(root, &root.join("own.csv"), true), expected);
        assert_eq!(others(root, &root.join("own.csv"), false), expected[..1]);
    }
}
