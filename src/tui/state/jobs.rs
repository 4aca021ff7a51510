//! Work done off the input thread, and the channel that wakes the editor when it ends.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::Event;

pub enum Message {
    Input(Event),
    /// A background job has finished or made progress.
    Wake,
    /// The terminal is gone, or the process was asked to end.
    HangUp,
}

#[derive(Clone)]
pub struct Jobs {
    messages: Sender<Message>,
    /// When each task started, oldest first. An entry dies with its task.
    starts: Arc<Mutex<Vec<Weak<Instant>>>>,
}

/// The result of a job, once it is there. Dropping it abandons the job.
pub struct Task<T> {
    result: Receiver<thread::Result<T>>,
    _start: Arc<Instant>,
}

pub struct Timer {
    _cancel: Sender<()>,
}

/// Lowers the priority of the checking threads, so that reading files and handling keys come first,
/// for other users of the machine too.
pub fn lower_worker_priority() {
    // Only Linux has a priority for each thread; elsewhere this would slow the whole process.
    if cfg!(target_os = "linux") {
        let pool = rayon::ThreadPoolBuilder::new().start_handler(|_| _ = rustix::process::nice(10));
        let _ = pool.build_global();
    }
}

impl Jobs {
    pub fn new(messages: Sender<Message>) -> Self {
        Self {
            messages,
            starts: Arc::default(),
        }
    }

    pub fn spawn<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Task<T> {
        let (sender, result) = mpsc::channel();
        let jobs = self.clone();
        let start = Arc::new(Instant::now());
        let mut starts = self.starts.lock().unwrap_or_else(PoisonError::into_inner);
        starts.retain(|start| start.strong_count() > 0);
        starts.push(Arc::downgrade(&start));
        thread::spawn(move || {
            let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(work)));
            jobs.wake();
        });
        Task {
            result,
            _start: start,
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

    /// Like [`Self::wake_after`], but dropping the timer cancels it.
    pub fn timer(&self, delay: Duration) -> Timer {
        let (jobs, (_cancel, cancelled)) = (self.clone(), mpsc::channel());
        thread::spawn(move || {
            if cancelled.recv_timeout(delay) == Err(RecvTimeoutError::Timeout) {
                jobs.wake();
            }
        });
        Timer { _cancel }
    }

    /// The age of the newest task that has not been dropped and still has a result to collect.
    pub fn newest_pending(&self) -> Option<Duration> {
        let starts = self.starts.lock().unwrap_or_else(PoisonError::into_inner);
        Some(starts.iter().rev().find_map(Weak::upgrade)?.elapsed())
    }
}

impl<T> Task<T> {
    /// Blocks, so use it only while the editor is exiting.
    pub fn wait(self) -> Option<T> {
        self.result.recv().ok()?.ok()
    }

    /// Takes the result and empties `slot`, if the task has ended. A job's panic is resumed on this
    /// thread.
    pub fn finished(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.result.try_recv().ok()?;
        *slot = None;
        Some(result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }
}
