//! `recto [FILE]`: the editor.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;

use super::{Outcome, SheetArgs};
use crate::profile::advice;
use crate::tui::{self, Request};

/// The first is the demo's own.
pub(super) const SAMPLES: &[(&str, &str)] = include!("../../assets/samples/index.rs");

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Args {
    /// The sheet to edit; without one, recto asks
    file: Option<PathBuf>,
    /// Open a copy of a sample sheet with mistakes to mend: a profile's name, or postcards
    #[arg(long, conflicts_with = "file", value_name = "SAMPLE")]
    demo: Option<Option<String>>,
    #[command(flatten)]
    sheet: SheetArgs,
}

pub(super) fn run(args: Args) -> anyhow::Result<Outcome> {
    let request = |path| Request {
        path,
        options: args.sheet.read_options(),
        profile: args.sheet.profile.clone(),
    };
    let Some(demo) = &args.demo else {
        tui::run(args.file.map(request))?;
        return Ok(Outcome::Done);
    };
    let named = |wanted: &String| SAMPLES.iter().find(|(name, _)| name == wanted);
    let (name, sample) = match demo {
        Some(wanted) => named(wanted).with_context(|| {
            format!(
                "there is no sample named {wanted:?}.{}",
                advice(wanted, SAMPLES.iter().map(|(name, _)| *name))
            )
        })?,
        None => args
            .sheet
            .profile
            .as_ref()
            .and_then(named)
            .unwrap_or(&SAMPLES[0]),
    };
    let folder = tempfile::Builder::new()
        .prefix("recto-")
        .tempdir()
        .context("cannot make a folder for the demo; set TMPDIR to a writable one")?;
    let path = folder.path().join(format!("{name}-demo.csv"));
    fs::write(&path, sample).context("cannot write the demo; set TMPDIR to a folder with room")?;
    let result = tui::run(Some(request(path.clone())));
    let is_untouched = fs::read_dir(&folder)?.count() == 1
        && fs::read(&path).is_ok_and(|now| now == sample.as_bytes());
    if !is_untouched {
        writeln!(
            io::stdout(),
            "What you saved is in {}",
            folder.keep().display()
        )?;
    }
    result.map(|()| Outcome::Done)
}
