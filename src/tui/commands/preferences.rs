//! Changing the theme, the keys, the hints and the mouse while the editor runs.

use crate::tui::app::App;
use crate::tui::config::{Keymap, Preset, Theme};
use crate::tui::dialogs::{Item, Menu, Question};
use crate::tui::state::State;
use crate::tui::text;

fn remember(state: &mut State, key: &str, value: impl Into<toml_edit::Value>) {
    if let Err(error) = state.settings.remember(key, value) {
        state.warn(format!(
            "The setting could not be saved, so it lasts only until you quit. {}",
            text::sentence(error)
        ));
    }
}

fn show_theme(state: &mut State, name: &str) -> bool {
    match Theme::load(name, state.settings.colors) {
        Ok(theme) => {
            state.theme = theme;
            true
        }
        Err(error) => {
            state.warn(text::sentence(error));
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
            .position(|name| *name == app.state.settings.theme)
            .unwrap_or(0),
        names.clone(),
    );
    let menu = Menu::new("Theme", items, move |app, chosen| {
        if show_theme(&mut app.state, &names[chosen]) {
            app.state.settings.theme = names[chosen].clone();
            remember(&mut app.state, "theme", &names[chosen]);
        }
    });
    app.open(menu.with_selected(current).on_highlight(move |app, tried| {
        let name = tried.map_or(app.state.settings.theme.clone(), |n| shown[n].clone());
        show_theme(&mut app.state, &name);
    }));
}

pub fn choose_keys(app: &mut App) {
    let items = vec![
        Item::new("excel").detail("Typing replaces the cell"),
        Item::new("vim").detail("hjkl, i, u, dd, / and :w"),
    ];
    app.open(Menu::new("Keys", items, |app, chosen| {
        let (preset, name) = [(Preset::Excel, "excel"), (Preset::Vim, "vim")][chosen];
        let (keymap, reports) = Keymap::new(preset, &app.state.settings.keys);
        (app.state.keymap, app.state.settings.keymap) = (keymap, preset);
        if !reports.is_empty() {
            app.state.warn(reports.join(" "));
        }
        remember(&mut app.state, "keymap", name);
    }));
}

pub fn toggle_hints(state: &mut State) {
    state.settings.hints = !state.settings.hints;
    remember(state, "hints", state.settings.hints);
}

pub fn toggle_autofill(state: &mut State) {
    state.settings.autofill = !state.settings.autofill;
    state.say(if state.settings.autofill {
        "Fixed values, and what follows from other fields, fill themselves."
    } else {
        "Nothing fills itself now."
    });
    remember(state, "autofill", state.settings.autofill);
}

pub fn toggle_mouse(state: &mut State) {
    state.settings.mouse = !state.settings.mouse;
    state.say(if state.settings.mouse {
        "The mouse clicks and scrolls."
    } else {
        "The mouse is left to the terminal, for selecting text."
    });
    remember(state, "mouse", state.settings.mouse);
}

/// Shows the mistakes in the settings file, once.
pub fn report_mistakes(app: &mut App) {
    let mistakes = std::mem::take(&mut app.state.config_errors).join("\n");
    if mistakes.is_empty() {
        return;
    }
    if app.state.has_sheet() {
        app.state
            .warn(format!("In your settings: {}", mistakes.replace('\n', " ")));
    } else {
        app.open(Question::alert("In your settings", mistakes));
    }
}
