//! A column's facets, and the overview of all the columns.

use crossterm::event::KeyCode;

use super::operations::{KnownOperation, RowScope};
use super::{filter_sort, operations};
use crate::batch::{self, Condition, Facet, FieldSummary, Test};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, ProgressDialog, Prompt};
use crate::tui::state::Document;
use crate::tui::text;

/// The most values listed. Filtering a longer menu would make typing lag.
const MAX_LISTED: usize = 5000;
const BAR: usize = 10;

/// A job that counts the current column's values among the records shown.
pub fn counting(doc: &Document, by: Facet) -> impl FnOnce() -> Vec<(String, usize)> + Send + use<> {
    let (sheet, rows, column) = (
        doc.sheet().clone(),
        doc.shown_records(),
        doc.cursor().column,
    );
    let separator = doc.checking.mapping().separator(column).map(str::to_owned);
    move || batch::facet(&sheet, column, separator.as_deref(), &rows, by)
}

pub fn facet(app: &mut App, by: Facet) {
    ProgressDialog::start(
        app,
        "Counting",
        counting(&app.state.doc, by),
        move |app, counts| list_facet(app, by, counts),
    );
}

fn list_facet(app: &mut App, by: Facet, mut counts: Vec<(String, usize)>) {
    let column = app.state.doc.cursor().column;
    let mut title = format!(
        "{}: {}",
        app.state.doc.column_name(column),
        text::count(counts.len(), by.name())
    );
    if counts.len() > MAX_LISTED {
        title += &format!(", the commonest {}", text::thousands(MAX_LISTED));
        counts.truncate(MAX_LISTED);
    }
    let most = counts.iter().map(|(_, count)| *count).max().unwrap_or(0);
    let digits = text::thousands(most).len();
    let item = |(key, count): &(String, usize)| {
        let label = if key.is_empty() { "(empty)" } else { key };
        Item::new(label).aside(format!(
            "{:>digits$} {}",
            text::thousands(*count),
            bar(*count, most)
        ))
    };
    let items = counts.iter().map(item).collect();
    let (field, values) = (app.state.doc.field_name(column), counts.clone());
    let filter = move |app: &mut App, chosen: usize| {
        let key = &counts[chosen].0;
        filter_sort::add_filter(
            app,
            Condition::new(
                &field,
                if key.is_empty() {
                    Test::Empty
                } else {
                    Test::Facet(by, key.clone())
                },
            ),
        );
    };
    let (next, label) = match by {
        Facet::Value => (Facet::Shape, "by shape"),
        Facet::Shape => (Facet::Length, "by length"),
        Facet::Length => (Facet::Value, "by value"),
    };
    let mut menu = Menu::new(title, items, filter)
        .with_enter_label("show these")
        .with_key(KeyCode::Tab, "Tab", label, move |app, _| facet(app, next));
    if by == Facet::Value {
        menu = menu.with_key(
            KeyCode::F(2),
            "F2",
            "rename everywhere",
            move |app, chosen| rename(app, column, values[chosen].0.clone()),
        );
    }
    app.open(menu);
}

fn rename(app: &mut App, column: usize, old: String) {
    let (field, suggestion) = (app.state.doc.field_name(column), old.clone());
    let prompt = Prompt::new(
        "Rename everywhere",
        "Leave this empty to remove the value.",
        move |app, new| {
            let step = if old.is_empty() {
                KnownOperation::FillBlanks.step([&*field, new])
            } else {
                KnownOperation::RenameValue.step([&*field, &old, new])
            };
            operations::preview(app, step.into_iter().collect(), RowScope::Sheet);
            Ok(())
        },
    );
    app.open(prompt.with_text(&suggestion));
}

/// A bar chart. Any part above zero fills a cell, and any part below the whole leaves one empty.
fn bar(part: usize, whole: usize) -> String {
    let filled = (part * BAR / whole.max(1)).max(usize::from(part > 0));
    "█".repeat(filled) + &"·".repeat(BAR.saturating_sub(filled))
}

pub fn overview(app: &mut App) {
    let Some(report) = app.state.doc.checking.report().cloned() else {
        return;
    };
    let (sheet, rows) = (app.state.doc.sheet().clone(), app.state.doc.shown_records());
    let records = rows.len();
    ProgressDialog::start(
        app,
        "Counting",
        move || batch::overview(&sheet, &report, &rows),
        move |app, fields| list_fields(app, &fields, records),
    );
}

fn list_fields(app: &mut App, fields: &[FieldSummary], records: usize) {
    let problems = |field: &FieldSummary| field.findings.errors + field.findings.warnings;
    let most = fields.iter().map(problems).max().unwrap_or(0).max(records);
    let item = |(column, field): (usize, &FieldSummary)| {
        let bars = format!(
            "{} {:>3}%  {} {:>6}  {} {:>6}",
            bar(field.filled, records),
            field.filled * 100 / records.max(1),
            bar(field.distinct.min(records), records),
            text::thousands(field.distinct),
            bar(problems(field), most),
            text::thousands(problems(field)),
        );
        let about = format!(
            "Filled in {} of {}, with {}. {}, {} and {}.",
            text::thousands(field.filled),
            text::count(records, "record"),
            text::count(field.distinct, "distinct value"),
            text::count(field.findings.errors, "error"),
            text::count(field.findings.warnings, "warning"),
            text::count(field.findings.notes, "note"),
        );
        Item::new(app.state.doc.column_name(column))
            .aside(bars)
            .about(about)
    };
    let items = fields.iter().enumerate().map(item).collect();
    let menu = Menu::new(
        format!("Overview of {}", text::count(records, "record")),
        items,
        |app, column| {
            app.state
                .doc
                .viewport
                .go_to(Address::new(app.state.doc.cursor().row, column));
            facet(app, Facet::Value);
        },
    );
    app.open(
        menu.with_enter_label("see its values")
            .with_heading(format!(
                "{:<17}{:<19}{:<17}",
                "Filled", "Distinct", "Problems"
            )),
    );
}
