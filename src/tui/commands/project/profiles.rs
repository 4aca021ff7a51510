//! Choosing the profile, and saying which column holds which of its fields.

use crate::profile::{self, Assignment, ProfileError, Setup};
use crate::sheet::column_letters;
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Prompt, Question};
use crate::tui::text;

const SEPARATORS: [&str; 6] = ["; ", ";", "|", " | ", "||", "|~|"];

/// Reloads the profile, the project and the exceptions. `written` is the result of changing one of
/// their files. Shows any error, and returns whether there was none.
pub fn reload(app: &mut App, written: Result<(), ProfileError>) -> bool {
    let profile = app.state.doc.request.profile.as_deref();
    match written.and_then(|()| Setup::resolve(&app.state.doc.path, app.state.doc.sheet(), profile))
    {
        Ok(setup) => app.state.doc.use_setup(setup),
        Err(error) => {
            app.open(Question::alert("That did not work", text::sentence(error)));
            return false;
        }
    }
    true
}

pub fn choose_profile(app: &mut App) {
    let (current, profiles) = (
        &app.state.doc.checking.setup().profile().name,
        profile::titles(),
    );
    let item = |(name, title): &(String, String)| {
        Item::new(name)
            .detail(title)
            .aside(if name == current { "in use" } else { "" })
    };
    let items = profiles.iter().map(item).collect();
    app.open(Menu::new("Check against", items, move |app, chosen| {
        let (name, title) = &profiles[chosen];
        let before = app.state.doc.request.profile.replace(name.clone());
        if reload(app, Ok(())) {
            app.state.say(format!(
                "Checking against {title}. To keep that for this folder: {}.",
                app.state.keymap.how_to_run(Command::KeepProfile)
            ));
        } else {
            app.state.doc.request.profile = before;
        }
    }));
}

pub fn keep_profile(app: &mut App) {
    let setup = app.state.doc.checking.setup().clone();
    let name = app
        .state
        .doc
        .request
        .profile
        .as_ref()
        .unwrap_or(&setup.profile().name);
    let written = setup.project().set_profile(name);
    if reload(app, written) {
        app.state.say(format!(
            "{} now sets this profile for the sheets in its folder.",
            setup.project().path().display()
        ));
    }
}

pub fn map_columns(app: &mut App) {
    list_columns(app, app.state.doc.cursor().column);
}

fn list_columns(app: &mut App, selected: usize) {
    let (sheet, setup) = (app.state.doc.sheet(), app.state.doc.checking.setup());
    let mapping = setup.mapping(sheet);
    let item = |column: usize| {
        let field = mapping
            .field(column)
            .map_or("(no field)".to_owned(), |field| format!("→ {}", field.name));
        let mut facts: Vec<String> = mapping
            .separator(column)
            .map(|separator| format!("repeats with \"{separator}\""))
            .into_iter()
            .collect();
        facts.extend(
            (setup.assignment(sheet.header(column)) != Assignment::default())
                .then(|| "set".to_owned()),
        );
        let values = sheet
            .body()
            .take(200)
            .map(|row| sheet.cell(row, column))
            .filter(|text| !text.trim().is_empty());
        let sample: Vec<String> = values.take(4).map(|text| text::fit(text, 70)).collect();
        let about = if sample.is_empty() {
            "Its first rows are empty.".to_owned()
        } else {
            format!("Holds: {}", sample.join("  ·  "))
        };
        Item::new(format!(
            "{} {}",
            column_letters(column),
            sheet.header(column)
        ))
        .detail(field)
        .aside(facts.join(", "))
        .about(about)
    };
    let items = (0..sheet.column_count()).map(item).collect();
    let title = format!(
        "Which {} field does each column hold?",
        setup.profile().label
    );
    app.open(
        Menu::new(title, items, choose_field)
            .keep_open()
            .with_selected(selected),
    );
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
        Item::new("No field").about("The column is kept, and checked only for damage."),
        Item::new("Go by its header").about("Forget what was set for this column."),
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
    let (setup, header) = (
        app.state.doc.checking.setup().clone(),
        app.state.doc.sheet().header(column).to_owned(),
    );
    let mut assignment = setup.assignment(&header);
    change(&mut assignment);
    app.dialogs.clear();
    if reload(
        app,
        setup
            .project()
            .assign(&setup.profile().name, &header, &assignment),
    ) {
        app.state.say(format!(
            "Remembered in {}.",
            setup.project().path().display()
        ));
        list_columns(app, column);
    }
}
