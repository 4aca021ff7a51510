//! Bringing unsaved edits into the file as it is now: after an interrupted run, or when the file
//! has changed under the editor.

use crate::file::{self, Interrupted, JournalName, ReadOptions, Source};
use crate::profile::Setup;
use crate::sheet::{Edit, Merge, Sheet, merge};
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Conflicts, ProgressDialog, Question};
use crate::tui::state::{Document, Request};
use crate::tui::text;

pub fn offer_recovery(app: &mut App, journal: Interrupted) {
    let is_unchanged = app
        .state
        .doc
        .source
        .as_ref()
        .is_some_and(|source| source.fingerprint() == journal.fingerprint());
    let mut message = format!(
        "recto was interrupted with {} to {} not saved; the last was {}.",
        text::count(journal.edits(), "edit"),
        app.state.doc.file_name(),
        text::ago(journal.last_edit),
    );
    if let Some(name) = &journal.former_name {
        message += &format!(" They were made when it was {}.", name.display());
    }
    let mut options = journal.options.clone();
    if !is_unchanged {
        message +=
            " The file has changed since, so they will be merged into it, and any conflicts shown.";
        options = ReadOptions {
            sheet: options.sheet,
            ..app.state.doc.request.options.clone()
        };
    }
    if journal.may_be_saved {
        message += " A save was under way, so look first whether the file already has them.";
    }
    let unwanted = journal.clone();
    let question = Question::new("Recover unsaved edits?", message)
        .choice('r', "Recover them", move |app| {
            recover(app, journal, options)
        })
        .choice('d', "Discard them", move |_| unwanted.discard());
    app.open(question.without_letters().cancel_label("Decide next time"));
}

fn recover(app: &mut App, journal: Interrupted, options: ReadOptions) {
    journal.follow_rename(&app.state.doc.path);
    let journals = journal.names();
    let versions = move |now: &Source| Ok(journal.replay(now)?);
    start(app, options, "recovery", journals, versions, move |app| {
        if app.state.doc.journal_failure().is_none() {
            app.state.say(format!(
                "Recovered. The edits are not saved yet: {} saves them.",
                app.state.keymap.how_to_run(Command::Save)
            ));
        }
    });
}

/// Merges the open sheet's edits into the file on disk.
pub fn with_disk(app: &mut App, on_done: impl FnOnce(&mut App) + 'static) {
    let Some(source) = &app.state.doc.source else {
        return;
    };
    let options = ReadOptions {
        sheet: source.options().sheet,
        ..app.state.doc.request.options.clone()
    };
    let versions = (source.saved().clone(), app.state.doc.sheet().clone());
    let journals = app.state.doc.journals();
    start(
        app,
        options,
        "merge",
        journals,
        move |_| Ok(versions),
        on_done,
    );
}

/// `versions` returns the sheet before and after the user's edits; `journals` hold those edits.
fn start(
    app: &mut App,
    options: ReadOptions,
    label: &'static str,
    journals: Vec<JournalName>,
    versions: impl FnOnce(&Source) -> anyhow::Result<(Sheet, Sheet)> + Send + 'static,
    on_done: impl FnOnce(&mut App) + 'static,
) {
    let request = Request {
        path: app.state.doc.path.clone(),
        ..app.state.doc.request.clone()
    };
    let lock = app.state.doc.source.as_ref().and_then(Source::lock);
    let work = move || -> anyhow::Result<(Document, Merge)> {
        let (mut source, theirs) = file::open(&request.path, &options)?;
        source.hold(lock);
        let (base, mine) = versions(&source)?;
        let merged = merge(&base, &mine, &theirs);
        let setup = Setup::resolve(&request.path, &theirs, request.profile.as_deref())?
            .with_files(request.files.as_deref());
        let mut request = request;
        request.options.sheet = options.sheet;
        let mut document = Document::new(request, theirs, setup);
        document.mark_saved(source);
        document.replace_journals(journals);
        Ok((document, merged))
    };
    ProgressDialog::start(app, "Merging", work, move |app, result| match result {
        Ok((document, merged)) => {
            let is_clean = merged.conflicts.is_empty() && merged.remarks.is_empty();
            let finish = move |app: &mut App, edit| {
                if adopt(app, document, edit, label) {
                    on_done(app);
                }
            };
            if is_clean {
                finish(app, merged.edit)
            } else {
                app.open(Conflicts::new(merged, finish))
            }
        }
        Err(error) => app.open(Question::alert(
            "Nothing changed",
            text::sentence(format_args!("{error:#}")),
        )),
    });
}

fn adopt(app: &mut App, document: Document, edit: Edit, label: &str) -> bool {
    let previous = std::mem::replace(&mut app.state.doc, document);
    let merged = edit
        .finish(label)
        .is_ok_and(|merge| merge.is_empty() || app.state.commit(merge, vec![format!("# {label}")]));
    if !merged {
        app.state.doc = previous;
        app.state.warn("Nothing changed: together the two versions have more rows or columns than a sheet can.");
        return false;
    }
    // Dialogs opened during the save refer to the sheet as it was before the merge.
    app.dialogs.clear();
    app.state.doc.viewport.go_to(previous.cursor());
    if !app.state.doc.is_modified() {
        // The file had every edit already.
        app.state.doc.discard_journal();
    }
    true
}
