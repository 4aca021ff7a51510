//! A message with a few choices. The last choice is always to cancel.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span, Text};

use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, popup};

const WIDTH: u16 = 70;

struct Choice {
    letter: char,
    label: String,
    act: Box<dyn FnOnce(&mut App)>,
}

pub struct Question {
    title: String,
    message: String,
    choices: Vec<Choice>,
    cancel_label: &'static str,
    has_letters: bool,
    list_state: ListState,
}

impl Question {
    pub fn new(title: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            message: message.into(),
            choices: Vec::new(),
            cancel_label: "Go back",
            has_letters: true,
            list_state: ListState::default(),
        }
    }

    pub fn alert(title: impl Into<String>, message: impl Into<String>) -> Self {
        Self::new(title, message).cancel_label("OK")
    }

    pub fn cancel_label(self, cancel_label: &'static str) -> Self {
        Self {
            cancel_label,
            ..self
        }
    }

    /// For a question that may interrupt typing, when a stray letter must not answer it.
    pub fn without_letters(self) -> Self {
        Self {
            has_letters: false,
            ..self
        }
    }

    pub fn choice(
        mut self,
        letter: char,
        label: impl Into<String>,
        act: impl FnOnce(&mut App) + 'static,
    ) -> Self {
        self.choices.push(Choice {
            letter,
            label: label.into(),
            act: Box::new(act),
        });
        self
    }

    /// Selects the cancel line, so that a hasty Enter does nothing.
    pub fn default_to_cancel(mut self) -> Self {
        self.list_state.selected = self.choices.len();
        self
    }
}

impl Dialog for Question {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        let typed = key
            .typed()
            .filter(|_| self.has_letters)
            .map(|letter| letter.to_ascii_lowercase());
        let chosen = match (
            key.code,
            self.choices
                .iter()
                .position(|choice| Some(choice.letter) == typed),
        ) {
            (KeyCode::Esc, _) => return Reply::Close,
            (KeyCode::Enter, _) => self.list_state.selected,
            (_, Some(chosen)) => chosen,
            (_, None) => {
                self.list_state.press(key, self.choices.len() + 1);
                return Reply::Stay;
            }
        };
        if chosen < self.choices.len() {
            (self.choices.swap_remove(chosen).act)(app);
        }
        Reply::Close
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let count = self.choices.len() + 1;
        let room = usize::from(area.height).saturating_sub(count + 3);
        let message = StyledText::plain(&self.message)
            .paragraphs()
            .clipped(popup::inner_width(area, WIDTH), room);
        let inside = popup::open(
            frame,
            area,
            &state.theme,
            &self.title,
            WIDTH,
            message.len() + 1 + count,
        );
        let [above, below] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(count as u16)]).areas(inside);
        frame.render_widget(Text::from(message), above);
        let layout = self
            .list_state
            .draw(frame, below, &state.theme, count, |n, width| {
                let (key, label) = match self.choices.get(n) {
                    Some(choice) if !self.has_letters => (String::new(), choice.label.as_str()),
                    Some(choice) => (
                        choice.letter.to_ascii_uppercase().to_string(),
                        choice.label.as_str(),
                    ),
                    None => ("Esc".to_owned(), self.cancel_label),
                };
                Line::from(vec![
                    Span::styled(format!("{key:<5}"), state.theme.key),
                    Span::raw(text::fit(label, width.saturating_sub(5))),
                ])
            });
        DialogLayout::List(layout)
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.list_state)
    }

    fn keys(&self) -> KeyHints {
        vec![("↑↓", "move"), ("Enter", "choose"), ("Esc", "back")]
    }
}
