//! Clicks, drags and the wheel.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use crate::tui::app::{App, Reply};
use crate::tui::commands::batch::facets;
use crate::tui::commands::edit::editing;
use crate::tui::commands::navigate::{columns, movement};
use crate::tui::config::Command;
use crate::tui::state::{ClickTarget, Focus, GridPosition, State, UserInput, Viewport};
use crate::tui::terminal::Key;

const WHEEL_LINES: usize = 3;

pub fn handle(app: &mut App, event: MouseEvent) -> Reply {
    let at = Position::new(event.column, event.row);
    let target = app
        .state
        .targets
        .iter()
        .rev()
        .find(|(area, _)| area.contains(at))
        .map(|(_, target)| *target);
    let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
    let is_on_sheet = app.dialogs.is_empty();
    let is_in_facets = matches!(
        target,
        Some(ClickTarget::Facet(..) | ClickTarget::CloseFacet(_))
    );
    // The last tick may still be filtering the grid, behind a dialog that is not yet drawn.
    if is_click && is_in_facets && app.dialogs.last().is_some_and(|it| it.is_working()) {
        return Reply::Wait;
    }
    if matches!(event.kind, MouseEventKind::Down(_) | MouseEventKind::Up(_)) {
        app.state.pressed = target
            .filter(|_| is_click && is_on_sheet)
            .map(|target| (at, target));
    }
    match (event.kind, target) {
        (MouseEventKind::Drag(MouseButton::Left), _) if is_on_sheet => {
            drag(&mut app.state, at, target)
        }
        (_, Some(ClickTarget::Picture(area))) if app.dialogs.is_empty() => {
            point_at_picture(&mut app.state, event.kind, at, area)
        }
        (MouseEventKind::ScrollUp, _) => scroll(app, target, false),
        (MouseEventKind::ScrollDown, _) => scroll(app, target, true),
        (_, Some(ClickTarget::Command(command))) if is_click => {
            app.state.queue(UserInput::Command(command))
        }
        (_, Some(ClickTarget::Key(key))) if is_click => app.state.queue(UserInput::Key(key)),
        _ if is_click && !app.dialogs.is_empty() => {
            // A first click selects, and a second chooses.
            let list = app.dialogs.last_mut().and_then(|dialog| dialog.list());
            if list.is_some_and(|list| list.click(at)) {
                app.state.queue(UserInput::Key(Key::plain(KeyCode::Enter)));
            }
        }
        (_, Some(ClickTarget::Cell(pane, position))) if is_click => {
            click(&mut app.state, pane, position)
        }
        (_, Some(ClickTarget::Fold(position))) if is_click => {
            editing::commit(&mut app.state);
            app.state.focus = Focus::Grid;
            app.state.doc.viewport.move_to(position);
            app.state.queue_command(Command::Fold);
        }
        (_, Some(ClickTarget::RowNumber(line))) if is_click => {
            click_row_number(&mut app.state, line)
        }
        (_, Some(ClickTarget::Header(column))) if is_click => click_header(&mut app.state, column),
        (_, Some(ClickTarget::Facet(n, entry))) if is_click => click_facet(app, n, entry),
        (_, Some(ClickTarget::CloseFacet(n))) if is_click => facets::close(app, n),
        _ => {}
    }
    Reply::Stay
}

/// What a drag does depends on where it began.
fn drag(state: &mut State, at: Position, target: Option<ClickTarget>) {
    let Some((start, pressed)) = state.pressed else {
        return;
    };
    if let ClickTarget::Border { column, width } = pressed {
        let width = (width + usize::from(at.x)).saturating_sub(start.x.into());
        return columns::drag_border(&mut state.doc, column, width);
    }
    let viewport = &mut state.doc.viewport;
    let cursor = viewport.cursor;
    let over = match target.filter(|_| state.draft.is_none()) {
        Some(ClickTarget::Cell(Focus::Grid, position) | ClickTarget::Fold(position)) => position,
        Some(ClickTarget::RowNumber(line)) => GridPosition { line, ..cursor },
        Some(ClickTarget::Header(column)) => GridPosition { column, ..cursor },
        _ => return,
    };
    viewport.select_to(match pressed {
        ClickTarget::Cell(Focus::Grid, _) => over,
        ClickTarget::RowNumber(_) => GridPosition {
            line: over.line,
            ..cursor
        },
        ClickTarget::Header(_) => GridPosition {
            column: over.column,
            ..cursor
        },
        _ => return,
    });
}

