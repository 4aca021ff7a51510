//! A question answered by typing.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Text;

use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{TextInput, popup};

const WIDTH: u16 = 70;

/// Gets the typed text. An error is shown, and the prompt stays open.
type Answer = Box<dyn FnMut(&mut App, &str) -> Result<(), String>>;

pub struct Prompt {
    title: String,
    help: String,
    input: TextInput,
    error: Option<String>,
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
            input: TextInput::new(""),
            error: None,
            answer: Box::new(answer),
        }
    }

    /// With a suggestion that typing replaces.
    pub fn with_text(self, text: &str) -> Self {
        Self {
            input: TextInput::selected(text),
            ..self
        }
    }
}

impl Dialog for Prompt {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        self.error = None;
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Enter if app.state.loading.is_some() => return Reply::Wait,
            KeyCode::Enter => match (self.answer)(app, self.input.text()) {
                Ok(()) => return Reply::Close,
                Err(error) => self.error = Some(error),
            },
            _ => _ = self.input.handle(key),
        }
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &State) -> Reply {
        self.input.paste(text);
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let width = popup::inner_width(area, WIDTH);
        let help_text = match &self.error {
            Some(error) => StyledText::new(error, state.theme.error)
                .paragraphs()
                .lines(width),
            None => StyledText::new(&self.help, state.theme.faint).lines(width),
        };
        let typed = text::wrap(self.input.text(), width.saturating_sub(3))
            .len()
            .min(4);
        let inside = popup::open(
            frame,
            area,
            &state.theme,
            &self.title,
            WIDTH,
            typed + help_text.len(),
        );
        let [field, below] =
            Layout::vertical([Constraint::Length(typed as u16), Constraint::Fill(1)]).areas(inside);
        let wrap_width = popup::input_line(frame, field, &state.theme, &self.input, "");
        frame.render_widget(Text::from(help_text), below);
        DialogLayout::Input { wrap_width }
    }

    fn keep_layout(&mut self, layout: DialogLayout) {
        if let DialogLayout::Input { wrap_width } = layout {
            self.input.set_wrap_width(wrap_width);
        }
    }

    fn keys(&self) -> KeyHints {
        vec![("Enter", "OK"), ("Esc", "cancel")]
    }
}
