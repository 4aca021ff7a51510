//! The help screen: the current cell's problems, its field's guidance, and the keys.

use ratatui::style::Style;

use super::Pager;
use crate::tui::app::App;
use crate::tui::commands;
use crate::tui::text::{self, Prose};
use crate::tui::theme;

pub fn open(app: &mut App) {
    let mut page = problems(app);
    page.extend(guidance(app));
    page.extend(keys(app));
    let title = app
        .doc
        .current_field()
        .map_or("Help".to_owned(), |field| format!("Help: {}", field.name));
    app.open(Pager::new(title, page));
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

fn guidance(app: &App) -> Vec<Prose> {
    let Some(field) = app.doc.current_field() else {
        return Vec::new();
    };
    let profile = app.doc.checking.mapping().profile();
    let entry = |label: &str, text: &str| {
        (!text.is_empty()).then(|| {
            Prose::new(text::pad(label, 14), app.theme.heading)
                .hanging()
                .then(text, Style::new())
        })
    };
    let listed = |label: &'static str, texts: &[String]| -> Vec<Prose> {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        labels
            .zip(texts)
            .filter_map(|(label, text)| entry(label, text))
            .collect()
    };
    let mut page = vec![Prose::plain(&field.hint), Prose::default()];
    page.extend(entry("How", &field.guidance));
    page.extend(entry("Where to look", &field.where_to_look));
    page.extend(listed("Examples", &field.examples));
    page.extend(listed("Mistakes", &field.mistakes));
    page.extend(entry("Dublin Core", &field.dc));
    page.extend(entry("MARC", &field.marc));
    page.extend(entry(
        "Guideline",
        format!("{} {}", profile.title, field.section).trim(),
    ));
    page.push(Prose::default());
    page
}

fn keys(app: &App) -> Vec<Prose> {
    let palette = app.keymap.mention("palette");
    let mut page = vec![Prose::plain(format!(
        "Type to replace a cell's text. {palette} lists every command, with those that have no key."
    ))];
    for group in commands::groups() {
        page.extend([Prose::default(), Prose::new(group.title, app.theme.heading)]);
        for command in group.commands {
            let keys: Vec<String> = app
                .keymap
                .keys(command.name)
                .map(|key| key.to_string())
                .collect();
            if !keys.is_empty() {
                let keys = Prose::new(format!("  {:<17} ", keys.join(", ")), app.theme.key);
                page.push(keys.hanging().then(command.title, Style::new()));
            }
        }
    }
    page
}