/// The header's own number is the grid's corner, which selects everything.
fn click_row_number(state: &mut State, line: usize) {
    editing::commit(state);
    state.focus = Focus::Grid;
    let doc = &mut state.doc;
    if line < doc.viewport.first_record() {
        return movement::select_all(doc);
    }
    doc.viewport.move_to(GridPosition { line, column: 0 });
    movement::select_record(doc);
}

/// A first click selects the column, a second goes to its header, and a third edits that.
fn click_header(state: &mut State, column: usize) {
    let header = GridPosition { line: 0, column };
    if state.doc.viewport.is_on_header() && state.doc.viewport.cursor == header {
        return click(state, Focus::Grid, header);
    }
    editing::commit(state);
    state.focus = Focus::Grid;
    let doc = &mut state.doc;
    let selection = |viewport: &Viewport| (viewport.selected_lines(), viewport.column_span());
    let before = selection(&doc.viewport);
    doc.viewport.move_to(header);
    movement::select_column(doc);
    if selection(&doc.viewport) == before && doc.viewport.first_record() > 0 {
        doc.viewport.move_to(header);
    }
}

fn click_facet(app: &mut App, n: usize, entry: Option<usize>) {
    editing::commit(&mut app.state);
    let Some(list) = app.state.doc.facets.lists.get_mut(n) else {
        return;
    };
    list.selected = entry.unwrap_or(list.selected);
    app.state.doc.facets.current = n;
    facets::focus(&mut app.state);
    if entry.is_some() && app.state.loading.is_none() {
        facets::toggle(app);
    }
}

/// The wheel zooms. A click brings its point to the middle, and zooms in if all was in sight.
fn point_at_picture(state: &mut State, kind: MouseEventKind, at: Position, area: Rect) {
    let pictures = &mut state.pictures;
    let from_middle = |at: u16, start: u16, length: u16| {
        (f64::from(at) + 0.5 - f64::from(start)) / f64::from(length) - 0.5
    };
    match kind {
        MouseEventKind::ScrollUp => pictures.view.zoom(1),
        MouseEventKind::ScrollDown => pictures.view.zoom(-1),
        MouseEventKind::Down(MouseButton::Left) if area.contains(at) => {
            pictures.pan((
                from_middle(at.x, area.x, area.width),
                from_middle(at.y, area.y, area.height),
            ));
            pictures.view.zoom((!pictures.view.is_zoomed()).into());
        }
        _ => {}
    }
}

fn click(state: &mut State, pane: Focus, position: GridPosition) {
    let is_again = state.focus == pane
        && state.doc.viewport.cursor == position
        && !state.doc.viewport.has_selection();
    if is_again && state.draft.is_none() {
        state.queue_command(Command::Edit);
    } else if !is_again {
        editing::commit(state);
        state.focus = pane;
        state.doc.viewport.move_to(position);
    }
}

fn scroll(app: &mut App, target: Option<ClickTarget>, down: bool) {
    if !app.dialogs.is_empty()
        || app
            .state
            .draft
            .as_ref()
            .is_some_and(|draft| !draft.is_overtyping)
    {
        let arrow = if down { KeyCode::Down } else { KeyCode::Up };
        return app.state.queue(UserInput::Key(Key::plain(arrow)));
    }
    if let Some(ClickTarget::Facet(n, _)) = target {
        if let Some(list) = app.state.doc.facets.lists.get_mut(n) {
            let lines = WHEEL_LINES.min(list.page) as isize * if down { 1 } else { -1 };
            list.top = list.top.saturating_add_signed(lines);
            list.move_by(lines);
        }
        return;
    }
    editing::commit(&mut app.state);
    let (step, order) = (if down { 1 } else { -1 }, app.state.doc.field_order());
    let viewport = &mut app.state.doc.viewport;
    let GridPosition { line, column } = viewport.cursor;
    if let Some(ClickTarget::Cell(Focus::Record, _)) = target {
        if !viewport.record_scroll.scroll_within_field(down) {
            viewport.move_to(GridPosition {
                line,
                column: movement::beside(&order, column, step).unwrap_or(column),
            });
        }
    } else {
        let lines = step * WHEEL_LINES as isize;
        viewport.scroll.line = viewport.scroll.line.saturating_add_signed(lines);
        viewport.move_to(GridPosition {
            line: line
                .saturating_add_signed(lines)
                .max(viewport.first_record()),
            column,
        });
    }
}
