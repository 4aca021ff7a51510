//! The horizontal line that heads a pane.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::config::Theme;
use crate::tui::text::StyledText;

/// Draws a horizontal line with a title at each end.
pub fn titled_rule(
    frame: &mut Frame,
    area: Rect,
    theme: &Theme,
    left: StyledText,
    right: StyledText,
) {
    let width = usize::from(area.width);
    let left = left.line(width.saturating_sub(4));
    let right = Some(right.line(width))
        .filter(|right| right.width() > 0 && left.width() + right.width() + 7 <= width);
    let ends = left.width() + 3 + right.as_ref().map_or(0, |right| right.width() + 3);
    let border = |text: String| Span::styled(text, theme.border);
    let mut spans = vec![border("─ ".into())];
    spans.extend(left.spans);
    spans.push(border(format!(
        " {}",
        "─".repeat(width.saturating_sub(ends))
    )));
    if let Some(right) = right {
        spans.push(Span::raw(" "));
        spans.extend(right.spans);
        spans.push(border(" ─".into()));
    }
    frame.render_widget(Line::from(spans), area);
}
