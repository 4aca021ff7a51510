//! The current record, a field under another, each wrapped in full.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Pane, Placement, cell_marks, family_marks};
use crate::check::Severity;
use crate::sheet::Address;
use crate::tui::config::Command;
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{ClickTarget, Document, Focus, FrameLayout, GridPosition, State};
use crate::tui::text::{self, StyledText};
use crate::tui::widgets::titled_rule;

/// From this width on, the record stands beside the grid instead of under it.
const WIDE: u16 = 110;

pub struct RecordPane;

impl Pane for RecordPane {
    fn placement(&self, state: &State, screen: Rect, free: Rect) -> Placement {
        if state.pictures.mode == PictureMode::FullScreen {
            return Placement::Bottom(if screen.height < 30 { 3 } else { 4 });
        }
        let too_low_to_stack = screen.width < WIDE && free.height < 8;
        if state.zoomed || too_low_to_stack {
            return match state.focus {
                Focus::Record => Placement::Rest,
                Focus::Grid | Focus::Facets => Placement::Hidden,
            };
        }
        if screen.width >= WIDE {
            return Placement::Right((free.width * 2 / 5).min(80));
        }
        // A grid of few records leaves the rest of its room to the record.
        let usual = free.height * if state.focus == Focus::Record { 34 } else { 60 } / 100;
        let grid_height = (state.doc.viewport.last_line() + 2)
            .min(usual.into())
            .max(3) as u16;
        Placement::Bottom(free.height - grid_height)
    }

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State, layout: &mut FrameLayout) {
        let [heading, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        let order = state.doc.field_order();
        let order = nearby_fields(&order, state.doc.viewport.cursor.column);
        let labels: Vec<String> = order
            .iter()
            .map(|&column| label(&state.doc, column))
            .collect();
        let words = labels.iter().flat_map(|label| label_words(label));
        let longest_word = words
            .map(|word| text::width(word.trim_end()))
            .max()
            .unwrap_or(0);
        let room = usize::from(body.width);
        let most = (room / 3).min(26).max(longest_word.min(room * 2 / 5));
        let label_width = labels
            .iter()
            .map(|label| text::width_up_to(label, most))
            .max()
            .unwrap_or(0);
        let value_width = usize::from(body.width).saturating_sub(label_width + 4);

        let cursor = state.doc.viewport.cursor;
        let (mut lines, mut current, mut caret) = (Vec::new(), 0..0, None);
        // The column that each line belongs to.
        let mut owners = Vec::new();
        for (&column, label) in order.iter().zip(&labels) {
            let start = lines.len();
            let (value, typing_at) = value_lines(state, column, value_width, layout);
            lines.extend(field_lines(state, column, label, label_width, value));
            owners.resize(lines.len(), column);
            if column == cursor.column {
                (current, caret) = (
                    start..lines.len(),
                    typing_at.map(|(line, x)| (start + line, x)),
                );
            }
        }

        let (mut scroll, total) = (state.doc.viewport.record_scroll.clone(), lines.len());
        scroll.follow(
            cursor,
            current,
            caret.map(|(line, _)| line),
            body.height.into(),
            total,
        );
        let top = scroll.top;
        scroll.columns.clone_from(&owners);
        layout.record_scroll = Some(scroll);
        body.rows()
            .zip(lines.into_iter().skip(top))
            .for_each(|(row, line)| text::paint(frame.buffer_mut(), row, &line));
        let target =
            |&column: &usize| ClickTarget::Cell(Focus::Record, GridPosition { column, ..cursor });
        layout
            .targets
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
        let key = StyledText::new(
            state.keymap.how_to_run(Command::SwitchPane),
            state.theme.key,
        );
        let leads = if state.focus == Focus::Record {
            " to the grid"
        } else {
            " to edit here"
        };
        let (title, width) = (title(state), usize::from(heading.width));
        let both = key.then(format!("{leads}  {more}").trim_end(), state.theme.faint);
        let right = match state.pictures.mode {
            PictureMode::FullScreen => StyledText::default(),
            _ if title.line(width).width() + both.line(width).width() + 7 <= width => both,
            _ => StyledText::new(more, state.theme.faint),
        };
        titled_rule(frame, heading, &state.theme, title, right);
    }
}

/// The fields around the current one: all of them, unless the sheet is very wide.
fn nearby_fields(order: &[usize], current: usize) -> &[usize] {
    const STEP: usize = 200;
    let place = order.iter().position(|&column| column == current);
    let step = place.unwrap_or(0) / STEP;
    &order[step.saturating_sub(1) * STEP..order.len().min((step + 2) * STEP)]
}

