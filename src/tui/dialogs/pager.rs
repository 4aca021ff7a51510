//! A long text to read.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span, Text};

use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::StyledText;
use crate::tui::widgets::popup;

const WIDTH: u16 = 100;

pub struct Pager {
    title: String,
    paragraphs: Vec<StyledText>,
    top: usize,
    page: usize,
    /// Called when a letter is typed, with that letter.
    search: Option<fn(&mut App, &str)>,
}

impl Pager {
    pub fn new(title: impl Into<String>, paragraphs: Vec<StyledText>) -> Self {
        Self {
            title: title.into(),
            paragraphs,
            top: 0,
            page: 1,
            search: None,
        }
    }

    pub fn with_search(self, search: fn(&mut App, &str)) -> Self {
        Self {
            search: Some(search),
            ..self
        }
    }
}

impl Dialog for Pager {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        if let (Some(search), Some(letter)) = (
            self.search,
            key.typed().filter(|typed| typed.is_alphanumeric()),
        ) {
            search(app, &letter.to_string());
        }
        self.top = match key.code {
            KeyCode::Esc | KeyCode::Enter | KeyCode::F(1) => return Reply::Close,
            KeyCode::Up => self.top.saturating_sub(1),
            KeyCode::Down => self.top + 1,
            KeyCode::PageUp => self.top.saturating_sub(self.page),
            KeyCode::PageDown | KeyCode::Char(' ') => self.top + self.page,
            KeyCode::Home => 0,
            KeyCode::End => usize::MAX / 2,
            _ => self.top,
        };
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let width = popup::inner_width(area, WIDTH);
        let lines: Vec<Line> = self
            .paragraphs
            .iter()
            .flat_map(|paragraph| paragraph.lines(width))
            .collect();
        let inside = popup::open(frame, area, &state.theme, &self.title, WIDTH, lines.len());
        let last_top = lines.len().saturating_sub(inside.height.into());
        let page = usize::from(inside.height).saturating_sub(1).max(1);
        let top = self.top.min(last_top);
        frame.render_widget(lines.into_iter().skip(top).collect::<Text>(), inside);
        if top < last_top {
            let border = Rect {
                y: inside.bottom(),
                height: 1,
                ..inside
            };
            frame.render_widget(
                Line::from(Span::styled(" ↓ more ", state.theme.key)).right_aligned(),
                border,
            );
        }
        DialogLayout::Text { top, page }
    }

    fn keep_layout(&mut self, layout: DialogLayout) {
        if let DialogLayout::Text { top, page } = layout {
            (self.top, self.page) = (top, page);
        }
    }

    fn keys(&self) -> KeyHints {
        let with_search = self.search.map(|_| ("Type", "to search all the help"));
        [("↑↓", "scroll"), ("PgDn", "next page")]
            .into_iter()
            .chain(with_search)
            .chain([("Esc", "back")])
            .collect()
    }
}
