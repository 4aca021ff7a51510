//! Seeing problems, fixing them, and picking terms.

use super::Editor;

#[test]
fn a_problem_is_found_explained_and_fixed() {
    let mut editor = Editor::new();
    editor.keys("<ctrl-n>").is_at("C2").shows("Ctrl-E sets eng");
    editor
        .keys("<ctrl-e>")
        .holds("C2", "eng")
        .shows("no problems");
    editor
        .keys("<ctrl-z>")
        .holds("C2", "English")
        .lacks("no problems");
}

#[test]
fn findings_follow_the_typing_and_a_fast_fix_waits_for_them() {
    let mut editor = Editor::new();
    editor
        .go_to("C3")
        .keys("Spanish")
        .shows("sets spa")
        .keys("<esc>")
        .lacks("sets spa");
    editor.keys("German<ctrl-e><enter>").holds("C3", "ger");
    editor.keys("French<enter><up><ctrl-e>").holds("C4", "fre");
}

#[test]
fn the_list_leads_from_a_rule_to_its_cells() {
    let mut editor = Editor::with("Title,Language\nDepot,English\nWharf,eng\nFerry,Spanish\n");
    editor
        .keys("<ctrl-l>")
        .shows("Problems by rule")
        .keys("<enter>")
        .shows("2 findings");
    editor
        .keys("<down><enter>")
        .is_at("B4")
        .lacks("Problems by rule");
    editor.keys("<f7>").is_at("B2").keys("<f7>").is_at("B4");
}

#[test]
fn a_missing_column_is_added_from_the_header() {
    let mut editor = Editor::open("sheet.csv", "Date,Language\n1906,eng\n", Some("dc"));
    editor
        .keys("<ctrl-n>")
        .is_at("A1")
        .keys("<ctrl-e>")
        .holds("C1", "Title");
}

#[test]
fn the_picker_adds_to_a_repeating_field_once() {
    let mut editor = Editor::new();
    editor
        .go_to("D2")
        .keys("<ctrl-k>railraod bridges<enter>")
        .holds("D2", "Floods; Railroad bridges");
    editor
        .keys("<ctrl-k>floods<enter>")
        .holds("D2", "Floods; Railroad bridges")
        .shows("already there");
}

#[test]
fn the_picker_finds_a_code_by_name_and_favours_the_sheets_terms() {
    let mut editor = Editor::new();
    editor
        .go_to("C5")
        .keys("<ctrl-k>french<enter>")
        .holds("C5", "fre");
    editor
        .go_to("D3")
        .keys("<ctrl-k>doc")
        .shows("used 1×")
        .keys("<enter>")
        .holds("D3", "Docks");
}

#[test]
fn the_picker_does_not_spread_a_misspelling() {
    let mut editor = Editor::with("Title,Subject\nTrestle,Railraod bridges\nFlood,\n");
    editor
        .go_to("B3")
        .keys("<ctrl-k>rail brid<enter>")
        .holds("B3", "Railroad bridges");
}
