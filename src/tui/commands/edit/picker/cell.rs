//! What the picker does to the sheet. With rows selected, a term goes to, or leaves, all of them.

use crate::check;
use crate::profile::Proposal;
use crate::tui::app::App;
use crate::tui::commands::edit::{editing, new_record};
use crate::tui::dialogs::Prompt;
use crate::tui::state::{Document, State};
use crate::tui::text;
use crate::value::list;

pub fn separator(doc: &Document) -> Option<String> {
    doc.current_separator().map(str::to_owned)
}

/// The current cell's values.
pub fn values(doc: &Document) -> Vec<&str> {
    list::items(doc.current_text(), &separator(doc).unwrap_or_default())
        .map(|(_, value)| value)
        .collect()
}

/// The term rewritten in the profile's style, which can make it several values.
pub fn styled(doc: &Document, term: &str) -> Vec<String> {
    match doc.current_field() {
        Some(field) => check::in_house_style(doc.checking.setup(), field, term),
        None => vec![term.to_owned()],
    }
}

/// Adds to a field that repeats, and replaces in any other.
pub fn take(state: &mut State, term: &str) {
    let (separator, values) = (separator(&state.doc), styled(&state.doc, term));
    let changed = change_selected(
        state,
        &format!("choice of {}", text::fit(term, 40)),
        |old| match &separator {
            Some(separator) => values.iter().fold(old.to_owned(), |cell, value| {
                let is_there = list::items(&cell, separator).any(|(_, item)| item == value);
                if is_there {
                    cell
                } else {
                    list::appended(&cell, separator, value)
                }
            }),
            None => values.join("; "),
        },
    );
    if !changed && state.notice.is_none() {
        state.say(format!("{term} is already there."));
    }
}

pub fn remove(state: &mut State, position: usize) {
    let (Some(separator), Some(value)) = (
        separator(&state.doc),
        values(&state.doc)
            .get(position)
            .map(|value| value.to_string()),
    ) else {
        return;
    };
    change_selected(
        state,
        &format!("removal of {}", text::fit(&value, 40)),
        |old| {
            let (gone, kept): (Vec<&str>, Vec<&str>) = list::items(old, &separator)
                .map(|(_, item)| item)
                .partition(|item| *item == value);
            if gone.is_empty() {
                old.to_owned()
            } else {
                kept.join(&separator)
            }
        },
    );
}

/// Returns where the first value is now.
pub fn swap(state: &mut State, from: usize, to: usize) -> usize {
    let mut values = values(&state.doc);
    values.swap(from, to);
    let reordered = values.join(&separator(&state.doc).unwrap_or_default());
    editing::set_cell(state, state.doc.cursor(), &reordered, "reordering");
    to
}

fn change_selected(state: &mut State, label: &str, change: impl Fn(&str) -> String) -> bool {
    let (mut edit, column) = (state.doc.edit(), state.doc.cursor().column);
    let rows = state.doc.viewport.selected_records();
    for &row in &rows {
        edit.set(row, column, &change(state.doc.sheet().cell(row, column)));
    }
    new_record::apply(state, edit, &rows, label)
}

pub fn propose(app: &mut App, term: String) {
    if app.state.lesson.is_some() {
        return take(&mut app.state, &term);
    }
    let help = "A note for whoever approves it: how the item spells it, and where you found it.";
    app.open(Prompt::new(
        format!("Propose {term}"),
        help,
        move |app, note| {
            let field = app.state.doc.current_field().map_or_else(
                || app.state.doc.column_name(app.state.doc.cursor().column),
                |field| field.name.clone(),
            );
            let proposal = Proposal {
                term: &term,
                field: &field,
                note,
                sheet: &app.state.doc.file_name(),
                uri: None,
            };
            let path = app
                .state
                .doc
                .checking
                .setup()
                .project()
                .propose(&proposal)
                .map_err(text::sentence)?;
            take(&mut app.state, &term);
            app.state.say(format!("Proposed in {}.", path.display()));
            Ok(())
        },
    ));
}
