//! Typing in a cell, clearing cells, undo and redo.

use crossterm::event::KeyCode;

use super::new_record;
use crate::sheet::{Address, Transaction};
use crate::tui::commands::navigate::movement::{self, Motion};
use crate::tui::config::Command;
use crate::tui::state::{Draft, Focus, State};
use crate::tui::terminal::Key;
use crate::tui::widgets::TextInput;

pub fn begin(state: &mut State) {
    let text = state.doc.current_text().to_owned();
    start(state, &text, false);
}

pub fn replace_with(state: &mut State, typed: char) {
    retype(state);
    type_in(state, |input| input.insert(typed.encode_utf8(&mut [0; 4])));
    offer_completion(state);
}

pub fn retype(state: &mut State) {
    start(
        state,
        "",
        state.focus == Focus::Grid && state.keymap.overtypes,
    );
    changed(state);
}

fn start(state: &mut State, text: &str, is_overtyping: bool) {
    movement::deselect(&mut state.doc);
    if !state.warn_if_read_only(state.doc.cursor()) {
        state.draft = Some(Draft::new(state.doc.cursor(), text, is_overtyping));
    }
}

/// Returns whether the text input handled the key.
pub fn press(state: &mut State, key: Key) -> bool {
    let is_arrow = matches!(
        key.code,
        KeyCode::Up | KeyCode::Down | KeyCode::Left | KeyCode::Right
    );
    let is_overtyping = state
        .draft
        .as_ref()
        .is_some_and(|draft| draft.is_overtyping);
    if is_arrow && is_overtyping && !(key.shift || key.ctrl || key.alt) {
        return false;
    }
    let is_handled = type_in(state, |input| input.handle(key)).unwrap_or(false);
    if key.typed().is_some() {
        offer_completion(state);
    }
    is_handled
}

/// Only after a typed letter: text that was pasted or shortened is meant as it stands.
fn offer_completion(state: &mut State) {
    if let Some(draft) = &mut state.draft {
        draft.complete(&state.doc, &state.other_names.list);
    }
}

/// Acts on the text being typed, if there is one.
pub fn type_in<T>(state: &mut State, act: impl FnOnce(&mut TextInput) -> T) -> Option<T> {
    let input = &mut state.draft.as_mut()?.input;
    let before = input.text().to_owned();
    let result = act(input);
    if input.text() != before {
        changed(state);
    }
    Some(result)
}

/// Drops the completion, and checks a copy of the sheet with the draft's text in it.
fn changed(state: &mut State) {
    let mut preview = state.doc.edit();
    let Some(draft) = &mut state.draft else {
        return;
    };
    draft.drop_completion();
    preview.set(draft.cell.row, draft.cell.column, draft.input.text());
    state.doc.checking.request(preview.sheet().clone());
}

pub fn commit(state: &mut State) {
    if let Some(draft) = state.draft.take() {
        set_cell(state, draft.cell, draft.input.text(), "edit");
    }
}

/// Sets one cell, as an undo step named after the action and the cell.
pub fn set_cell(state: &mut State, cell: Address, text: &str, action: &str) -> bool {
    let mut edit = state.doc.edit();
    edit.set(cell.row, cell.column, text);
    let changed = new_record::apply(state, edit, &[cell.row], format!("{action} of {cell}"));
    if changed && state.doc.is_formula(cell) {
        state.warn(format!(
            "Text replaced the formula in {cell}. {} brings it back.",
            state.keymap.how_to_run(Command::Undo)
        ));
    }
    changed
}

pub fn commit_and_advance(state: &mut State) {
    take_completion(state);
    commit(state);
    movement::advance(state);
}

pub fn take_completion(state: &mut State) {
    if state.draft.as_mut().is_some_and(Draft::accept_completion) {
        changed(state);
    }
}

pub fn drop_completion(state: &mut State) {
    if let Some(draft) = &mut state.draft {
        draft.drop_completion();
    }
    type_in(state, |input| input.handle(Key::plain(KeyCode::Delete)));
}

pub fn cancel(state: &mut State) {
    state.draft = None;
    state.doc.checking.request(state.doc.sheet().clone());
}

pub fn complete(state: &mut State) {
    let Some(draft) = &mut state.draft else {
        return;
    };
    if draft.accept_completion() {
        changed(state);
    } else if draft.is_overtyping {
        commit(state);
        movement::go(state, Motion::Right);
    } else {
        draft.input.handle(Key::plain(KeyCode::Right));
    }
}

pub fn switch_arrows(state: &mut State) {
    if let Some(draft) = &mut state.draft {
        draft.is_overtyping = !draft.is_overtyping;
    }
}

pub fn line_break(state: &mut State) {
    type_in(state, |input| input.insert("\n"));
}

pub fn clear(state: &mut State) {
    fill_selection(state, "", "clearing");
}

pub fn fill_selection(state: &mut State, text: &str, label: &str) {
    let mut edit = state.doc.edit();
    let columns = state.doc.viewport.selected_columns();
    let rows = state.doc.viewport.selected_rows();
    for &row in &rows {
        columns
            .iter()
            .for_each(|&column| edit.set(row, column, text));
    }
    new_record::apply(state, edit, &rows, label);
}

pub fn undo(state: &mut State) {
    match state.doc.undo() {
        Some(undone) => show(
            state,
            "Undid",
            &undone,
            undone.cells().last().map(|(cell, ..)| cell),
        ),
        None => state.say("There is nothing to undo."),
    }
}

pub fn redo(state: &mut State) {
    match state.doc.redo() {
        Some(redone) => show(
            state,
            "Redid",
            &redone,
            redone.cells().next().map(|(cell, ..)| cell),
        ),
        None => state.say("There is nothing to redo."),
    }
}

/// Says what changed, and goes there unless a filter hides the record.
fn show(state: &mut State, verb: &str, transaction: &Transaction, first_cell: Option<Address>) {
    let column = state.doc.viewport.cursor.column;
    if let Some(cell) = first_cell.or(transaction.first_row().map(|row| Address::new(row, column)))
    {
        state.doc.viewport.go_to(cell);
    }
    state.say(format!("{verb} the {}.", transaction.label));
}
