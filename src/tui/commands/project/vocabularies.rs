//! Installing a publisher's whole vocabulary from the editor.

use super::profiles;
use crate::batch::Progress;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, ProgressDialog, Question};
use crate::tui::text;
use crate::vocab::{self, InstallScope, Installer};

pub fn choose(app: &mut App) {
    let installers = vocab::installers();
    let items = installers
        .iter()
        .map(|installer| Item::new(&installer.name).detail(&installer.title))
        .collect();
    app.open(Menu::new(
        "Install a whole vocabulary",
        items,
        move |app, chosen| offer(app, installers[chosen].clone()),
    ));
}

pub fn offer(app: &mut App, installer: Installer) {
    let message = format!(
        "This downloads {} from:\n{}\n\nOn a server without internet, fetch it elsewhere and run:\nrecto vocab import {} FILE",
        installer.title,
        installer.addresses.join("\n"),
        installer.name
    );
    app.open(
        Question::new("Install the whole vocabulary?", message).choice(
            'i',
            "Install it",
            move |app| install(app, installer),
        ),
    );
}

fn install(app: &mut App, installer: Installer) {
    let progress = Progress::default();
    let reporting = progress.clone();
    let work = move || {
        let mut report = |done: u64, total: Option<u64>| {
            reporting.reach(
                (done >> 10) as usize,
                total.map_or(usize::MAX, |total| (total >> 10) as usize),
            )
        };
        vocab::install(&installer.name, InstallScope::User, &mut report)
    };
    ProgressDialog::with_progress(
        app,
        "Downloading and indexing",
        progress,
        work,
        |app, installed| match installed {
            Ok(lists) => {
                if profiles::reload(app, Ok(())) {
                    app.state.say(format!(
                        "Installed {}.",
                        text::count(lists.iter().map(|list| list.len()).sum(), "term")
                    ));
                }
            }
            Err(error) => app.open(Question::alert("Not installed", text::sentence(error))),
        },
    );
}
