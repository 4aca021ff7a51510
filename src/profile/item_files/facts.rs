//! The facts of a record's files, by the names that templates and profiles use.

use std::path::PathBuf;

use super::RecordFiles;
use super::naming::{self, Part};
use crate::media::{self, Facts};
use crate::profile::schema::Field;
use crate::profile::schema::from_file::{self, Source};

/// A list is empty unless all its files are there.
#[derive(Default)]
pub struct RecordFacts {
    pub files: Vec<Facts>,
    pub masters: Vec<Facts>,
}

impl RecordFacts {
    /// Damaged files give no facts.
    pub fn read(record: &RecordFiles) -> Self {
        let read = |paths: &[PathBuf], is_complete: bool| {
            let sound = |path: &PathBuf| {
                media::inspect(path)
                    .ok()
                    .filter(|facts| facts.problem.is_none())
            };
            let facts = is_complete.then(|| paths.iter().map(sound).collect::<Option<Vec<_>>>());
            facts.flatten().unwrap_or_default()
        };
        Self {
            files: read(&record.files, record.are_files_complete),
            masters: read(&record.masters, record.are_masters_complete),
        }
    }

    /// The value of a placeholder such as `file.width`, if the file says.
    pub fn get(&self, placeholder: &str) -> Option<String> {
        let (source, wording) = from_file::placeholder(placeholder)?;
        // A raw file has no facts to give, so its service master speaks for it.
        let masters = || {
            self.masters
                .iter()
                .filter(|master| master.width.is_some() || master.seconds.is_some())
        };
        let side = |side: Part| {
            masters().find(|master| {
                naming::whole_and_part(&naming::key(&master.name))
                    .is_some_and(|(_, part)| part == side)
            })
        };
        match source {
            Source::File => wording(&Facts::total(&self.files)?),
            Source::Master => wording(masters().next()?),
            Source::Front => wording(side(Part::Front)?),
            Source::Back => wording(side(Part::Back)?),
        }
    }

    /// The field's value as the profile words it.
    pub fn text_for(&self, field: &Field) -> Option<String> {
        let format = self.files.iter().chain(&self.masters).next()?.format?;
        let mut wordings = field
            .from_file
            .iter()
            .filter(|wording| wording.is_for(format));
        wordings.find_map(|wording| wording.fill(&|placeholder| self.get(placeholder)))
    }
}
