//! Runs the proofreader on another thread, after the rules have had their turn.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::check::{Proofreader, Suspects};
use crate::profile::{Mapping, Setup};
use crate::sheet::Sheet;
use crate::tui::state::jobs::{Jobs, Task, Timer};

/// A sheet of up to this many rows is proofread so quickly that keys can wait for it.
pub const QUICK_ROWS: usize = 2000;
/// A larger one is proofread only once the edits have paused.
const PAUSE: Duration = Duration::from_millis(400);

pub struct BackgroundProofreading {
    pub proofreader: Proofreader,
    /// The newest results, which may be of an earlier snapshot.
    pub suspects: Option<Arc<Suspects>>,
    running: Option<Task<Suspects>>,
    /// Wakes the editor once the edits have paused.
    pause: Option<Timer>,
    /// The first run does not wait for a pause.
    last_edit: Option<Instant>,
    /// Whether the sheet has changed since the last run started.
    is_due: bool,
}

impl BackgroundProofreading {
    pub fn new(setup: Setup) -> Self {
        Self {
            proofreader: Proofreader::new(setup),
            suspects: None,
            running: None,
            pause: None,
            last_edit: None,
            is_due: true,
        }
    }

    pub fn request(&mut self) {
        (self.is_due, self.pause) = (true, None);
        self.last_edit = self.suspects.is_some().then(Instant::now);
    }

    pub fn is_current(&self) -> bool {
        !self.is_due && self.running.is_none()
    }

    /// Returns whether there are new results.
    pub fn collect(&mut self) -> bool {
        let finished = Task::finished(&mut self.running);
        finished
            .map(|new| self.suspects = Some(Arc::new(new)))
            .is_some()
    }

    pub fn start_if_due(&mut self, jobs: &Jobs, sheet: &Sheet, mapping: &Arc<Mapping>) {
        if !self.is_due || self.running.is_some() {
            return;
        }
        let left = self
            .last_edit
            .and_then(|edit| PAUSE.checked_sub(edit.elapsed()));
        if let Some(left) = left.filter(|_| sheet.row_count() > QUICK_ROWS) {
            self.pause.get_or_insert_with(|| jobs.timer(left));
            return;
        }
        let (proofreader, sheet, mapping) =
            (self.proofreader.clone(), sheet.clone(), mapping.clone());
        self.running = Some(jobs.spawn(move || proofreader.read(&sheet, &mapping)));
        self.is_due = false;
    }
}
