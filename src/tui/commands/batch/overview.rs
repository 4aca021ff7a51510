//! The overview of all the columns.

use super::facets;
use crate::batch::{self, Facet, FieldSummary};
use crate::sheet::Address;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, ProgressDialog};
use crate::tui::text;

const BAR: usize = 10;

/// A bar chart. Any part above zero fills a cell, and any part below the whole leaves one empty.
fn bar(part: usize, whole: usize) -> String {
    let filled = (part * BAR / whole.max(1)).max(usize::from(part > 0));
    "█".repeat(filled) + &"·".repeat(BAR.saturating_sub(filled))
}

pub fn open(app: &mut App) {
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
            facets::facet(app, Facet::Value);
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
