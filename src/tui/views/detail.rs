//! The current record, a field under another, each wrapped in full.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{faults, marker, titled_rule};
use crate::sheet::Address;
use crate::tui::app::{App, Pane};
use crate::tui::mouse::Target;
use crate::tui::text::{self, Prose};
use crate::tui::view::Spot;

#[derive(Default)]
pub struct DetailScroll {
    top: usize,
    height: usize,
    /// The cell that was current when last drawn, and its lines.
    followed: Option<(Spot, Range<usize>)>,
}

impl DetailScroll {
    /// Shows more of a field that is taller than the pane; returns whether there was more.
    pub fn scroll_within_field(&mut self, down: bool) -> bool {
        let Some((_, field)) = self
            .followed
            .as_ref()
            .filter(|(_, field)| field.len() > self.height)
        else {
            return false;
        };
        let (before, step) = (self.top, (self.height / 2).max(1));
        let moved = if down {
            self.top + step
        } else {
            self.top.saturating_sub(step)
        };
        self.top = moved.clamp(field.start, field.end - self.height);
        self.top != before
    }

    fn follow(
        &mut self,
        cursor: Spot,
        field: Range<usize>,
        caret: Option<usize>,
        height: usize,
        total: usize,
    ) {
        let height = height.max(1);
        let is_new = self
            .followed
            .as_ref()
            .is_none_or(|(spot, _)| *spot != cursor);
        self.top = match field.len() > height {
            true if is_new => field.start,
            true => self.top.clamp(field.start, field.end - height),
            false => self
                .top
                .clamp(field.end.saturating_sub(height), field.start),
        };
        if let Some(caret) = caret {
            self.top = self.top.clamp((caret + 1).saturating_sub(height), caret);
        }
        self.top = self.top.min(total.saturating_sub(height));
        (self.height, self.followed) = (height, Some((cursor, field)));
    }
}

pub fn draw(frame: &mut Frame, area: Rect, app: &mut App) {
    let [heading, body] =
        Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
    let order = app.doc.field_order();
    let order = near(&order, app.doc.view.cursor.column);
    let labels: Vec<String> = order.iter().map(|&column| label(app, column)).collect();
    let most = (usize::from(body.width) / 3).min(26);
    let label_width = labels
        .iter()
        .map(|label| text::width_up_to(label, most))
        .max()
        .unwrap_or(0);
    let value_width = usize::from(body.width).saturating_sub(label_width + 4);

    let cursor = app.doc.view.cursor;
    let (mut lines, mut current, mut caret) = (Vec::new(), 0..0, None);
    // The column that each line belongs to.
    let mut owners = Vec::new();
    for (&column, label) in order.iter().zip(&labels) {
        let start = lines.len();
        let (value, typing_at) = value_lines(app, column, value_width);
        lines.extend(field_lines(app, column, label, label_width, value));
        owners.resize(lines.len(), column);
        if column == cursor.column {
            (current, caret) = (
                start..lines.len(),
                typing_at.map(|(line, x)| (start + line, x)),
            );
        }
    }

    let (scroll, total) = (&mut app.doc.view.detail, lines.len());
    scroll.follow(
        cursor,
        current,
        caret.map(|(line, _)| line),
        body.height.into(),
        total,
    );
    let top = scroll.top;
    body.rows()
        .zip(lines.into_iter().skip(top))
        .for_each(|(row, line)| text::paint(frame.buffer_mut(), row, &line));
    let target = |&column: &usize| Target::Cell(Pane::Detail, Spot { column, ..cursor });
    app.targets
        .extend(body.rows().zip(owners.iter().skip(top).map(target)));
    if let Some((line, x)) = caret {
        frame.set_cursor_position((
            body.x + (label_width + 4 + x) as u16,
            body.y + (line - top) as u16,
        ));
    }
    let more = match (top > 0, top + usize::from(body.height) < total) {
        (true, true) => "↑↓ more",
        (true, false) => "↑ more",
        (false, true) => "↓ more",
        (false, false) => "",
    };
    let key = Prose::new(app.keymap.mention("switch-pane"), app.theme.key);
    let leads = if app.focus == Pane::Detail {
        " to the grid"
    } else {
        " to edit here"
    };
    let right = key.then(format!("{leads}  {more}").trim_end(), app.theme.faint);
    titled_rule(frame, heading, &app.theme, title(app), right);
}

/// The fields around the current one: all of them, unless the sheet is very wide.
fn near(order: &[usize], current: usize) -> &[usize] {
    const STEP: usize = 200;
    let place = order.iter().position(|&column| column == current);
    let step = place.unwrap_or(0) / STEP;
    &order[step.saturating_sub(1) * STEP..order.len().min((step + 2) * STEP)]
}

