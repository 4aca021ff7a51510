//! Exporting the sheet, previewing a record as a harvester sees it, and moving to the next stage.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::style::Style;

use super::{loading, paths, saving};
use crate::check::Severity;
use crate::export::{self, Delivered, Destination, ExportError, Output};
use crate::file::{self, ReadOptions};
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Pager, ProgressDialog, Prompt, Question};
use crate::tui::state::Request;
use crate::tui::text::{self, StyledText};

/// Of a report on an export.
const MAX_LINES: usize = 2000;

/// Asks for a format, after summarizing any errors in the records shown.
pub fn export(app: &mut App) {
    let Some(report) = app.state.doc.checking.report() else {
        return;
    };
    let header = app.state.doc.sheet().header_row();
    let rows = header
        .into_iter()
        .chain(app.state.doc.viewport.shown_rows());
    let mut rules = BTreeMap::new();
    for finding in rows.flat_map(|row| report.row(row)) {
        if finding.severity() == Severity::Error {
            *rules.entry(finding.rule()).or_insert(0) += 1;
        }
    }
    if rules.is_empty() {
        return choose_destination(app, None);
    }
    let summary: Vec<String> = rules
        .iter()
        .map(|(rule, count)| format!("{rule} ({})", text::thousands(*count)))
        .collect();
    let message = format!(
        "These records still have {}: {}.",
        text::count(rules.values().sum(), "error"),
        summary.join(", ")
    );
    let question = Question::new("Export with errors?", message)
        .choice('l', "List the problems", |app| {
            app.state.queue_command(Command::Problems)
        })
        .choice('e', "Export anyway", |app| choose_destination(app, None));
    app.open(question);
}

/// With an `earlier` version of the sheet, only the records that differ from it are exported.
fn choose_destination(app: &mut App, earlier: Option<PathBuf>) {
    let choices = Destination::choices();
    let items = choices
        .iter()
        .map(|it| Item::new(&it.title).detail(&it.about));
    let mut items: Vec<Item> = items.collect();
    items.push(Item::new("Another target…").detail("Your library's own target file"));
    let shown = text::count(app.state.doc.shown_records().len(), "record");
    let title = match earlier {
        Some(_) => "Export the changed records as".to_owned(),
        None => {
            items.push(
                Item::new("Only what changed…")
                    .detail("Records that differ from an earlier version"),
            );
            format!("Export {shown} as")
        }
    };
    app.open(Menu::new(title, items, move |app, chosen| {
        let earlier = earlier.clone();
        match choices.get(chosen) {
            Some(choice) => ask_for_output(app, &choice.name, earlier),
            None if chosen == choices.len() => {
                let help = "Its path. `recto target NAME` prints one to start from.";
                ask_for_file(app, "Target file", help, move |app, path| {
                    ask_for_output(app, &path.to_string_lossy(), earlier.clone())
                });
            }
            None => {
                let help = "The sheet as it was published, to compare this one with.";
                ask_for_file(app, "Earlier version", help, |app, path| {
                    choose_destination(app, Some(path))
                });
            }
        }
    }));
}

/// A plain name is looked for beside the sheet.
fn ask_for_file(
    app: &mut App,
    title: &str,
    help: &str,
    then: impl Fn(&mut App, PathBuf) + 'static,
) {
    app.open(Prompt::new(title, help, move |app, name| {
        let folder = Path::new(".").join(app.state.doc.path.with_file_name(""));
        let path = folder.join(paths::typed_path(name));
        if name.trim().is_empty() || !path.exists() {
            return Err("There is no such file. Give its name, or its whole path.".into());
        }
        then(app, path);
        Ok(())
    }));
}

fn ask_for_output(app: &mut App, destination: &str, earlier: Option<PathBuf>) {
    let destination = match Destination::find(destination) {
        Ok(destination) => Arc::new(destination),
        Err(error) => return app.open(Question::alert("Not exported", text::sentence(error))),
    };
    let suggestion = destination.suggested_path(&app.state.doc.path);
    paths::ask_for_path(
        app,
        "Export to",
        "The sheet itself stays as it is.",
        &suggestion,
        move |app, path| write(app, destination.clone(), earlier.clone(), path),
    );
}

