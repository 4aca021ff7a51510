//! `recto check`.

mod columns;
mod files;
mod groups;
mod json_csv;
mod pipeline;
mod text;

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::check::{Finding, Fix, Report, Severity};
use crate::cli::folders::gather_sheets;
use crate::cli::{Outcome, SheetArgs, output, report_error};
use crate::sheet::Sheet;
use files::{Folder, Mismatch};

/// Report where sheets break their guidelines
#[derive(clap::Args)]
pub struct Args {
    /// Sheets, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Text groups repeats; json and csv list every finding
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also check the records against the files in this folder: their names, health and facts
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,
    #[command(flatten)]
    sheet: SheetArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

struct CheckedSheet {
    path: String,
    sheet: Sheet,
    report: Report,
    mismatches: Vec<Mismatch>,
}

/// A finding or a mismatch, as the reports show it.
#[derive(Clone, Copy)]
struct Entry<'a> {
    row: usize,
    column: Option<usize>,
    /// The column's header, or the field's name if the field has no column.
    header: &'a str,
    rule: &'a str,
    severity: Severity,
    /// `None` when it is the cell's text, which is slow to fetch and often not shown.
    value: Option<&'a str>,
    message: &'a str,
    fixes: &'a [Fix],
    /// The finding itself, if it is the proofreader's.
    suspect: Option<&'a Finding>,
}

impl CheckedSheet {
    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let findings = self.report.iter();
        let findings = findings.map(|(row, finding)| self.finding_entry(row, finding));
        findings.chain(self.mismatches.iter().map(|one| self.mismatch_entry(one)))
    }

    fn finding_entry<'a>(&'a self, row: usize, finding: &'a Finding) -> Entry<'a> {
        let column = finding.column();
        let header = column.map(|column| self.sheet.header(column));
        Entry {
            row,
            column,
            header: finding.missing_field().or(header).unwrap_or(""),
            rule: finding.rule(),
            severity: finding.severity(),
            value: None,
            message: finding.message(),
            fixes: finding.fixes(),
            suspect: finding.confidence().map(|_| finding),
        }
    }

    fn mismatch_entry<'a>(&'a self, mismatch: &'a Mismatch) -> Entry<'a> {
        Entry {
            row: mismatch.cell.row,
            column: Some(mismatch.cell.column),
            header: self.sheet.header(mismatch.cell.column),
            rule: &mismatch.rule,
            severity: mismatch.severity,
            value: Some(&mismatch.value),
            message: &mismatch.message,
            fixes: mismatch.fix.as_slice(),
            suspect: None,
        }
    }

    fn value_of<'a>(&'a self, entry: Entry<'a>) -> &'a str {
        let cell = || Some(self.sheet.cell(entry.row, entry.column?));
        entry.value.or_else(cell).unwrap_or("")
    }

    fn has_errors(&self) -> bool {
        self.report.totals().errors > 0
            || self
                .mismatches
                .iter()
                .any(|one| one.severity == Severity::Error)
    }
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (mut failed, mut has_errors) = (false, false);
    let mut fail = |error: anyhow::Error| {
        report_error(&error);
        failed = true;
    };
    let mut paths = Vec::new();
    for path in &args.paths {
        gather_sheets(path, &mut paths).unwrap_or_else(&mut fail);
    }
    let folder = args.files.as_ref().map(|path| Folder::read(path, &paths));
    let mut folder = folder.transpose()?;
    // One sheet is in memory at a time.
    let files = paths.iter().enumerate().filter_map(|(position, path)| {
        let mut file = check(path, &args.sheet).map_err(&mut fail).ok()?;
        if let Some(folder) = &mut folder {
            let is_last = position + 1 == paths.len();
            let compared = folder.compare(&file.sheet, file.report.mapping(), is_last);
            let compared = compared.with_context(|| file.path.clone());
            file.mismatches = compared.map_err(&mut fail).unwrap_or_default();
        }
        has_errors |= file.has_errors();
        Some(file)
    });
    let mut out = BufWriter::with_capacity(1 << 16, output::stdout());
    match args.format {
        Format::Text => text::write(&mut out, files)?,
        Format::Json => json_csv::write_json(&mut out, files)?,
        Format::Csv => json_csv::write_csv(&mut out, files)?,
    }
    out.flush()?;
    Ok(match (failed, has_errors) {
        (true, _) => Outcome::Failed,
        (_, true) => Outcome::SheetHasErrors,
        _ => Outcome::Done,
    })
}

fn check(path: &Path, args: &SheetArgs) -> anyhow::Result<CheckedSheet> {
    let (sheet, report) = pipeline::read_and_check(path, args)?;
    Ok(CheckedSheet {
        path: path.to_string_lossy().into_owned(),
        sheet,
        report,
        mismatches: Vec::new(),
    })
}
