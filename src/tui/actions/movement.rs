//! Moving the cursor and selecting.

use crate::tui::app::{App, Pane};
use crate::tui::document::Document;
use crate::tui::view::Spot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Up,
    Down,
    Left,
    Right,
    PreviousField,
    NextField,
    PageUp,
    PageDown,
    FirstField,
    LastField,
    FirstCell,
    LastCell,
    /// Excel's Ctrl-arrow, by lines and columns.
    Edge(isize, isize),
}

pub fn go(app: &mut App, step: Step) {
    app.tab_origin = None;
    if app.focus == Pane::Detail && matches!(step, Step::Up | Step::Down) {
        let scrolled = app.doc.view.detail.scroll_within_field(step == Step::Down);
        if scrolled {
            return;
        }
    }
    let target = target(app, step);
    let view = &mut app.doc.view;
    if matches!(step, Step::PageUp | Step::PageDown) {
        view.scroll.line = (view.scroll.line + target.line).saturating_sub(view.cursor.line);
    }
    view.move_to(target);
}

pub fn select(app: &mut App, step: Step) {
    let target = target(app, step);
    app.doc.view.select_to(target);
}

pub fn tab(app: &mut App) {
    let origin = app.tab_origin.unwrap_or(app.doc.view.cursor.column);
    go(app, Step::NextField);
    app.tab_origin = Some(origin);
}

/// Where Enter leads: down, back under the start of a run of Tabs, or to the record's next field.
pub fn advance(app: &mut App) {
    let Spot { line, column } = app.doc.view.cursor;
    let origin = app.tab_origin.take();
    match app.focus {
        Pane::Grid => app.doc.view.move_to(Spot {
            line: line + 1,
            column: origin.unwrap_or(column),
        }),
        Pane::Detail => go(app, Step::NextField),
    }
}

pub fn select_column(app: &mut App) {
    let columns = app.doc.view.column_span();
    select_records(&mut app.doc, *columns.end(), *columns.start());
}

pub fn select_all(app: &mut App) {
    let last = app.doc.view.last_column();
    select_records(&mut app.doc, last, 0);
}

pub fn select_record(app: &mut App) {
    let view = &mut app.doc.view;
    let lines = view.selected_lines();
    view.move_to(Spot {
        line: *lines.end(),
        column: view.last_column(),
    });
    view.select_to(Spot {
        line: *lines.start(),
        column: 0,
    });
}

pub fn deselect(app: &mut App) {
    app.doc.view.move_to(app.doc.view.cursor);
}

fn select_records(doc: &mut Document, from_column: usize, to_column: usize) {
    doc.view.move_to(Spot {
        line: last_record(doc),
        column: from_column,
    });
    doc.view.select_to(Spot {
        line: doc.view.first_record(),
        column: to_column,
    });
}

fn last_record(doc: &Document) -> usize {
    let mut lines = doc.view.first_record()..=doc.view.last_line();
    lines
        .rfind(|&line| !doc.sheet().is_blank(doc.view.row_at(line)))
        .unwrap_or(doc.view.first_record())
}

fn target(app: &App, step: Step) -> Spot {
    let view = &app.doc.view;
    let Spot { line, column } = view.cursor;
    // The record pane lists the fields downwards, so there the arrows turn a quarter.
    let step = match (app.focus, step) {
        (Pane::Detail, Step::Up) => Step::Left,
        (Pane::Detail, Step::Down) => Step::Right,
        (Pane::Detail, Step::Left | Step::PageUp) => Step::Up,
        (Pane::Detail, Step::Right | Step::PageDown) => Step::Down,
        _ => step,
    };
    let order = if app.focus == Pane::Detail {
        app.doc.field_order()
    } else {
        view.columns().to_vec()
    };
    let (line, column) = match step {
        Step::Up => (line.saturating_sub(1), column),
        Step::Down => (line + 1, column),
        Step::Left | Step::PreviousField => (line, beside(&order, column, -1).unwrap_or(column)),
        Step::Right | Step::NextField => (line, beside(&order, column, 1).unwrap_or(column)),
        Step::PageUp => (
            line.saturating_sub(view.page).max(view.first_record()),
            column,
        ),
        Step::PageDown => (line + view.page, column),
        Step::FirstField => (line, 0),
        Step::LastField => (line, order[order.len() - 1]),
        Step::FirstCell => (view.first_record(), 0),
        Step::LastCell => (last_record(&app.doc), view.last_column()),
        Step::Edge(down, across) => return edge(&app.doc, down, across),
    };
    Spot { line, column }
}

pub fn beside(columns: &[usize], column: usize, step: isize) -> Option<usize> {
    let place = columns.iter().position(|&other| other == column)?;
    columns.get(place.checked_add_signed(step)?).copied()
}

/// The end of this run of filled cells, or else the start of the next.
fn edge(doc: &Document, down: isize, across: isize) -> Spot {
    let view = &doc.view;
    let lines = view.first_record()..=last_record(doc);
    let next = |spot: Spot| {
        let line = spot
            .line
            .checked_add_signed(down)
            .filter(|line| down == 0 || lines.contains(line))?;
        let column = beside(view.columns(), spot.column, across)?;
        Some(Spot { line, column })
    };
    let filled = |spot: Spot| {
        !doc.sheet()
            .cell(view.row_at(spot.line), spot.column)
            .is_empty()
    };
    let in_run = filled(view.cursor) && next(view.cursor).is_some_and(filled);
    let mut at = view.cursor;
    while let Some(ahead) = next(at).filter(|&ahead| !in_run || filled(ahead)) {
        at = ahead;
        if !in_run && filled(at) {
            break;
        }
    }
    at
}
