//! The help screen: the current cell's problems, its field's guidance, and the keys; and a search of it all.

use ratatui::style::Style;

use crate::profile::Topic;
use crate::tui::app::App;
use crate::tui::config::{Command, Scope, theme};
use crate::tui::dialogs::{Item, Menu, Pager};
use crate::tui::state::{State, UserInput};
use crate::tui::text::{self, StyledText};

pub fn open(app: &mut App) {
    let topic = app
        .state
        .doc
        .current_field()
        .map(|field| Topic::of_field(app.state.doc.checking.mapping().profile(), field));
    let page = [
        problems(&app.state),
        topic
            .iter()
            .flat_map(|topic| guidance(&app.state, topic))
            .collect(),
        keys(&app.state),
    ]
    .concat();
    let title = match topic {
        Some(_) => format!("Help: {}", app.state.doc.current_column_with_field()),
        None => "Help".to_owned(),
    };
    app.open(Pager::new(title, page).with_search(search));
}

pub fn search(app: &mut App, typed: &str) {
    let topics = Topic::all(app.state.doc.checking.mapping().profile());
    let commands: Vec<Command> = Command::all()
        .filter(|command| matches!(command.scope(), Scope::Sheet | Scope::Picture))
        .collect();
    let topic = |topic: &Topic| {
        Item::new(&topic.name)
            .aside(if topic.is_rule { "rule" } else { "field" })
            .about(&topic.summary)
            .keywords(topic.text())
    };
    let command = |command: &Command| {
        Item::new(command.title())
            .synonyms(command.synonyms())
            .aside(app.state.keymap.how_to_run(*command))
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
            Some(topic) => app.open(Pager::new(&topic.name, guidance(&app.state, topic))),
            None => {
                app.dialogs.clear();
                app.state
                    .queue(UserInput::Command(commands[chosen - topics.len()]));
            }
        },
    );
    app.open(menu.keep_open().with_query(typed));
}

fn problems(state: &State) -> Vec<StyledText> {
    let mut page = Vec::new();
    for finding in state.doc.current_findings() {
        let severity = finding.severity();
        let symbol = StyledText::new(
            format!("{} ", theme::symbol(severity)),
            state.theme.severity(severity),
        );
        page.push(
            symbol
                .hanging()
                .then(finding.message(), state.theme.heading),
        );
        let why = StyledText::plain("  ")
            .hanging()
            .then(finding.why(), Style::new());
        page.extend([
            why.then(format!(" ({})", finding.rule()), state.theme.faint),
            StyledText::default(),
        ]);
    }
    page
}

fn guidance(state: &State, topic: &Topic) -> Vec<StyledText> {
    let fact = |(label, text): &(&str, String)| {
        StyledText::new(text::pad(label, 14), state.theme.heading)
            .hanging()
            .then(text, Style::new())
    };
    [StyledText::plain(&topic.summary), StyledText::default()]
        .into_iter()
        .chain(topic.facts.iter().map(fact))
        .collect()
}

fn keys(state: &State) -> Vec<StyledText> {
    let palette = state.keymap.how_to_run(Command::Palette);
    let mut page = vec![
        StyledText::default(),
        StyledText::plain(format!(
            "{palette} lists every command, with those that have no key."
        )),
    ];
    for group in Command::groups() {
        let line = |command: &Command| {
            let keys: Vec<String> = state.keymap.keys(*command).collect();
            let label = StyledText::new(format!("  {:<17} ", keys.join(", ")), state.theme.key);
            (!keys.is_empty()).then(|| label.hanging().then(command.title(), Style::new()))
        };
        let lines: Vec<StyledText> = group.commands.iter().filter_map(line).collect();
        if !lines.is_empty() {
            page.extend(
                [
                    StyledText::default(),
                    StyledText::new(group.title, state.theme.heading),
                ]
                .into_iter()
                .chain(lines),
            );
        }
    }
    page
}
