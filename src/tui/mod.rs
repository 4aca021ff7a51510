//! The editor. A key finds a command, the command commits a transaction, and the panes draw the
//! result. Reading, checking, searching and saving happen on other threads.
//!
//! Each module uses only those listed below it:
//!
//! - `runtime`: the event loop, and dispatch of keys and clicks
//! - `render`: the bars and the panes
//! - `commands`: what each command does
//! - `dialogs`: menus, questions, forms and other windows
//! - `app`: the state together with the open dialogs
//! - `state`: the document, the viewport, the cell being typed, and jobs in progress
//! - `browser`: the page that shows the current item in a browser
//! - `widgets`: the text input, the list and the box that dialogs and panes are made of
//! - `config`: the table of commands, the keymap, settings, themes and recent sheets
//! - `terminal`: keys, colours, graphics, the clipboard, and restoring the terminal
//! - `text`: measuring, wrapping and styling text

mod app;
mod browser;
mod commands;
mod config;
mod dialogs;
mod render;
mod runtime;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod widgets;

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc;

use anyhow::{Context, ensure};

use app::App;
use commands::file::{demo, loading};
use commands::{lessons, preferences, start};
use config::Settings;
use runtime::event_loop;
pub use state::Request;
use state::{Jobs, State, jobs};

/// What the editor starts with.
pub enum Start {
    Menu,
    Sheet(Request),
    /// With the sample's name, if one was given.
    Demo(Request, Option<String>),
    Lessons,
}

impl Start {
    fn begin(self, app: &mut App) {
        match self {
            Self::Sheet(request) => return loading::start(&mut app.state, request, None),
            Self::Demo(request, name) => {
                return demo::open(&mut app.state, &request, name.as_deref());
            }
            Self::Menu => start::menu(app),
            Self::Lessons => lessons::choose_course(app),
        }
        preferences::report_mistakes(app);
    }
}

/// Runs until the user quits.
pub fn run(start: Start) -> anyhow::Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the editor needs a terminal; over SSH use `ssh -t`, and in a script use `recto check`"
    );
    jobs::lower_worker_priority();
    let (sender, messages) = mpsc::channel();
    let mut app = App::new(State::new(
        Jobs::new(sender.clone()),
        Settings::default_path(),
    )?);
    start.begin(&mut app);
    let shown = event_loop::run(&mut app, &sender, &messages);
    for folder in app.finish()? {
        let _ = writeln!(
            io::stdout(),
            "What you saved from the demo is in {}",
            folder.display()
        );
    }
    shown.context("cannot use the terminal")
}
