//! Saving on another thread, the ways out when a save is refused, and quitting.

use std::path::PathBuf;
use std::rc::Rc;

use super::paths::{ask_for_path, suffixed};
use super::{following, merging};
use crate::file::{SaveError, SaveOptions, Source, Whereabouts};
use crate::tui::app::App;
use crate::tui::dialogs::Question;
use crate::tui::document::Document;
use crate::tui::jobs::Task;
use crate::tui::text;

/// What the user was about to do when asked to save first.
type Sequel = Option<Rc<dyn Fn(&mut App)>>;

pub struct Saving {
    task: Option<Task<(Source, Result<PathBuf, SaveError>)>>,
    options: SaveOptions,
    sequel: Sequel,
}

impl Saving {
    pub fn leads_on(&self) -> bool {
        self.sequel.is_some()
    }

    /// Lets a save that the user asked for end, although the editor is ending.
    pub fn complete(self, doc: &mut Document) {
        match self.task.and_then(Task::wait) {
            Some((source, Ok(_))) => doc.mark_saved(source),
            Some((_, Err(_))) => doc.mark_save_failed(),
            None => {}
        }
    }
}

/// Also when the sheet on screen may be the only copy left.
fn needs_saving(app: &mut App) -> bool {
    app.doc.is_modified()
        || matches!(
            following::catch_up(app),
            Whereabouts::Perhaps(_) | Whereabouts::Gone
        )
}

pub fn save(app: &mut App) {
    if needs_saving(app) {
        start(app, SaveOptions::default(), None);
    } else {
        app.say("Saved: the file already has every change.");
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
    match &mut app.saving {
        Some(saving) => saving.sequel = Some(Rc::new(quit)),
        None => once_saved(app, "quit", |app| {
            app.doc.discard_journal();
            app.end(Ok(()));
        }),
    }
}

/// Does something that would drop unsaved edits, asking about them first.
pub fn once_saved(app: &mut App, verb: &str, sequel: impl Fn(&mut App) + 'static) {
    following::catch_up(app);
    if !app.doc.is_modified() || app.sitting.is_some() {
        return sequel(app);
    }
    let sequel: Rc<dyn Fn(&mut App)> = Rc::new(sequel);
    let after_saving = sequel.clone();
    let question = Question::new(
        "Unsaved changes",
        format!("{} has changes that are not saved.", app.doc.file_name()),
    )
    .choice('s', format!("Save, then {verb}"), move |app| {
        start(app, SaveOptions::default(), Some(after_saving))
    })
    .choice('d', format!("Discard the changes and {verb}"), move |app| {
        sequel(app)
    });
    app.open(question);
}

fn start(app: &mut App, options: SaveOptions, sequel: Sequel) {
    match following::catch_up(app) {
        Whereabouts::Here | Whereabouts::Moved(_) => write(app, options, sequel),
        _ if options.to.is_some() => write(app, options, sequel),
        found => ask_where(app, found, options, sequel),
    }
}

fn ask_where(app: &mut App, found: Whereabouts, options: SaveOptions, sequel: Sequel) {
    // Keys typed ahead were not meant as answers.
    app.held.clear();
    let (other_options, other_sequel) = (options.clone(), sequel.clone());
    let save = move |app: &mut App, name: Option<PathBuf>| {
        // A format that recto only reads is saved beside its name, not under it.
        let to = name.filter(|name| {
            app.doc
                .source
                .as_ref()
                .is_some_and(|source| source.save_path() == *name)
        });
        write(app, SaveOptions { to, ..options }, sequel)
    };
    following::ask(app, found, save, |app| {
        ask_for_name(app, other_options, other_sequel)
    });
}

fn write(app: &mut App, options: SaveOptions, sequel: Sequel) {
    let Some(mut source) = app.doc.source.clone() else {
        return;
    };
    let (sheet, chosen) = (app.doc.sheet().clone(), options.clone());
    let before_rename = app.doc.begin_save();
    let task = app.jobs.spawn(move || {
        let result = source.save_noting(&sheet, &chosen, before_rename);
        (source, result)
    });
    app.saving = Some(Saving {
        task: Some(task),
        options,
        sequel,
    });
}

pub fn poll(app: &mut App) {
    following::poll(app);
    let Some((source, result)) = app
        .saving
        .as_mut()
        .and_then(|saving| Task::finished(&mut saving.task))
    else {
        return;
    };
    let Some(Saving {
        options, sequel, ..
    }) = app.saving.take()
    else {
        return;
    };
    match result {
        Ok(saved) => {
            let is_beside = options.to.is_none() && saved != app.doc.path;
            app.doc.mark_saved(source);
            app.say(format!(
                "Saved {}.{}",
                saved.display(),
                if is_beside {
                    " recto does not write the original's format, so that file is unchanged."
                } else {
                    ""
                }
            ));
            if let Some(sequel) = sequel {
                sequel(app);
            }
        }
        Err(error) => {
            // Keys typed during the save were not meant as answers, and one of them accepts losses.
            app.held.clear();
            app.doc.mark_save_failed();
            // The copy holds the lock, which has to be free to follow a rename.
            drop(source);
            match error {
                SaveError::Gone(_) => start(app, options, sequel),
                _ => offer_ways_out(app, &error, options, sequel),
            }
        }
    }
}

fn offer_ways_out(app: &mut App, error: &SaveError, options: SaveOptions, sequel: Sequel) {
    let retry = |options: SaveOptions| {
        let sequel = sequel.clone();
        move |app: &mut App| start(app, options, sequel)
    };
    let elsewhere = |options: SaveOptions| {
        let sequel = sequel.clone();
        move |app: &mut App| ask_for_name(app, options, sequel)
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
                _ = app.doc.view.go_to(cell)
            })
        }
        SaveError::WouldLose(_) | SaveError::Unfaithful(_) => question,
        _ => question.choice('a', "Save under another name", elsewhere(options)),
    };
    app.open(question);
}

fn ask_for_name(app: &mut App, options: SaveOptions, sequel: Sequel) {
    let Some(current) = app.doc.source.as_ref().map(Source::save_path) else {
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
                sequel.clone(),
            );
        },
    );
}
