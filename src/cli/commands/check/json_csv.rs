//! The reports that programs read: every finding, as JSON or CSV.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::CheckedSheet;
use crate::check::Finding;
use crate::sheet::{Address, column_letters};

pub fn write_json(
    out: &mut impl Write,
    files: impl Iterator<Item = CheckedSheet>,
) -> io::Result<()> {
    let comma = |n: usize| if n == 0 { "" } else { "," };
    write!(out, "{{\"files\":[")?;
    for (n, file) in files.enumerate() {
        let (path, profile) = (
            json!(file.path),
            json!(file.report.mapping().profile().name),
        );
        let (records, columns) = (file.report.records(), columns(&file));
        write!(
            out,
            "{}\n{{\"path\":{path},\"profile\":{profile},\"records\":{records},\"columns\":{columns},\"findings\":[",
            comma(n)
        )?;
        for (n, entry) in file.entries().enumerate() {
            let mut finding = json!({
                "row": entry.row + 1,
                "column": entry.header,
                "cell": entry.column.map(|column| Address::new(entry.row, column).to_string()),
                "rule": entry.rule,
                "severity": entry.severity,
                "value": file.value_of(entry),
                "message": entry.message,
                "fix": entry.fixes.first(),
            });
            if let Some(suspect) = entry.suspect {
                add_suspicion(&mut finding, entry.row, suspect);
            }
            write!(out, "{}\n{finding}", comma(n))?;
        }
        write!(out, "]}}")?;
    }
    writeln!(out, "]}}")
}

fn add_suspicion(object: &mut Value, row: usize, finding: &Finding) {
    let evidence = finding.evidence().map(|evidence| {
        let path = evidence.path.as_ref().map(|path| path.to_string_lossy());
        json!({"cell": evidence.cell.to_string(), "path": path})
    });
    object["guess"] = json!(true);
    object["confidence"] = json!(finding.confidence());
    object["evidence"] = json!(evidence);
    if !finding.other_cells().is_empty() {
        let cell = |(column, text)| (Address::new(row, column).to_string(), json!(text));
        object["fix"]["cells"] = Value::Object(finding.changes(0).map(cell).collect());
    }
}

fn columns(file: &CheckedSheet) -> Value {
    let mapping = file.report.mapping();
    let column = |column: usize| {
        let field = mapping.field(column);
        let suggestion = mapping.suggestion(column);
        json!({
            "column": column_letters(column),
            "header": file.sheet.header(column),
            "field": field.map(|field| &field.name),
            "dc": field.map(|field| &field.dc).filter(|term| !term.is_empty()),
            "suggestion": suggestion.map(|it| json!({"field": it.field.name, "guess": it.is_guess})),
        })
    };
    (0..file.sheet.column_count()).map(column).collect()
}

pub fn write_csv(
    out: &mut impl Write,
    files: impl Iterator<Item = CheckedSheet>,
) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record([
        "path", "row", "column", "rule", "severity", "value", "message", "fix", "safe",
    ])?;
    for file in files {
        for entry in file.entries() {
            let fix = entry.fixes.first();
            let cells: [&str; 9] = [
                &file.path,
                &(entry.row + 1).to_string(),
                entry.header,
                entry.rule,
                entry.severity.name(),
                file.value_of(entry),
                entry.message,
                fix.map_or("", |fix| &fix.value),
                fix.map_or("", |fix| if fix.safe { "yes" } else { "no" }),
            ];
            csv.write_record(cells.map(escape_formula))?;
        }
    }
    csv.flush()
}

/// An apostrophe keeps a spreadsheet program from running the text as a formula.
fn escape_formula(text: &str) -> String {
    let is_risky =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    [if is_risky { "'" } else { "" }, text].concat()
}
