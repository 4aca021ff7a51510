//! Resizing, freezing and moving the grid's columns.

use super::movement;
use crate::tui::state::{Document, State};

pub fn resize(doc: &mut Document, by: isize) {
    let sheet = doc.sheet().clone();
    let viewport = &mut doc.viewport;
    for column in viewport.selected_columns() {
        let width = viewport.width(&sheet, column).saturating_add_signed(by);
        viewport.set_width(&sheet, column, width);
    }
}

pub fn fit(doc: &mut Document) {
    let sheet = doc.sheet().clone();
    doc.viewport
        .selected_columns()
        .into_iter()
        .for_each(|column| doc.viewport.fit_width(&sheet, column));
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
