//! `recto apply`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, anyhow};

use crate::batch::{self, Context, Difference, Progress, Recipe};
use crate::cli::wording::{counted, printable};
use crate::cli::{Outcome, SaveArgs, SheetArgs, output, report_error, write_change};
use crate::profile::Setup;
use crate::sheet::Sheet;

/// Replay a recipe of batch steps on sheets
#[derive(clap::Args)]
pub struct Args {
    /// A recipe, as the editor saves from its history
    recipe: PathBuf,
    /// The sheets to change
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Show each cell before and after, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    save: SaveArgs,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let unreadable = || format!("cannot read the recipe {}", args.recipe.display());
    let recipe = Recipe::parse(&fs::read_to_string(&args.recipe).with_context(unreadable)?)
        .with_context(unreadable)?;
    let (mut outcome, mut reported) = (Outcome::Done, Ok(()));
    for path in &args.files {
        match apply(&args, &recipe, path) {
            // Keep going after an output error, so that a closed pipe does not leave some sheets
            // unprocessed.
            Ok(applied) => reported = reported.and(report(&applied, path, args.dry_run)),
            Err(error) => {
                report_error(&error.context(format!("{} is unchanged", path.display())));
                outcome = Outcome::Failed;
            }
        }
    }
    reported?;
    Ok(outcome)
}

struct Applied {
    before: Sheet,
    after: batch::Outcome,
    difference: Difference,
    /// The file that was written, if one was.
    saved: Option<PathBuf>,
}

/// On error, the file is unchanged.
fn apply(args: &Args, recipe: &Recipe, path: &Path) -> anyhow::Result<Applied> {
    let (mut source, sheet) = args.sheet.open(path)?;
    let context = Context {
        setup: Setup::resolve(path, &sheet, args.sheet.profile.as_deref())?.complete()?,
        source: Some(source.clone()),
        folder: path.with_file_name(""),
        report: None,
        progress: Progress::default(),
    };
    let after = batch::replay(&context, &sheet, &recipe.steps).map_err(|error| {
        anyhow!(
            "line {} of the recipe does not fit ({}). {error}",
            recipe.lines[error.step],
            recipe.steps[error.step]
        )
    })?;
    let difference = Difference::between(&sheet, &after.sheet);
    let saved = if args.dry_run || difference.is_empty() {
        None
    } else {
        Some(args.save.save(&mut source, &after.sheet, None)?)
    };
    Ok(Applied {
        before: sheet,
        after,
        difference,
        saved,
    })
}

fn report(applied: &Applied, path: &Path, is_dry_run: bool) -> io::Result<()> {
    let Applied {
        before,
        after,
        difference,
        saved,
    } = applied;
    let mut out = BufWriter::new(output::stdout());
    let name = printable(&saved.as_deref().unwrap_or(path).to_string_lossy());
    let cells = counted(difference.cells.len(), "cell");
    if is_dry_run {
        for &(at, old) in &difference.cells {
            let old = old.map_or("", |old| before.cell(old.row, old.column));
            let new = after.sheet.cell(at.row, at.column);
            write_change(&mut out, &after.sheet, at, old, new)?;
        }
        writeln!(out, "{name}: would change {cells}.")?;
    } else if saved.is_some() {
        writeln!(out, "{name}: changed {cells}.")?;
    } else {
        writeln!(out, "{name}: nothing to change.")?;
    }
    for remark in difference.layout.iter().chain(&after.remarks) {
        writeln!(out, "  {}", printable(remark))?;
    }
    for (cell, guess) in &after.guesses {
        let text = printable(&guess.after);
        match guess.is_made {
            true => writeln!(out, "  ? {cell} is a guess, so check it: \"{text}\"")?,
            false => writeln!(
                out,
                "  ? {cell} has a doubtful name, which was not inverted. For a person, write: \"{text}\""
            )?,
        }
    }
    out.flush()
}
