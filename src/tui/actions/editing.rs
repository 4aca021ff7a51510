//! Typing in a cell, clearing cells, undo and redo.

use crossterm::event::KeyCode;

use super::movement::{self, Step};
use crate::sheet::{Address, Transaction};
use crate::tui::app::{App, Pane};
use crate::tui::draft::Draft;
use crate::tui::input::Input;
use crate::tui::key::Key;

pub fn begin(app: &mut App) {
    let text = app.doc.current_text().to_owned();
    start(app, &text, false);
}

pub fn replace_with(app: &mut App, typed: char) {
    retype(app);
    type_in(app, |input| input.insert(typed.encode_utf8(&mut [0; 4])));
}

pub fn retype(app: &mut App) {
    start(app, "", app.focus == Pane::Grid && app.keymap.overtypes);
    changed(app);
}

fn start(app: &mut App, text: &str, is_overtyping: bool) {
    movement::deselect(app);
    if !app.refuses(app.doc.cursor()) {
        app.draft = Some(Draft::new(app.doc.cursor(), text, is_overtyping));
    }
}

/// Returns whether the text took the key.
pub fn press(app: &mut App, key: Key) -> bool {
    let is_arrow = matches!(
        key.code,
        KeyCode::Up | KeyCode::Down | KeyCode::Left | KeyCode::Right
    );
    if is_arrow && is_overtyping(app) && !(key.shift || key.ctrl || key.alt) {
        return false;
    }
    type_in(app, |input| input.handle(key)).unwrap_or(false)
}

/// Acts on the text being typed, if there is one.
pub fn type_in<T>(app: &mut App, act: impl FnOnce(&mut Input) -> T) -> Option<T> {
    let input = &mut app.draft.as_mut()?.input;
    let before = input.text().to_owned();
    let result = act(input);
    if input.text() != before {
        changed(app);
    }
    Some(result)
}

/// Has the sheet checked as it would be with the draft in it.
fn changed(app: &mut App) {
    let mut preview = app.edit();
    let Some(draft) = &mut app.draft else { return };
    draft.complete(&app.doc);
    preview.set(draft.cell.row, draft.cell.column, draft.input.text());
    app.doc.checking.request(preview.sheet().clone());
}

pub fn commit(app: &mut App) {
    if let Some(draft) = app.draft.take() {
        set_cell(app, draft.cell, draft.input.text(), "edit");
    }
}

/// One undo step, named for the action and the cell.
pub fn set_cell(app: &mut App, cell: Address, text: &str, action: &str) -> bool {
    let mut edit = app.edit();
    edit.set(cell.row, cell.column, text);
    let changed = app.apply(edit, format!("{action} of {cell}"));
    if changed && app.doc.is_formula(cell) {
        app.warn(format!(
            "Text replaced the formula in {cell}. {} brings it back.",
            app.keymap.mention("undo")
        ));
    }
    changed
}

pub fn commit_and_advance(app: &mut App) {
    commit(app);
    movement::advance(app);
}

pub fn cancel(app: &mut App) {
    app.draft = None;
    app.doc.checking.request(app.doc.sheet().clone());
}

pub fn can_complete(app: &App) -> bool {
    app.draft
        .as_ref()
        .is_some_and(|draft| !draft.ghost().is_empty())
}

pub fn complete(app: &mut App) {
    let Some(draft) = &mut app.draft else { return };
    if !draft.ghost().is_empty() {
        draft.accept_completion();
        changed(app);
    } else if draft.is_overtyping {
        commit(app);
        movement::go(app, Step::Right);
    } else {
        draft.input.handle(Key::plain(KeyCode::Right));
    }
}

pub fn is_overtyping(app: &App) -> bool {
    app.draft.as_ref().is_some_and(|draft| draft.is_overtyping)
}

pub fn switch_arrows(app: &mut App) {
    if let Some(draft) = &mut app.draft {
        draft.is_overtyping = !draft.is_overtyping;
    }
}

pub fn line_break(app: &mut App) {
    type_in(app, |input| input.insert("\n"));
}

pub fn clear(app: &mut App) {
    fill_selection(app, "", "clearing");
}

pub fn fill_selection(app: &mut App, text: &str, label: &str) {
    let mut edit = app.edit();
    let columns = app.doc.view.selected_columns();
    for row in app.doc.view.selected_rows() {
        columns
            .iter()
            .for_each(|&column| edit.set(row, column, text));
    }
    app.apply(edit, label);
}

pub fn undo(app: &mut App) {
    match app.doc.undo() {
        Some(undone) => show(
            app,
            "Undid",
            &undone,
            undone.cells().last().map(|(cell, ..)| cell),
        ),
        None => app.say("There is nothing to undo."),
    }
}

pub fn redo(app: &mut App) {
    match app.doc.redo() {
        Some(redone) => show(
            app,
            "Redid",
            &redone,
            redone.cells().next().map(|(cell, ..)| cell),
        ),
        None => app.say("There is nothing to redo."),
    }
}

/// Says what changed, and goes there unless a filter hides the record.
fn show(app: &mut App, verb: &str, transaction: &Transaction, first_cell: Option<Address>) {
    let column = app.doc.view.cursor.column;
    if let Some(cell) = first_cell.or(transaction.first_row().map(|row| Address::new(row, column)))
    {
        app.doc.view.go_to(cell);
    }
    app.say(format!("{verb} the {}.", transaction.label));
}
