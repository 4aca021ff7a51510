//! `recto convert`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use clap::ValueEnum;

use super::{Outcome, SheetArgs};
use crate::export::{self, Target};
use crate::file::{self, ReadOptions};
use crate::profile::Setup;

/// Write a sheet in another format, leaving the original as it is
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to read
    file: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write; taken from OUT's extension when not given
    #[arg(long, value_name = "FORMAT")]
    to: Option<Target>,
    /// Replace OUT even if it is a workbook with several worksheets
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let target = args.to.or_else(|| target_of(&args.output));
    let target = target
        .context("the output's name does not give a format; add --to xlsx, csv, tsv or json")?;
    let is_stdout = args.output == Path::new("-");
    if !is_stdout {
        refuse_to_destroy(&args)?;
    }
    let (_, sheet) = args.sheet.open(&args.file)?;
    let setup = Setup::resolve(&args.file, &sheet, args.sheet.profile.as_deref())?;
    let bytes = export::export(&sheet, target, &setup.mapping(&sheet))?;
    if is_stdout {
        let mut out = io::stdout().lock();
        out.write_all(&bytes)?;
        out.flush()?;
    } else {
        file::replace_keeping_previous(&args.output, |out| out.write_all(&bytes))?;
    }
    Ok(Outcome::Done)
}

fn target_of(path: &Path) -> Option<Target> {
    Target::from_str(path.extension()?.to_str()?, true).ok()
}

fn refuse_to_destroy(args: &Args) -> anyhow::Result<()> {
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
    let Ok((source, _)) = file::open(path, &ReadOptions::default()) else {
        return false;
    };
    let names = source.worksheets().iter();
    names
        .filter(|name| *name != file::CHOICES_WORKSHEET)
        .count()
        > 1
}
