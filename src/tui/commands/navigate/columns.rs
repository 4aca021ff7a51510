//! Resizing, freezing and moving the grid's columns.

use super::movement;
use crate::tui::state::{Document, State};

pub fn resize(doc: &mut Document, by: isize) {
    let sheet = doc.sheet().clone();
    let viewport = &mut doc.viewport;
    for column in viewport.selected_columns() {
        let width = viewport.widths.get(&sheet, column).grown;
        viewport
            .widths
            .set(&sheet, column, width.saturating_add_signed(by));
    }
}

/// Sets the width of a column whose border is dragged. Those to its left keep the spare width that
/// they have, or else the border would slide away from the pointer.
pub fn drag_border(doc: &mut Document, column: usize, width: usize) {
    let (sheet, viewport) = (doc.sheet().clone(), &mut doc.viewport);
    for left in viewport.scroll.column..column {
        let old = viewport.widths.get(&sheet, left);
        if old.grown > old.least {
            viewport.widths.set(&sheet, left, old.grown);
        }
    }
    viewport.widths.set(&sheet, column, width);
}

pub fn fit(doc: &mut Document) {
    let sheet = doc.sheet().clone();
    doc.viewport
        .selected_columns()
        .into_iter()
        .for_each(|column| doc.viewport.widths.fit(&sheet, column));
}

pub fn freeze(state: &mut State) {
    let (title, viewport) = (
        state.doc.checking.mapping().title_column(),
        &mut state.doc.viewport,
    );
    let freezes = !viewport.is_frozen(viewport.cursor.column, title);
    viewport
        .selected_columns()
        .into_iter()
        .for_each(|column| viewport.set_frozen(column, freezes));
    state.say(if freezes {
        "Frozen: it stays in sight as you move right."
    } else {
        "No longer frozen."
    });
}

pub fn shift_column(state: &mut State, step: isize) {
    let (mut edit, cell) = (state.doc.edit(), state.doc.cursor());
    let Some(to) = movement::beside(state.doc.viewport.columns(), cell.column, step) else {
        return;
    };
    edit.move_column(cell.column, to);
    if state.apply(
        edit,
        format!("move of {}", state.doc.column_name(cell.column)),
    ) {
        state
            .doc
            .viewport
            .go_to(crate::sheet::Address::new(cell.row, to));
    }
}
