//! Opening a file on another thread, with its first rows on screen while the rest arrive.

use std::mem;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};

use super::actions::{following, merging};
use super::app::App;
use super::dialogs::Question;
use super::document::Document;
use super::jobs::Task;
use super::{recent, text};
use crate::file::{self, Holder, Interrupted, Lock, ReadOptions, Source};
use crate::profile::{Field, Setup};
use crate::sheet::Sheet;
use crate::vocab::dictionary;

/// What to open, and whatever the user said of how to read it.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub path: PathBuf,
    pub options: ReadOptions,
    pub profile: Option<String>,
}

pub struct Loading {
    pub request: Request,
    pub fraction: f32,
    rows: Receiver<(Sheet, Setup, f32)>,
    task: Option<Task<anyhow::Result<Loaded>>>,
    /// What was open before, to go back to if the file turns out to be unreadable.
    previous: Option<Document>,
}

struct Loaded {
    source: Source,
    setup: Setup,
    holder: Option<Holder>,
    interrupted: anyhow::Result<Option<Interrupted>>,
}

/// Reads the open file again.
pub fn reload(app: &mut App, lock: Option<Lock>) {
    following::catch_up(app);
    start(
        app,
        Request {
            path: app.doc.path.clone(),
            ..app.doc.request.clone()
        },
        lock,
    );
}

/// `lock` is one that the caller has already taken on the file.
pub fn start(app: &mut App, request: Request, lock: Option<Lock>) {
    let held = lock.or_else(|| app.doc.source.as_ref()?.lock());
    let (sender, rows) = mpsc::channel();
    let (
        jobs,
        Request {
            path,
            options,
            profile,
        },
    ) = (app.jobs.clone(), request.clone());
    let task = app.jobs.spawn(move || {
        let resolve = |sheet: &Sheet| Setup::resolve(&path, sheet, profile.as_deref());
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
        recent::note(&path);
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
    app.loading = Some(Loading {
        request,
        fraction: 0.0,
        rows,
        task: Some(task),
        previous: None,
    });
}

pub fn poll(app: &mut App) {
    let Some(mut loading) = app.loading.take() else {
        return;
    };
    match Task::finished(&mut loading.task) {
        Some(Ok(loaded)) => {
            loading.show(app, loaded.source.saved().clone(), loaded.setup.clone());
            // Its edits were saved or given up before this file was asked for.
            loading
                .previous
                .iter_mut()
                .for_each(Document::discard_journal);
            opened(app, loaded);
        }
        Some(Err(error)) => {
            if let Some(previous) = loading.previous {
                app.doc = previous;
            }
            if app.has_sheet() || !app.dialogs.is_empty() {
                app.open(Question::alert(
                    "Cannot open the sheet",
                    text::sentence(format_args!("{error:#}")),
                ));
            } else {
                app.end(Err(error));
            }
        }
        None => {
            if let Some((sheet, setup, fraction)) = loading.rows.try_iter().last() {
                loading.fraction = fraction;
                loading.show(app, sheet, setup);
            }
            app.loading = Some(loading);
        }
    }
}

impl Loading {
    fn show(&mut self, app: &mut App, sheet: Sheet, setup: Setup) {
        if self.previous.is_some() {
            return app.doc.extend(sheet);
        }
        let document = Document::new(self.request.clone(), sheet, setup);
        self.previous = Some(mem::replace(&mut app.doc, document));
        app.dialogs.clear();
        app.sitting = None;
    }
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
    let details = app.keymap.mention("file-details");
    let mut warnings = Vec::new();
    if let Some(holder) = &holder {
        warnings.push(format!("This sheet is read-only: {holder}."));
    } else if rustix::fs::access(source.path(), rustix::fs::Access::WRITE_OK).is_err() {
        warnings.push(
            "You have no permission to change this file, so your edits will need another name."
                .into(),
        );
    }
    if !source.doubts().is_empty() {
        warnings.push(format!("{} See {details}.", source.doubts().join(" ")));
    }
    warnings.extend(app.doc.checking.setup().warnings().map(text::sentence));
    if !warnings.is_empty() {
        app.warn(warnings.join(" "));
    } else if let Some(header) = app.doc.sheet().header_row().filter(|&row| row > 0) {
        let row = header + 1;
        app.say(format!("The field names are on row {row}; what is above them is kept. To change that: {details}."));
    }
    app.doc.mark_saved(source);
    app.doc.holder = holder;
    app.complain();
    let has_prose = |column| {
        app.doc
            .checking
            .mapping()
            .field(column)
            .is_some_and(Field::is_spell_checked)
    };
    if app.notice.is_none() && (0..app.doc.sheet().column_count()).any(has_prose) {
        dictionary::advice_once()
            .into_iter()
            .for_each(|advice| app.say(advice));
    }
    match interrupted {
        Ok(Some(journal)) => merging::offer_recovery(app, journal),
        Ok(None) => {}
        Err(error) => app.warn(text::sentence(error)),
    }
}