fn title(app: &App) -> Prose {
    let (doc, row) = (&app.doc, app.doc.cursor().row);
    let numbered = doc
        .checking
        .report()
        .and_then(|report| Some((report.record_number(row)?, report.records())));
    let completeness = doc
        .checking
        .report()
        .filter(|_| numbered.is_some())
        .map(|report| report.completeness(row));
    let is_counting = app.loading.is_some() || doc.checking.progress(doc.sheet()).is_some();
    let title = match numbered {
        _ if doc.view.is_on_header() => "Field names".to_owned(),
        Some((number, _)) if is_counting => format!("Record {}", text::thousands(number)),
        Some((number, records)) => format!(
            "Record {} of {}",
            text::thousands(number),
            text::thousands(records)
        ),
        None if doc.sheet().is_blank(row) => "New record: type to start it".to_owned(),
        None => "Record".to_owned(),
    };
    let title = Prose::new(
        title,
        if app.focus == Pane::Detail {
            app.theme.key
        } else {
            app.theme.heading
        },
    );
    match completeness {
        Some((met, required)) if met < required => title.then(
            format!(" · {met} of {required} required"),
            app.theme.warning,
        ),
        Some((_, 1..)) => title.then(" · complete", app.theme.good),
        _ => title,
    }
}

fn label(app: &App, column: usize) -> String {
    let mapping = app.doc.checking.mapping();
    let required = mapping
        .field(column)
        .is_some_and(|field| field.is_required());
    let follows_its_group = mapping
        .group(column)
        .is_some_and(|group| (0..column).any(|earlier| mapping.group(earlier) == Some(group)));
    [
        if follows_its_group { "└ " } else { "" },
        &text::fit(&app.doc.column_name(column), 80),
        if required { "*" } else { "" },
    ]
    .concat()
}

/// A field's wrapped value, and the caret's line and column if it is being typed here.
fn value_lines(
    app: &mut App,
    column: usize,
    width: usize,
) -> (Vec<Line<'static>>, Option<(usize, usize)>) {
    let cell = Address::new(app.doc.cursor().row, column);
    // Examples all down a record that has text would be taken for its values.
    let is_wanted = || cell == app.doc.cursor() || app.doc.sheet().is_blank(cell.row);
    if let Some(example) = super::example(app, cell).filter(|_| is_wanted()) {
        return (vec![Prose::new(example, app.theme.faint).line(width)], None);
    }
    let (doc, theme) = (&app.doc, &app.theme);
    let value = match app.draft.as_mut().filter(|draft| draft.cell == cell) {
        Some(draft) if app.focus == Pane::Detail => {
            let (marks, ghost) = (
                faults(doc, cell, draft.input.text(), theme),
                draft.ghost().to_owned(),
            );
            let layout = draft.input.layout(width, theme, &marks, &ghost);
            return (layout.lines, Some(layout.cursor));
        }
        Some(draft) => draft.input.text(),
        None => doc.sheet().cell(cell.row, column),
    };
    let marks = faults(doc, cell, value, theme);
    let lines = text::wrap(value, width)
        .into_iter()
        .map(|line| text::styled(value, line, Style::new(), &marks));
    (lines.collect(), None)
}

fn field_lines(
    app: &App,
    column: usize,
    label: &str,
    label_width: usize,
    value: Vec<Line<'static>>,
) -> Vec<Line<'static>> {
    let (doc, theme) = (&app.doc, &app.theme);
    let cell = Address::new(doc.cursor().row, column);
    let label_style = match doc.view.column_span().contains(&column) {
        true if column == doc.view.cursor.column && app.focus == Pane::Detail => theme.cursor,
        true => theme.selection,
        false => theme.faint,
    };
    let worst = doc.findings(cell).first().map(|finding| finding.severity());
    let label_lines = Prose::plain(label).clipped(label_width, value.len().max(2));
    let height = value.len().max(label_lines.len());
    let (mut labels, mut values) = (label_lines.into_iter(), value.into_iter());
    let line = |n: usize| {
        let label = labels.next().unwrap_or_default().to_string();
        let mark = if n == 0 {
            marker(doc, cell, worst, theme)
        } else {
            Span::raw(" ")
        };
        let label = Span::styled(format!(" {} ", text::pad(&label, label_width)), label_style);
        [label, mark, Span::raw(" ")]
            .into_iter()
            .chain(values.next().unwrap_or_default().spans)
            .collect()
    };
    (0..height).map(line).collect()
}
