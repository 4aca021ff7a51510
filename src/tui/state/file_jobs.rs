//! A file being read or written on another thread.

use std::path::PathBuf;
use std::sync::mpsc::Receiver;

use super::document::{Document, Request};
use super::jobs::Task;
use crate::file::{Holder, Interrupted, Source};
use crate::file::{SaveError, SaveOptions};
use crate::profile::Setup;
use crate::sheet::Sheet;

pub struct Loading {
    pub request: Request,
    pub fraction: f32,
    pub rows: Receiver<(Sheet, Setup, f32)>,
    pub task: Option<Task<anyhow::Result<Loaded>>>,
    /// What was open before, to go back to if the file turns out to be unreadable.
    pub previous: Option<Document>,
}

/// The result of reading a whole file.
pub struct Loaded {
    pub source: Source,
    pub setup: Setup,
    pub holder: Option<Holder>,
    pub interrupted: anyhow::Result<Option<Interrupted>>,
}

pub struct Saving {
    pub task: Option<Task<(Source, Result<PathBuf, SaveError>)>>,
    pub options: SaveOptions,
}

impl Saving {
    /// Waits for the save to finish. Called when the editor is exiting.
    pub fn complete(self, doc: &mut Document) {
        match self.task.and_then(Task::wait) {
            Some((source, Ok(_))) => doc.mark_saved(source),
            Some((_, Err(_))) => doc.mark_save_failed(),
            None => {}
        }
    }
}
