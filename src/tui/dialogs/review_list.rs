//! A list of suggested changes to accept or skip one by one, and then apply together.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use super::question::Question;
use crate::tui::app::{App, Dialog, DialogLayout, KeyHints, Reply};
use crate::tui::config::Theme;
use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListState, popup};

const WIDTH: u16 = 120;
const MAX_OPTIONS: usize = 6;

pub struct ReviewItem {
    pub subject: String,
    pub aside: String,
    pub question: String,
    /// What the subject could become, best first, each with a remark.
    pub options: Vec<(String, String)>,
}

/// Gets the index of each accepted item, with the index of its chosen option.
type Apply = Box<dyn FnOnce(&mut App, Vec<(usize, usize)>)>;

pub struct ReviewList {
    noun: &'static str,
    items: Vec<ReviewItem>,
    aside_width: usize,
    chosen: Vec<Option<usize>>,
    /// The line after the last item is the one that applies them.
    list_state: ListState,
    apply: Option<Apply>,
}

impl ReviewList {
    pub fn open(
        app: &mut App,
        noun: &'static str,
        items: Vec<ReviewItem>,
        apply: impl FnOnce(&mut App, Vec<(usize, usize)>) + 'static,
    ) {
        if items.is_empty() {
            return app.state.say(format!("No {noun} was found."));
        }
        app.open(Self {
            noun,
            chosen: vec![None; items.len()],
            aside_width: items
                .iter()
                .map(|item| text::width(&item.aside))
                .max()
                .unwrap_or(0),
            items,
            list_state: ListState::default(),
            apply: Some(Box::new(apply)),
        });
    }

    fn accepted(&self) -> Vec<(usize, usize)> {
        self.chosen
            .iter()
            .enumerate()
            .filter_map(|(item, option)| Some((item, (*option)?)))
            .collect()
    }

    fn decide(&mut self, option: Option<usize>) {
        let Some(item) = self.items.get(self.list_state.selected) else {
            return;
        };
        if option.is_none_or(|option| option < item.options.len().max(1)) {
            self.chosen[self.list_state.selected] =
                option.filter(|&option| option < item.options.len());
            self.list_state.selected += 1;
        }
    }

    fn finish(&mut self, app: &mut App, ask_first: bool) -> Reply {
        let accepted = self.accepted();
        match self.apply.take().filter(|_| !accepted.is_empty()) {
            Some(apply) if ask_first => {
                let message = format!("You accepted {}.", text::count(accepted.len(), "change"));
                app.open(
                    Question::new("Apply what you accepted?", message)
                        .choice('a', "Apply", |app| apply(app, accepted))
                        .cancel_label("Discard"),
                );
            }
            Some(apply) => apply(app, accepted),
            None => {}
        }
        Reply::Close
    }

    fn line(&self, n: usize, width: usize, theme: &Theme) -> Line<'static> {
        let Some(item) = self.items.get(n) else {
            return Line::styled(
                format!(
                    "Apply {}",
                    text::count(self.accepted().len(), "accepted change")
                ),
                theme.heading,
            );
        };
        let aside_width = self.aside_width.min(width / 5);
        let half = width.saturating_sub(aside_width + 6) / 2;
        let (mark, style) = if self.chosen[n].is_some() {
            ("✓ ", theme.good)
        } else {
            ("  ", theme.faint)
        };
        let option = item
            .options
            .get(self.chosen[n].unwrap_or(0))
            .map(|(option, _)| or_empty(option));
        let near = |text: &str, other: &str, style| {
            text::highlight_difference(text, other, half, style, style)
                .padded(half)
                .spans
        };
        let subject = or_empty(&item.subject);
        let mut spans = vec![Span::styled(mark, style)];
        spans.extend(near(subject, option.unwrap_or(subject), Style::new()));
        spans.push(Span::styled(
            if option.is_some() { " → " } else { "   " },
            style,
        ));
        spans.extend(near(option.unwrap_or(""), subject, style));
        spans.push(Span::styled(
            format!(" {}", text::fit(&item.aside, aside_width)),
            theme.key,
        ));
        spans.into()
    }

    fn details(&self, width: usize, theme: &Theme) -> Vec<Line<'static>> {
        let mut lines = vec![Line::styled("─".repeat(width), theme.border)];
        let Some(item) = self.items.get(self.list_state.selected) else {
            return lines;
        };
        lines.extend(StyledText::new(or_empty(&item.subject), theme.heading).clipped(width, 2));
        lines.push(StyledText::plain(&item.question).line(width));
        for (n, (option, remark)) in item.options.iter().take(MAX_OPTIONS).enumerate() {
            let style = if self.chosen[self.list_state.selected] == Some(n) {
                theme.good
            } else {
                Style::new()
            };
            let option = StyledText::new(format!("{} ", n + 1), theme.key)
                .hanging()
                .then(or_empty(option), style)
                .then(format!("  {remark}"), theme.faint);
            lines.extend(option.clipped(width, (MAX_OPTIONS / item.options.len()).max(1)));
        }
        lines
    }
}

fn or_empty(text: &str) -> &str {
    if text.is_empty() { "(empty)" } else { text }
}

impl Dialog for ReviewList {
    fn press(&mut self, key: Key, app: &mut App) -> Reply {
        match key.code {
            KeyCode::Esc => return self.finish(app, true),
            KeyCode::Tab => return self.finish(app, false),
            KeyCode::Enter if self.list_state.selected == self.items.len() => {
                return self.finish(app, false);
            }
            KeyCode::Enter => self.decide(Some(0)),
            KeyCode::Char(digit @ '1'..='9') => self.decide(Some(digit as usize - '1' as usize)),
            KeyCode::Char(' ') => self.decide(None),
            KeyCode::Char('a' | 'A') => {
                (self.list_state.selected..self.items.len()).for_each(|_| self.decide(Some(0)))
            }
            _ => _ = self.list_state.press(key, self.items.len() + 1),
        }
        Reply::Stay
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout {
        let options = self
            .items
            .iter()
            .take(1000)
            .map(|item| item.options.len())
            .max()
            .unwrap_or(0)
            .clamp(3, MAX_OPTIONS);
        let (count, below) = (self.items.len() + 1, options + 4);
        let inside = popup::open(
            frame,
            area,
            &state.theme,
            &text::count(self.items.len(), self.noun),
            WIDTH,
            count.min(26) + below,
        );
        let [list, details] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(below as u16)]).areas(inside);
        frame.render_widget(
            Text::from(self.details(inside.width.into(), &state.theme)),
            details,
        );
        let layout = self
            .list_state
            .draw(frame, list, &state.theme, count, |n, width| {
                self.line(n, width, &state.theme)
            });
        DialogLayout::List(layout)
    }

    fn list(&mut self) -> Option<&mut ListState> {
        Some(&mut self.list_state)
    }

    fn keys(&self) -> KeyHints {
        vec![
            ("Enter", "accept"),
            ("1-6", "choose"),
            ("Space", "skip"),
            ("A", "accept the rest"),
            ("Tab", "apply"),
            ("Esc", "back"),
        ]
    }
}
