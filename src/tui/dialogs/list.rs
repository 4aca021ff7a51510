//! The place in a scrolling list.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::tui::key::Key;
use crate::tui::theme::Theme;

#[derive(Default)]
pub struct ListPlace {
    pub selected: usize,
    top: usize,
    page: usize,
    /// Where the entries were last drawn.
    drawn: Rect,
}

impl ListPlace {
    pub fn at(selected: usize) -> Self {
        Self {
            selected,
            ..Self::default()
        }
    }

    /// Returns whether the key is one that moves in a list.
    pub fn press(&mut self, key: Key, length: usize) -> bool {
        let target = match key.code {
            KeyCode::Up => self.selected.saturating_sub(1),
            KeyCode::Down => self.selected + 1,
            KeyCode::PageUp => self.selected.saturating_sub(self.page),
            KeyCode::PageDown => self.selected + self.page,
            KeyCode::Home if key.ctrl => 0,
            KeyCode::End if key.ctrl => length,
            _ => return false,
        };
        self.selected = target.min(length.saturating_sub(1));
        true
    }

    /// Selects the entry that was clicked, and returns whether it was selected already.
    pub fn click(&mut self, at: Position) -> bool {
        self.drawn.contains(at) && {
            let entry = self.top + usize::from(at.y - self.drawn.y);
            std::mem::replace(&mut self.selected, entry) == entry
        }
    }

    /// Draws the entries in sight; `line` gets an entry's number and the width it has.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        area: Rect,
        theme: &Theme,
        length: usize,
        line: impl Fn(usize, usize) -> Line<'static>,
    ) {
        let visible = self.visible(area.height.into(), length);
        self.drawn = Rect {
            height: visible.len() as u16,
            ..area
        };
        let width = usize::from(area.width).saturating_sub(2);
        for (row, entry) in area.rows().zip(visible.clone()) {
            let mut line = line(entry, width);
            let pointer = match entry {
                _ if entry == self.selected => "▸ ",
                _ if entry == visible.start && entry > 0 => "↑ ",
                _ if entry + 1 == visible.end && visible.end < length => "↓ ",
                _ => "  ",
            };
            line.spans.insert(0, Span::styled(pointer, theme.faint));
            frame.render_widget(line, row);
            if entry == self.selected {
                frame.buffer_mut().set_style(row, theme.cursor);
            }
        }
    }

    fn visible(&mut self, height: usize, length: usize) -> Range<usize> {
        self.page = height.max(1);
        self.selected = self.selected.min(length.saturating_sub(1));
        self.top = self
            .top
            .clamp((self.selected + 1).saturating_sub(self.page), self.selected);
        self.top..length.min(self.top + height)
    }
}
