//! `recto set`.

use std::path::PathBuf;

use crate::cli::{Outcome, SaveArgs, SheetArgs};
use crate::sheet::{Address, Edit};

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
    #[command(flatten)]
    save: SaveArgs,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let (mut source, sheet) = args.sheet.open(&args.file)?;
    let mut edit = Edit::new(&sheet);
    edit.set(args.cell.row, args.cell.column, &args.text);
    args.save.save(&mut source, edit.sheet(), args.output)?;
    Ok(Outcome::Done)
}
