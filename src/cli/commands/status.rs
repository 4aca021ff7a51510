//! `recto status`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::check::{Checker, Proofreader, Totals};
use crate::cli::folders::gather_sheets;
use crate::cli::setup::setup_for;
use crate::cli::wording::{counted, printable, tally};
use crate::cli::{Outcome, ReportFormat, SheetArgs, output, report_error};
use crate::profile::Stage;

/// List a project's sheets with their records, problems and stage
#[derive(clap::Args)]
pub struct Args {
    /// The folder of sheets
    #[arg(default_value = ".", value_name = "DIR")]
    folder: PathBuf,
    /// A table, or JSON for scripts
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    sheet: SheetArgs,
}

struct Status {
    path: PathBuf,
    profile: String,
    records: usize,
    totals: Totals,
    stage: Stage,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut outcome = Outcome::Done;
    let mut fail = |error| {
        report_error(&error);
        outcome = Outcome::Failed;
    };
    let mut paths = Vec::new();
    gather_sheets(&args.folder, &mut paths).unwrap_or_else(&mut fail);
    let sheets: Vec<Status> = paths
        .into_iter()
        .filter_map(|path| status(path, &args.sheet).map_err(&mut fail).ok())
        .collect();
    let mut out = output::stdout();
    match args.format {
        ReportFormat::Text if sheets.is_empty() => {}
        ReportFormat::Text => write_table(&mut out, &args.folder, &sheets)?,
        ReportFormat::Json => write_json(&mut out, &sheets)?,
    }
    Ok(outcome)
}

fn status(path: PathBuf, args: &SheetArgs) -> anyhow::Result<Status> {
    let sheet = args.read(&path)?;
    let setup = setup_for(&path, &sheet, args.profile.as_deref())?;
    let report = Checker::new(setup.clone()).check(&sheet);
    let report = Proofreader::new(setup).add_to(&report, &sheet);
    Ok(Status {
        profile: report.mapping().profile().name.clone(),
        records: report.records(),
        totals: report.totals(),
        stage: report.mapping().profile().workflow.stage_of(&path),
        path,
    })
}

fn write_table(out: &mut impl Write, folder: &Path, sheets: &[Status]) -> io::Result<()> {
    let headings = [
        "Sheet", "Profile", "Records", "Errors", "Warnings", "Notes", "Stage",
    ];
    let mut lines = vec![headings.map(str::to_owned)];
    let (mut totals, mut records) = (Totals::default(), 0);
    for sheet in sheets {
        let inside = sheet.path.strip_prefix(folder).ok();
        let name = inside.filter(|name| !name.as_os_str().is_empty());
        lines.push([
            printable(&name.unwrap_or(&sheet.path).to_string_lossy()),
            printable(&sheet.profile),
            sheet.records.to_string(),
            sheet.totals.errors.to_string(),
            sheet.totals.warnings.to_string(),
            sheet.totals.notes.to_string(),
            sheet.stage.to_string(),
        ]);
        records += sheet.records;
        totals.errors += sheet.totals.errors;
        totals.warnings += sheet.totals.warnings;
        totals.notes += sheet.totals.notes;
    }
    let widest = |column: usize| lines.iter().map(|line| line[column].width()).max();
    let (name_width, profile_width) = (widest(0).unwrap_or(0), widest(1).unwrap_or(0));
    for [name, profile, records, errors, warnings, notes, stage] in &lines {
        let padding = " ".repeat(name_width - name.width());
        writeln!(
            out,
            "{name}{padding}  {profile:profile_width$}  {records:>7}  {errors:>6}  {warnings:>8}  {notes:>5}  {stage}"
        )?;
    }
    writeln!(
        out,
        "\n{} in {} of {}.",
        tally(totals),
        counted(records, "record"),
        counted(sheets.len(), "sheet")
    )
}

fn write_json(out: &mut impl Write, sheets: &[Status]) -> io::Result<()> {
    let file = |sheet: &Status| {
        let (cataloger, proofreader) = sheet.stage.initials();
        json!({
            "path": sheet.path.to_string_lossy(),
            "profile": sheet.profile,
            "records": sheet.records,
            "errors": sheet.totals.errors,
            "warnings": sheet.totals.warnings,
            "notes": sheet.totals.notes,
            "stage": sheet.stage.name(),
            "cataloger": cataloger,
            "proofreader": proofreader,
        })
    };
    let files: Vec<_> = sheets.iter().map(file).collect();
    writeln!(out, "{}", json!({ "files": files }))
}
