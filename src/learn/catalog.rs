//! Where courses come from: the binary, the shared data folders and the user's own.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::Course;
use super::format::{Validation, read};
use crate::xdg;

pub(super) const BUNDLED: &[(&str, &str)] = include!("../../assets/lessons/index.rs");

/// Every course, the tour first, and the mistakes in added files.
pub fn courses() -> (Vec<Course>, Vec<String>) {
    let shared = xdg::shared_data_dirs().into_iter().rev();
    let folders = shared.chain(xdg::config_dir());
    courses_with(folders.map(|folder| folder.join("lessons")))
}

/// A course replaces an earlier one with the same name.
pub(super) fn courses_with(folders: impl Iterator<Item = PathBuf>) -> (Vec<Course>, Vec<String>) {
    let mut courses: Vec<Course> = BUNDLED
        .iter()
        .filter_map(|(name, text)| read(name, text, Validation::Structure).0)
        .collect();
    let mut mistakes = Vec::new();
    for folder in folders {
        let files = files_in(&folder).unwrap_or_else(|cause| {
            if cause.kind() != ErrorKind::NotFound {
                mistakes.push(unreadable(&folder, cause));
            }
            Vec::new()
        });
        for course in files.iter().filter_map(|path| added(path, &mut mistakes)) {
            match courses.iter_mut().find(|known| known.name == course.name) {
                Some(known) => *known = course,
                None => courses.push(course),
            }
        }
    }
    (courses, mistakes)
}

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        // Text editors and macOS leave hidden files beside the real ones.
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        if !is_hidden && entry.path().extension().is_some_and(|end| end == "toml") {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

fn added(path: &Path, mistakes: &mut Vec<String>) -> Option<Course> {
    let text = fs::read_to_string(path)
        .map_err(|cause| mistakes.push(unreadable(path, cause)))
        .ok()?;
    let (course, found) = read(
        &path.file_stem()?.to_string_lossy(),
        &text,
        Validation::Full,
    );
    for mistake in found {
        let file = path.display();
        mistakes.push(format!(
            "{file}, line {}: {}",
            mistake.line, mistake.message
        ));
    }
    course
}

fn unreadable(path: &Path, cause: io::Error) -> String {
    format!("cannot read {}: {cause}", path.display())
}
