//! `recto learn`.

use super::Outcome;
use crate::tui::{self, Start};

/// Take a tour of the keys, and lessons in the guidelines
#[derive(clap::Args)]
pub struct Args {}

pub(super) fn run(_: Args) -> anyhow::Result<Outcome> {
    tui::run(Start::Lessons).map(|()| Outcome::Done)
}
