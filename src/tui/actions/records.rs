//! Inserting, duplicating and deleting records.

use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::text;

pub fn insert_above(app: &mut App) {
    let rows = app.doc.view.selected_records();
    let at = rows
        .first()
        .copied()
        .unwrap_or(app.doc.sheet().body().start);
    insert(app, at, rows.len().max(1));
}

pub fn insert_below(app: &mut App) {
    let rows = app.doc.view.selected_rows();
    insert(app, rows.last().map_or(0, |row| row + 1), rows.len());
}

fn insert(app: &mut App, at: usize, count: usize) {
    let mut edit = app.edit();
    edit.insert_rows(at, count);
    if app.apply(
        edit,
        format!("insertion of {}", text::count(count, "record")),
    ) {
        app.doc
            .view
            .go_to(Address::new(at, app.doc.view.cursor.column));
    }
}

pub fn duplicate(app: &mut App) {
    let rows = existing(app);
    let Some(at) = rows.iter().max().map(|row| row + 1) else {
        return;
    };
    let mut edit = app.edit();
    edit.insert_rows(at, rows.len());
    for (copy, &row) in (at..).zip(&rows) {
        app.doc
            .sheet()
            .row(row)
            .enumerate()
            .filter(|(column, _)| {
                app.doc
                    .read_only_field(Address::new(row, *column))
                    .is_none()
            })
            .for_each(|(column, text)| edit.set(copy, column, text));
    }
    let records = text::count(rows.len(), "record");
    if app.apply(edit, format!("duplication of {records}")) {
        app.doc
            .view
            .go_to(Address::new(at, app.doc.view.cursor.column));
        app.say(format!("Duplicated {records}."));
    }
}

pub fn delete(app: &mut App) {
    let rows = existing(app);
    let mut first = app.doc.view.cursor;
    first.line = (*app.doc.view.selected_lines().start()).max(app.doc.view.first_record());
    let records = text::count(rows.len(), "record");
    let mut edit = app.edit();
    edit.remove_rows(rows);
    if app.apply(edit, format!("deletion of {records}")) {
        app.doc.view.move_to(first);
        app.say(format!(
            "Deleted {records}. {} undoes that.",
            app.keymap.mention("undo")
        ));
    }
}

/// The selected records, without the header or the line for a new one.
fn existing(app: &mut App) -> Vec<usize> {
    let mut rows = app.doc.view.selected_records();
    rows.retain(|&row| row < app.doc.sheet().row_count());
    if rows.is_empty() {
        app.say("Move to a record first.");
    }
    rows
}
