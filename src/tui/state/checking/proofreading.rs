//! Runs the proofreader on another thread, after the rules have had their turn.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crate::check::{Proofreader, Suspects};
use crate::profile::{Mapping, Setup};
use crate::sheet::Sheet;
use crate::tui::state::jobs::{Jobs, Task};

/// A sheet of up to this many rows is proofread so quickly that keys can wait for it.
pub const QUICK_ROWS: usize = 2000;
/// A larger one is proofread only once the edits have paused.
const PAUSE: Duration = Duration::from_millis(400);

pub struct BackgroundProofreading {
    pub proofreader: Proofreader,
    /// The newest results, which may be of an earlier snapshot.
    pub suspects: Option<Arc<Suspects>>,
    running: Option<Task<Suspects>>,
    pause: Option<Task<()>>,
    has_paused: bool,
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
            has_paused: true,
            is_due: true,
        }
    }

    pub fn request(&mut self) {
        (self.is_due, self.pause, self.has_paused) = (true, None, self.suspects.is_none());
    }

    pub fn is_current(&self) -> bool {
        !self.is_due && self.running.is_none()
    }

    /// Returns whether there are new results.
    pub fn collect(&mut self) -> bool {
        self.has_paused |= Task::finished(&mut self.pause).is_some();
        let finished = Task::finished(&mut self.running);
        finished
            .map(|new| self.suspects = Some(Arc::new(new)))
            .is_some()
    }

    pub fn start_if_due(&mut self, jobs: &Jobs, sheet: &Sheet, mapping: &Arc<Mapping>) {
        if !self.is_due || self.running.is_some() || self.pause.is_some() {
            return;
        }
        if sheet.row_count() > QUICK_ROWS && !self.has_paused {
            self.pause = Some(jobs.spawn(|| thread::sleep(PAUSE)));
            return;
        }
        let (proofreader, sheet, mapping) =
            (self.proofreader.clone(), sheet.clone(), mapping.clone());
        self.running = Some(jobs.spawn(move || proofreader.read(&sheet, &mapping)));
        self.is_due = false;
    }
}
