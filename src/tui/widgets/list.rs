//! A scrolling list with one selected entry.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::tui::config::Theme;
use crate::tui::terminal::Key;

#[derive(Default)]
pub struct ListState {
    pub selected: usize,
    layout: ListLayout,
}

/// Where a list was drawn, and how far it was scrolled.
#[derive(Default)]
pub struct ListLayout {
    length: usize,
    top: usize,
    page: usize,
    area: Rect,
}

impl ListState {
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
            KeyCode::PageUp => self.selected.saturating_sub(self.layout.page),
            KeyCode::PageDown => self.selected + self.layout.page,
            KeyCode::Home if key.ctrl => 0,
            KeyCode::End if key.ctrl => length,
            _ => return false,
        };
        self.selected = target.min(length.saturating_sub(1));
        true
    }

    /// Selects the entry that was clicked, and returns whether it was selected already.
    pub fn click(&mut self, at: Position) -> bool {
        self.layout.area.contains(at) && {
            let entry = self.layout.top + usize::from(at.y - self.layout.area.y);
            std::mem::replace(&mut self.selected, entry) == entry
        }
    }

    /// Draws the entries in sight; `line` gets an entry's number and the width it has.
    pub fn draw(
        &self,
        frame: &mut Frame,
        area: Rect,
        theme: &Theme,
        length: usize,
        line: impl Fn(usize, usize) -> Line<'static>,
    ) -> ListLayout {
        let page = usize::from(area.height).max(1);
        let selected = self.selected.min(length.saturating_sub(1));
        let top = self
            .layout
            .top
            .clamp((selected + 1).saturating_sub(page), selected);
        let visible = top..length.min(top + usize::from(area.height));

        let width = usize::from(area.width).saturating_sub(2);
        for (row, entry) in area.rows().zip(visible.clone()) {
            let mut line = line(entry, width);
            let pointer = match entry {
                _ if entry == selected => "▸ ",
                _ if entry == visible.start && entry > 0 => "↑ ",
                _ if entry + 1 == visible.end && visible.end < length => "↓ ",
                _ => "  ",
            };
            line.spans.insert(0, Span::styled(pointer, theme.faint));
            frame.render_widget(line, row);
            if entry == selected {
                frame.buffer_mut().set_style(row, theme.cursor);
            }
        }
        let area = Rect {
            height: visible.len() as u16,
            ..area
        };
        ListLayout {
            length,
            top,
            page,
            area,
        }
    }

    pub fn keep_layout(&mut self, layout: ListLayout) {
        self.selected = self.selected.min(layout.length.saturating_sub(1));
        self.layout = layout;
    }
}
