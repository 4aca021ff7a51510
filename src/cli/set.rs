//! `recto set`, and opening a sheet as every command does.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::bail;

use super::{Outcome, SheetArgs};
use crate::file::{self, ReadOptions, SaveError, SaveOptions, Source};
use crate::sheet::{Address, Edit, Sheet};

/// Put text in one cell, changing nothing else in the file
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to change
    file: PathBuf,
    /// The cell, as a spreadsheet names it: B7
    cell: Address,
    /// The cell's new text; "" empties it
    #[arg(allow_hyphen_values = true)]
    text: String,
    /// Write the result here and leave FILE as it is
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Save a text file as UTF-8, whatever its encoding was
    #[arg(long)]
    utf8: bool,
    /// Save even if part of a workbook cannot be kept
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (mut source, sheet) = args.sheet.open(&args.file)?;
    let mut edit = Edit::new(&sheet);
    edit.set(args.cell.row, args.cell.column, &args.text);
    let options = SaveOptions {
        to: args.output,
        as_utf8: args.utf8,
        accept_losses: args.force,
        clean_copy: false,
    };
    let saved = match source.save(edit.sheet(), &options) {
        Err(error @ SaveError::Unencodable { .. }) => bail!("{error} (--utf8)"),
        Err(SaveError::WouldLose(losses)) => bail!(
            "saving would lose {}; to accept that, add --force",
            losses.join("; ")
        ),
        other => other?,
    };
    if options.to.is_none() && saved != args.file {
        let _ = writeln!(
            io::stderr(),
            "recto: saved as {}; the original is unchanged",
            saved.display()
        );
    }
    Ok(Outcome::Done)
}

impl SheetArgs {
    pub(super) fn read_options(&self) -> ReadOptions {
        ReadOptions {
            sheet: self.sheet.clone(),
            header_row: self.header_row,
            encoding: self.encoding.clone(),
            delimiter: self.delimiter.clone(),
        }
    }

    /// Says on standard error where the file was ambiguous.
    pub(super) fn open(&self, path: &Path) -> anyhow::Result<(Source, Sheet)> {
        let (source, sheet) = file::open(path, &self.read_options())?;
        for doubt in source.doubts() {
            let _ = writeln!(io::stderr(), "recto: {}: {doubt}", path.display());
        }
        Ok((source, sheet))
    }
}
