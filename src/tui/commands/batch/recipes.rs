//! The history of changes, saving it as a recipe, and replaying one.

use std::fs;
use std::path::PathBuf;

use super::operations::{self, RowScope};
use crate::batch::Recipe;
use crate::file;
use crate::tui::app::App;
use crate::tui::commands::edit::editing;
use crate::tui::commands::file::paths;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Prompt};
use crate::tui::text;

pub fn history(app: &mut App) {
    let done = app.state.doc.history_lines();
    if done.is_empty() {
        return app.state.say("Nothing has been changed yet.");
    }
    let item = |lines: &Vec<String>| {
        let first = lines
            .first()
            .map_or("", |line| line.trim_start_matches("# "));
        let more = if lines.len() > 1 {
            format!("and {} more", lines.len() - 1)
        } else {
            String::new()
        };
        Item::new(first)
            .aside(more)
            .about("Enter undoes everything back to before this.")
    };
    let mut items = vec![
        Item::new("Save the batch steps as a recipe…")
            .about("`recto apply` replays a recipe on other sheets."),
    ];
    items.extend(done.iter().rev().map(item));
    app.open(Menu::new(
        "History, newest first",
        items,
        |app, chosen| match chosen {
            0 => app.state.queue_command(Command::SaveRecipe),
            back => (0..back).for_each(|_| editing::undo(&mut app.state)),
        },
    ));
}

pub fn save(app: &mut App) {
    let lines = app.state.doc.history_lines().concat();
    let steps = lines.iter().filter(|line| !line.starts_with('#')).count();
    if steps == 0 {
        return app.state.say(
            "A recipe holds batch steps on whole or filtered columns, and there has been none yet.",
        );
    }
    let recipe = Recipe::write(&lines);
    let write =
        move |app: &mut App, path: PathBuf| match file::replace_keeping_previous(&path, |out| {
            out.write_all(recipe.as_bytes())
        }) {
            Ok(()) => app.state.say(format!(
                "Saved {} in {}.",
                text::count(steps, "step"),
                path.display()
            )),
            Err(error) => app.state.warn(text::sentence(error)),
        };
    paths::ask_for_path(
        app,
        "Save the recipe as",
        "Edits to single cells or chosen rows go in as comments.",
        &app.state.doc.path.with_extension("recipe"),
        write,
    );
}

pub fn apply(app: &mut App) {
    let prompt = Prompt::new(
        "Apply a recipe",
        "The recipe's file. You will see the changes before they are made.",
        |app, name| {
            let path = app
                .state
                .doc
                .path
                .with_file_name("")
                .join(paths::typed_path(name));
            let text =
                fs::read_to_string(path).map_err(|error| format!("Cannot read it: {error}."))?;
            let recipe = Recipe::parse(&text)
                .map_err(|error| crate::value::case::capitalize(&error.to_string()))?;
            operations::preview(app, recipe.steps, RowScope::Sheet);
            Ok(())
        },
    );
    app.open(prompt);
}
