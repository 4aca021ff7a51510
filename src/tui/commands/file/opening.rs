//! Opening another file or worksheet, and changing how this one is read.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::{loading, saving};
use crate::file::ReadOptions;
use crate::tui::app::App;
use crate::tui::commands::project::{mapping, profiles};
use crate::tui::dialogs::{Item, Menu, Pager, Prompt};
use crate::tui::state::{Request, State};
use crate::tui::text::{self, StyledText};
use crate::value::text::natural_cmp;

const EXTENSIONS: [&str; 10] = [
    "xlsx", "xlsm", "xls", "xlsb", "ods", "csv", "tsv", "tab", "txt", "xml",
];
const ENCODINGS: [(&str, &str); 16] = [
    ("utf-8", "Most programs, and Excel's CSV UTF-8"),
    ("windows-1252", "Excel's plain CSV on Windows"),
    ("macintosh", "Older Excel on a Mac"),
    ("utf-16", "Excel's Unicode Text"),
    (
        "windows-1250",
        "Polish, Czech, Hungarian and their neighbors",
    ),
    ("iso-8859-2", "The same languages, from Unix"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-1257", "Baltic languages"),
    ("shift_jis", "Japanese"),
    ("gbk", "Simplified Chinese"),
    ("big5", "Traditional Chinese"),
    ("euc-kr", "Korean"),
];
const DELIMITERS: [(&str, &str); 4] = [
    ("comma", "a,b"),
    ("semicolon", "a;b"),
    ("tab", ""),
    ("pipe", "a|b"),
];

pub fn choose_file(app: &mut App) {
    let beside = fs::canonicalize(&app.state.doc.path)
        .ok()
        .and_then(|path| Some(path.parent()?.to_owned()));
    browse(
        app,
        &beside
            .or_else(|| env::current_dir().ok())
            .unwrap_or_else(|| "/".into()),
    );
}

fn browse(app: &mut App, folder: &Path) {
    let mut paths: Vec<PathBuf> = match fs::read_dir(folder) {
        Ok(entries) => entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| is_offered(path))
            .collect(),
        Err(error) => {
            app.state
                .warn(format!("Cannot list {}: {error}.", folder.display()));
            Vec::new()
        }
    };
    paths.sort_by(|a, b| natural_cmp(&name_of(a), &name_of(b)));
    paths.sort_by_cached_key(|path| path.is_dir());
    let item = |path: &PathBuf| Item::new(name_of(path) + if path.is_dir() { "/" } else { "" });
    let mut items: Vec<Item> = paths.iter().map(item).collect();
    if let Some(parent) = folder.parent() {
        items.push(Item::new("../").detail("up one folder"));
        paths.push(parent.to_owned());
    }
    let menu = Menu::new(
        format!("Open a sheet in {}", folder.display()),
        items,
        move |app, chosen| {
            let path = paths[chosen].clone();
            if path.is_dir() {
                return browse(app, &path);
            }
            let request = Request {
                path,
                ..Request::default()
            };
            saving::confirm_unsaved(app, "open the other", move |app| {
                loading::start(&mut app.state, request.clone(), None)
            });
        },
    );
    app.open(menu);
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn is_offered(path: &Path) -> bool {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    !name_of(path).starts_with(['.', '~'])
        && (EXTENSIONS.contains(&extension.as_str()) || path.is_dir())
}

fn worksheets(state: &mut State) -> Option<Vec<String>> {
    let names = state.doc.source.as_ref()?.worksheets().to_vec();
    if names.len() < 2 {
        state.say("This file has only one sheet.");
    }
    (names.len() > 1).then_some(names)
}

pub fn choose_worksheet(app: &mut App) {
    let Some(names) = worksheets(&mut app.state) else {
        return;
    };
    let item = |name: &String| {
        Item::new(name).aside(if name == app.state.doc.sheet().name() {
            "open"
        } else {
            ""
        })
    };
    let items = names.iter().map(item).collect();
    app.open(Menu::new("Worksheets", items, move |app, chosen| {
        open_worksheet(app, &names[chosen])
    }));
}

pub fn step_worksheet(app: &mut App, step: isize) {
    let Some(names) = worksheets(&mut app.state) else {
        return;
    };
    let current = names
        .iter()
        .position(|name| name == app.state.doc.sheet().name())
        .unwrap_or(0);
    open_worksheet(
        app,
        &names[(current + names.len()).saturating_add_signed(step) % names.len()],
    );
}

fn open_worksheet(app: &mut App, name: &str) {
    if name != app.state.doc.sheet().name() {
        reopen(
            app,
            ReadOptions {
                sheet: Some(name.to_owned()),
                ..ReadOptions::default()
            },
        );
    }
}

fn reopen(app: &mut App, options: ReadOptions) {
    saving::confirm_unsaved(app, "switch", move |app| {
        let request = Request {
            path: app.state.doc.path.clone(),
            options: options.clone(),
            ..app.state.doc.request.clone()
        };
        loading::start(&mut app.state, request, None);
    });
}

pub fn details(app: &mut App) {
    let Some(source) = &app.state.doc.source else {
        return;
    };
    let (used, warnings) = (source.options(), source.warnings().join(" "));
    let header = app
        .state
        .doc
        .sheet()
        .header_row()
        .map_or("none".to_owned(), |row| (row + 1).to_string());
    type Row = (&'static str, String, fn(&mut App));
    let mut rows: Vec<Row> = vec![
        (
            "Guidelines",
            app.state.doc.checking.setup().profile().title.clone(),
            profiles::choose_profile,
        ),
        (
            "Columns",
            "which field each holds".to_owned(),
            mapping::map_columns,
        ),
        ("Header row", header, ask_header_row),
    ];
    if source.is_text() {
        rows.push(("Encoding", used.encoding.unwrap_or_default(), |app| {
            choose_reading(app, "Read the text as", &ENCODINGS, |options, name| {
                options.encoding = Some(name)
            });
        }));
        rows.push(("Separator", used.delimiter.unwrap_or_default(), |app| {
            choose_reading(
                app,
                "Cells are separated by",
                &DELIMITERS,
                |options, name| options.delimiter = Some(name),
            );
        }));
    } else if !source.worksheets().is_empty() {
        rows.push((
            "Worksheet",
            app.state.doc.sheet().name().to_owned(),
            choose_worksheet,
        ));
    }
    if source.warnings().len() > 1 || warnings.len() > 200 {
        let count = text::count(source.warnings().len(), "note");
        rows.insert(0, ("On reading it", count, show_warnings));
    }
    let about = if warnings.is_empty() {
        "Enter changes it."
    } else {
        &warnings
    };
    let items = rows
        .iter()
        .map(|(label, value, _)| Item::new(*label).detail(value).about(about))
        .collect();
    let title = format!("{}: {}", app.state.doc.file_name(), source.summary());
    app.open(Menu::new(title, items, move |app, chosen| {
        rows[chosen].2(app)
    }));
}

fn show_warnings(app: &mut App) {
    let warnings = app.state.doc.source.iter().flat_map(|it| it.warnings());
    let paragraphs = warnings.flat_map(|it| [StyledText::plain(it), StyledText::plain("")]);
    let pager = Pager::new("On reading this file", paragraphs.collect());
    app.open(pager);
}

fn choose_reading(
    app: &mut App,
    title: &str,
    choices: &'static [(&str, &str)],
    set: fn(&mut ReadOptions, String),
) {
    let items = choices
        .iter()
        .map(|(name, about)| Item::new(*name).detail(*about))
        .collect();
    app.open(Menu::new(title, items, move |app, chosen| {
        let mut options = app.state.doc.request.options.clone();
        set(&mut options, choices[chosen].0.to_owned());
        reopen(app, options);
    }));
}

fn ask_header_row(app: &mut App) {
    app.open(Prompt::new(
        "Header row",
        "The number of the row with the field names, or 0 if there is none.",
        |app, text| {
            let height = app.state.doc.sheet().row_count();
            let row = text.trim().parse().ok().filter(|&row| row <= height);
            let header_row = Some(row.ok_or(format!("Give a number from 0 to {height}."))?);
            reopen(
                app,
                ReadOptions {
                    header_row,
                    has_second_header: false,
                    ..app.state.doc.request.options.clone()
                },
            );
            Ok(())
        },
    ));
}
