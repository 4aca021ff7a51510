//! A progress dialog. It blocks input while a job runs, so the sheet is unchanged when the job
//! ends.

use std::time::{Duration, Instant};

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::batch::Progress;
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::state::{State, Task};
use crate::tui::terminal::Key;
use crate::tui::widgets::popup;

/// The dialog is not drawn for a job that ends sooner than this.
const SHOW_AFTER: Duration = Duration::from_millis(120);

type OnDone<T> = Box<dyn FnOnce(&mut App, T)>;

pub struct ProgressDialog<T> {
    title: &'static str,
    started: Instant,
    next_tick: Duration,
    progress: Progress,
    task: Option<Task<T>>,
    on_done: Option<OnDone<T>>,
}

impl<T: Send + 'static> ProgressDialog<T> {
    pub fn start(
        app: &mut App,
        title: &'static str,
        work: impl FnOnce() -> T + Send + 'static,
        on_done: impl FnOnce(&mut App, T) + 'static,
    ) {
        Self::with_progress(app, title, Progress::default(), work, on_done);
    }

    /// `work` reports to `progress`, and checks it to see whether the user has cancelled.
    pub fn with_progress(
        app: &mut App,
        title: &'static str,
        progress: Progress,
        work: impl FnOnce() -> T + Send + 'static,
        on_done: impl FnOnce(&mut App, T) + 'static,
    ) {
        let task = Some(app.state.jobs.spawn(work));
        app.open(Self {
            title,
            started: Instant::now(),
            next_tick: Duration::ZERO,
            progress,
            task,
            on_done: Some(Box::new(on_done)),
        });
    }
}

impl<T> Drop for ProgressDialog<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T> Dialog for ProgressDialog<T> {
    fn press(&mut self, _: Key, _: &mut App) -> Reply {
        Reply::Wait
    }

    fn paste(&mut self, _: &str, _: &State) -> Reply {
        Reply::Wait
    }

    fn poll(&mut self, app: &mut App) -> Reply {
        let Some(result) = Task::finished(&mut self.task) else {
            if self.started.elapsed() >= self.next_tick {
                self.next_tick = self.started.elapsed() + SHOW_AFTER;
                app.state.jobs.wake_after(SHOW_AFTER);
            }
            return Reply::Stay;
        };
        if let Some(on_done) = self.on_done.take() {
            on_done(app, result);
        }
        Reply::Close
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        if self.started.elapsed() >= SHOW_AFTER {
            let inside = popup::open(frame, area, &state.theme, self.title, 40, 1);
            let status = match self.progress.percent() {
                0 | 100 => format!("Working, {} s so far", self.started.elapsed().as_secs()),
                percent => format!("{:·<30} {percent}%", "█".repeat(percent * 30 / 100)),
            };
            frame.render_widget(status, inside);
        }
        DialogLayout::None
    }

    fn is_working(&self) -> bool {
        true
    }

    fn is_cancellable(&self) -> bool {
        self.started.elapsed() >= SHOW_AFTER
    }

    fn keys(&self) -> KeyHints {
        vec![("Esc", "stop")]
    }
}
