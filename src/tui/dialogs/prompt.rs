//! A question answered by typing.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Text;

use super::{Dialog, KeyHints, Reply, frame};
use crate::tui::app::App;
use crate::tui::input::Input;
use crate::tui::key::Key;
use crate::tui::text::{self, Prose};

const WIDTH: u16 = 70;

/// Takes the answer, or says what is wrong with it.
type Answer = Box<dyn FnMut(&mut App, &str) -> Result<(), String>>;

pub struct Prompt {
    title: String,
    help: String,
    input: Input,
    complaint: Option<String>,
    answer: Answer,
}

impl Prompt {
    pub fn new(
        title: impl Into<String>,
        help: impl Into<String>,
        answer: impl FnMut(&mut App, &str) -> Result<(), String> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            help: help.into(),
            input: Input::new(""),
            complaint: None,
            answer: Box::new(answer),
        }
    }

    /// With a suggestion that typing replaces.
    pub fn starting_with(self, text: &str) -> Self {
        Self {
            input: Input::selected(text),
            ..self
        }
    }
}

impl Dialog for Prompt {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        self.complaint = None;
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Enter if app.loading.is_some() => return Reply::Wait,
            KeyCode::Enter => match (self.answer)(app, self.input.text()) {
                Ok(()) => return Reply::Close,
                Err(complaint) => self.complaint = Some(complaint),
            },
            _ => _ = self.input.handle(key),
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &mut App) -> Reply {
        self.input.paste(text);
        Reply::Stay
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, app: &App) {
        let width = frame::inner_width(area, WIDTH);
        let remark = match &self.complaint {
            Some(complaint) => Prose::new(complaint, app.theme.error)
                .paragraphs()
                .lines(width),
            None => Prose::new(&self.help, app.theme.faint).lines(width),
        };
        let typed = text::wrap(self.input.text(), width.saturating_sub(3))
            .len()
            .min(4);
        let inside = frame::open(
            frame,
            area,
            &app.theme,
            &self.title,
            WIDTH,
            typed + remark.len(),
        );
        let [field, below] =
            Layout::vertical([Constraint::Length(typed as u16), Constraint::Fill(1)]).areas(inside);
        frame::input_line(frame, field, &app.theme, &mut self.input, "");
        frame.render_widget(Text::from(remark), below);
    }

    fn keys(&self) -> KeyHints {
        vec![("Enter", "OK"), ("Esc", "cancel")]
    }
}
