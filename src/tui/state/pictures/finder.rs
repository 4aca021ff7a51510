//! Looks for the folder of the items' files, on another thread, whenever that may have changed.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::profile::ItemFiles;
use crate::tui::state::document::Document;
use crate::tui::state::jobs::{Jobs, Task};

/// The least time between two listings of the folder for a file that it lacked.
const RELIST_AFTER: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Finder {
    pub files: Option<ItemFiles>,
    /// Why the folder that the user named cannot be read.
    pub failure: Option<String>,
    /// The sheet that was last searched for, with its columns of file names.
    searched: Option<(PathBuf, [Option<usize>; 2])>,
    searched_at: Option<Instant>,
    search: Option<Task<Result<Option<ItemFiles>, String>>>,
}

impl Finder {
    /// Returns a failure that the user has not been told of.
    pub fn poll(&mut self, doc: &Document, jobs: &Jobs, is_loading: bool) -> Option<String> {
        if is_loading {
            *self = Self::default();
            return None;
        }
        let mapping = doc.checking.mapping();
        let columns = [mapping.file_name_column(), mapping.stem_column()];
        if !self
            .searched
            .as_ref()
            .is_some_and(|(path, searched)| *path == doc.path && *searched == columns)
        {
            self.searched = Some((doc.path.clone(), columns));
            self.search(doc, jobs);
        }
        let found = Task::finished(&mut self.search)?;
        let failure = found.as_ref().err().cloned();
        self.files = found.ok().flatten();
        let known = std::mem::replace(&mut self.failure, failure.clone());
        failure.filter(|_| known != self.failure)
    }

    /// False while a sheet loads or a search runs.
    pub fn found_nothing(&self) -> bool {
        self.files.is_none() && self.searched.is_some() && !self.is_searching()
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    /// For a file that may have been added since.
    pub fn relist(&mut self, doc: &Document, jobs: &Jobs) {
        if !self.is_searching()
            && self
                .searched_at
                .is_none_or(|at| at.elapsed() > RELIST_AFTER)
        {
            self.search(doc, jobs);
        }
    }

    pub fn search(&mut self, doc: &Document, jobs: &Jobs) {
        self.searched_at = Some(Instant::now());
        // A lesson has no file.
        if doc.source.is_none() {
            (self.files, self.search) = (None, None);
            return;
        }
        let (path, given, sheet) = (
            doc.path.clone(),
            doc.request.files.clone(),
            doc.sheet().clone(),
        );
        let (setup, mapping) = (doc.checking.setup().clone(), doc.checking.mapping().clone());
        self.search = Some(
            jobs.spawn(move || ItemFiles::find(&path, given.as_deref(), &setup, &sheet, &mapping)),
        );
    }

    /// The record's files, in the order in which they are shown.
    pub fn files_of(&self, doc: &Document, row: usize) -> Vec<PathBuf> {
        let files = self
            .files
            .as_ref()
            .filter(|_| doc.sheet().body().contains(&row));
        files.map_or(Vec::new(), |files| {
            files.to_show(doc.sheet(), doc.checking.mapping(), row)
        })
    }
}
