//! The box around a dialog, and other parts that dialogs share.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear};

use super::text_input::TextInput;
use crate::tui::config::Theme;
use crate::tui::text::{self, StyledText};

/// The width inside a box that would like `wanted` columns.
pub fn inner_width(area: Rect, wanted: u16) -> usize {
    area.width.saturating_sub(4).min(wanted).into()
}

/// Draws a box with up to `width` by `height` inside, and returns the inside.
pub fn open(
    frame: &mut Frame,
    area: Rect,
    theme: &Theme,
    title: &str,
    width: u16,
    height: usize,
) -> Rect {
    let width = width.saturating_add(4).min(area.width);
    let height = (height + 2).min(area.height.into()) as u16;
    let outer = Rect::new(
        area.x + (area.width - width) / 2,
        area.y + (area.height - height) / 3,
        width,
        height,
    );
    let title = format!(
        " {} ",
        text::fit(title, usize::from(width).saturating_sub(4))
    );
    let border = Block::bordered()
        .border_type(BorderType::Rounded)
        .style(theme.text)
        .border_style(theme.key);
    frame.render_widget(Clear, outer);
    frame.render_widget(border.title(Span::styled(title, theme.heading)), outer);
    outer.inner(Margin::new(2, 1))
}

/// A line to type in, showing `placeholder` while it is empty. Returns the width it wraps at.
pub fn input_line(
    frame: &mut Frame,
    area: Rect,
    theme: &Theme,
    input: &TextInput,
    placeholder: &str,
) -> usize {
    let [arrow, field] =
        Layout::horizontal([Constraint::Length(2), Constraint::Fill(1)]).areas(area);
    frame.render_widget(Span::styled("> ", theme.key), arrow);
    let ghost = if input.text().is_empty() {
        placeholder
    } else {
        ""
    };
    let wrapped = input.layout(field.width.into(), theme, &[], ghost);
    let wrap_width = wrapped.wrap_width;
    wrapped.draw(frame, field);
    wrap_width
}

/// Two labelled texts under a rule, each with what the other lacks highlighted.
pub fn comparison(
    width: usize,
    theme: &Theme,
    first: (&str, &str),
    second: (&str, &str),
) -> Vec<Line<'static>> {
    let side = |(label, text): (&str, &str), other: &str| {
        let value = text::highlight_difference(
            text,
            other,
            (width * 2).saturating_sub(30),
            Style::new(),
            theme.highlight,
        );
        let mut lines = StyledText::new(label, theme.heading)
            .hanging()
            .followed_by(value)
            .clipped(width, 2);
        lines.resize(2, Line::default());
        lines
    };
    [
        vec![Line::styled("─".repeat(width), theme.border)],
        side(first, second.1),
        side(second, first.1),
    ]
    .concat()
}
