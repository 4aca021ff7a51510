//! The two panes, and column widths.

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
        .for_each(|column| app.doc.view.fit_width(&sheet, column));
}
