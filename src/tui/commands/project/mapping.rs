//! Saying which column holds which of the profile's fields.

use super::profiles::reload;
use crate::profile::{Assignment, Mapping, Setup};
use crate::sheet::{Sheet, column_letters};
use crate::tui::app::App;
use crate::tui::dialogs::{ColumnEntry, ColumnTable, Item, MatchStatus, Menu, Prompt, Question};
use crate::tui::text;

const SEPARATORS: [&str; 6] = ["; ", ";", "|", " | ", "||", "|~|"];
const VALUES_SHOWN: usize = 4;

pub fn map_columns(app: &mut App) {
    list_columns(app, app.state.doc.cursor().column);
}

fn list_columns(app: &mut App, selected: usize) {
    let (sheet, setup) = (app.state.doc.sheet(), app.state.doc.checking.setup());
    let mapping = setup.mapping(sheet);
    let entries = (0..sheet.column_count()).map(|column| entry(sheet, setup, &mapping, column));
    let title = format!(
        "Which {} field does each column hold?",
        setup.profile().label
    );
    let table = ColumnTable::new(title, entries.collect(), selected, choose_field, accept);
    app.open(table);
}

fn entry(sheet: &Sheet, setup: &Setup, mapping: &Mapping, column: usize) -> ColumnEntry {
    let header = sheet.header(column);
    let (status, field) = match (mapping.field(column), mapping.suggestion(column)) {
        (Some(field), _) => (MatchStatus::Matched, Some(field)),
        (_, Some(it)) if it.is_guess => (MatchStatus::Guessed, Some(it.field)),
        (_, Some(it)) => (MatchStatus::Suggested, Some(it.field)),
        _ => (MatchStatus::Unmatched, None),
    };
    let mut about = String::from(match status {
        MatchStatus::Matched => "Checked as",
        MatchStatus::Suggested => "Once you accept, it is checked as",
        MatchStatus::Guessed => "Only a guess, which A does not accept:",
        MatchStatus::Unmatched => "This column is kept, and only proofread and checked for damage.",
    });
    about.extend(field.map(|field| format!(" {}.", field.name)));
    let separator = mapping.separator(column);
    about.extend(separator.map(|separator| format!(" Repeats with \"{separator}\".")));
    if setup.assignment(header) != Assignment::default() {
        about.push_str(" Set in recto.toml.");
    }
    about.extend(field.map(|field| format!(" {}", field.hint)));
    ColumnEntry {
        name: format!("{:<2} {header}", column_letters(column)),
        status,
        field: field.map(|field| field.name.clone()).unwrap_or_default(),
        values: sample(sheet, column),
        about,
    }
}

/// The column's first few different values.
fn sample(sheet: &Sheet, column: usize) -> String {
    let mut values = Vec::new();
    for row in sheet.body().take(Mapping::SAMPLE) {
        let value = sheet.cell(row, column).trim();
        if !value.is_empty() && values.len() < VALUES_SHOWN && !values.contains(&value) {
            values.push(value);
        }
    }
    let fitted: Vec<String> = values.iter().map(|value| text::fit(value, 60)).collect();
    fitted.join(" · ")
}

fn accept(app: &mut App, columns: &[usize], selected: usize) {
    let (sheet, setup) = (app.state.doc.sheet(), app.state.doc.checking.setup());
    let mapping = setup.mapping(sheet);
    let accepted = columns.iter().filter_map(|&column| {
        let header = sheet.header(column);
        let assignment = Assignment {
            field: Some(mapping.suggestion(column)?.field.name.clone()),
            ..setup.assignment(header)
        };
        Some((header.to_owned(), assignment))
    });
    let accepted: Vec<_> = accepted.collect();
    remember(app, &accepted, selected);
}

fn choose_field(app: &mut App, column: usize) {
    if app.state.doc.sheet().header(column).trim().is_empty() {
        return app.open(Question::alert(
            "No header",
            "A column is remembered by its header. Type one in the header row first.",
        ));
    }
    let profile = app.state.doc.checking.setup().profile().clone();
    let mut items = vec![
        Item::new("Set its separator…")
            .about("What stands between the values when a cell holds several."),
        Item::new("No field")
            .about("The column is kept, and only proofread and checked for damage."),
        Item::new("Let recto decide").about("Forget what was set for this column."),
    ];
    let choices = items.len();
    items.extend(profile.fields.iter().map(|field| {
        Item::new(&field.name)
            .aside(&field.dc)
            .about(&field.hint)
            .keywords(field.aliases.join(" "))
    }));
    let title = format!("{} holds", app.state.doc.column_name(column));
    app.open(Menu::new(title, items, move |app, chosen| match chosen {
        0 => choose_separator(app, column),
        1 => assign(app, column, |assignment| {
            assignment.field = Some(String::new())
        }),
        2 => assign(app, column, |assignment| {
            *assignment = Assignment::default()
        }),
        _ => assign(app, column, |assignment| {
            assignment.field = Some(profile.fields[chosen - choices].name.clone())
        }),
    }));
}

fn choose_separator(app: &mut App, column: usize) {
    let mut items: Vec<Item> = SEPARATORS
        .iter()
        .map(|separator| Item::new(format!("one{separator}two")))
        .collect();
    items.extend([
        Item::new("None: a cell holds one value"),
        Item::new("Other…"),
    ]);
    let set = move |app: &mut App, separator: &str| {
        assign(app, column, |assignment| {
            assignment.separator = Some(separator.to_owned())
        })
    };
    app.open(Menu::new(
        "Between its values",
        items,
        move |app, chosen| match SEPARATORS.get(chosen) {
            Some(separator) => set(app, separator),
            None if chosen == SEPARATORS.len() => set(app, ""),
            None => app.open(Prompt::new(
                "Between its values",
                "Type the separator, with any spaces around it.",
                move |app, separator| {
                    set(app, separator);
                    Ok(())
                },
            )),
        },
    ));
}

fn assign(app: &mut App, column: usize, change: impl FnOnce(&mut Assignment)) {
    let header = app.state.doc.sheet().header(column).to_owned();
    let mut assignment = app.state.doc.checking.setup().assignment(&header);
    change(&mut assignment);
    remember(app, &[(header, assignment)], column);
}

/// Writes to the project's file, and shows the columns again.
fn remember(app: &mut App, by_header: &[(String, Assignment)], selected: usize) {
    let setup = app.state.doc.checking.setup().clone();
    app.dialogs.clear();
    if reload(
        app,
        setup.project().assign(&setup.profile().name, by_header),
    ) {
        let path = setup.project().path();
        app.state.say(format!("Remembered in {}.", path.display()));
        list_columns(app, selected);
    }
}
