//! Choosing the profile.

use crate::profile::{self, ProfileError, Setup};
use crate::tui::app::App;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu, Question};
use crate::tui::text;

/// Reloads the profile, the project and the exceptions. `written` is the result of changing one of
/// their files. Shows any error, and returns whether there was none.
pub fn reload(app: &mut App, written: Result<(), ProfileError>) -> bool {
    let profile = app.state.doc.request.profile.as_deref();
    match written.and_then(|()| Setup::resolve(&app.state.doc.path, app.state.doc.sheet(), profile))
    {
        Ok(setup) => {
            let setup = setup.with_files(app.state.doc.request.files.as_deref());
            app.state.doc.use_setup(setup)
        }
        Err(error) => {
            app.open(Question::alert("That did not work", text::sentence(error)));
            return false;
        }
    }
    true
}

pub fn choose_profile(app: &mut App) {
    let (current, profiles) = (
        &app.state.doc.checking.setup().profile().name,
        profile::titles(),
    );
    let item = |(name, title): &(String, String)| {
        Item::new(name)
            .detail(title)
            .aside(if name == current { "in use" } else { "" })
    };
    let items = profiles.iter().map(item).collect();
    app.open(Menu::new("Check against", items, move |app, chosen| {
        let (name, title) = &profiles[chosen];
        let before = app.state.doc.request.profile.replace(name.clone());
        if reload(app, Ok(())) {
            app.state.say(format!(
                "Checking against {title}. To keep that for this folder: {}.",
                app.state.keymap.how_to_run(Command::KeepProfile)
            ));
        } else {
            app.state.doc.request.profile = before;
        }
    }));
}

pub fn keep_profile(app: &mut App) {
    let setup = app.state.doc.checking.setup().clone();
    let name = app
        .state
        .doc
        .request
        .profile
        .as_ref()
        .unwrap_or(&setup.profile().name);
    let written = setup.project().set_profile(name);
    if reload(app, written) {
        app.state.say(format!(
            "{} now sets this profile for the sheets in its folder.",
            setup.project().path().display()
        ));
    }
}
