//! Inserting, duplicating and deleting records.

use crate::sheet::Address;
use crate::tui::commands::navigate::folding;
use crate::tui::config::Command;
use crate::tui::state::State;
use crate::tui::text;

pub fn insert_above(state: &mut State) {
    let rows = state.doc.viewport.selected_records();
    let at = rows
        .first()
        .copied()
        .unwrap_or(state.doc.sheet().body().start);
    insert(state, at, rows.len().max(1));
}

pub fn insert_below(state: &mut State) {
    state.doc.viewport.unfold_under(state.doc.cursor().row);
    let rows = state.doc.viewport.selected_rows();
    insert(state, rows.last().map_or(0, |row| row + 1), rows.len());
}

fn insert(state: &mut State, at: usize, count: usize) {
    let mut edit = state.doc.edit();
    edit.insert_rows(at, count);
    if state.apply(
        edit,
        format!("insertion of {}", text::count(count, "record")),
    ) {
        state
            .doc
            .viewport
            .go_to(Address::new(at, state.doc.viewport.cursor.column));
    }
}

pub fn duplicate(state: &mut State) {
    if folding::open_before(state, "duplicate") {
        return;
    }
    let rows = existing(state);
    let Some(at) = rows.iter().max().map(|row| row + 1) else {
        return;
    };
    let mut edit = state.doc.edit();
    edit.insert_rows(at, rows.len());
    for (copy, &row) in (at..).zip(&rows) {
        state
            .doc
            .sheet()
            .row(row)
            .enumerate()
            .filter(|(column, _)| {
                state
                    .doc
                    .read_only_field(Address::new(row, *column))
                    .is_none()
            })
            .for_each(|(column, text)| edit.set(copy, column, text));
    }
    let records = text::count(rows.len(), "record");
    if state.apply(edit, format!("duplication of {records}")) {
        state
            .doc
            .viewport
            .go_to(Address::new(at, state.doc.viewport.cursor.column));
        state.say(format!("Duplicated {records}."));
    }
}

pub fn delete(state: &mut State) {
    if folding::open_before(state, "delete") {
        return;
    }
    let rows = existing(state);
    let mut first = state.doc.viewport.cursor;
    first.line =
        (*state.doc.viewport.selected_lines().start()).max(state.doc.viewport.first_record());
    let records = text::count(rows.len(), "record");
    let mut edit = state.doc.edit();
    edit.remove_rows(rows);
    if state.apply(edit, format!("deletion of {records}")) {
        state.doc.viewport.move_to(first);
        state.say(format!(
            "Deleted {records}. {} undoes that.",
            state.keymap.how_to_run(Command::Undo)
        ));
    }
}

/// The selected records, without the header or the line for a new one.
fn existing(state: &mut State) -> Vec<usize> {
    let mut rows = state.doc.viewport.selected_records();
    rows.retain(|&row| row < state.doc.sheet().row_count());
    if rows.is_empty() {
        state.say("Move to a record first.");
    }
    rows
}
