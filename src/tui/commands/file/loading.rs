//! Opening a file on another thread, with its first rows on screen while the rest arrive.

use std::mem;
use std::sync::mpsc;

use super::{merging, renames};
use crate::file::{self, Interrupted, Lock};
use crate::profile::Setup;
use crate::sheet::Sheet;
use crate::tui::app::App;
use crate::tui::commands::preferences;
use crate::tui::config::{Command, recent};
use crate::tui::dialogs::Question;
use crate::tui::state::{Document, Loaded, Loading, Request, State, Task};
use crate::tui::text;

/// Reads the open file again.
pub fn reload(app: &mut App, lock: Option<Lock>) {
    renames::locate(app);
    let request = Request {
        path: app.state.doc.path.clone(),
        ..app.state.doc.request.clone()
    };
    start(&mut app.state, request, lock);
}

/// `lock` is one that the caller has already taken on the file.
pub fn start(state: &mut State, request: Request, lock: Option<Lock>) {
    let held = lock.or_else(|| state.doc.source.as_ref()?.lock());
    let (sender, rows) = mpsc::channel();
    let jobs = state.jobs.clone();
    let Request {
        path,
        options,
        profile,
        files,
    } = request.clone();
    let task = state.jobs.spawn(move || {
        let resolve = |sheet: &Sheet| {
            Setup::resolve(&path, sheet, profile.as_deref())
                .map(|setup| setup.with_files(files.as_deref()))
        };
        let lock = held
            .filter(|lock| lock.covers(&path))
            .map_or_else(|| Lock::take(&path), Ok);
        let mut setup = None;
        let (mut source, sheet) =
            file::open_with_progress(&path, &options, &mut |sheet, fraction| {
                if let Ok(setup) = setup.get_or_insert_with(|| resolve(sheet)) {
                    let _ = sender.send((sheet.clone(), setup.clone(), fraction));
                    jobs.wake();
                }
            })?;
        let setup = setup.unwrap_or_else(|| resolve(&sheet))?;
        source.hold(lock.clone().ok());
        recent::add(&path);
        let interrupted = if lock.is_ok() {
            Interrupted::find(&source).map_err(Into::into)
        } else {
            Ok(None)
        };
        Ok(Loaded {
            source,
            setup,
            holder: lock.err(),
            interrupted,
        })
    });
    state.loading = Some(Loading {
        request,
        fraction: 0.0,
        rows,
        task: Some(task),
        previous: None,
    });
}

pub fn poll(app: &mut App) {
    let Some(mut loading) = app.state.loading.take() else {
        return;
    };
    match Task::finished(&mut loading.task) {
        Some(Ok(loaded)) => {
            show_rows(
                &mut loading,
                app,
                loaded.source.saved().clone(),
                loaded.setup.clone(),
            );
            // The previous document's edits were saved or discarded before this file was opened.
            loading
                .previous
                .iter_mut()
                .for_each(Document::discard_journal);
            opened(app, loaded);
        }
        Some(Err(error)) => {
            if let Some(previous) = loading.previous {
                app.state.doc = previous;
            }
            if app.state.has_sheet() || !app.dialogs.is_empty() {
                app.open(Question::alert(
                    "Cannot open the sheet",
                    text::sentence(format_args!("{error:#}")),
                ));
            } else {
                app.state.end(Err(error));
            }
        }
        None => {
            if let Some((sheet, setup, fraction)) = loading.rows.try_iter().last() {
                loading.fraction = fraction;
                show_rows(&mut loading, app, sheet, setup);
            }
            app.state.loading = Some(loading);
        }
    }
}

/// Shows the rows that have been read so far.
fn show_rows(loading: &mut Loading, app: &mut App, sheet: Sheet, setup: Setup) {
    if loading.previous.is_some() {
        return app.state.doc.extend(sheet);
    }
    let document = Document::new(loading.request.clone(), sheet, setup);
    loading.previous = Some(mem::replace(&mut app.state.doc, document));
    app.dialogs.clear();
    app.state.lesson = None;
}

fn opened(
    app: &mut App,
    Loaded {
        source,
        holder,
        interrupted,
        ..
    }: Loaded,
) {
    let details = app.state.keymap.how_to_run(Command::FileDetails);
    let mut warnings = Vec::new();
    if let Some(holder) = &holder {
        warnings.push(format!("This sheet is read-only: {holder}."));
    } else if rustix::fs::access(source.path(), rustix::fs::Access::WRITE_OK).is_err() {
        warnings.push(
            "You have no permission to change this file, so your edits will need another name."
                .into(),
        );
    }
    // The message has three lines at most, and must not lose the way to the rest.
    let (all, room) = (source.warnings().join(" "), 170);
    match source.warnings() {
        [] => {}
        _ if all.len() <= room => warnings.push(format!("{all} See {details}.")),
        [first, rest @ ..] if first.len() <= room => {
            let more = text::count(rest.len(), "more note");
            warnings.push(format!("{first} For {more}, see {details}."));
        }
        _ => warnings.push(format!("See {details} for all of this: {all}")),
    }
    warnings.extend(
        app.state
            .doc
            .checking
            .setup()
            .warnings()
            .map(text::sentence),
    );
    if !warnings.is_empty() {
        app.state.warn(warnings.join(" "));
    } else if let Some(header) = app.state.doc.sheet().header_row().filter(|&row| row > 0) {
        let row = header + 1;
        app.state.say(format!("The field names are on row {row}; what is above them is kept. To change that: {details}."));
    }
    app.state.doc.mark_saved(source);
    app.state.doc.holder = holder;
    preferences::report_mistakes(app);
    match interrupted {
        Ok(Some(journal)) => merging::offer_recovery(app, journal),
        Ok(None) => {}
        Err(error) => app.state.warn(text::sentence(error)),
    }
}
