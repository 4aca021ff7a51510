//! `recto convert`.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use clap::ValueEnum;

use crate::check::{Checker, Report, Severity};
use crate::cli::setup::setup_for;
use crate::cli::wording::{counted, printable};
use crate::cli::{Outcome, SheetArgs, output};
use crate::export::{self, Format, Output, Written};
use crate::file::{self, ReadOptions};

/// Write a sheet in another format, leaving the original as it is
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to read; or a UNTL record, or a folder of them
    file: PathBuf,
    /// The file or folder to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write; taken from OUT's extension when not given
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Replace OUT even if it is a workbook with several worksheets
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let target = args.to.or_else(|| target_of(&args.output)).context(
        "the output's name does not give a format; add --to xlsx, csv, tsv, json, contentdm, oai-dc or untl",
    )?;
    let is_stdout = args.output == Path::new("-");
    if !is_stdout {
        check_output_is_safe(&args)?;
    }
    let (_, sheet) = args.sheet.open(&args.file)?;
    let setup = setup_for(&args.file, &sheet, args.sheet.profile.as_deref())?;
    let mapping = setup.mapping(&sheet);
    if target.is_for_repository() {
        summarize_errors(&args.file, &Checker::new(setup).check(&sheet));
    }
    let rows: Vec<usize> = sheet.records().collect();
    let (mut stdout, inputs) = (output::data(), [args.file.as_path()]);
    let output = match is_stdout {
        true => Output::Stream(&mut stdout),
        false => Output::Path {
            path: &args.output,
            inputs: &inputs,
        },
    };
    let written = export::write(&sheet, &rows, &mapping, target, output)?;
    list_changes(&written);
    if target.is_for_repository() && !is_stdout {
        let _ = writeln!(
            output::stderr(),
            "Wrote {} in {} to {}.",
            counted(rows.len(), "record"),
            counted(written.files, "file"),
            args.output.display()
        );
    }
    Ok(Outcome::Done)
}

fn summarize_errors(path: &Path, report: &Report) {
    let mut by_rule: BTreeMap<&str, usize> = BTreeMap::new();
    for (_, finding) in report.iter() {
        if finding.severity() == Severity::Error {
            *by_rule.entry(finding.rule()).or_default() += 1;
        }
    }
    if by_rule.is_empty() {
        return;
    }
    let mut summary = format!(
        "recto: {} has {}; `recto check` lists them.\n",
        printable(&path.to_string_lossy()),
        counted(report.totals().errors, "error")
    );
    for (rule, count) in by_rule {
        summary += &format!("{count:>7}  {rule}\n");
    }
    let _ = output::stderr().write_all(summary.as_bytes());
}

fn list_changes(written: &Written) {
    if written.changes.is_empty() {
        return;
    }
    let mut out = BufWriter::new(output::stderr());
    let _ = writeln!(out, "recto: the export differs from the sheet:");
    for change in &written.changes {
        let _ = writeln!(out, "  {}", printable(change));
    }
}

fn target_of(path: &Path) -> Option<Format> {
    Format::from_str(path.extension()?.to_str()?, true).ok()
}

fn check_output_is_safe(args: &Args) -> anyhow::Result<()> {
    let name = args.output.display();
    if file::is_same_file(&args.file, &args.output) {
        bail!("{name} is the file being converted; give the output another name");
    }
    if !args.force && has_several_worksheets(&args.output) {
        bail!(
            "{name} has several worksheets, which would all be replaced; give the output another name, or add --force"
        );
    }
    Ok(())
}

fn has_several_worksheets(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    let Ok((source, _)) = file::open(path, &ReadOptions::default()) else {
        return false;
    };
    let names = source.worksheets().iter();
    names
        .filter(|name| *name != file::CHOICES_WORKSHEET)
        .count()
        > 1
}
