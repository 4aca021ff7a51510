//! `recto completions` and `recto man`, both made from the arguments' own definitions.

use std::io::Write;

use clap::CommandFactory;

use crate::cli::{Cli, Outcome, output};

/// Print the script that completes recto's commands in a shell
#[derive(clap::Args)]
pub struct Completions {
    shell: clap_complete::Shell,
}

/// Print the man page
#[derive(clap::Args)]
pub struct Man {}

pub(in crate::cli) fn completions(args: Completions) -> anyhow::Result<Outcome> {
    // Write to a buffer first, because the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "recto", &mut script);
    output::stdout().write_all(&script)?;
    Ok(Outcome::Done)
}

/// One page, with a section for each command.
pub(in crate::cli) fn man(_: Man) -> anyhow::Result<Outcome> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
    page.render_title(&mut text)?;
    page.render_name_section(&mut text)?;
    page.render_synopsis_section(&mut text)?;
    page.render_options_section(&mut text)?;
    writeln!(text, ".SH COMMANDS")?;
    for subcommand in command.get_subcommands_mut() {
        let help = subcommand
            .clone()
            .term_width(72)
            .render_long_help()
            .to_string()
            .replace('\\', "\\e");
        writeln!(text, ".SS {}\n.nf", subcommand.get_name())?;
        help.lines()
            .try_for_each(|line| writeln!(text, "\\&{line}"))?;
        writeln!(text, ".fi")?;
    }
    writeln!(
        text,
        ".SH \"EXIT STATUS\"\n0: done.\n1: the sheet has errors.\n2: it could not be done, and standard error says why."
    )?;
    output::stdout().write_all(&text)?;
    Ok(Outcome::Done)
}
