//! Moving the cursor and selecting.

use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{Document, Focus, GridPosition, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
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

pub fn go(state: &mut State, motion: Motion) {
    state.tab_origin = None;
    if state.focus == Focus::Record && matches!(motion, Motion::Up | Motion::Down) {
        let scrolled = state
            .doc
            .viewport
            .record_scroll
            .scroll_within_field(motion == Motion::Down);
        if scrolled {
            return;
        }
    }
    let target = target(&state.doc, state.focus, motion);
    let viewport = &mut state.doc.viewport;
    if matches!(motion, Motion::PageUp | Motion::PageDown) {
        if state.focus == Focus::Record && state.pictures.mode == PictureMode::Pane {
            let down = motion == Motion::PageDown;
            if let Some(field) = viewport.record_scroll.turn_page(viewport.cursor, down) {
                return viewport.move_to(field);
            }
        }
        viewport.scroll.line =
            (viewport.scroll.line + target.line).saturating_sub(viewport.cursor.line);
    }
    viewport.move_to(target);
}

pub fn switch_pane(state: &mut State) {
    state.focus = match state.focus {
        Focus::Grid => Focus::Record,
        Focus::Record | Focus::Facets => Focus::Grid,
    };
    if state.focus == Focus::Record {
        state.say(
            "In the record, Up and Down move between fields, and Left and Right between records.",
        );
    }
}

pub fn select(state: &mut State, motion: Motion) {
    let target = target(&state.doc, state.focus, motion);
    state.doc.viewport.select_to(target);
}

pub fn tab(state: &mut State) {
    let origin = state.tab_origin.unwrap_or(state.doc.viewport.cursor.column);
    go(state, Motion::NextField);
    state.tab_origin = Some(origin);
}

/// Moves as Enter does: down, back under the start of a run of Tabs, or to the record's next field.
pub fn advance(state: &mut State) {
    let GridPosition { line, column } = state.doc.viewport.cursor;
    let origin = state.tab_origin.take();
    match state.focus {
        Focus::Grid | Focus::Facets => state.doc.viewport.move_to(GridPosition {
            line: line + 1,
            column: origin.unwrap_or(column),
        }),
        Focus::Record => go(state, Motion::NextField),
    }
}

pub fn select_column(doc: &mut Document) {
    let columns = doc.viewport.column_span();
    select_records(doc, *columns.end(), *columns.start());
}

pub fn select_all(doc: &mut Document) {
    let last = doc.viewport.last_column();
    select_records(doc, last, 0);
}

pub fn select_record(doc: &mut Document) {
    let viewport = &mut doc.viewport;
    let lines = viewport.selected_lines();
    viewport.move_to(GridPosition {
        line: *lines.end(),
        column: viewport.last_column(),
    });
    viewport.select_to(GridPosition {
        line: *lines.start(),
        column: 0,
    });
}

pub fn deselect(doc: &mut Document) {
    doc.viewport.move_to(doc.viewport.cursor);
}

fn select_records(doc: &mut Document, from_column: usize, to_column: usize) {
    doc.viewport.move_to(GridPosition {
        line: last_record(doc),
        column: from_column,
    });
    doc.viewport.select_to(GridPosition {
        line: doc.viewport.first_record(),
        column: to_column,
    });
}

fn last_record(doc: &Document) -> usize {
    let mut lines = doc.viewport.first_record()..=doc.viewport.last_line();
    lines
        .rfind(|&line| !doc.sheet().is_blank(doc.viewport.row_at(line)))
        .unwrap_or(doc.viewport.first_record())
}

fn target(doc: &Document, focus: Focus, motion: Motion) -> GridPosition {
    let viewport = &doc.viewport;
    let GridPosition { line, column } = viewport.cursor;
    // The record pane lists fields downwards, so Up and Down swap roles with Left and Right.
    let motion = match (focus, motion) {
        (Focus::Record, Motion::Up) => Motion::Left,
        (Focus::Record, Motion::Down) => Motion::Right,
        (Focus::Record, Motion::Left | Motion::PageUp) => Motion::Up,
        (Focus::Record, Motion::Right | Motion::PageDown) => Motion::Down,
        _ => motion,
    };
    let order = if focus == Focus::Record {
        doc.field_order()
    } else {
        viewport.columns().to_vec()
    };
    let (line, column) = match motion {
        Motion::Up => (line.saturating_sub(1), column),
        Motion::Down => (line + 1, column),
        Motion::Left | Motion::PreviousField => {
            (line, beside(&order, column, -1).unwrap_or(column))
        }
        Motion::Right | Motion::NextField => (line, beside(&order, column, 1).unwrap_or(column)),
        Motion::PageUp => (
            line.saturating_sub(viewport.page)
                .max(viewport.first_record()),
            column,
        ),
        Motion::PageDown => (line + viewport.page, column),
        Motion::FirstField => (line, 0),
        Motion::LastField => (line, order[order.len() - 1]),
        Motion::FirstCell => (viewport.first_record(), 0),
        Motion::LastCell => (last_record(doc), viewport.last_column()),
        Motion::Edge(down, across) => return edge(doc, down, across),
    };
    GridPosition { line, column }
}

pub fn beside(columns: &[usize], column: usize, step: isize) -> Option<usize> {
    let place = columns.iter().position(|&other| other == column)?;
    columns.get(place.checked_add_signed(step)?).copied()
}

/// The end of this run of filled cells, or else the start of the next.
fn edge(doc: &Document, down: isize, across: isize) -> GridPosition {
    let viewport = &doc.viewport;
    let lines = viewport.first_record()..=last_record(doc);
    let next = |position: GridPosition| {
        let line = position
            .line
            .checked_add_signed(down)
            .filter(|line| down == 0 || lines.contains(line))?;
        let column = beside(viewport.columns(), position.column, across)?;
        Some(GridPosition { line, column })
    };
    let filled = |position: GridPosition| {
        !doc.sheet()
            .cell(viewport.row_at(position.line), position.column)
            .is_empty()
    };
    let in_run = filled(viewport.cursor) && next(viewport.cursor).is_some_and(filled);
    let mut at = viewport.cursor;
    while let Some(ahead) = next(at).filter(|&ahead| !in_run || filled(ahead)) {
        at = ahead;
        if !in_run && filled(at) {
            break;
        }
    }
    at
}
