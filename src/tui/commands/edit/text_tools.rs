//! Help with writing a value: characters by name, and title case.

use unicode_normalization::char::compose;

use super::editing;
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Menu};
use crate::tui::state::State;
use crate::value::case;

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
