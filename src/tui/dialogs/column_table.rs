//! Every column of the sheet, with its field and some of its values.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::Theme;
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, popup};

const WIDTH: u16 = 130;
const ABOUT_LINES: u16 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum MatchStatus {
    Matched,
    Suggested,
    Guessed,
    Unmatched,
}

pub struct ColumnEntry {
    pub name: String,
    pub status: MatchStatus,
    pub field: String,
    pub values: String,
    /// Under the table while the column is selected.
    pub about: String,
}

pub struct ColumnTable {
    title: String,
    entries: Vec<ColumnEntry>,
    list_state: ListState,
    choose: fn(&mut App, usize),
    accept: fn(&mut App, &[usize], usize),
}

impl ColumnTable {
    /// `choose` gets a column whose field is to be picked. `accept` gets the columns whose
    /// suggestions are taken, and the selected one.
    pub fn new(
        title: String,
        entries: Vec<ColumnEntry>,
        selected: usize,
        choose: fn(&mut App, usize),
        accept: fn(&mut App, &[usize], usize),
    ) -> Self {
        let mut list_state = ListState::default();
        list_state.selected = selected.min(entries.len().saturating_sub(1));
        Self {
            title,
            entries,
            list_state,
            choose,
            accept,
        }
    }

    fn with_status(&self, status: MatchStatus) -> Vec<usize> {
        let columns = 0..self.entries.len();
        columns
            .filter(|&column| self.entries[column].status == status)
            .collect()
    }

    fn can_accept_selected(&self) -> bool {
        let selected = self.entries.get(self.list_state.selected);
        selected.is_some_and(|entry| {
            matches!(entry.status, MatchStatus::Suggested | MatchStatus::Guessed)
        })
    }

    fn line(&self, column: usize, width: usize, theme: &Theme) -> Line<'static> {
        let entry = &self.entries[column];
        let (field, style) = match entry.status {
            MatchStatus::Matched => (format!("✓ {}", entry.field), theme.good),
            MatchStatus::Suggested => (format!("→ {}", entry.field), theme.key),
            MatchStatus::Guessed => (format!("? {} (guess)", entry.field), theme.warning),
            MatchStatus::Unmatched => ("  (no field)".to_owned(), theme.faint),
        };
        let cells = [
            (entry.name.as_str(), Style::new()),
            (&field, style),
            (&entry.values, theme.faint),
        ];
        table_line(cells, width)
    }

    fn summary(&self, theme: &Theme) -> Line<'static> {
        let parts = [
            (MatchStatus::Matched, "✓", "matched", theme.good),
            (MatchStatus::Suggested, "→", "suggested", theme.key),
            (MatchStatus::Guessed, "?", "guessed", theme.warning),
            (MatchStatus::Unmatched, "", "with no field", theme.faint),
        ];
        let spans = parts.into_iter().filter_map(|(status, mark, word, style)| {
            let count = self.with_status(status).len();
            let part = format!("{mark} {count} {word}   ");
            (count > 0).then(|| Span::styled(part.trim_start().to_owned(), style))
        });
        spans.collect()
    }
}

fn table_line(cells: [(&str, Style); 3], width: usize) -> Line<'static> {
    let (name, field) = ((width / 3).min(36), (width / 3).min(30));
    let widths = [name, field, width - name - field];
    let cell = |((cell, style), width): ((&str, Style), usize)| {
        let fitted = text::fit(cell, width.saturating_sub(1));
        Span::styled(text::pad(&fitted, width), style)
    };
    cells.into_iter().zip(widths).map(cell).collect()
}

impl Dialog for ColumnTable {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        let (selected, suggested) = (
            self.list_state.selected,
            self.with_status(MatchStatus::Suggested),
        );
        match key.code {
            KeyCode::Esc => return Reply::Close,
            KeyCode::Enter if selected < self.entries.len() => (self.choose)(app, selected),
            KeyCode::Char(' ') if self.can_accept_selected() => {
                (self.accept)(app, &[selected], selected);
                return Reply::Close;
            }
            KeyCode::Char('a' | 'A') if !suggested.is_empty() => {
                (self.accept)(app, &suggested, selected);
                return Reply::Close;
            }
            _ => _ = self.list_state.press(key, self.entries.len()),
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let (theme, count) = (&state.theme, self.entries.len());
        let below = ABOUT_LINES + 1;
        let height = 1 + count.max(1) + usize::from(below);
        let inside = popup::open(frame, area, theme, &self.title, WIDTH, height);
        let [summary, list, about] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(below),
        ])
        .areas(inside);
        frame.render_widget(self.summary(theme), summary);
        let width = usize::from(about.width);
        let mut lines = vec![Line::styled("─".repeat(width), theme.border)];
        if let Some(entry) = self.entries.get(self.list_state.selected) {
            lines.extend(StyledText::plain(&entry.about).clipped(width, ABOUT_LINES.into()));
        }
        frame.render_widget(Text::from(lines), about);
        let line = |column, width| self.line(column, width, theme);
        DialogLayout::List(self.list_state.draw(frame, list, theme, count, line))
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.list_state)
    }

    fn keys(&self) -> KeyHints {
        let has_suggestions = !self.with_status(MatchStatus::Suggested).is_empty();
        let keys = [
            has_suggestions.then_some(("A", "accept all suggested")),
            self.can_accept_selected()
                .then_some(("Space", "accept this")),
            Some(("Enter", "choose a field")),
            Some(("Esc", "back")),
        ];
        keys.into_iter().flatten().collect()
    }
}
