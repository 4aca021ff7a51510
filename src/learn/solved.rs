//! Which lessons the user has solved.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Course, Lesson};
use crate::file::write_atomically;
use crate::xdg;

const FORMAT: u32 = 1;

#[derive(Debug)]
pub struct SolvedLessons {
    path: Option<PathBuf>,
    /// Each as `course/lesson`.
    solved: BTreeSet<String>,
}

#[derive(Deserialize, Serialize)]
struct ProgressFile {
    format: u32,
    #[serde(default)]
    solved: BTreeSet<String>,
}

/// The only part of a newer file that is safe to read.
#[derive(Deserialize)]
struct Version {
    format: u32,
}

impl SolvedLessons {
    /// A file that cannot be read counts as nothing solved; [`Self::record`] says why.
    pub fn load() -> Self {
        Self::at(xdg::state_dir().map(|folder| folder.join("lessons.toml")))
    }

    pub(super) fn at(path: Option<PathBuf>) -> Self {
        let solved = path.as_deref().and_then(|path| read(path).ok());
        Self {
            path,
            solved: solved.unwrap_or_default(),
        }
    }

    pub fn has(&self, course: &Course, lesson: &Lesson) -> bool {
        self.solved.contains(&key(course, lesson))
    }

    /// The lesson counts as solved for this run even if that cannot be stored.
    pub fn record(&mut self, course: &Course, lesson: &Lesson) -> io::Result<()> {
        self.solved.insert(key(course, lesson));
        let no_home = || io::Error::other("there is no home folder. Set XDG_STATE_HOME.");
        let path = self.path.as_deref().ok_or_else(no_home)?;
        // Another terminal may have added to the file since it was loaded.
        self.solved.extend(read(path)?);
        let stored = ProgressFile {
            format: FORMAT,
            solved: self.solved.clone(),
        };
        let text = toml::to_string_pretty(&stored).map_err(io::Error::other)?;
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        write_atomically(path, |file| file.write_all(text.as_bytes()))
    }
}

fn key(course: &Course, lesson: &Lesson) -> String {
    format!("{}/{}", course.name, lesson.id)
}

fn read(path: &Path) -> io::Result<BTreeSet<String>> {
    let text = match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(BTreeSet::new()),
        text => text?,
    };
    let refusal = if toml::from_str(&text).is_ok_and(|Version { format }| format > FORMAT) {
        "was written by a newer recto. Update this one."
    } else if let Ok(stored) = toml::from_str::<ProgressFile>(&text) {
        return Ok(stored.solved);
    } else {
        "is damaged. Delete it to start the lessons afresh."
    };
    Err(io::Error::other(format!("{} {refusal}", path.display())))
}
