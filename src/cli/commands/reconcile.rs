//! `recto reconcile`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::batch::{self, Candidate, Unverified};
use crate::cli::setup::setup_for;
use crate::cli::wording::{counted, printable};
use crate::cli::{Outcome, ReportFormat, SheetArgs, output};

/// Suggest terms for the values of a field that its vocabularies lack, changing nothing
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to read
    file: PathBuf,
    /// A field's name, or a column's header
    field: String,
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let sheet = args.sheet.read(&args.file)?;
    let setup = setup_for(&args.file, &sheet, args.sheet.profile.as_deref())?;
    let values = batch::unverified_in(&sheet, &setup, &args.field).map_err(anyhow::Error::msg)?;
    let mut out = BufWriter::new(output::stdout());
    match args.format {
        ReportFormat::Json => writeln!(
            out,
            "{:#}",
            values.iter().map(value_json).collect::<Value>()
        )?,
        ReportFormat::Text => write_text(&mut out, &values)?,
    }
    out.flush()?;
    Ok(Outcome::Done)
}

fn value_json(value: &Unverified) -> Value {
    let candidate = |it: &Candidate| json!({"label": it.label, "id": it.id, "source": it.source, "reason": it.reason, "note": it.note});
    json!({
        "value": value.value,
        "count": value.count,
        "sure": value.is_sure,
        "candidates": value.candidates.iter().map(candidate).collect::<Value>(),
    })
}

fn write_text(out: &mut impl Write, values: &[Unverified]) -> io::Result<()> {
    if values.is_empty() {
        return writeln!(out, "Every value is a term.");
    }
    for value in values {
        writeln!(
            out,
            "\"{}\" in {}",
            printable(&value.value),
            counted(value.count, "record")
        )?;
        if value.candidates.is_empty() {
            writeln!(out, "  no suggestion")?;
        }
        for (position, it) in value.candidates.iter().enumerate() {
            let confidence = if value.is_sure && position == 0 {
                "sure "
            } else {
                "guess"
            };
            let line = format!(
                "  {confidence}  {}  [{}: {}]  {}",
                it.label, it.source, it.reason, it.id
            );
            writeln!(out, "{}", printable(line.trim_end()))?;
            if !it.note.is_empty() {
                writeln!(out, "         {}", printable(&it.note))?;
            }
        }
    }
    let sure = values.iter().filter(|value| value.is_sure).count();
    let without = values
        .iter()
        .filter(|value| value.candidates.is_empty())
        .count();
    writeln!(
        out,
        "{} not in the lists: {sure} sure, {} with only guesses, {without} with no suggestion.",
        counted(values.len(), "value"),
        values.len() - sure - without
    )
}
