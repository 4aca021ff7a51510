//! `recto convert`.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::thread;

use anyhow::{Context, bail};
use clap::ValueEnum;
use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};

use crate::check::{Checker, Report, Severity};
use crate::cli::setup::setup_for;
use crate::cli::wording::{counted, printable};
use crate::cli::{Outcome, SheetArgs, output};
use crate::export::{Destination, Format, Output, Request};
use crate::file;

/// Write a sheet in another format, leaving the original as it is
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to read; or XML records, or a folder of them
    file: PathBuf,
    /// The file or folder to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write, or a target's name or path; taken from OUT's extension when not given
    #[arg(long, value_name = "FORMAT", value_parser = DestinationName)]
    to: Option<String>,
    /// Write only the records that are new or changed since this earlier version of the sheet
    #[arg(long, value_name = "OLD")]
    changed_since: Option<PathBuf>,
    /// Give a target's column this value wherever it is empty, as in collection=123456789/2
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// The folder of the items' files, for an export that holds them; found beside the sheet when not given
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,
    /// Replace OUT even if it is a workbook with several worksheets
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    sheet: SheetArgs,
}

/// Takes any text, but offers the bundled names in help and completions.
#[derive(Clone)]
struct DestinationName;

impl TypedValueParser for DestinationName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Destination::bundled_names()))
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    match text
        .split_once('=')
        .map(|(column, value)| (column.trim(), value.trim()))
    {
        Some((column, value)) if !value.is_empty() => Ok((column.to_owned(), value.to_owned())),
        _ => Err("write the column, = and the value"),
    }
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let destination = match &args.to {
        Some(wanted) => Destination::find(wanted)?,
        None => Destination::Format(format_of(&args.output).context(
            "the output's name does not give a format; add --to with one that `recto convert --help` lists",
        )?),
    };
    let is_stdout = args.output == Path::new("-");
    if !is_stdout {
        check_output_is_safe(&args)?;
    }
    let sheet = args.sheet.read(&args.file)?;
    let setup = setup_for(&args.file, &sheet, args.sheet.profile.as_deref())?;
    let setup = setup.with_files(args.files.as_deref());
    let earlier = args
        .changed_since
        .as_deref()
        .map(|path| args.sheet.read(path));
    let earlier = earlier.transpose()?;
    let request = Request {
        sheet: &sheet,
        path: &args.file,
        setup: &setup,
        mapping: &setup.mapping(&sheet),
        rows: &sheet.records().collect::<Vec<_>>(),
        earlier: earlier.as_ref(),
        values: &args.set,
    };
    let inputs: Vec<&Path> = args
        .changed_since
        .iter()
        .chain([&args.file])
        .map(PathBuf::as_path)
        .collect();
    let mut stdout = output::data();
    let output = match is_stdout {
        true => Output::Stream(&mut stdout),
        false => Output::Path {
            path: &args.output,
            inputs: &inputs,
        },
    };
    let delivered = thread::scope(|scope| {
        let check = || Checker::for_errors(setup.clone()).check(&sheet);
        let checking = destination.is_for_repository().then(|| scope.spawn(check));
        let delivered = destination.deliver(&request, output);
        if let Some(checking) = checking {
            let report = checking.join().expect("checking does not panic");
            summarize_errors(&args.file, &report);
        }
        delivered
    })?;
    list(
        "the export differs from the sheet",
        &delivered.written.changes,
    );
    list("before you load it", &delivered.notes);
    if destination.is_for_repository() && !is_stdout {
        let _ = writeln!(
            output::stderr(),
            "Wrote {} in {} to {}.",
            counted(delivered.records, "record"),
            counted(delivered.written.files, "file"),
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

fn list(heading: &str, lines: &[String]) {
    if lines.is_empty() {
        return;
    }
    let mut out = BufWriter::new(output::stderr());
    let _ = writeln!(out, "recto: {heading}:");
    for line in lines {
        let _ = writeln!(out, "  {}", printable(line));
    }
}

fn format_of(path: &Path) -> Option<Format> {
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
    file::worksheets_of(path)
        .iter()
        .filter(|name| *name != file::CHOICES_WORKSHEET)
        .count()
        > 1
}
