//! The periodic check of whether the open file has been renamed.

use std::time::Instant;

use crate::file::Whereabouts;
use crate::tui::state::jobs::Task;

/// The look-up runs on another thread, because a network share can be slow.
pub struct FileWatch {
    pub last: Instant,
    pub task: Option<Task<Whereabouts>>,
}

impl Default for FileWatch {
    fn default() -> Self {
        Self {
            last: Instant::now(),
            task: None,
        }
    }
}