fn write(app: &mut App, destination: Arc<Destination>, earlier: Option<PathBuf>, path: PathBuf) {
    let doc = &app.state.doc;
    if file::is_same_file(&path, &doc.path) {
        return app
            .state
            .warn("That would replace the open sheet. Give the export another name.");
    }
    let (open_file, sheet, rows) = (doc.path.clone(), doc.sheet().clone(), doc.shown_records());
    let (setup, mapping) = (doc.checking.setup().clone(), doc.checking.mapping().clone());
    let place = path.display().to_string();
    let work = move || -> anyhow::Result<Delivered> {
        let open = |path: &PathBuf| {
            let options = ReadOptions {
                sheet: Some(sheet.name().to_owned()),
                ..ReadOptions::default()
            };
            // In a workbook, the worksheet of the same name is the earlier version.
            file::open(path, &options).or_else(|_| file::open(path, &ReadOptions::default()))
        };
        let opened = earlier.as_ref().map(open).transpose()?;
        let request = export::Request {
            sheet: &sheet,
            path: &open_file,
            setup: &setup,
            mapping: &mapping,
            rows: &rows,
            earlier: opened.as_ref().map(|(_, sheet)| sheet),
            values: &[],
        };
        let inputs: Vec<&Path> = earlier
            .iter()
            .chain([&open_file])
            .map(PathBuf::as_path)
            .collect();
        let output = Output::Path {
            path: &path,
            inputs: &inputs,
        };
        Ok(destination.deliver(&request, output)?)
    };
    ProgressDialog::start(
        app,
        "Exporting",
        work,
        move |app, delivered| match delivered {
            Ok(delivered) => report(app, &delivered, &place),
            Err(error) => match error.downcast_ref() {
                Some(ExportError::Refused(causes)) if causes.len() > 1 => {
                    app.open(Pager::new("Not exported", bullets(causes).collect()));
                }
                _ => app.open(Question::alert("Not exported", text::sentence(error))),
            },
        },
    );
}

fn report(app: &mut App, Delivered { written, notes, .. }: &Delivered, place: &str) {
    let files = text::count(written.files, "file");
    app.state.say(format!("Exported {files} to {place}."));
    let title = match written.changes.len() {
        0 if notes.is_empty() => return,
        0 => "Exported".to_owned(),
        count => format!(
            "Exported; the format forced {}",
            text::count(count, "change")
        ),
    };
    let mut lines = Vec::new();
    for (heading, list) in [("Before you load it", notes), ("Changes", &written.changes)] {
        if !notes.is_empty() && !list.is_empty() {
            lines.push(StyledText::new(heading, app.state.theme.key));
        }
        lines.extend(bullets(list));
    }
    app.open(Pager::new(title, lines));
}

fn bullets(lines: &[String]) -> impl Iterator<Item = StyledText> {
    let bullet = |text: &String| StyledText::plain("- ").hanging().then(text, Style::new());
    lines.iter().take(MAX_LINES).map(bullet)
}

pub fn harvested(app: &mut App) {
    let elements = export::dublin_core(
        app.state.doc.sheet(),
        app.state.doc.cursor().row,
        app.state.doc.checking.mapping(),
    );
    if elements.is_empty() || app.state.doc.viewport.is_on_header() {
        return app.state.say("Nothing here goes to a harvester. Move to a record whose columns are mapped to fields.");
    }
    let line = |(element, value): &(String, String)| {
        StyledText::new(text::pad(element, 16), app.state.theme.key)
            .hanging()
            .then(value, Style::new())
    };
    app.open(Pager::new(
        "This record as a harvester will see it (Dublin Core)",
        elements.iter().map(line).collect(),
    ));
}

pub fn next_stage(app: &mut App) {
    saving::confirm_unsaved(app, "move it on", |app| {
        let profile = app.state.doc.checking.mapping().profile();
        if !profile.workflow.needs_initials(&app.state.doc.path) {
            return offer_name(app, "");
        }
        app.open(Prompt::new(
            "Your initials",
            "They go in the file's name, to show who has the sheet.",
            |app, initials| {
                if initials.trim().is_empty() || !initials.trim().chars().all(char::is_alphabetic) {
                    return Err("Give letters only, such as mh.".into());
                }
                offer_name(app, initials.trim());
                Ok(())
            },
        ));
    });
}

fn offer_name(app: &mut App, initials: &str) {
    let workflow = &app.state.doc.checking.mapping().profile().workflow;
    let stage = workflow.stage_of(&app.state.doc.path);
    let Some(path) = workflow.next_name(&app.state.doc.path, initials) else {
        let reason = if workflow.needs_initials(&app.state.doc.path) {
            "Those cannot be initials. Give two to four letters, such as mh.".to_owned()
        } else {
            format!("The sheet is {}, which is the last stage.", stage.name())
        };
        return app.state.say(reason);
    };
    let message = format!(
        "From {} to {}. The file will be named:\n{}",
        stage,
        workflow.stage_of(&path),
        path.file_name().unwrap_or_default().to_string_lossy()
    );
    app.open(Question::new("Move to the next stage?", message).choice(
        'r',
        "Rename it",
        move |app| {
            let Some(mut source) = app.state.doc.source.clone() else {
                return;
            };
            match source.rename(&path) {
                Ok(()) => {
                    let request = Request {
                        path,
                        ..app.state.doc.request.clone()
                    };
                    loading::start(&mut app.state, request, source.lock())
                }
                Err(error) => app.open(Question::alert("Not renamed", text::sentence(error))),
            }
        },
    ));
}
