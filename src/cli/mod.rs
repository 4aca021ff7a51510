//! The command line: arguments, exit codes, and one file a subcommand.

mod check;
mod convert;
mod edit;
mod fix;
mod set;
mod vocab;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    edit: edit::Args,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Fix(fix::Args),
    Set(set::Args),
    Convert(convert::Args),
    Vocab(vocab::Args),
}

/// The flags of every command that reads a sheet.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading the sheet (each is detected when not given)", about = None, long_about = None)]
struct SheetArgs {
    /// The guidelines to follow: smu, unt, gmu, carli, cswr, dc, or a profile file
    #[arg(long, value_name = "NAME|PATH")]
    profile: Option<String>,
    /// The worksheet to use
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The row that holds the field names; 0 if none does
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// A text file's encoding, such as utf-8, utf-16, windows-1252 or macintosh
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A text file's separator: comma, semicolon, tab, pipe, or the character itself
    #[arg(long, value_name = "CHAR")]
    delimiter: Option<String>,
}

/// How a command that did its work ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Done = 0,
    SheetHasErrors = 1,
    /// Part of the work could not be done, and standard error already says why.
    Failed = 2,
}

/// Runs the `recto` command with the process's arguments.
pub fn run() -> ExitCode {
    let outcome = dispatch(Cli::parse()).unwrap_or_else(|error| {
        // A reader such as `head` that has seen enough needs no complaint.
        if !is_broken_pipe(&error) {
            let _ = writeln!(io::stderr(), "recto: {error:#}");
        }
        Outcome::Failed
    });
    ExitCode::from(outcome as u8)
}

fn dispatch(cli: Cli) -> anyhow::Result<Outcome> {
    match cli.command {
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Fix(args)) => fix::run(args),
        Some(Command::Set(args)) => set::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Vocab(args)) => vocab::run(args),
        None => edit::run(cli.edit),
    }
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
