//! The reports that programs read: every finding, as JSON or CSV.

use std::io::{self, Write};

use serde_json::json;

use super::CheckedSheet;
use crate::sheet::Address;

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
        let records = file.report.records();
        write!(
            out,
            "{}\n{{\"path\":{path},\"profile\":{profile},\"records\":{records},\"findings\":[",
            comma(n)
        )?;
        for (n, entry) in file.entries().enumerate() {
            let finding = json!({
                "row": entry.row + 1,
                "column": entry.header,
                "cell": entry.column.map(|column| Address::new(entry.row, column).to_string()),
                "rule": entry.rule,
                "severity": entry.severity,
                "value": file.value_of(entry),
                "message": entry.message,
                "fix": entry.fixes.first(),
            });
            write!(out, "{}\n{finding}", comma(n))?;
        }
        write!(out, "]}}")?;
    }
    writeln!(out, "]}}")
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
