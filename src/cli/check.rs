//! `recto check`.

mod data;
mod text;

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};

use super::{Outcome, SheetArgs};
use crate::check::{Checker, Finding, Report};
use crate::profile::{AUTHORITY_SHEET, Setup};
use crate::sheet::Sheet;
pub(super) use text::{counted, printable, tally};

/// What is taken for a sheet in a folder. A .txt file is checked only when it is named.
const EXTENSIONS: [&str; 8] = ["csv", "tsv", "tab", "xlsx", "xlsm", "xls", "xlsb", "ods"];

/// Report where sheets break their guidelines
#[derive(clap::Args)]
pub struct Args {
    /// Sheets, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Text groups repeats; json and csv list every finding
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    sheet: SheetArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

struct Checked {
    path: String,
    sheet: Sheet,
    report: Report,
}

impl Checked {
    /// The header as the sheet spells it, or the name of the field that has no column.
    fn header<'a>(&'a self, finding: &'a Finding) -> &'a str {
        finding
            .missing_field()
            .or(finding.column().map(|column| self.sheet.header(column)))
            .unwrap_or("")
    }

    fn value(&self, row: usize, finding: &Finding) -> &str {
        finding
            .column()
            .map_or("", |column| self.sheet.cell(row, column))
    }
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (mut failed, mut has_errors) = (false, false);
    let mut complain = |error: anyhow::Error| {
        let _ = writeln!(io::stderr(), "recto: {}", printable(&format!("{error:#}")));
        failed = true;
    };
    let mut paths = Vec::new();
    for path in &args.paths {
        gather(path, &mut paths).unwrap_or_else(&mut complain);
    }
    // One sheet is in memory at a time.
    let files = paths
        .iter()
        .filter_map(|path| check(path, &args.sheet).map_err(&mut complain).ok());
    let files = files.inspect(|file| has_errors |= file.report.totals().errors > 0);
    let mut out = BufWriter::new(io::stdout().lock());
    match args.format {
        Format::Text => text::write(&mut out, files)?,
        Format::Json => data::write_json(&mut out, files)?,
        Format::Csv => data::write_csv(&mut out, files)?,
    }
    out.flush()?;
    Ok(match (failed, has_errors) {
        (true, _) => Outcome::Failed,
        (_, true) => Outcome::SheetHasErrors,
        _ => Outcome::Done,
    })
}

fn check(path: &Path, args: &SheetArgs) -> anyhow::Result<Checked> {
    let (_, sheet) = args.open(path)?;
    let report = Checker::new(Setup::resolve(path, &sheet, args.profile.as_deref())?).check(&sheet);
    Ok(Checked {
        path: path.to_string_lossy().into_owned(),
        sheet,
        report,
    })
}

fn gather(path: &Path, sheets: &mut Vec<PathBuf>) -> anyhow::Result<()> {
    let before = sheets.len();
    if path.is_dir() {
        walk(path, sheets)?;
    } else {
        sheets.push(path.to_owned());
    }
    if sheets.len() == before {
        bail!(
            "{} holds no sheets ({})",
            path.display(),
            EXTENSIONS.join(", ")
        );
    }
    sheets[before..].sort();
    Ok(())
}

/// Passes over hidden files, Excel's lock files, and links to folders.
fn walk(folder: &Path, sheets: &mut Vec<PathBuf>) -> anyhow::Result<()> {
    let mut outcome = Ok(());
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let entry = entry?;
        let (path, name) = (
            entry.path(),
            entry.file_name().to_string_lossy().to_lowercase(),
        );
        if name.starts_with('.') || name.starts_with("~$") || name == AUTHORITY_SHEET {
            continue;
        }
        if entry.file_type()?.is_dir() {
            outcome = outcome.and(walk(&path, sheets));
        } else if name
            .rsplit_once('.')
            .is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
        {
            sheets.push(path);
        }
    }
    outcome
}
