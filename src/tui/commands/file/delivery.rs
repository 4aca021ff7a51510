//! Exporting the sheet, previewing a record as a harvester sees it, and moving to the next stage.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::ValueEnum;
use ratatui::style::Style;

use super::{loading, paths, saving};
use crate::check::Severity;
use crate::export::{self, Format, Output, Written};
use crate::file;
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Pager, ProgressDialog, Prompt, Question};
use crate::tui::state::Request;
use crate::tui::text::{self, StyledText};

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
        return choose_target(app);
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
        .choice('e', "Export anyway", choose_target);
    app.open(question);
}

fn choose_target(app: &mut App) {
    let targets = Format::value_variants();
    let about = |target: &Format| {
        target
            .to_possible_value()
            .and_then(|value| Some(value.get_help()?.to_string()))
            .unwrap_or_default()
    };
    let items = targets
        .iter()
        .map(|target| Item::new(target.title()).detail(about(target)))
        .collect();
    let title = format!(
        "Export {} as",
        text::count(app.state.doc.shown_records().len(), "record")
    );
    app.open(Menu::new(title, items, move |app, chosen| {
        let target = targets[chosen];
        let suggestion = target.suggested_path(&app.state.doc.path);
        paths::ask_for_path(
            app,
            "Export to",
            "The sheet itself stays as it is.",
            &suggestion,
            move |app, path| write(app, target, path),
        );
    }));
}

const WOULD_REPLACE_SHEET: &str =
    "That would replace the open sheet. Give the export another name.";

fn write(app: &mut App, target: Format, path: PathBuf) {
    if file::is_same_file(&path, &app.state.doc.path) {
        return app.state.warn(WOULD_REPLACE_SHEET);
    }
    let open_file = app.state.doc.path.clone();
    let (sheet, rows, mapping) = (
        app.state.doc.sheet().clone(),
        app.state.doc.shown_records(),
        app.state.doc.checking.mapping().clone(),
    );
    let place = path.display().to_string();
    let work = move || -> anyhow::Result<Written> {
        let output = Output::Path {
            path: &path,
            inputs: &[&open_file],
        };
        Ok(export::write(&sheet, &rows, &mapping, target, output)?)
    };
    ProgressDialog::start(app, "Exporting", work, move |app, written| match written {
        Ok(Written { files, changes }) => {
            app.state.say(format!(
                "Exported {} to {place}.",
                text::count(files, "file")
            ));
            if !changes.is_empty() {
                let title = format!(
                    "Exported; the format forced {}",
                    text::count(changes.len(), "change")
                );
                app.open(Pager::new(
                    title,
                    changes.iter().take(2000).map(StyledText::plain).collect(),
                ));
            }
        }
        Err(error) => app.open(Question::alert("Not exported", text::sentence(error))),
    });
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
