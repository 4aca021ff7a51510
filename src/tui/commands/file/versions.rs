//! Getting back a version that a save replaced.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{loading, paths, saving};
use crate::file;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu, Question};
use crate::tui::state::Request;
use crate::tui::text;

pub fn list(app: &mut App) {
    let versions = file::previous_versions(&app.state.doc.path);
    if versions.is_empty() {
        return app
            .state
            .say("No earlier version is kept: you have not saved over this file.");
    }
    let about = "It opens as a new file beside this one, which stays as it is.";
    let item = |version: &file::Version| {
        Item::new(format!("Replaced {}", text::ago(version.replaced))).about(about)
    };
    let items = versions.iter().map(item).collect();
    app.open(Menu::new("Earlier versions", items, move |app, chosen| {
        let kept = versions[chosen].path.clone();
        saving::confirm_unsaved(app, "open the earlier version", move |app| {
            open_copy(app, &kept)
        });
    }));
}

fn open_copy(app: &mut App, kept: &Path) {
    let path = unused_name(&app.state.doc.path);
    match file::write_atomically(&path, |out| {
        io::copy(&mut fs::File::open(kept)?, out).map(drop)
    }) {
        Ok(()) => {
            let request = Request {
                path,
                ..app.state.doc.request.clone()
            };
            loading::start(&mut app.state, request, None)
        }
        Err(error) => {
            let message = format!(
                "Cannot write {}: {error}. The version is kept in {}.",
                path.display(),
                kept.display()
            );
            app.open(Question::alert("That did not work", message));
        }
    }
}

fn unused_name(sheet: &Path) -> PathBuf {
    (1..)
        .map(|n| paths::suffixed(sheet, &format!("earlier {n}")))
        .find(|path| !path.exists())
        .unwrap_or_default()
}
