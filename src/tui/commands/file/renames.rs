//! A sheet that is renamed, moved or deleted while it is open.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::paths;
use crate::file::Whereabouts;
use crate::tui::app::App;
use crate::tui::commands::project::profiles;
use crate::tui::config::recent;
use crate::tui::dialogs::{Prompt, Question};
use crate::tui::state::{Document, FileWatch, Task};

const INTERVAL: Duration = Duration::from_secs(2);

/// Follows a plain rename. Anything less certain waits for the next save, which asks.
pub fn poll(app: &mut App) {
    // A dialog's job may still be using the current path.
    if app.state.is_busy() || !app.dialogs.is_empty() {
        app.state.doc.watch.task = None;
        return;
    }
    if let Some(whereabouts) = Task::finished(&mut app.state.doc.watch.task) {
        app.state.doc.watch.last = Instant::now();
        if let Whereabouts::Moved(path) = whereabouts {
            follow(app, &path);
        }
    }
    if app.state.doc.watch.task.is_none()
        && app.state.doc.watch.last.elapsed() >= INTERVAL
        && let Some(location) = app.state.doc.location().cloned()
    {
        let name = app.state.doc.path.clone();
        app.state.doc.watch.task = Some(app.state.jobs.spawn(move || location.find(&name)));
    }
}

/// Looks for the file at once, and follows a plain rename. Returns what was found.
pub fn locate(app: &mut App) -> Whereabouts {
    app.state.doc.watch = FileWatch::default();
    let found = app
        .state
        .doc
        .location()
        .map(|at| at.find(&app.state.doc.path));
    if let Some(Whereabouts::Moved(path)) = &found {
        follow(app, path);
    }
    found.unwrap_or(Whereabouts::Here)
}

/// Asks where to save a file that is no longer at its path. `save` gets a path only when the file
/// is to be created again.
pub fn ask(
    app: &mut App,
    found: Whereabouts,
    save: impl FnOnce(&mut App, Option<PathBuf>) + Clone + 'static,
    save_as: impl FnOnce(&mut App) + 'static,
) {
    let (name, is_displaced) = (
        app.state.doc.file_name(),
        matches!(found, Whereabouts::Displaced(_)),
    );
    let (message, candidate) = match found {
        Whereabouts::Displaced(path) => {
            let new = short_path(&app.state.doc, &path);
            let message =
                format!("{name} was renamed to {new}, and another file has its old name.");
            (message, Some(path))
        }
        Whereabouts::Perhaps(path) => {
            let new = short_path(&app.state.doc, &path);
            let message = format!("{name} is no longer there. It may have become {new}.");
            (message, Some(path))
        }
        _ => (
            format!("{name} is no longer there: it was renamed, moved or deleted."),
            None,
        ),
    };
    let mut question = Question::new("Not saved yet", message + "\n\nYour edits are still here.");
    let save_to = {
        let save = save.clone();
        move |app: &mut App, path: &Path| {
            follow(app, path);
            save(app, None);
        }
    };
    question = match candidate {
        Some(path) => question.choice(
            's',
            format!("Save to {}", short_path(&app.state.doc, &path)),
            move |app| save_to(app, &path),
        ),
        None => question.choice('n', "Give its new name, and save there", |app| {
            ask_for_new_name(app, save_to)
        }),
    };
    question = if is_displaced {
        question.choice('k', format!("Keep the name {name}"), |app| save(app, None))
    } else {
        question.choice('k', format!("Make {name} again"), |app| {
            let path = app.state.doc.path.clone();
            save(app, Some(path))
        })
    };
    app.open(question.choice('a', "Save under another name", save_as));
}

fn ask_for_new_name(app: &mut App, save_to: impl FnOnce(&mut App, &Path) + Clone + 'static) {
    let help = "If that file has changed, you can merge your edits into it.";
    let prompt = Prompt::new("The sheet's new name", help, move |app, name| {
        let path = app.state.doc.path.with_file_name(paths::typed_path(name));
        if !path.is_file() {
            return Err("There is no file of that name.".into());
        }
        save_to.clone()(app, &path);
        Ok(())
    });
    app.open(prompt.with_text(&app.state.doc.file_name()));
}

fn follow(app: &mut App, path: &Path) {
    let notice = format!(
        "{} is now {}.",
        app.state.doc.file_name(),
        short_path(&app.state.doc, path)
    );
    let before = app.state.doc.checking.setup().clone();
    app.state.doc.follow(path);
    recent::add(path);
    app.state.say(notice);
    if !profiles::reload(app, Ok(())) {
        return;
    }
    // Copied, not moved: the same sheet in another format may still use the old file.
    let (old, new) = (
        before.exceptions(),
        app.state.doc.checking.setup().exceptions(),
    );
    if old.all().iter().any(|one| !new.all().contains(one)) {
        let written = new.add(old.all());
        profiles::reload(app, written);
    }
}

/// The path for a message: without its folder, if that is the sheet's.
fn short_path(doc: &Document, path: &Path) -> String {
    let folder = doc.location().and_then(|at| at.path().parent());
    let short = folder.and_then(|folder| path.strip_prefix(folder).ok());
    short.unwrap_or(path).display().to_string()
}
