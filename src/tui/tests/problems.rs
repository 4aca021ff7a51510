//! Seeing problems and fixing them.

use super::Editor;
use crate::profile::Setup;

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
fn a_habit_is_converted_from_the_header_in_one_step() {
    let rows = "Depot,English\nWharf,German\nFerry,English\n";
    let mut editor = Editor::with(format!("Title,Language\n{rows}"));
    editor
        .keys("<ctrl-n>")
        .is_at("B1")
        .shows("converts the whole column");
    editor
        .keys("<ctrl-e>")
        .holds("B2", "eng")
        .holds("B3", "ger")
        .holds("B1", "Language")
        .shows("no problems");
    editor
        .keys("<ctrl-z>")
        .holds("B2", "English")
        .holds("B3", "German");
}

#[test]
fn one_cause_down_a_column_is_listed_once() {
    let rows: String = (0..12).map(|n| format!("Depot  {n}\n")).collect();
    let mut editor = Editor::with(format!("Title\n{rows}"));
    editor
        .keys("<ctrl-l><enter>")
        .shows("and 11 more like it")
        .lacks("A3 Title");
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

const GROUPED: &str = "Title,Title Qualifier,Creator,Creator 2,Creator Role,Creator Role 2,Meta: ark\nDepot,Main Title,,,,,ark:/67531/x\n";

/// The bundled profile whose agents come in groups.
fn grouped() -> Editor {
    let has_groups = |setup: &Setup| {
        setup
            .profile()
            .fields
            .iter()
            .any(|field| !field.group.is_empty())
    };
    let setup = Setup::bundled().filter(has_groups).last().unwrap();
    Editor::open("sheet.csv", GROUPED, Some(&setup.profile().name))
}

#[test]
fn a_groups_columns_stand_together_in_the_record() {
    let mut editor = grouped();
    editor
        .keys("<f6>")
        .go_to("C2")
        .keys("<down>")
        .is_at("E2")
        .keys("<down>")
        .is_at("D2")
        .shows("└ Creator Role 2");
    super::screens::snapshots("groups", editor.shows("1 of 8 required"));
}

#[test]
fn a_qualifier_is_picked_by_its_label_and_a_read_only_field_refuses_edits() {
    let mut editor = grouped();
    editor
        .go_to("B2")
        .keys("<ctrl-k>serial tit<enter>")
        .holds("B2", "serialtitle");
    editor
        .go_to("G2")
        .keys("x")
        .shows("not changed here")
        .keys("<delete>")
        .holds("G2", "ark:/67531/x");
}
