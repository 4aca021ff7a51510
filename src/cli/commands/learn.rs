//! `recto learn`.

use crate::cli::Outcome;
use crate::tui::{self, Start};

/// Take a tour of the keys, and lessons in the guidelines
#[derive(clap::Args)]
pub struct Args {}

pub(in crate::cli) fn run(_: Args) -> anyhow::Result<Outcome> {
    tui::run(Start::Lessons).map(|()| Outcome::Done)
}
