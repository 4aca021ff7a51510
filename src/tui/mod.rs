//! The editor. A key finds a command, the command drafts a transaction, and the views draw the
//! result; reading, checking, searching and saving happen on other threads.

mod actions;
mod app;
mod checking;
mod commands;
mod dialogs;
mod document;
mod draft;
mod event_loop;
mod input;
mod jobs;
mod key;
mod keymap;
mod lens;
mod loading;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod view;
mod views;

use std::io::{self, IsTerminal};
use std::sync::mpsc;

use anyhow::{Context, ensure};

use app::App;
use jobs::Jobs;
pub use loading::Request;

/// Runs until the user quits. Without a request, it starts by asking what to open.
pub fn run(request: Option<Request>) -> anyhow::Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the editor needs a terminal; over SSH use `ssh -t`, and in a script use `recto check`"
    );
    let (sender, messages) = mpsc::channel();
    let mut app = App::new(Jobs::new(sender.clone()))?;
    app.start(request);
    let shown = event_loop::run(&mut app, &sender, &messages);
    app.finish()?;
    shown.context("cannot use the terminal")
}
