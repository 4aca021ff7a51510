//! The command line: arguments, exit codes and dispatch. `commands` has the subcommands.

mod commands;
mod folders;
mod output;
mod setup;
mod sheets;
mod wording;

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::{self, ExitCode};

use clap::{Parser, Subcommand};

use commands::{
    apply, check, convert, diff, edit, explain, fix, inspect, learn, manual, new, reconcile, set,
    status, target, vocab,
};
use sheets::{SaveArgs, SheetArgs, write_change};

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
    Target(target::Args),
    Reconcile(reconcile::Args),
    Apply(apply::Args),
    New(new::Args),
    Inspect(inspect::Args),
    Diff(diff::Args),
    Status(status::Args),
    Vocab(vocab::Args),
    Explain(explain::Args),
    Learn(learn::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum ReportFormat {
    #[default]
    Text,
    Json,
}

/// The exit code of a command that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Done = 0,
    SheetHasErrors = 1,
    /// Part of the work could not be done, and standard error already says why.
    Failed = 2,
}

/// Runs the `recto` command with the process's arguments.
pub fn run() -> ExitCode {
    let outcome = dispatch(parse()).unwrap_or_else(|error| {
        // A closed pipe, as in `recto check | head`, is not worth an error message.
        if !is_broken_pipe(&error) {
            let _ = writeln!(output::stderr(), "recto: {error:#}");
        }
        Outcome::Failed
    });
    ExitCode::from(outcome as u8)
}

fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        // In a terminal, clap would pass on an argument's escape sequences with its own colours.
        let has_controls = |arg: OsString| arg.to_string_lossy().contains(char::is_control);
        if error.use_stderr() && env::args_os().any(has_controls) {
            let _ = write!(output::stderr(), "{}", error.render());
            process::exit(error.exit_code());
        }
        error.exit()
    })
}

fn dispatch(cli: Cli) -> anyhow::Result<Outcome> {
    match cli.command {
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Fix(args)) => fix::run(args),
        Some(Command::Set(args)) => set::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Target(args)) => target::run(args),
        Some(Command::Reconcile(args)) => reconcile::run(args),
        Some(Command::Apply(args)) => apply::run(args),
        Some(Command::New(args)) => new::run(args),
        Some(Command::Inspect(args)) => inspect::run(args),
        Some(Command::Diff(args)) => diff::run(args),
        Some(Command::Status(args)) => status::run(args),
        Some(Command::Vocab(args)) => vocab::run(args),
        Some(Command::Explain(args)) => explain::run(args),
        Some(Command::Learn(args)) => learn::run(args),
        Some(Command::Completions(args)) => manual::completions(args),
        Some(Command::Man(args)) => manual::man(args),
        None => edit::run(cli.edit),
    }
}

/// Prints the error for one of several sheets, so that the command can continue with the rest.
fn report_error(error: &anyhow::Error) {
    let cause = wording::printable(&format!("{error:#}"));
    let _ = writeln!(output::stderr(), "recto: {cause}");
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
