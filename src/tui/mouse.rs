//! Clicks, drags and the wheel.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::actions::{editing, movement};
use super::app::{App, Pane, Stroke};
use super::commands::Command;
use super::key::Key;
use super::view::Spot;

const WHEEL_LINES: usize = 3;

/// What is drawn at a place on the screen.
#[derive(Clone, Copy)]
pub enum Target {
    Cell(Pane, Spot),
    Command(&'static Command),
    Key(Key),
}

/// Filled as the frame is drawn.
pub type Targets = Vec<(Rect, Target)>;

pub fn handle(app: &mut App, event: MouseEvent) {
    let at = Position::new(event.column, event.row);
    let target = app
        .targets
        .iter()
        .rev()
        .find(|(area, _)| area.contains(at))
        .map(|(_, target)| *target);
    let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
    match (event.kind, target) {
        (MouseEventKind::ScrollUp, _) => scroll(app, target, false),
        (MouseEventKind::ScrollDown, _) => scroll(app, target, true),
        (_, Some(Target::Command(command))) if is_click => app.queue(Stroke::Command(command)),
        (_, Some(Target::Key(key))) if is_click => app.queue(Stroke::Key(key)),
        _ if is_click && !app.dialogs.is_empty() => {
            // A first click selects, and a second chooses.
            let list = app.dialogs.last_mut().and_then(|dialog| dialog.list());
            if list.is_some_and(|list| list.click(at)) {
                app.queue(Stroke::Key(Key::plain(KeyCode::Enter)));
            }
        }
        (_, Some(Target::Cell(pane, spot))) if is_click => click(app, pane, spot),
        (MouseEventKind::Drag(MouseButton::Left), Some(Target::Cell(Pane::Grid, spot)))
            if app.dialogs.is_empty() && app.draft.is_none() =>
        {
            app.doc.view.select_to(spot)
        }
        _ => {}
    }
}

fn click(app: &mut App, pane: Pane, spot: Spot) {
    let is_again =
        app.focus == pane && app.doc.view.cursor == spot && !app.doc.view.has_selection();
    if is_again && app.draft.is_none() {
        app.queue_command("edit");
    } else if !is_again {
        editing::commit(app);
        app.focus = pane;
        app.doc.view.move_to(spot);
    }
}

fn scroll(app: &mut App, target: Option<Target>, down: bool) {
    if !app.dialogs.is_empty() || app.draft.as_ref().is_some_and(|draft| !draft.is_overtyping) {
        let arrow = if down { KeyCode::Down } else { KeyCode::Up };
        return app.queue(Stroke::Key(Key::plain(arrow)));
    }
    editing::commit(app);
    let (step, order) = (if down { 1 } else { -1 }, app.doc.field_order());
    let view = &mut app.doc.view;
    let Spot { line, column } = view.cursor;
    if let Some(Target::Cell(Pane::Detail, _)) = target {
        if !view.detail.scroll_within_field(down) {
            view.move_to(Spot {
                line,
                column: movement::beside(&order, column, step).unwrap_or(column),
            });
        }
    } else {
        let lines = step * WHEEL_LINES as isize;
        view.scroll.line = view.scroll.line.saturating_add_signed(lines);
        view.move_to(Spot {
            line: line.saturating_add_signed(lines).max(view.first_record()),
            column,
        });
    }
}
