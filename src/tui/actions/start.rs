//! The screen that `recto` alone starts with: recent sheets, a new one, the demo and the lessons.

use std::fs;
use std::path::PathBuf;

use anyhow::Context;
use tempfile::TempDir;

use super::{lessons, opening, saving};
use crate::export;
use crate::profile::{self, Setup};
use crate::sheet::Sheet;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, Prompt};
use crate::tui::loading::{self, Request};
use crate::tui::{recent, text};

pub fn menu(app: &mut App) {
    menu_with(app, recent::sheets());
}

pub fn menu_with(app: &mut App, sheets: Vec<PathBuf>) {
    type Choice = (&'static str, &'static str, fn(&mut App));
    const CHOICES: [Choice; 5] = [
        ("Open a sheet…", "An XLSX or CSV file", opening::choose_file),
        (
            "Start a new sheet…",
            "With the fields of your guidelines",
            new_sheet,
        ),
        (
            "Try the demo",
            "A copy of a sample, with mistakes to mend",
            |app| demo(app, &Request::default(), None),
        ),
        (
            "Learn",
            "A tour of the keys, and lessons in the guidelines",
            lessons::choose_course,
        ),
        ("Quit", "", saving::quit),
    ];

    let item = |path: &PathBuf| {
        Item::new(path.file_name().unwrap_or_default().to_string_lossy())
            .detail(path.with_file_name("").to_string_lossy())
            .aside("recent")
    };
    let items = sheets
        .iter()
        .map(item)
        .chain(
            CHOICES
                .iter()
                .map(|(label, detail, _)| Item::new(*label).detail(*detail)),
        )
        .collect();
    let menu = Menu::new(
        "recto edits the sheets that describe a library's items",
        items,
        move |app, chosen| match sheets.get(chosen) {
            Some(path) => loading::start(
                app,
                Request {
                    path: path.clone(),
                    ..Request::default()
                },
                None,
            ),
            None => CHOICES[chosen - sheets.len()].2(app),
        },
    );
    app.open(menu.outermost());
}

pub fn new_sheet(app: &mut App) {
    let profiles = profile::titles();
    let items = profiles
        .iter()
        .map(|(name, title)| Item::new(name).detail(title))
        .collect();
    app.open(Menu::new("A new sheet for", items, move |app, chosen| {
        let profile = profiles[chosen].0.clone();
        let folder = app.doc.path.with_file_name("");
        let prompt = Prompt::new(
            "Name the new sheet",
            "End it in .xlsx or .csv.",
            move |app, name| {
                let request = Request {
                    path: folder.join(saving::typed_path(name)),
                    profile: Some(profile.clone()),
                    ..Request::default()
                };
                create(&request).map_err(|error| text::sentence(format_args!("{error:#}")))?;
                saving::once_saved(app, "open the new one", move |app| {
                    loading::start(app, request.clone(), None)
                });
                Ok(())
            },
        );
        app.open(prompt.starting_with("new sheet.xlsx"));
    }));
}

fn create(request: &Request) -> anyhow::Result<()> {
    let setup = Setup::resolve(&request.path, &Sheet::default(), request.profile.as_deref())?;
    export::create_sheet(&request.path, &setup, &[]).map(drop)
}

/// A sample's copy, which is deleted afterwards unless something was saved.
pub struct Demo {
    folder: TempDir,
    path: PathBuf,
    sample: &'static str,
}

impl Demo {
    fn write(name: Option<&str>, profile: Option<&str>) -> anyhow::Result<Self> {
        let named = |wanted: &str| profile::SAMPLES.iter().find(|(name, _)| *name == wanted);
        let unknown = |name: &str| {
            format!(
                "there is no sample named {name:?}.{}",
                profile::advice(name, profile::SAMPLES.iter().map(|(name, _)| *name))
            )
        };
        let (name, sample) = match name {
            Some(name) => named(name).with_context(|| unknown(name))?,
            None => profile.and_then(named).unwrap_or(&profile::SAMPLES[0]),
        };
        let no_room = "cannot write the demo; set TMPDIR to a folder with room";
        let folder = tempfile::Builder::new()
            .prefix("recto-")
            .tempdir()
            .context(no_room)?;
        let path = folder.path().join(format!("{name}-demo.csv"));
        fs::write(&path, sample).context(no_room)?;
        Ok(Self {
            folder,
            path,
            sample,
        })
    }

    /// The folder, if it is kept.
    pub fn finish(self) -> Option<PathBuf> {
        let is_alone = fs::read_dir(&self.folder).is_ok_and(|files| files.count() == 1);
        let is_untouched =
            is_alone && fs::read(&self.path).is_ok_and(|now| now == self.sample.as_bytes());
        (!is_untouched).then(|| self.folder.keep())
    }
}

pub fn demo(app: &mut App, request: &Request, name: Option<&str>) {
    match Demo::write(name, request.profile.as_deref()) {
        Ok(demo) => {
            loading::start(
                app,
                Request {
                    path: demo.path.clone(),
                    ..request.clone()
                },
                None,
            );
            app.demos.push(demo);
        }
        Err(error) => app.end(Err(error)),
    }
}
