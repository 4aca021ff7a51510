//! `recto new`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::bail;

use crate::cli::Outcome;
use crate::cli::folders::item_files;
use crate::cli::output;
use crate::cli::setup::setup_for;
use crate::cli::sheets::profile_help;
use crate::cli::wording::counted;
use crate::export;
use crate::profile::ItemFiles;
use crate::sheet::Sheet;

/// Start a project sheet, with the profile's fields and fixed values
#[derive(clap::Args)]
pub struct Args {
    /// The sheet to make, ending in .xlsx, .csv or .tsv; it must not exist yet
    file: PathBuf,
    #[arg(long, value_name = "NAME|PATH")]
    #[arg(help = format!("{} [default: the project's, or dc]", profile_help()))]
    profile: Option<String>,
    /// Make a record for each file in this folder, with its technical facts, and a compound object
    /// for each subfolder
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let setup = setup_for(&args.file, &Sheet::default(), args.profile.as_deref())?;
    let setup = setup.with_files(args.files.as_deref());
    let files = args.files.as_deref().map(files_to_describe).transpose()?;
    let sheet = export::create_sheet(&args.file, &setup, files.as_deref())?;
    writeln!(
        output::stdout(),
        "Made {} for the {} profile, with {} and {}.",
        args.file.display(),
        setup.profile().name,
        counted(sheet.column_count(), "field"),
        counted(sheet.records().count(), "record")
    )?;
    Ok(Outcome::Done)
}

fn files_to_describe(folder: &Path) -> anyhow::Result<Vec<String>> {
    let files = item_files(folder, &[])?;
    if files.is_empty() && ItemFiles::object_folders(folder).is_empty() {
        bail!(
            "{} holds no files; name the folder that has them, or drop --files",
            folder.display()
        );
    }
    Ok(files)
}
