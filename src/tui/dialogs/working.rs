//! Stands over the sheet while a job runs, so that the sheet is the same when the job ends.

use std::time::{Duration, Instant};

use ratatui::Frame;
use ratatui::layout::Rect;

use super::{Dialog, KeyHints, Reply, frame};
use crate::batch::Progress;
use crate::tui::app::App;
use crate::tui::jobs::Task;
use crate::tui::key::Key;

/// A job that ends sooner than this is never seen.
const UNSEEN: Duration = Duration::from_millis(120);

type Sequel<T> = Box<dyn FnOnce(&mut App, T)>;

pub struct Working<T> {
    title: &'static str,
    started: Instant,
    next_tick: Duration,
    progress: Progress,
    task: Option<Task<T>>,
    sequel: Option<Sequel<T>>,
}

impl<T: Send + 'static> Working<T> {
    pub fn start(
        app: &mut App,
        title: &'static str,
        work: impl FnOnce() -> T + Send + 'static,
        sequel: impl FnOnce(&mut App, T) + 'static,
    ) {
        Self::with_progress(app, title, Progress::default(), work, sequel);
    }

    /// `work` reports to `progress`, and learns from it when the user has given up.
    pub fn with_progress(
        app: &mut App,
        title: &'static str,
        progress: Progress,
        work: impl FnOnce() -> T + Send + 'static,
        sequel: impl FnOnce(&mut App, T) + 'static,
    ) {
        let task = Some(app.jobs.spawn(work));
        app.open(Self {
            title,
            started: Instant::now(),
            next_tick: Duration::ZERO,
            progress,
            task,
            sequel: Some(Box::new(sequel)),
        });
    }
}

impl<T> Drop for Working<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T> Dialog for Working<T> {
    fn press(&mut self, _: Key, _: &mut App) -> Reply {
        Reply::Wait
    }

    fn paste(&mut self, _: &str, _: &mut App) -> Reply {
        Reply::Wait
    }

    fn poll(&mut self, app: &mut App) -> Reply {
        let Some(result) = Task::finished(&mut self.task) else {
            if self.started.elapsed() >= self.next_tick {
                self.next_tick = self.started.elapsed() + UNSEEN;
                app.jobs.wake_after(UNSEEN);
            }
            return Reply::Stay;
        };
        if let Some(sequel) = self.sequel.take() {
            sequel(app, result);
        }
        Reply::Close
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, app: &App) {
        if self.started.elapsed() >= UNSEEN {
            let inside = frame::open(frame, area, &app.theme, self.title, 40, 1);
            let told = match self.progress.percent() {
                0 | 100 => format!("Working, {} s so far", self.started.elapsed().as_secs()),
                percent => format!("{:·<30} {percent}%", "█".repeat(percent * 30 / 100)),
            };
            frame.render_widget(told, inside);
        }
    }

    fn can_be_stopped(&self) -> bool {
        self.started.elapsed() >= UNSEEN
    }

    fn keys(&self) -> KeyHints {
        vec![("Esc", "stop")]
    }
}
