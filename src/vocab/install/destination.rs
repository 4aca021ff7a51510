//! Indexes the collected lists, and writes them to the vocabulary folder.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::collector::TermCollector;
use super::publisher::Publisher;
use super::{COMPLETE_PERCENT, InstallError, is_at_least_percent};
use crate::value::date::today;
use crate::vocab::import::{ImportError, ImportProblem, Linker};
use crate::vocab::index::Writer;
use crate::vocab::{About, InstallScope, Vocabulary, store};

/// Where the new lists go, and what is recorded with them.
pub struct Destination<'a> {
    publisher: Option<&'a Publisher>,
    place: InstallScope,
    pub folder: PathBuf,
    /// Addresses or file names.
    sources: Vec<String>,
}

impl<'a> Destination<'a> {
    pub fn new(
        publisher: Option<&'a Publisher>,
        place: InstallScope,
        sources: Vec<String>,
    ) -> Result<Self, InstallError> {
        let folder = place
            .folder()
            .map_err(|(folder, cause)| InstallError::Folder { folder, cause })?;
        let destination = Self {
            publisher,
            place,
            folder,
            sources,
        };
        // Check that the folder is writable before starting a long download.
        tempfile::tempfile_in(&destination.folder)
            .map_err(|cause| destination.unwritable(cause))?;
        Ok(destination)
    }

    pub fn unwritable(&self, cause: io::Error) -> InstallError {
        InstallError::Folder {
            folder: self.folder.clone(),
            cause,
        }
    }

    pub fn write_all(
        &self,
        collector: TermCollector,
        keep_going: &mut dyn FnMut() -> Result<(), ImportProblem>,
    ) -> Result<Vec<Arc<Vocabulary>>, InstallError> {
        // Nothing is written until the last chance to cancel has passed.
        let mut ready = Vec::new();
        for (name, linker) in collector.lists {
            let about = self.about(&name, &linker);
            let current = store::get(&name).filter(|list| list.path().is_some());
            let earlier: Vec<_> = current.into_iter().chain(store::bundled(&name)).collect();
            let mut writer = Writer::default();
            let mut is_empty = true;
            let linked = linker.finish(&earlier, &mut |term| {
                is_empty = false;
                writer.add(&term);
                keep_going()
            });
            linked.map_err(|problem| match problem {
                ImportProblem::Cancelled => InstallError::Cancelled,
                problem => self.unwritable(io::Error::other(problem)),
            })?;
            if !is_empty {
                ready.push((name, writer, about));
            }
        }
        if ready.is_empty() {
            let path = Path::new(&self.sources.join(", ")).into();
            return Err(InstallError::File(ImportError {
                path,
                problem: ImportProblem::Empty,
            }));
        }
        let put = |(name, writer, about): (String, Writer, About)| {
            store::put(&name, writer, &about, self.place, &self.folder)
                .map_err(|cause| self.unwritable(cause))
        };
        ready.into_iter().map(put).collect()
    }

    fn about(&self, name: &str, linker: &Linker) -> About {
        let mut about = About {
            title: name.into(),
            description: "A list of your own".into(),
            source: match &self.sources[..] {
                [first, _, _, ..] => format!("{first} and {} more", self.sources.len() - 1),
                few => few.join(", "),
            },
            date: match linker.date() {
                "" => today(),
                date => date.into(),
            },
            ..About::default()
        };
        let mut size = 0;
        if let Some(publisher) = self.publisher {
            about.description.clone_from(&publisher.description);
            about.id_prefix.clone_from(&publisher.id_prefix);
            (about.title, size) = match publisher.member_name(name) {
                Some(name) => {
                    let member = publisher.member(name);
                    let title = member.and_then(|member| member.title.clone());
                    let plain = || format!("{} {}", publisher.title, name.replace('-', " "));
                    (
                        title.unwrap_or_else(plain),
                        member.map_or(0, |member| member.size),
                    )
                }
                None => (publisher.title.clone(), publisher.size),
            };
        } else if let Some(bundled) = store::bundled(name) {
            about.title = bundled.title().into();
            about.description.clone_from(&bundled.about().description);
            size = bundled.len();
        }
        about.complete = is_at_least_percent(linker.count(), size, COMPLETE_PERCENT);
        about
    }
}