fn title(state: &State) -> StyledText {
    let (doc, row) = (&state.doc, state.doc.cursor().row);
    let numbered = doc
        .checking
        .report()
        .and_then(|report| Some((report.record_number(row)?, report.records())));
    let completeness = doc
        .checking
        .report()
        .filter(|_| numbered.is_some())
        .map(|report| report.completeness(row));
    let is_counting = state.loading.is_some() || doc.checking.progress(doc.sheet()).is_some();
    let title = match numbered {
        _ if doc.viewport.is_on_header() => "Field names".to_owned(),
        Some((number, _)) if is_counting => format!("Record {}", text::thousands(number)),
        Some((number, records)) => format!(
            "Record {} of {}",
            text::thousands(number),
            text::thousands(records)
        ),
        None if doc.sheet().is_blank(row) => "New record: type to start it".to_owned(),
        None => "Record".to_owned(),
    };
    let title = StyledText::new(
        title,
        if state.focus == Focus::Record {
            state.theme.key
        } else {
            state.theme.heading
        },
    );
    let title = match family_marks::place(state) {
        Some(place) => title.then(format!(" · {place}"), state.theme.faint),
        None => title,
    };
    let [errors, warnings] = [Severity::Error, Severity::Warning].map(|severity| {
        let findings = doc.checking.row(doc.sheet(), row).iter();
        findings
            .filter(|finding| finding.severity() == severity)
            .count()
    });
    match completeness {
        Some((met, required)) if met < required => title.then(
            format!(" · {met} of {required} required"),
            state.theme.warning,
        ),
        _ if errors > 0 => title.then(
            format!(" · {}", text::count(errors, "error")),
            state.theme.error,
        ),
        _ if warnings > 0 => title.then(
            format!(" · {}", text::count(warnings, "warning")),
            state.theme.warning,
        ),
        Some((_, 1..)) => title.then(" · complete", state.theme.good),
        _ => title,
    }
}

/// The parts between which a label may break. A header such as `dc.date_issued` has no spaces.
fn label_words(label: &str) -> impl Iterator<Item = &str> {
    let mut rest = label;
    std::iter::from_fn(move || {
        let is_gap = |c: char| matches!(c, ' ' | '_' | '.' | ':' | '/' | '-');
        let gap = rest.find(is_gap).unwrap_or(rest.len());
        let next = rest[gap..].find(|c| !is_gap(c) && c != '*');
        let word;
        (word, rest) = rest.split_at(next.map_or(rest.len(), |next| gap + next));
        (!word.is_empty()).then_some(word)
    })
}

/// A word that is too long for a line is cut short rather than broken.
fn wrap_label(label: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in label_words(label) {
        match lines.last_mut() {
            Some(line) if text::width(line) + text::width(word.trim_end()) <= width => {
                *line += word
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let fit = |line: &String| match line.strip_suffix('*') {
        Some(name) => text::fit(name, width.saturating_sub(1)) + "*",
        None => text::fit(line.trim_end(), width),
    };
    lines.iter().map(fit).collect()
}

fn label(doc: &Document, column: usize) -> String {
    let mapping = doc.checking.mapping();
    let required = mapping
        .field_at(doc.sheet(), doc.cursor().row, column)
        .is_some_and(|field| field.is_required());
    let follows_its_group = mapping
        .group(column)
        .is_some_and(|group| (0..column).any(|earlier| mapping.group(earlier) == Some(group)));
    [
        if follows_its_group { "└ " } else { "" },
        &text::fit(&doc.column_name(column), 80),
        if required { "*" } else { "" },
    ]
    .concat()
}

/// A field's wrapped value, and the caret's line and column if it is being typed here.
fn value_lines(
    state: &State,
    column: usize,
    width: usize,
    layout: &mut FrameLayout,
) -> (Vec<Line<'static>>, Option<(usize, usize)>) {
    let cell = Address::new(state.doc.cursor().row, column);
    if let Some(line) = family_marks::inherited(state, cell, width) {
        return (vec![line], None);
    }
    if let Some((example, style)) = cell_marks::example(state, cell) {
        return (vec![StyledText::new(example, style).line(width)], None);
    }
    let (doc, theme) = (&state.doc, &state.theme);
    let value = match state.draft.as_ref().filter(|draft| draft.cell == cell) {
        Some(draft) if state.types_in_record() => {
            let (marks, ghost) = (
                cell_marks::finding_underlines(doc, cell, draft.input.text(), theme),
                draft.ghost(),
            );
            let wrapped = draft.input.layout(width, theme, &marks, ghost);
            layout.draft_width = Some(wrapped.wrap_width);
            return (wrapped.lines, Some(wrapped.cursor));
        }
        Some(draft) => draft.input.text(),
        None => doc.sheet().cell(cell.row, column),
    };
    let marks = cell_marks::finding_underlines(doc, cell, value, theme);
    let lines = text::wrap(value, width)
        .into_iter()
        .map(|line| text::styled(value, line, Style::new(), &marks));
    (lines.collect(), None)
}

fn field_lines(
    state: &State,
    column: usize,
    label: &str,
    label_width: usize,
    value: Vec<Line<'static>>,
) -> Vec<Line<'static>> {
    let (doc, theme) = (&state.doc, &state.theme);
    let cell = Address::new(doc.cursor().row, column);
    let label_style = match doc.viewport.column_span().contains(&column) {
        true if column == doc.viewport.cursor.column && state.types_in_record() => theme.cursor,
        true => theme.selection,
        false => theme.faint,
    };
    let worst = doc
        .findings(cell)
        .iter()
        .filter(|finding| !doc.is_to_do(cell.row, finding))
        .map(|finding| finding.severity())
        .max();
    let label_lines = wrap_label(label, label_width);
    let height = value.len().max(label_lines.len());
    let (mut labels, mut values) = (label_lines.into_iter(), value.into_iter());
    let line = |n: usize| {
        let label = labels.next().unwrap_or_default();
        let mark = if n == 0 {
            cell_marks::marker(doc, cell, worst, theme)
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
