//! `recto target`.

use std::io::Write;

use crate::cli::{Outcome, output};
use crate::profile::target;

/// List the repositories that recto exports to, or print one's file to copy and change
#[derive(clap::Args)]
pub struct Args {
    /// The target to print
    name: Option<String>,
}

pub(in crate::cli) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut out = output::stdout();
    if let Some(name) = &args.name {
        out.write_all(target::text_of(name)?.as_bytes())?;
        return Ok(Outcome::Done);
    }
    let targets = target::list();
    let width = targets.iter().map(|it| it.name.len()).max().unwrap_or(0);
    for target in &targets {
        let line = format!(
            "{:<width$}  {}: {}",
            target.name, target.title, target.about
        );
        writeln!(out, "{}", line.trim_end_matches([':', ' ']))?;
    }
    writeln!(
        out,
        "\nTo change one: recto target NAME > ours.toml, and then convert --to ours.toml"
    )?;
    Ok(Outcome::Done)
}
