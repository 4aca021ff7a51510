//! `recto fix`.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use crate::check::{Checker, Proofreader, Severity, fix_all, fix_suspects};
use crate::cli::wording::{counted, printable, tally};
use crate::cli::{Outcome, SaveArgs, SheetArgs, output, write_change};
use crate::profile::Setup;
use crate::sheet::Edit;

/// Apply the fixes that cannot change meaning
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to fix
    file: PathBuf,
    /// Also apply the fixes that guess, or that could change meaning
    #[arg(long = "unsafe")]
    guess: bool,
    /// Show each cell before and after, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Write the result here and leave FILE as it is
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    save: SaveArgs,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (mut source, mut sheet) = args.sheet.open(&args.file)?;
    let setup = Setup::resolve(&args.file, &sheet, args.sheet.profile.as_deref())?.complete()?;
    let mut edit = Edit::new(&sheet);
    // The proofreader goes first: the rules would mend a slipped record's cells where they lie.
    if args.guess {
        let guesses = fix_suspects(&setup, &sheet, |at, finding| {
            finding.is_for_unsafe_fixing() && !source.is_formula(&sheet, at)
        });
        guesses
            .cells()
            .for_each(|(at, _, new)| edit.set(at.row, at.column, new));
    }
    let by_rules = fix_all(&setup, edit.sheet(), |at, finding, fix| {
        // Notes are only advice, so their fixes are never applied automatically.
        finding.severity() > Severity::Note
            && (fix.safe || args.guess)
            && !source.is_formula(&sheet, at)
    });
    let mut changes: BTreeMap<_, _> = (edit.finish("")?.cells())
        .map(|(at, _, new)| (at, new.to_owned()))
        .collect();
    changes.extend(by_rules.cells().map(|(at, _, new)| (at, new.to_owned())));
    let mut edit = Edit::new(&sheet);
    changes
        .iter()
        .for_each(|(at, new)| edit.set(at.row, at.column, new));
    let fixes = edit.finish("Apply fixes")?;
    fixes.apply(&mut sheet)?;

    let mut out = BufWriter::new(output::stdout());
    let cells = counted(fixes.cells().count(), "cell");
    if args.dry_run {
        for (at, old, new) in fixes.cells() {
            write_change(&mut out, &sheet, at, old, new)?;
        }
        writeln!(out, "Would fix {cells}.")?;
    } else if fixes.is_empty() && args.output.is_none() {
        writeln!(out, "Nothing was changed.")?;
    } else {
        let saved = args.save.save(&mut source, &sheet, args.output)?;
        writeln!(
            out,
            "Fixed {cells} in {}.",
            printable(&saved.to_string_lossy())
        )?;
    }

    let report = Checker::new(setup.clone()).check(&sheet);
    let report = Proofreader::new(setup).add_to(&report, &sheet);
    writeln!(out, "Left: {}.", tally(report.totals()))?;
    let guesses = report
        .iter()
        .filter(|(_, finding)| finding.is_for_unsafe_fixing())
        .filter(|(_, finding)| matches!(finding.fixes(), [fix] if !fix.safe))
        .count();
    if guesses > 0 && !args.guess {
        writeln!(
            out,
            "`--unsafe --dry-run` shows fixes for {guesses} of them."
        )?;
    }
    out.flush()?;
    Ok(if report.totals().errors > 0 {
        Outcome::SheetHasErrors
    } else {
        Outcome::Done
    })
}
