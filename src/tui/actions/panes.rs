//! The two panes, and how the columns stand in the grid.

use crate::tui::app::{App, Pane};

pub fn switch(app: &mut App) {
    app.focus = match app.focus {
        Pane::Grid => Pane::Detail,
        Pane::Detail => Pane::Grid,
    };
    if app.focus == Pane::Detail {
        app.say(
            "In the record, Up and Down move between fields, and Left and Right between records.",
        );
    }
}

pub fn zoom(app: &mut App) {
    app.zoomed = !app.zoomed;
}

pub fn resize(app: &mut App, by: isize) {
    let sheet = app.doc.sheet().clone();
    let view = &mut app.doc.view;
    for column in view.selected_columns() {
        let width = view.width(&sheet, column).saturating_add_signed(by);
        view.set_width(&sheet, column, width);
    }
}

pub fn fit(app: &mut App) {
    let sheet = app.doc.sheet().clone();
    app.doc
        .view
        .selected_columns()
        .into_iter()
        .for_each(|column| app.doc.view.fit_width(&sheet, column));
}

pub fn freeze(app: &mut App) {
    let (title, view) = (app.doc.checking.mapping().title_column(), &mut app.doc.view);
    let freezes = !view.is_frozen(view.cursor.column, title);
    view.selected_columns()
        .into_iter()
        .for_each(|column| view.set_frozen(column, freezes));
    app.say(if freezes {
        "Frozen: it stays in sight as you move right."
    } else {
        "No longer frozen."
    });
}

pub fn shift_column(app: &mut App, step: isize) {
    let (mut edit, cell) = (app.edit(), app.doc.cursor());
    let Some(to) = super::movement::beside(app.doc.view.columns(), cell.column, step) else {
        return;
    };
    edit.move_column(cell.column, to);
    if app.apply(
        edit,
        format!("move of {}", app.doc.column_name(cell.column)),
    ) {
        app.doc.view.go_to(crate::sheet::Address::new(cell.row, to));
    }
}
