//! What the picker does to the sheet. With rows selected, a term goes to, or leaves, all of them.

use crate::check;
use crate::profile::Proposal;
use crate::tui::actions::editing;
use crate::tui::app::App;
use crate::tui::dialogs::Prompt;
use crate::tui::text;
use crate::value::list;

pub fn separator(app: &App) -> Option<String> {
    app.doc.current_separator().map(str::to_owned)
}

/// The current cell's.
pub fn values(app: &App) -> Vec<&str> {
    list::items(app.doc.current_text(), &separator(app).unwrap_or_default())
        .map(|(_, value)| value)
        .collect()
}

/// The values that a term goes in as.
pub fn styled(app: &App, term: &str) -> Vec<String> {
    match app.doc.current_field() {
        Some(field) => check::in_house_style(app.doc.checking.setup(), field, term),
        None => vec![term.to_owned()],
    }
}

/// Adds to a field that repeats, and replaces in any other.
pub fn take(app: &mut App, term: &str) {
    let (separator, values) = (separator(app), styled(app, term));
    let changed =
        change_selected(
            app,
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
    if !changed && app.notice.is_none() {
        app.say(format!("{term} is already there."));
    }
}

pub fn remove(app: &mut App, position: usize) {
    let (Some(separator), Some(value)) = (
        separator(app),
        values(app).get(position).map(|value| value.to_string()),
    ) else {
        return;
    };
    change_selected(
        app,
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
pub fn swap(app: &mut App, from: usize, to: usize) -> usize {
    let mut values = values(app);
    values.swap(from, to);
    let reordered = values.join(&separator(app).unwrap_or_default());
    editing::set_cell(app, app.doc.cursor(), &reordered, "reordering");
    to
}

fn change_selected(app: &mut App, label: &str, change: impl Fn(&str) -> String) -> bool {
    let (mut edit, column) = (app.edit(), app.doc.cursor().column);
    for row in app.doc.view.selected_records() {
        edit.set(row, column, &change(app.doc.sheet().cell(row, column)));
    }
    app.apply(edit, label)
}

pub fn propose(app: &mut App, term: String) {
    if app.sitting.is_some() {
        return take(app, &term);
    }
    let help = "A note for whoever approves it: how the item spells it, and where you found it.";
    app.open(Prompt::new(
        format!("Propose {term}"),
        help,
        move |app, note| {
            let field = app.doc.current_field().map_or_else(
                || app.doc.column_name(app.doc.cursor().column),
                |field| field.name.clone(),
            );
            let proposal = Proposal {
                term: &term,
                field: &field,
                note,
                sheet: &app.doc.file_name(),
            };
            let path = app
                .doc
                .checking
                .setup()
                .project()
                .propose(&proposal)
                .map_err(text::sentence)?;
            take(app, &term);
            app.say(format!("Proposed in {}.", path.display()));
            Ok(())
        },
    ));
}
