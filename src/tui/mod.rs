//! The editor. A key finds a command, the command drafts a transaction, and the views draw the
//! result; reading, checking, searching and saving happen on other threads.

mod actions;
mod app;
mod checking;
mod commands;
mod dialogs;
mod dispatch;
mod display;
mod document;
mod draft;
mod event_loop;
mod input;
mod jobs;
mod key;
mod keyboard;
mod keymap;
mod lens;
mod loading;
mod mouse;
mod osc52;
mod recent;
mod settings;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod view;
mod views;

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc;

use anyhow::{Context, ensure};

use app::App;
use jobs::Jobs;
pub use loading::Request;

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
            Self::Sheet(request) => return loading::start(app, request, None),
            Self::Demo(request, name) => {
                return actions::demo::open(app, &request, name.as_deref());
            }
            Self::Menu => actions::start::menu(app),
            Self::Lessons => actions::lessons::choose_course(app),
        }
        app.complain();
    }
}

/// Runs until the user quits.
pub fn run(start: Start) -> anyhow::Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the editor needs a terminal; over SSH use `ssh -t`, and in a script use `recto check`"
    );
    jobs::lower_the_pool();
    let (sender, messages) = mpsc::channel();
    let mut app = App::new(Jobs::new(sender.clone()), settings::Settings::usual_path())?;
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
