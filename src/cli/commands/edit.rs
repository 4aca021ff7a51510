//! `recto [FILE]`: the editor.

use std::path::PathBuf;

use crate::cli::{Outcome, SheetArgs};
use crate::tui::{self, Request, Start};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Args {
    /// The sheet to edit; without one, recto asks
    file: Option<PathBuf>,
    /// Open a copy of a sample sheet with mistakes to fix: a profile's name, or postcards
    #[arg(long, conflicts_with = "file", value_name = "SAMPLE")]
    demo: Option<Option<String>>,
    /// The folder of the items' files, whose pictures are shown beside the records
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let request = |path| Request {
        path,
        options: args.sheet.read_options(),
        profile: args.sheet.profile.clone(),
        files: args.files.clone(),
    };
    tui::run(match (args.file, args.demo) {
        (Some(path), _) => Start::Sheet(request(path)),
        (None, Some(sample)) => Start::Demo(request(PathBuf::new()), sample),
        (None, None) => Start::Menu,
    })?;
    Ok(Outcome::Done)
}
