//! The screen that `recto` alone starts with: recent sheets, a new one, the demo and the lessons.

use std::path::PathBuf;

use super::file::{demo, loading, opening, paths, saving};
use super::lessons;
use crate::export;
use crate::profile::{self, Setup};
use crate::sheet::Sheet;
use crate::tui::app::App;
use crate::tui::config::recent;
use crate::tui::dialogs::{Item, Menu, Prompt};
use crate::tui::state::Request;
use crate::tui::text;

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
            |app| demo::open(&mut app.state, &Request::default(), None),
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
                &mut app.state,
                Request {
                    path: path.clone(),
                    ..Request::default()
                },
                None,
            ),
            None => CHOICES[chosen - sheets.len()].2(app),
        },
    );
    app.open(menu.without_cancel());
}

pub fn new_sheet(app: &mut App) {
    let profiles = profile::titles();
    let items = profiles
        .iter()
        .map(|(name, title)| Item::new(name).detail(title))
        .collect();
    app.open(Menu::new("A new sheet for", items, move |app, chosen| {
        let profile = profiles[chosen].0.clone();
        let folder = app.state.doc.path.with_file_name("");
        let prompt = Prompt::new(
            "Name the new sheet",
            "End it in .xlsx or .csv.",
            move |app, name| {
                let request = Request {
                    path: folder.join(paths::typed_path(name)),
                    profile: Some(profile.clone()),
                    ..Request::default()
                };
                create(&request).map_err(|error| text::sentence(format_args!("{error:#}")))?;
                saving::confirm_unsaved(app, "open the new one", move |app| {
                    loading::start(&mut app.state, request.clone(), None)
                });
                Ok(())
            },
        );
        app.open(prompt.with_text("new sheet.xlsx"));
    }));
}

fn create(request: &Request) -> anyhow::Result<()> {
    let setup = Setup::resolve(&request.path, &Sheet::default(), request.profile.as_deref())?;
    export::create_sheet(&request.path, &setup, None).map(drop)
}
