//! Saving on another thread, the choices offered when a save fails, and quitting.

use std::path::PathBuf;
use std::rc::Rc;

use super::paths::{ask_for_path, suffixed};
use super::{merging, renames};
use crate::file::{SaveError, SaveOptions, Source, Whereabouts};
use crate::tui::app::{AfterSave, App};
use crate::tui::dialogs::Question;
use crate::tui::state::{Saving, Task};
use crate::tui::text;

/// True for unsaved edits, and also when the file is gone and the editor may hold the only copy.
fn needs_saving(app: &mut App) -> bool {
    app.state.doc.is_modified()
        || matches!(
            renames::locate(app),
            Whereabouts::Perhaps(_) | Whereabouts::Gone
        )
}

pub fn save(app: &mut App) {
    if needs_saving(app) {
        start(app, SaveOptions::default(), None);
    } else {
        app.state.say("Saved: the file already has every change.");
    }
}

pub fn save_and_quit(app: &mut App) {
    if needs_saving(app) {
        start(app, SaveOptions::default(), Some(Rc::new(quit)))
    } else {
        quit(app)
    }
}

pub fn save_as(app: &mut App) {
    ask_for_name(app, SaveOptions::default(), None);
}

pub fn quit(app: &mut App) {
    if app.state.saving.is_some() {
        app.after_save = Some(Rc::new(quit));
    } else {
        confirm_unsaved(app, "quit", |app| {
            app.state.doc.discard_journal();
            app.state.end(Ok(()));
        });
    }
}

/// Runs an action that would drop unsaved edits, first asking whether to save them.
pub fn confirm_unsaved(app: &mut App, verb: &str, after_save: impl Fn(&mut App) + 'static) {
    renames::locate(app);
    if !app.state.doc.is_modified() || app.state.lesson.is_some() {
        return after_save(app);
    }
    let after_save: Rc<dyn Fn(&mut App)> = Rc::new(after_save);
    let on_saved = after_save.clone();
    let question = Question::new(
        "Unsaved changes",
        format!(
            "{} has changes that are not saved.",
            app.state.doc.file_name()
        ),
    )
    .choice('s', format!("Save, then {verb}"), move |app| {
        start(app, SaveOptions::default(), Some(on_saved))
    })
    .choice('d', format!("Discard the changes and {verb}"), move |app| {
        after_save(app)
    });
    app.open(question);
}

fn start(app: &mut App, options: SaveOptions, after_save: AfterSave) {
    match renames::locate(app) {
        Whereabouts::Here | Whereabouts::Moved(_) => write(app, options, after_save),
        _ if options.to.is_some() => write(app, options, after_save),
        found => ask_where(app, found, options, after_save),
    }
}

fn ask_where(app: &mut App, found: Whereabouts, options: SaveOptions, after_save: AfterSave) {
    // Keys typed ahead were not meant as answers.
    app.state.pending_input.clear();
    let (other_options, other_after_save) = (options.clone(), after_save.clone());
    let save = move |app: &mut App, name: Option<PathBuf>| {
        // A format that recto cannot write is saved under another extension, so it keeps its
        // default path.
        let to = name.filter(|name| {
            app.state
                .doc
                .source
                .as_ref()
                .is_some_and(|source| source.save_path() == *name)
        });
        write(app, SaveOptions { to, ..options }, after_save)
    };
    renames::ask(app, found, save, |app| {
        ask_for_name(app, other_options, other_after_save)
    });
}

fn write(app: &mut App, options: SaveOptions, after_save: AfterSave) {
    let Some(mut source) = app.state.doc.source.clone() else {
        return;
    };
    let (sheet, chosen) = (app.state.doc.sheet().clone(), options.clone());
    let before_rename = app.state.doc.begin_save();
    let task = app.state.jobs.spawn(move || {
        let result = source.save_with_hook(&sheet, &chosen, before_rename);
        (source, result)
    });
    app.state.saving = Some(Saving {
        task: Some(task),
        options,
    });
    app.after_save = after_save;
}

