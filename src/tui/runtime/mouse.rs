//! Clicks, drags and the wheel.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use crate::tui::app::App;
use crate::tui::commands::edit::editing;
use crate::tui::commands::navigate::movement;
use crate::tui::config::Command;
use crate::tui::state::{ClickTarget, Focus, GridPosition, State, UserInput};
use crate::tui::terminal::Key;

const WHEEL_LINES: usize = 3;

pub fn handle(app: &mut App, event: MouseEvent) {
    let at = Position::new(event.column, event.row);
    let target = app
        .state
        .targets
        .iter()
        .rev()
        .find(|(area, _)| area.contains(at))
        .map(|(_, target)| *target);
    let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
    match (event.kind, target) {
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
        (
            MouseEventKind::Drag(MouseButton::Left),
            Some(ClickTarget::Cell(Focus::Grid, position)),
        ) if app.dialogs.is_empty() && app.state.draft.is_none() => {
            app.state.doc.viewport.select_to(position)
        }
        _ => {}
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
