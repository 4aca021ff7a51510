//! `recto diff`.

mod compare;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::cli::wording::{counted, printable};
use crate::cli::{Outcome, ReportFormat, SheetArgs};
use crate::profile::Setup;
use compare::{Comparison, RecordDiff};

/// Show the cells that differ between two versions of a sheet
#[derive(clap::Args)]
pub struct Args {
    /// The earlier version
    old: PathBuf,
    /// The later version
    new: PathBuf,
    /// Text for a proofreader, or JSON for scripts
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let old = args.sheet.read(&args.old)?;
    let new = args.sheet.read(&args.new)?;
    let setup = Setup::resolve(&args.new, &new, args.sheet.profile.as_deref())?;
    let comparison = Comparison::new(&old, &new, &setup);
    let mut out = BufWriter::new(crate::cli::output::stdout());
    match args.format {
        ReportFormat::Text => write_text(&mut out, &comparison)?,
        ReportFormat::Json => writeln!(out, "{}", serde_json::to_string(&comparison)?)?,
    }
    out.flush()?;
    Ok(Outcome::Done)
}

fn write_text(out: &mut impl Write, comparison: &Comparison) -> io::Result<()> {
    let mut lines = Vec::new();
    for header in &comparison.added_columns {
        lines.push(format!("Added column: {header}"));
    }
    for header in &comparison.removed_columns {
        lines.push(format!("Removed column: {header}"));
    }
    for column in &comparison.renamed_columns {
        lines.push(format!("Renamed column: {} to {}", column.old, column.new));
    }
    for record in &comparison.changed {
        lines.push(heading("Changed", record));
        for cell in &record.cells {
            lines.push(format!("  {} {}", cell.cell, cell.column));
            lines.push(format!("    - \"{}\"", cell.old));
            lines.push(format!("    + \"{}\"", cell.new));
        }
    }
    for record in &comparison.added {
        lines.push(heading("Added", record));
        let cells = record.cells.iter();
        lines.extend(cells.map(|cell| format!("  + {}: \"{}\"", cell.column, cell.new)));
    }
    for record in &comparison.removed {
        lines.push(heading("Removed", record));
        let cells = record.cells.iter();
        lines.extend(cells.map(|cell| format!("  - {}: \"{}\"", cell.column, cell.old)));
    }
    if lines.is_empty() {
        return writeln!(out, "No differences.");
    }
    for line in lines {
        writeln!(out, "{}", printable(&line))?;
    }
    let changed = &comparison.changed;
    writeln!(
        out,
        "\n{} changed in {}; {} added, {} removed. Records were matched by {}.",
        counted(
            changed.iter().map(|record| record.cells.len()).sum(),
            "cell"
        ),
        counted(changed.len(), "record"),
        counted(comparison.added.len(), "record"),
        comparison.removed.len(),
        printable(comparison.matched_by.unwrap_or("their text"))
    )
}

fn heading(what: &str, record: &RecordDiff) -> String {
    let place = match (record.row, record.old_row) {
        (Some(row), Some(old)) if row != old => format!("row {row} (was {old})"),
        (Some(row), _) => format!("row {row}"),
        (None, old) => format!("old row {}", old.unwrap_or_default()),
    };
    match record.name {
        "" => format!("{what} {place}"),
        name => format!("{what} {place}: {name}"),
    }
}
