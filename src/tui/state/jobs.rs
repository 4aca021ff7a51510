//! Work done off the input thread, and the channel that wakes the editor when it ends.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crossterm::event::Event;

pub enum Message {
    Input(Event),
    /// A task has news.
    Wake,
    /// The terminal is gone, or the process was asked to end.
    HangUp,
}

#[derive(Clone)]
pub struct Jobs {
    messages: Sender<Message>,
    unclaimed: Arc<AtomicUsize>,
}

/// The result of a job, once it is there. Dropping it abandons the job.
pub struct Task<T> {
    result: Receiver<thread::Result<T>>,
    unclaimed: Arc<AtomicUsize>,
}

/// Puts the threads that check behind those that read the file and answer keys, everyone's included.
pub fn lower_worker_priority() {
    // Elsewhere a priority belongs to the whole process.
    if cfg!(target_os = "linux") {
        let pool = rayon::ThreadPoolBuilder::new().start_handler(|_| _ = rustix::process::nice(10));
        let _ = pool.build_global();
    }
}

impl Jobs {
    pub fn new(messages: Sender<Message>) -> Self {
        Self {
            messages,
            unclaimed: Arc::default(),
        }
    }

    pub fn spawn<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Task<T> {
        let (sender, result) = mpsc::channel();
        let jobs = self.clone();
        self.unclaimed.fetch_add(1, Ordering::Relaxed);
        thread::spawn(move || {
            let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(work)));
            jobs.wake();
        });
        Task {
            result,
            unclaimed: self.unclaimed.clone(),
        }
    }

    pub fn wake(&self) {
        let _ = self.messages.send(Message::Wake);
    }

    pub fn wake_after(&self, delay: Duration) {
        let jobs = self.clone();
        thread::spawn(move || {
            thread::sleep(delay);
            jobs.wake();
        });
    }

    /// Whether some task that is still wanted has not handed in its result.
    pub fn are_pending(&self) -> bool {
        self.unclaimed.load(Ordering::Relaxed) > 0
    }
}

impl<T> Task<T> {
    /// Blocks, so it is only for when the editor is ending.
    pub fn wait(self) -> Option<T> {
        self.result.recv().ok()?.ok()
    }

    /// Empties `slot` when its task has ended. A job's panic continues on the calling thread.
    pub fn finished(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.result.try_recv().ok()?;
        *slot = None;
        Some(result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.unclaimed.fetch_sub(1, Ordering::Relaxed);
    }
}
