//! Drawing the picker.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span, Text};

use super::Picker;
use crate::tui::app::App;
use crate::tui::dialogs::frame;
use crate::tui::text::{self, Prose};
use crate::tui::theme::Theme;
use crate::vocab::{self, Offer};

const WIDTH: u16 = 100;
const HEIGHT: usize = 26;
const NOTE_LINES: u16 = 3;

pub fn draw(picker: &mut Picker, frame: &mut Frame, area: Rect, app: &App) {
    let theme = &app.theme;
    let inside = frame::open(frame, area, theme, &picker.title, WIDTH, HEIGHT);
    let [query, list, below] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(NOTE_LINES + 1),
    ])
    .areas(inside);
    let placeholder = placeholder(picker);
    frame::input_line(frame, query, theme, &mut picker.query, &placeholder);
    let offers = picker.searcher.offers();
    if offers.is_empty() && picker.searcher.is_current() {
        frame.render_widget(
            Span::styled(
                "  No term matches. Try fewer or shorter words.",
                theme.faint,
            ),
            list,
        );
    }
    picker
        .place
        .draw(frame, list, theme, offers.len(), |n, width| {
            offer_line(&offers[n], picker.query.text(), width, theme)
        });
    let mut lines = vec![Line::styled("─".repeat(below.width.into()), theme.border)];
    if let Some(offer) = offers.get(picker.place.selected) {
        let term = &offer.hit.term;
        let about =
            Prose::new(&term.label, theme.heading).then(format!("  {}", term.note), Style::new());
        lines.extend(
            about
                .then(format!("  {}", term.id), theme.faint)
                .clipped(below.width.into(), NOTE_LINES.into()),
        );
    }
    frame.render_widget(Text::from(lines), below);
}

fn placeholder(picker: &Picker) -> String {
    let title = |list: &std::sync::Arc<vocab::Vocabulary>| {
        format!(
            "{}{}, ",
            list.title(),
            if list.is_complete() { "" } else { " (partial)" }
        )
    };
    let lists: String = picker.searcher.lists().iter().map(title).collect();
    format!("Type to search {lists}this column")
}

fn offer_line(offer: &Offer, query: &str, width: usize, theme: &Theme) -> Line<'static> {
    let (term, variant) = (&offer.hit.term, offer.hit.variant.as_ref());
    let matched = |prose: Prose, text: &str, style| {
        prose
            .then(text, style)
            .marking(vocab::highlights(text, query), theme.highlight)
    };
    let mut label = Prose::default();
    if let Some(variant) = variant.filter(|variant| **variant != term.name) {
        label = matched(label, variant, theme.faint).then(" → ", theme.faint);
    }
    label = matched(label, &term.label, Style::new());
    if !term.name.is_empty() {
        label = matched(label.then("  ", Style::new()), &term.name, theme.faint);
    }
    let uses = if offer.uses > 0 {
        format!("used {}×  ", text::thousands(offer.uses))
    } else {
        String::new()
    };
    let source = format!(" {uses}{}", text::fit(&offer.source, 16));
    let room = width.saturating_sub(text::width(&source));
    let mut line = label.line(room);
    line.push_span(" ".repeat(room.saturating_sub(line.width())));
    line.push_span(Span::styled(source, theme.faint));
    line
}
