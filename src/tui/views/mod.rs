//! Drawing the screen: how it is divided, and one file a part.

mod detail;
mod grid;
mod guidance;
mod key_bar;
mod lens_bar;
mod lesson;
mod title_bar;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span, Text};

use super::app::{App, Pane};
use super::display;
use super::document::Document;
use super::text::{Mark, Prose};
use super::theme::{self, Theme};
use crate::check::Severity;
use crate::sheet::Address;
pub use detail::DetailScroll;

const SMALLEST: (u16, u16) = (40, 12);
/// From this width on, the panes stand side by side.
const WIDE: u16 = 110;

pub fn draw(frame: &mut Frame, app: &mut App) {
    app.targets.clear();
    draw_parts(frame, app);
    if app.settings.ascii {
        display::to_ascii(frame.buffer_mut());
    }
}

fn draw_parts(frame: &mut Frame, app: &mut App) {
    let screen = frame.area();
    frame.buffer_mut().set_style(screen, app.theme.text);
    if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
        let message = format!(
            "Make the window bigger: recto needs {} columns and {} lines.",
            SMALLEST.0, SMALLEST.1
        );
        return frame.render_widget(
            Text::from(Prose::plain(message).lines(screen.width.into())),
            screen,
        );
    }
    let [top, middle, bottom] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
    ])
    .areas(screen);
    title_bar::draw(frame, top, app);
    if app.has_sheet() {
        let task = lesson::lines(app, middle.width.into());
        let heights = [
            Constraint::Max(task.len() as u16),
            Constraint::Min(3),
            Constraint::Length(guidance::height(screen, app)),
        ];
        let [above, panes, below] = Layout::vertical(heights).areas(middle);
        frame.render_widget(Text::from(task), above);
        let lens = lens_bar::describe(app);
        let [bar, panes] = Layout::vertical([
            Constraint::Length(lens.is_some().into()),
            Constraint::Fill(1),
        ])
        .areas(panes);
        if let Some(description) = &lens {
            lens_bar::draw(frame, bar, app, description);
        }
        draw_panes(frame, panes, app);
        guidance::draw(frame, below, app);
    }
    key_bar::draw(frame, bottom, app);
    if let Some(mut dialog) = app.dialogs.pop() {
        dialog.draw(frame, middle, app);
        app.dialogs.push(dialog);
    }
}

fn draw_panes(frame: &mut Frame, area: Rect, app: &mut App) {
    let too_low_to_stack = area.width < WIDE && area.height < 8;
    if app.zoomed || too_low_to_stack {
        return match app.focus {
            Pane::Grid => grid::draw(frame, area, app),
            Pane::Detail => detail::draw(frame, area, app),
        };
    }
    let (grid_area, detail_area) = if area.width >= WIDE {
        let detail_width = (area.width * 2 / 5).min(80);
        let [left, divider, right] = Layout::horizontal([
            Constraint::Fill(1),
            Constraint::Length(1),
            Constraint::Length(detail_width),
        ])
        .areas(area);
        divider
            .rows()
            .for_each(|row| frame.render_widget(Span::styled("║", app.theme.border), row));
        (left, right)
    } else {
        // A grid of few records leaves the rest of its room to the record.
        let usual = area.height * if app.focus == Pane::Grid { 60 } else { 34 } / 100;
        let lines = (app.doc.view.last_line() + 2).min(usual.into()).max(3) as u16;
        let [upper, lower] =
            Layout::vertical([Constraint::Length(lines), Constraint::Fill(1)]).areas(area);
        (upper, lower)
    };
    detail::draw(frame, detail_area, app);
    grid::draw(frame, grid_area, app);
}

/// A rule across the area with words set into its two ends.
fn titled_rule(frame: &mut Frame, area: Rect, theme: &Theme, left: Prose, right: Prose) {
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

/// The one character in front of a cell: its worst finding, or that it is a formula.
fn marker(doc: &Document, cell: Address, worst: Option<Severity>, theme: &Theme) -> Span<'static> {
    match worst {
        Some(severity) => Span::styled(theme::symbol(severity), theme.severity(severity)),
        None if doc.is_formula(cell) => Span::styled("ƒ", theme.faint),
        None => Span::raw(" "),
    }
}

/// What an empty cell shows faintly.
fn example(app: &App, cell: Address) -> Option<String> {
    let (sheet, is_wanted) = (app.doc.sheet(), app.settings.hints && app.draft.is_none());
    let field = app
        .doc
        .checking
        .mapping()
        .field_at(sheet, cell.row, cell.column)?;
    let example = field
        .examples
        .first()
        .filter(|_| is_wanted && sheet.cell(cell.row, cell.column).is_empty())?;
    Some(format!("e.g. {example}"))
}

/// Underlines for the parts of a cell's text that are at fault.
fn faults(doc: &Document, cell: Address, text: &str, theme: &Theme) -> Vec<Mark> {
    let underlined = |severity| match severity {
        Severity::Note => Style::new().add_modifier(Modifier::UNDERLINED),
        _ => theme.severity(severity).add_modifier(Modifier::UNDERLINED),
    };
    let findings = doc.findings(cell).into_iter().rev();
    findings
        .filter_map(|finding| {
            Some((
                doc.checking.span(finding, cell, text)?,
                underlined(finding.severity()),
            ))
        })
        .collect()
}
