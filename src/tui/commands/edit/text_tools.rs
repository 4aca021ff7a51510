//! Help with writing a value: guided forms, characters by name, and title case.

use unicode_normalization::char::compose;

use super::editing;
use crate::check;
use crate::profile::{self, Field};
use crate::tui::app::App;
use crate::tui::dialogs::{Form, FormEntry, Item, Menu};
use crate::tui::state::State;
use crate::value::{case, list};

const ACCENTS: [(char, &str); 13] = [
    ('\u{301}', "acute"),
    ('\u{300}', "grave"),
    ('\u{303}', "tilde"),
    ('\u{308}', "umlaut (diaeresis)"),
    ('\u{302}', "circumflex"),
    ('\u{327}', "cedilla"),
    ('\u{30a}', "ring"),
    ('\u{30c}', "caron (hacek)"),
    ('\u{304}', "macron"),
    ('\u{306}', "breve"),
    ('\u{328}', "ogonek"),
    ('\u{307}', "dot above"),
    ('\u{323}', "dot below"),
];
const SYMBOLS: &str = include_str!("../../../../assets/characters.tsv");

pub fn choose_character(app: &mut App) {
    let accented = |letters: std::ops::RangeInclusive<char>, case: &'static str| {
        let with_accents = move |letter: char| {
            ACCENTS.iter().filter_map(move |(mark, name)| {
                Some((compose(letter, *mark)?, format!("{case}{letter} {name}")))
            })
        };
        letters.flat_map(with_accents)
    };
    let symbols = SYMBOLS
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .filter_map(|(symbol, name)| Some((symbol.chars().next()?, name.to_owned())));
    let characters: Vec<(char, String)> = symbols
        .chain(accented('a'..='z', ""))
        .chain(accented('A'..='Z', "capital "))
        .collect();
    let items = characters
        .iter()
        .map(|(character, name)| Item::new(name).aside(format!("{character}  ")))
        .collect();
    app.open(Menu::new(
        "Insert a character: type its name, such as e acute",
        items,
        move |app, chosen| {
            if app.state.draft.is_none() {
                editing::begin(&mut app.state);
            }
            editing::type_in(&mut app.state, |input| {
                input.insert(characters[chosen].0.encode_utf8(&mut [0; 4]))
            });
        },
    ));
}

pub fn title_case(state: &mut State) {
    if state.draft.is_some() {
        editing::type_in(state, |input| {
            input.replace(0..input.text().len(), &case::title_case(input.text()))
        });
        return;
    }
    editing::set_cell(
        state,
        state.doc.cursor(),
        &case::title_case(state.doc.current_text()),
        "title case",
    );
}

pub fn open_form(app: &mut App) {
    let forms: Vec<profile::GuidedForm> =
        app.state.doc.current_forms().into_iter().cloned().collect();
    let Some(field) = app
        .state
        .doc
        .current_field()
        .cloned()
        .filter(|_| !forms.is_empty())
    else {
        return app.state.say(
            "This field has no form. Dates, names, places and physical descriptions mostly do.",
        );
    };
    if let [form] = &forms[..] {
        return fill_in(app, form.clone(), field);
    }
    let items = forms.iter().map(|form| Item::new(&form.title)).collect();
    app.open(Menu::new("Build", items, move |app, chosen| {
        fill_in(app, forms[chosen].clone(), field.clone())
    }));
}

fn fill_in(app: &mut App, form: profile::GuidedForm, field: Field) {
    let entries = form
        .parts
        .iter()
        .map(|part| FormEntry::new(&part.label, &part.help).with_choices(part.choices.clone()))
        .collect();
    let (title, setup) = (
        format!("{}: {}", field.name, form.title),
        app.state.doc.checking.setup().clone(),
    );
    let value =
        move |answers: &[String]| match answers.iter().all(|answer| answer.trim().is_empty()) {
            true => String::new(),
            false => check::in_house_style(&setup, &field, &form.value(&field, answers)).join("; "),
        };
    let shown = value.clone();
    let form = Form::new(title, entries, move |app, answers| {
        let (old, new) = (app.state.doc.current_text(), value(answers));
        let is_placeholder = app
            .state
            .doc
            .current_field()
            .is_some_and(|field| field.if_unknown.as_deref() == Some(old));
        let cell = match app.state.doc.current_separator() {
            Some(separator) if !is_placeholder => list::appended(old, separator, &new),
            _ => new.clone(),
        };
        if !new.is_empty() {
            let cursor = app.state.doc.cursor();
            editing::set_cell(&mut app.state, cursor, &cell, "entry");
        }
        Ok(())
    });
    app.open(
        form.with_intro("Enter goes on to the next line. Leave empty what you do not know.")
            .with_result_preview(shown),
    );
}
