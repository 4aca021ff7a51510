//! Over the sheet during a lesson: the task, and the hint that was asked for.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::tui::actions::lessons::with_keys;
use crate::tui::app::App;
use crate::tui::text::Prose;

pub fn lines(app: &App, width: usize) -> Vec<Line<'static>> {
    let Some(sitting) = &app.sitting else {
        return Vec::new();
    };
    let lesson = sitting.lesson();
    let paragraph = |label: String, text: &str| {
        Prose::new(label, app.theme.key)
            .hanging()
            .then(with_keys(app, text), Style::new())
            .paragraphs()
            .lines(width - 1)
    };
    let mut lines = paragraph(" ".into(), &lesson.task);
    if let Some(hint) = sitting
        .hints_shown
        .checked_sub(1)
        .and_then(|n| lesson.hints.get(n))
    {
        lines.extend(paragraph(
            format!(" Hint {} of {}: ", sitting.hints_shown, lesson.hints.len()),
            hint,
        ));
    }
    lines.push(Line::styled("─".repeat(width), app.theme.border));
    lines
}
