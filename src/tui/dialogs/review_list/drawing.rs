//! Drawing a review: a line for each item, and under them the current one in full.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use super::{ReviewItem, ReviewList};
use crate::tui::config::Theme;
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::{ListLayout, popup};

const WIDTH: u16 = 130;
const MAX_LIST_LINES: usize = 22;
/// The list gives way to long details, down to this.
const MIN_LIST_LINES: usize = 4;
const MIN_DETAIL_LINES: usize = 9;
const DETAIL_LINES: usize = 16;
/// Fits " guess".
const GRADE_WIDTH: usize = 6;

pub fn draw(review: &ReviewList, frame: &mut Frame, area: Rect, theme: &Theme) -> ListLayout {
    let (count, top_lines) = (review.items.len() + 1, usize::from(review.has_terms()));
    let title = text::count(review.items.len(), review.noun);
    let height = top_lines + count.min(MAX_LIST_LINES) + DETAIL_LINES;
    let inside = popup::open(frame, area, theme, &title, WIDTH, height);
    let (width, room) = (
        usize::from(inside.width),
        usize::from(inside.height).saturating_sub(top_lines),
    );
    let details = details(
        review,
        width,
        room.saturating_sub(count.min(MIN_LIST_LINES)),
        theme,
    );
    let list_lines = room.saturating_sub(details.len().max(MIN_DETAIL_LINES));
    let list_lines = list_lines.clamp(MIN_LIST_LINES, MAX_LIST_LINES).min(count);
    let [top, list, below] = Layout::vertical([
        Constraint::Length(top_lines as u16),
        Constraint::Length(list_lines as u16),
        Constraint::Fill(1),
    ])
    .areas(inside);
    if review.has_terms() {
        frame.render_widget(summary(review, width, theme), top);
    }
    frame.render_widget(Text::from(details), below);
    review
        .list_state
        .draw(frame, list, theme, count, |n, width| {
            line(review, n, width, theme)
        })
}

fn summary(review: &ReviewList, width: usize, theme: &Theme) -> Line<'static> {
    let sure = review.items.iter().filter(|item| item.is_sure).count();
    let unmatched = review.unmatched;
    let guesses = review.items.len().saturating_sub(sure + unmatched);
    let [sure, guesses, unmatched] = [sure, guesses, unmatched].map(text::thousands);
    let switch = format!(
        " [{}] add a column of URIs",
        if review.wants_uris { 'x' } else { ' ' }
    );
    let counts = format!("{sure} sure, {guesses} guessed, {unmatched} with no match");
    let mut line =
        StyledText::new(counts, theme.faint).padded(width.saturating_sub(switch.len() + 1));
    line.spans
        .extend([Span::styled("U", theme.key), Span::raw(switch)]);
    line
}

/// How sure an option is. One that the user typed or looked up needs no grade once it is chosen.
fn grade(review: &ReviewList, item: usize, option: usize, theme: &Theme) -> (&'static str, Style) {
    match review.items[item].is_sure && option == 0 {
        _ if !review.has_terms() => ("", theme.faint),
        true => ("sure", theme.good),
        false if review.decisions[item].chosen == Some(option) => ("", theme.good),
        false => ("guess", theme.warning),
    }
}

fn line(review: &ReviewList, n: usize, width: usize, theme: &Theme) -> Line<'static> {
    let Some(item) = review.items.get(n) else {
        let changes = text::count(review.accepted_count(), "accepted change");
        let uris = if review.wants_uris {
            ", and add the URIs"
        } else {
            ""
        };
        return Line::styled(format!("Apply {changes}{uris}"), theme.heading);
    };
    let aside_width = review.aside_width.min(width / 5);
    let grade_width = if review.has_terms() { GRADE_WIDTH } else { 0 };
    let half = width.saturating_sub(aside_width + grade_width + 6) / 2;
    let proposed = review.proposed(n);
    let (word, grade_style) =
        proposed.map_or(("", theme.faint), |option| grade(review, n, option, theme));
    let (mark, style) = match review.decisions[n].chosen {
        Some(_) => ("✓ ", theme.good),
        None if item.is_sure => ("  ", Style::new()),
        None => ("  ", theme.faint),
    };
    let arrow = match proposed {
        None => "   ",
        Some(_) if word == "guess" => " ? ",
        Some(_) => " → ",
    };
    let option = proposed.map(|option| or_empty(&item.options[option].value));
    let near = |text: &str, other: &str, style| {
        text::highlight_difference(text, other, half, style, style)
            .padded(half)
            .spans
    };
    // A list of members or terms is scanned by how its values start.
    let from_start = |text: &str, style| StyledText::new(text, style).padded(half).spans;
    let subject = or_empty(&item.subject);
    let (old, new) = match review.has_terms() || review.has_clusters() {
        true => (
            from_start(subject, Style::new()),
            from_start(option.unwrap_or(""), style),
        ),
        false => (
            near(subject, option.unwrap_or(subject), Style::new()),
            near(option.unwrap_or(""), subject, style),
        ),
    };
    let mut spans = vec![Span::styled(mark, style)];
    spans.extend(old);
    spans.push(Span::styled(arrow, style));
    spans.extend(new);
    spans.push(Span::styled(format!("{word:>grade_width$}"), grade_style));
    spans.push(Span::styled(
        format!(" {}", text::fit(&item.aside, aside_width)),
        theme.key,
    ));
    spans.into()
}

