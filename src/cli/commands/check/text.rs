//! The report that people read: repeats grouped, and a summary by rule.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use foldhash::HashMap;

use super::{CheckedSheet, Entry};
use crate::check::{Severity, Totals};
use crate::cli::wording::{counted, printable, tally};
use crate::sheet::Address;

/// How many further rows are listed for a repeated finding.
const MAX_ROWS_LISTED: usize = 8;

pub fn write(out: &mut impl Write, files: impl Iterator<Item = CheckedSheet>) -> io::Result<()> {
    let mut by_rule: BTreeMap<(Reverse<Severity>, String), usize> = BTreeMap::new();
    let (mut totals, mut sheets, mut records) = (Totals::default(), 0, 0);
    for file in files {
        let profile = &file.report.mapping().profile().name;
        writeln!(
            out,
            "{}: {}, profile {profile}",
            printable(&file.path),
            counted(file.report.records(), "record")
        )?;
        super::columns::write_unmatched(out, &file)?;
        for (entry, rows) in groups(&file) {
            write_group(out, entry, file.value_of(entry), &rows)?;
            *by_rule
                .entry((Reverse(entry.severity), entry.rule.to_owned()))
                .or_default() += rows.len();
            *totals.of(entry.severity) += rows.len();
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

/// Groups findings by column, rule and message. Returns the first of each group, with all its rows.
fn groups(file: &CheckedSheet) -> Vec<(Entry<'_>, Vec<usize>)> {
    let mut groups = Vec::new();
    let mut positions = HashMap::default();
    for entry in file.entries() {
        let position = *positions
            .entry((entry.column, entry.rule, entry.message))
            .or_insert_with(|| {
                groups.push((entry, Vec::new()));
                groups.len() - 1
            });
        groups[position].1.push(entry.row);
    }
    groups
}

fn write_group(out: &mut impl Write, entry: Entry, value: &str, rows: &[usize]) -> io::Result<()> {
    let (row, others) = (rows[0], &rows[1..]);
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
    if !others.is_empty() {
        let named: Vec<String> = others
            .iter()
            .take(MAX_ROWS_LISTED)
            .map(|row| (row + 1).to_string())
            .collect();
        let more = if others.len() > MAX_ROWS_LISTED {
            ", ..."
        } else {
            ""
        };
        writeln!(
            out,
            "      and {} more, in rows {}{more}",
            others.len(),
            named.join(", ")
        )?;
    }
    Ok(())
}
