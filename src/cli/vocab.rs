//! `recto vocab`.

use super::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub(super) fn run(_: Args) -> anyhow::Result<Outcome> {
    anyhow::bail!("`vocab` is not built yet")
}
