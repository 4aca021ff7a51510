//! The report that people read: repeats grouped, and a summary by rule.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use super::groups::{Group, Rows, groups};
use super::{CheckedSheet, Entry};
use crate::check::{Severity, Totals};
use crate::cli::wording::{counted, printable, tally};
use crate::sheet::Address;

pub fn write(out: &mut impl Write, files: impl Iterator<Item = CheckedSheet>) -> io::Result<()> {
    let mut by_rule: BTreeMap<(Reverse<Severity>, String), usize> = BTreeMap::new();
    let (mut totals, mut sheets, mut records) = (Totals::default(), 0, 0);
    for file in files {
        let profile = &file.report.mapping().profile().name;
        let target =
            (file.report.target()).map_or(String::new(), |it| format!(", target {}", it.name));
        writeln!(
            out,
            "{}: {}, profile {profile}{target}",
            printable(&file.path),
            counted(file.report.records(), "record")
        )?;
        super::columns::write_unmatched(out, &file)?;
        let mut last_move = None;
        for Group {
            mut entry,
            rows,
            other_values,
        } in groups(&file)
        {
            // The line already names the header.
            let is_header = entry.value.is_none() && Some(entry.row) == file.sheet.header_row();
            let value = if is_header { "" } else { file.value_of(entry) };
            // Each cell of a slipped record has the same long fix.
            let is_move = entry.suspect.is_some_and(|it| !it.other_cells().is_empty());
            if is_move && last_move.replace(entry.row) == Some(entry.row) {
                (entry.fixes, entry.suspect) = (&[], None);
            }
            write_group(out, entry, value, &rows)?;
            if is_header && converts_column(&file, entry) {
                writeln!(
                    out,
                    "      fix: in the editor, Ctrl-E on the header converts the column"
                )?;
            }
            write_other_values(out, &other_values)?;
            *by_rule
                .entry((Reverse(entry.severity), entry.rule.to_owned()))
                .or_default() += rows.count;
            *totals.of(entry.severity) += rows.count;
        }
        writeln!(out)?;
        sheets += 1;
        records += file.report.records();
        // Freeing a large sheet is slow, so do it in the background: the process can exit without
        // waiting.
        rayon::spawn(move || drop(file));
    }
    for ((Reverse(severity), rule), count) in by_rule {
        writeln!(out, "{count:>7}  {:<8} {rule}", severity.name())?;
    }
    if sheets > 0 {
        writeln!(
            out,
            "{} in {} of {}.",
            tally(totals),
            counted(records, "record"),
            counted(sheets, "sheet")
        )?;
    }
    Ok(())
}

fn converts_column(file: &CheckedSheet, entry: Entry) -> bool {
    let mut findings = file.report.row(entry.row).iter();
    findings.any(|found| {
        found.converts_column() && (found.column(), found.rule()) == (entry.column, entry.rule)
    })
}

fn write_other_values(out: &mut impl Write, values: &[&str]) -> io::Result<()> {
    values
        .iter()
        .try_for_each(|value| writeln!(out, "      also \"{}\"", printable(value)))
}

fn write_group(out: &mut impl Write, entry: Entry, value: &str, rows: &Rows) -> io::Result<()> {
    let (row, others) = (rows.first[0], &rows.first[1..]);
    let place = entry.column.map_or(format!("row {}", row + 1), |column| {
        Address::new(row, column).to_string()
    });
    let (header, message) = (printable(entry.header), printable(entry.message));
    writeln!(
        out,
        "  {place} {header}: {}: {message} [{}]",
        entry.severity.name(),
        entry.rule
    )?;
    if !value.is_empty() {
        writeln!(out, "      is:  \"{}\"", printable(value))?;
    }
    for fix in entry.fixes {
        writeln!(
            out,
            "      fix: \"{}\"{}",
            printable(&fix.value),
            if fix.safe { "" } else { " (unsafe)" }
        )?;
    }
    if let Some(suspect) = entry.suspect {
        for (column, text) in suspect.other_cells() {
            let cell = Address::new(row, *column);
            writeln!(out, "           with {cell} \"{}\"", printable(text))?;
        }
        if let Some(evidence) = suspect.evidence() {
            writeln!(out, "      see: {}", printable(&evidence.to_string()))?;
        }
    }
    if !others.is_empty() {
        let mut named: Vec<String> = others.iter().map(|row| (row + 1).to_string()).collect();
        named.dedup();
        let noun = if named.len() == 1 { "row" } else { "rows" };
        let more = if rows.count > rows.first.len() {
            ", ..."
        } else {
            ""
        };
        writeln!(
            out,
            "      and {} more, in {noun} {}{more}",
            rows.count - 1,
            named.join(", ")
        )?;
    }
    Ok(())
}
