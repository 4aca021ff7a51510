//! `recto inspect`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use serde::Serialize;

use crate::cli::wording::printable;
use crate::cli::{Outcome, ReportFormat, output, report_error};
use crate::media::{self, Facts};

/// Show the technical facts of scans and recordings
#[derive(clap::Args)]
pub struct Args {
    /// Pictures, PDFs, sound or video
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A line for each file, or JSON for scripts
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

#[derive(Serialize)]
struct Entry<'a> {
    path: String,
    media_type: Option<&'a str>,
    bytes: u64,
    width: Option<u32>,
    height: Option<u32>,
    ppi: Option<u32>,
    bits: Option<u32>,
    pages: Option<u32>,
    seconds: Option<f64>,
    color: Option<&'a str>,
    kbps: Option<u32>,
    title: Option<&'a str>,
    creator: Option<&'a str>,
    date: Option<&'a str>,
    equipment: Option<&'a str>,
    problem: Option<String>,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (mut inspected, mut outcome) = (Vec::new(), Outcome::Done);
    for path in &args.files {
        let facts = media::inspect(path);
        if let Some(problem) = facts
            .as_ref()
            .map_or_else(Some, |facts| facts.problem.as_ref())
        {
            report_error(&anyhow!("{}: {problem}", path.display()));
            outcome = Outcome::Failed;
        }
        inspected.extend(facts.ok().map(|facts| (path, facts)));
    }
    let mut out = BufWriter::new(output::stdout());
    match args.format {
        ReportFormat::Text => inspected
            .iter()
            .try_for_each(|(path, facts)| write_text(&mut out, path, facts))?,
        ReportFormat::Json => {
            let entries: Vec<Entry> = inspected
                .iter()
                .map(|(path, facts)| entry(path, facts))
                .collect();
            writeln!(out, "{}", serde_json::to_string_pretty(&entries)?)?;
        }
    }
    out.flush()?;
    Ok(outcome)
}

fn write_text(out: &mut impl Write, path: &Path, facts: &Facts) -> io::Result<()> {
    writeln!(
        out,
        "{}: {}",
        printable(&path.to_string_lossy()),
        facts.summary().join("; ")
    )?;
    let embedded = &facts.embedded;
    for (label, text) in [
        ("Title", &embedded.title),
        ("Creator", &embedded.creator),
        ("Date", &embedded.date),
        ("Equipment", &embedded.equipment),
    ] {
        if let Some(text) = text {
            writeln!(out, "  {label:<11}{}", printable(text))?;
        }
    }
    Ok(())
}

fn entry<'a>(path: &Path, facts: &'a Facts) -> Entry<'a> {
    Entry {
        path: path.to_string_lossy().into_owned(),
        media_type: facts.format.map(|format| format.media_type()),
        bytes: facts.bytes,
        width: facts.width,
        height: facts.height,
        ppi: facts.ppi,
        bits: facts.bits,
        pages: facts.pages,
        seconds: facts
            .seconds
            .map(|seconds| (seconds * 1000.0).round() / 1000.0),
        color: facts.color.map(|color| color.name()),
        kbps: facts.kbps,
        title: facts.embedded.title.as_deref(),
        creator: facts.embedded.creator.as_deref(),
        date: facts.embedded.date.as_deref(),
        equipment: facts.embedded.equipment.as_deref(),
        problem: facts.problem.as_ref().map(ToString::to_string),
    }
}