pub fn poll(app: &mut App) {
    renames::poll(app);
    let Some((source, result)) = app
        .state
        .saving
        .as_mut()
        .and_then(|saving| Task::finished(&mut saving.task))
    else {
        return;
    };
    let Some(Saving { options, .. }) = app.state.saving.take() else {
        return;
    };
    let after_save = app.after_save.take();
    match result {
        Ok(saved) => {
            let is_beside = options.to.is_none() && saved != app.state.doc.path;
            app.state.doc.mark_saved(source);
            app.state.say(format!(
                "Saved {}.{}",
                saved.display(),
                if is_beside {
                    " recto does not write the original's format, so that file is unchanged."
                } else {
                    ""
                }
            ));
            if let Some(after_save) = after_save {
                after_save(app);
            }
        }
        Err(error) => {
            // Keys typed during the save were not meant as answers, and one of them accepts losses.
            app.state.pending_input.clear();
            app.state.doc.mark_save_failed();
            // The job's copy of the source holds the lock, which must be released to follow a
            // rename.
            drop(source);
            match error {
                SaveError::Gone(_) => start(app, options, after_save),
                _ => offer_alternatives(app, &error, options, after_save),
            }
        }
    }
}

fn offer_alternatives(
    app: &mut App,
    error: &SaveError,
    options: SaveOptions,
    after_save: AfterSave,
) {
    let retry = |options: SaveOptions| {
        let after_save = after_save.clone();
        move |app: &mut App| start(app, options, after_save)
    };
    let elsewhere = |options: SaveOptions| {
        let after_save = after_save.clone();
        move |app: &mut App| ask_for_name(app, options, after_save)
    };
    let question = Question::new(
        "Not saved yet",
        format!("{}\n\nYour edits are still here.", text::sentence(error)),
    );
    let question = match error {
        SaveError::ChangedOnDisk => {
            let save = retry(options.clone());
            let message = "The file has changed on disk since you opened it. Merging keeps those changes and yours, cell by cell, and asks about any cell that both changed.";
            Question::new("Not saved yet", message)
                .choice('m', "Merge, and save", |app| merging::with_disk(app, save))
        }
        SaveError::Unencodable { .. } => question.choice(
            'u',
            "Save the file as UTF-8",
            retry(SaveOptions {
                as_utf8: true,
                ..options.clone()
            }),
        ),
        SaveError::WouldLose(_) => question
            .choice(
                'c',
                "Save a clean copy, with the text alone",
                elsewhere(SaveOptions {
                    clean_copy: true,
                    ..options.clone()
                }),
            )
            .choice(
                's',
                "Save anyway",
                retry(SaveOptions {
                    accept_losses: true,
                    ..options.clone()
                }),
            ),
        SaveError::Unfaithful(_) => question.choice(
            'c',
            "Save a clean copy, with the text alone",
            elsewhere(SaveOptions {
                clean_copy: true,
                ..options.clone()
            }),
        ),
        _ => question,
    };
    let question = match *error {
        SaveError::CellTooLong(cell) | SaveError::NeedsQuotes(cell) => {
            question.choice('g', format!("Go to {cell}"), move |app| {
                _ = app.state.doc.viewport.go_to(cell)
            })
        }
        SaveError::WouldLose(_) | SaveError::Unfaithful(_) => question,
        _ => question.choice('a', "Save under another name", elsewhere(options)),
    };
    app.open(question);
}

fn ask_for_name(app: &mut App, options: SaveOptions, after_save: AfterSave) {
    let Some(current) = app.state.doc.source.as_ref().map(Source::save_path) else {
        return;
    };
    let help = "The ending decides the format: .xlsx, .csv or .tsv.";
    ask_for_path(
        app,
        "Save as",
        help,
        &suffixed(&current, "copy"),
        move |app, path| {
            start(
                app,
                SaveOptions {
                    to: Some(path),
                    ..options.clone()
                },
                after_save.clone(),
            );
        },
    );
}
