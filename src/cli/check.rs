//! `recto check`.

use super::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub(super) fn run(_: Args) -> anyhow::Result<Outcome> {
    anyhow::bail!("`check` is not built yet")
}
