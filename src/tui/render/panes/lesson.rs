//! Over the sheet during a lesson: the task, and the hint that was asked for.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Text};

use super::{Pane, Placement};
use crate::tui::state::{FrameLayout, State};
use crate::tui::text::StyledText;

/// The lines that a long task still leaves for the sheet.
const SHEET_LINES: u16 = 3;

pub struct LessonPane;

impl Pane for LessonPane {
    fn placement(&self, state: &State, _screen: Rect, free: Rect) -> Placement {
        match lines(state, free.width.into()).len() as u16 {
            0 => Placement::Hidden,
            height => Placement::Top(height.min(free.height.saturating_sub(SHEET_LINES))),
        }
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, _: &mut FrameLayout) {
        frame.render_widget(Text::from(lines(state, area.width.into())), area);
    }
}

fn lines(state: &State, width: usize) -> Vec<Line<'static>> {
    let Some(lesson_state) = &state.lesson else {
        return Vec::new();
    };
    let lesson = lesson_state.lesson();
    let paragraph = |label: String, text: &str| {
        StyledText::new(label, state.theme.key)
            .hanging()
            .then(state.keymap.expand_keys(text), Style::new())
            .paragraphs()
            .lines(width - 1)
    };
    let mut lines = paragraph(" ".into(), &lesson.task);
    if let Some(hint) = lesson_state
        .hints_shown
        .checked_sub(1)
        .and_then(|n| lesson.hints.get(n))
    {
        lines.extend(paragraph(
            format!(
                " Hint {} of {}: ",
                lesson_state.hints_shown,
                lesson.hints.len()
            ),
            hint,
        ));
    }
    lines.push(Line::styled("─".repeat(width), state.theme.border));
    lines
}