/// At most `room` lines. Options that do not fit scroll as the focus moves.
fn details(review: &ReviewList, width: usize, room: usize, theme: &Theme) -> Vec<Line<'static>> {
    let mut lines = vec![Line::styled("─".repeat(width), theme.border)];
    let Some(item) = review.items.get(review.list_state.selected) else {
        let left = review.items.len() - review.accepted_count();
        if left > 0 {
            let message = format!("This leaves {} unchanged.", text::count(left, review.noun));
            lines.push(StyledText::plain(message).line(width));
        }
        return lines;
    };
    if !review.has_clusters() {
        lines.extend(
            StyledText::new(or_empty(&item.subject), theme.heading)
                .clipped(width, (room / 3).max(1)),
        );
    }
    lines.extend(StyledText::plain(&item.question).clipped(width, 2));

    let blocks: Vec<_> = (0..item.options.len())
        .map(|n| option_lines(review, item, n, width, theme))
        .collect();
    let height = |blocks: &[Vec<Line>]| blocks.iter().map(Vec::len).sum::<usize>();
    if lines.len() + height(&blocks) <= room {
        lines.extend(blocks.into_iter().flatten());
        return lines;
    }
    let (room, focused) = (
        room.saturating_sub(lines.len() + 1),
        review.focused_option().unwrap_or(0),
    );
    let first = (0..focused)
        .find(|&first| height(&blocks[first..=focused]) <= room)
        .unwrap_or(focused);
    lines.extend(blocks.into_iter().skip(first).flatten().take(room));
    let keys = if review.focused_option().is_some() {
        "↑↓ move"
    } else {
        "→ and then ↓ go"
    };
    lines.push(Line::styled(
        format!("{keys} through all {}.", item.options.len()),
        theme.faint,
    ));
    lines
}

fn option_lines(
    review: &ReviewList,
    item: &ReviewItem,
    n: usize,
    width: usize,
    theme: &Theme,
) -> Vec<Line<'static>> {
    let (at, option) = (review.list_state.selected, &item.options[n]);
    let (decision, is_focused) = (&review.decisions[at], review.focused_option() == Some(n));
    let (style, (word, grade_style)) = match decision.left_out.contains(&n) {
        true => (theme.faint, ("left out", theme.warning)),
        false if decision.chosen == Some(n) => (theme.good, grade(review, at, n, theme)),
        false => (Style::new(), grade(review, at, n, theme)),
    };
    let number = if n < 9 {
        (n + 1).to_string()
    } else {
        " ".into()
    };
    let mut lines = StyledText::new(
        format!("{}{number} ", if is_focused { '▸' } else { ' ' }),
        theme.key,
    )
    .hanging()
    .then(
        or_empty(&option.value),
        if is_focused { theme.cursor } else { style },
    )
    .then(
        if word.is_empty() {
            String::new()
        } else {
            format!("  {word}")
        },
        grade_style,
    )
    .then(format!("  {}", option.remark), theme.faint)
    .lines(width);
    if !option.note.is_empty() {
        let most = if review.current_option() == Some(n) {
            4
        } else {
            1
        };
        lines.extend(
            StyledText::plain("   ")
                .hanging()
                .then(&option.note, theme.faint)
                .clipped(width, most),
        );
    }
    lines
}

fn or_empty(text: &str) -> &str {
    if text.is_empty() { "(empty)" } else { text }
}
