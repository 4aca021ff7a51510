//! Dismissing a finding on purpose, and taking that back.

use super::findings::doubted_word;
use crate::profile::Exception;
use crate::tui::app::App;
use crate::tui::commands::project::profiles;
use crate::tui::config::Command;
use crate::tui::dialogs::{Item, Menu};
use crate::tui::text;

pub fn dismiss(app: &mut App) {
    let (doc, cell) = (&app.state.doc, app.state.doc.cursor());
    let (mut items, mut exceptions) = (Vec::new(), Vec::new());
    for finding in doc.current_findings() {
        let (rule, column) = (
            finding.rule(),
            Exception::column_name(doc.sheet(), cell.column),
        );
        let choices = match finding.missing_field() {
            Some(field) => vec![(
                format!("Do without a {field} column"),
                Exception::for_column(rule, field),
            )],
            None => vec![
                (
                    "In this cell, until its text changes".to_owned(),
                    Exception::for_cell(rule, doc.sheet(), doc.checking.mapping(), cell),
                ),
                (
                    format!("In the whole {column} column"),
                    Exception::for_column(rule, &column),
                ),
            ],
        };
        for (label, exception) in choices {
            if exceptions.contains(&exception) {
                continue;
            }
            items.push(
                Item::new(label)
                    .marked(finding.severity())
                    .aside(rule)
                    .about(finding.message()),
            );
            exceptions.push(exception);
        }
    }
    let word = doc
        .current_findings()
        .into_iter()
        .find_map(|finding| doubted_word(finding, doc.current_text()))
        .map(str::to_owned);
    items.extend(word.iter().map(|word| {
        Item::new(format!("Add \"{word}\" to the project's word list"))
            .about("The word is then accepted in every sheet of the project.")
    }));
    if items.is_empty() {
        return app.state.say("This cell has no finding to dismiss.");
    }
    app.open(Menu::new(
        "Dismiss the finding",
        items,
        move |app, chosen| {
            let setup = app.state.doc.checking.setup();
            let Some(exception) = exceptions.get(chosen) else {
                let written = word
                    .iter()
                    .try_for_each(|word| setup.project().add_word(word));
                profiles::reload(app, written);
                return;
            };
            let written = setup.exceptions().add(std::slice::from_ref(exception));
            if profiles::reload(app, written) {
                app.state.say(format!(
                    "Dismissed. To bring it back: {}.",
                    app.state.keymap.how_to_run(Command::Exceptions)
                ));
            }
        },
    ));
}

pub fn list(app: &mut App) {
    let setup = app.state.doc.checking.setup().clone();
    if setup.exceptions().all().is_empty() {
        return app
            .state
            .say("No finding of this sheet has been dismissed.");
    }
    let item = |exception: &Exception| {
        let place = exception
            .value
            .as_ref()
            .map_or("the whole column".to_owned(), |value| {
                format!("\"{}\"", text::fit(value, 100))
            });
        let record: Vec<&str> = exception.record.values().map(String::as_str).collect();
        Item::new(&exception.column)
            .detail(place)
            .aside(&exception.rule)
            .about(record.join(", "))
    };
    let items = setup.exceptions().all().iter().map(item).collect();
    app.open(Menu::new(
        "Dismissed findings: choose one to bring it back",
        items,
        move |app, chosen| {
            let exceptions = setup.exceptions();
            let written = exceptions.remove(&exceptions.all()[chosen]);
            if profiles::reload(app, written) {
                app.state.say("The finding is no longer dismissed.");
            }
        },
    ));
}
