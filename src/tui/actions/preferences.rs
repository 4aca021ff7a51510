//! Changing the theme, the keys, the hints and the mouse while the editor runs.

use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu};
use crate::tui::keymap::{Keymap, Preset};
use crate::tui::text;
use crate::tui::theme::Theme;

fn remember(app: &mut App, key: &str, value: impl Into<toml_edit::Value>) {
    if let Err(error) = app.settings.remember(key, value) {
        app.warn(format!(
            "That holds until you quit. {}",
            text::sentence(error)
        ));
    }
}

fn show_theme(app: &mut App, name: &str) -> bool {
    match Theme::load(name, app.settings.colors) {
        Ok(theme) => {
            app.theme = theme;
            true
        }
        Err(error) => {
            app.warn(text::sentence(error));
            false
        }
    }
}

pub fn choose_theme(app: &mut App) {
    let names = Theme::names();
    let items = names.iter().map(Item::new).collect();
    let (current, shown) = (
        names
            .iter()
            .position(|name| *name == app.settings.theme)
            .unwrap_or(0),
        names.clone(),
    );
    let menu = Menu::new("Theme", items, move |app, chosen| {
        if show_theme(app, &names[chosen]) {
            app.settings.theme = names[chosen].clone();
            remember(app, "theme", &names[chosen]);
        }
    });
    app.open(menu.at(current).trying(move |app, tried| {
        _ = show_theme(
            app,
            &tried.map_or(app.settings.theme.clone(), |n| shown[n].clone()),
        )
    }));
}

pub fn choose_keys(app: &mut App) {
    let items = vec![
        Item::new("excel").detail("Typing replaces the cell"),
        Item::new("vim").detail("hjkl, i, u, dd, / and :w"),
    ];
    app.open(Menu::new("Keys", items, |app, chosen| {
        let (preset, name) = [(Preset::Excel, "excel"), (Preset::Vim, "vim")][chosen];
        let (keymap, reports) = Keymap::new(preset, &app.settings.keys);
        (app.keymap, app.settings.keymap) = (keymap, preset);
        if !reports.is_empty() {
            app.warn(reports.join(" "));
        }
        remember(app, "keymap", name);
    }));
}

pub fn fold_hints(app: &mut App) {
    app.settings.hints = !app.settings.hints;
    remember(app, "hints", app.settings.hints);
}

pub fn switch_mouse(app: &mut App) {
    app.settings.mouse = !app.settings.mouse;
    app.say(if app.settings.mouse {
        "The mouse clicks and scrolls."
    } else {
        "The mouse is left to the terminal, for selecting text."
    });
    remember(app, "mouse", app.settings.mouse);
}
