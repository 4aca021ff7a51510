//! `recto apply`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, anyhow};

use super::check::{counted, printable};
use super::{Outcome, SheetArgs};
use crate::batch::{self, Context, Difference, Progress, Recipe};
use crate::profile::Setup;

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
    save: super::SaveArgs,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let unreadable = || format!("cannot read the recipe {}", args.recipe.display());
    let recipe = Recipe::parse(&fs::read_to_string(&args.recipe).with_context(unreadable)?)
        .with_context(unreadable)?;
    let mut outcome = Outcome::Done;
    for path in &args.files {
        if let Err(error) = apply(&args, &recipe, path) {
            writeln!(
                io::stderr(),
                "recto: {} is unchanged: {}",
                path.display(),
                printable(&format!("{error:#}"))
            )?;
            outcome = Outcome::Failed;
        }
    }
    Ok(outcome)
}

fn apply(args: &Args, recipe: &Recipe, path: &Path) -> anyhow::Result<()> {
    let (mut source, sheet) = args.sheet.open(path)?;
    let context = Context {
        setup: Setup::resolve(path, &sheet, args.sheet.profile.as_deref())?,
        source: Some(source.clone()),
        folder: path.with_file_name(""),
        report: None,
        progress: Progress::default(),
    };
    let result = batch::run(&context, &sheet, &recipe.steps, None).map_err(|misfit| {
        anyhow!(
            "line {} of the recipe does not fit ({}). {misfit}",
            recipe.lines[misfit.step],
            recipe.steps[misfit.step]
        )
    })?;
    let difference = Difference::between(&sheet, &result.sheet);

    let mut out = BufWriter::new(io::stdout().lock());
    let cells = counted(difference.cells.len(), "cell");
    if args.dry_run {
        for (at, old) in &difference.cells {
            let old = old.map_or("", |old| sheet.cell(old.row, old.column));
            super::write_change(
                &mut out,
                &result.sheet,
                *at,
                old,
                result.sheet.cell(at.row, at.column),
            )?;
        }
        writeln!(out, "{}: would change {cells}.", path.display())?;
    } else if difference.is_empty() {
        writeln!(out, "{}: nothing to change.", path.display())?;
    } else {
        let saved = args.save.save(&mut source, &result.sheet, None)?;
        writeln!(out, "{}: changed {cells}.", saved.display())?;
    }
    for remark in difference.layout.iter().chain(&result.remarks) {
        writeln!(out, "  {}", printable(remark))?;
    }
    Ok(out.flush()?)
}
