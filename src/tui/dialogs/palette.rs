//! Every command, found by typing what it does.

use super::{Item, Menu};
use crate::tui::app::App;
use crate::tui::commands::{self, Command, Scope};

pub fn open(app: &mut App) {
    let applies = |command: &&Command| {
        command.scope == Scope::Sheet && (app.has_sheet() || !command.needs.sheet)
    };
    let commands: Vec<&Command> = commands::all().filter(applies).collect();
    let item = |command: &&Command| {
        let key = app
            .keymap
            .keys(command.name)
            .next()
            .map(|key| key.to_string());
        Item::new(command.title)
            .keywords(command.name)
            .aside(key.unwrap_or_default())
    };
    let items = commands.iter().map(item).collect();
    app.open(Menu::new("Commands", items, move |app, chosen| {
        app.queue(commands[chosen])
    }));
}
