//! Stands over the sheet while a job runs, so that the sheet is the same when the job ends.

use std::time::{Duration, Instant};

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::{Dialog, KeyHints, Reply, frame};
use crate::tui::app::App;
use crate::tui::jobs::Task;
use crate::tui::key::Key;

/// A job that ends sooner than this is never seen.
const UNSEEN: Duration = Duration::from_millis(120);

type Sequel<T> = Box<dyn FnOnce(&mut App, T)>;

pub struct Working<T> {
    title: &'static str,
    started: Instant,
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
        let task = Some(app.jobs.spawn(work));
        app.jobs.wake_after(UNSEEN);
        app.open(Self {
            title,
            started: Instant::now(),
            task,
            sequel: Some(Box::new(sequel)),
        });
    }
}

impl<T> Dialog for Working<T> {
    fn press(&mut self, key: Key, _: &mut App) -> Reply {
        let cancels = key.code == KeyCode::Esc && self.started.elapsed() >= UNSEEN;
        if cancels { Reply::Close } else { Reply::Wait }
    }

    fn paste(&mut self, _: &str, _: &mut App) -> Reply {
        Reply::Wait
    }

    fn poll(&mut self, app: &mut App) -> Reply {
        let Some(result) = Task::finished(&mut self.task) else {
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
            frame.render_widget("Working…  Esc stops it.", inside);
        }
    }

    fn keys(&self) -> KeyHints {
        vec![("Esc", "stop")]
    }
}
