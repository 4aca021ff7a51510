//! The help screen: the current cell's problems, its field's guidance, and the keys; and a search of it all.

use ratatui::style::Style;

use super::{Item, Menu, Pager};
use crate::profile::Topic;
use crate::tui::app::{App, Stroke};
use crate::tui::commands::{self, Command, Scope};
use crate::tui::text::{self, Prose};
use crate::tui::theme;

pub fn open(app: &mut App) {
    let topic = app
        .doc
        .current_field()
        .map(|field| Topic::of_field(app.doc.checking.mapping().profile(), field));
    let page = [
        problems(app),
        topic
            .iter()
            .flat_map(|topic| guidance(app, topic))
            .collect(),
        keys(app),
    ]
    .concat();
    let title = topic.map_or("Help".to_owned(), |topic| format!("Help: {}", topic.name));
    app.open(Pager::new(title, page).searching(search));
}

pub fn search(app: &mut App, typed: &str) {
    let topics = Topic::all(app.doc.checking.mapping().profile());
    let commands: Vec<&Command> = commands::all()
        .filter(|command| command.scope == Scope::Sheet)
        .collect();
    let topic = |topic: &Topic| {
        Item::new(&topic.name)
            .aside(if topic.is_rule { "rule" } else { "field" })
            .about(&topic.summary)
            .keywords(topic.text())
    };
    let command = |command: &&Command| {
        Item::new(command.title)
            .aside(app.keymap.mention(command.name))
            .about("Enter runs this command.")
    };
    let items = topics
        .iter()
        .map(topic)
        .chain(commands.iter().map(command))
        .collect();
    let menu = Menu::new(
        "Search the guidelines and the keys",
        items,
        move |app, chosen| match topics.get(chosen) {
            Some(topic) => app.open(Pager::new(&topic.name, guidance(app, topic))),
            None => {
                app.dialogs.clear();
                app.queue(Stroke::Command(commands[chosen - topics.len()]));
            }
        },
    );
    app.open(menu.staying().asked(typed));
}

fn problems(app: &App) -> Vec<Prose> {
    let mut page = Vec::new();
    for finding in app.doc.current_findings() {
        let severity = finding.severity();
        let symbol = Prose::new(
            format!("{} ", theme::symbol(severity)),
            app.theme.severity(severity),
        );
        page.push(symbol.hanging().then(finding.message(), app.theme.heading));
        let why = Prose::plain("  ")
            .hanging()
            .then(finding.why(), Style::new());
        page.extend([
            why.then(format!(" ({})", finding.rule()), app.theme.faint),
            Prose::default(),
        ]);
    }
    page
}

fn guidance(app: &App, topic: &Topic) -> Vec<Prose> {
    let fact = |(label, text): &(&str, String)| {
        Prose::new(text::pad(label, 14), app.theme.heading)
            .hanging()
            .then(text, Style::new())
    };
    [Prose::plain(&topic.summary), Prose::default()]
        .into_iter()
        .chain(topic.facts.iter().map(fact))
        .collect()
}

fn keys(app: &App) -> Vec<Prose> {
    let palette = app.keymap.mention("palette");
    let mut page = vec![
        Prose::default(),
        Prose::plain(format!(
            "{palette} lists every command, with those that have no key."
        )),
    ];
    for group in commands::groups() {
        let line = |command: &Command| {
            let keys: Vec<String> = app.keymap.keys(command.name).collect();
            let label = Prose::new(format!("  {:<17} ", keys.join(", ")), app.theme.key);
            (!keys.is_empty()).then(|| label.hanging().then(command.title, Style::new()))
        };
        let lines: Vec<Prose> = group.commands.iter().filter_map(line).collect();
        if !lines.is_empty() {
            page.extend(
                [Prose::default(), Prose::new(group.title, app.theme.heading)]
                    .into_iter()
                    .chain(lines),
            );
        }
    }
    page
}
