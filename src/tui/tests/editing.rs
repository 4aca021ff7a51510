//! Typing, moving, selecting, pasting and undoing.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Editor, SHEET};

use crate::tui::config::Command;
use crate::tui::state::UserInput;

#[test]
fn typing_replaces_and_enter_edits_in_place() {
    let mut editor = Editor::new();
    editor
        .keys("Station<enter>")
        .holds("A2", "Station")
        .is_at("A3");
    editor
        .keys("<enter><home>Two <enter>")
        .holds("A3", "Two Cotton wagons");
    editor.keys("Pier<esc>").holds("A4", "Wharf");
    editor
        .keys("Pier<left><up>")
        .holds("A4", "Pier")
        .is_at("A3");
}

#[test]
fn enter_returns_under_the_start_of_a_run_of_tabs() {
    let mut editor = Editor::new();
    editor
        .go_to("A5")
        .shows("New record")
        .keys("Ferry<tab>1920<tab>eng<enter>");
    editor.holds("C5", "eng").is_at("A6").shows("4 records");
}

#[test]
fn enter_tab_and_right_take_a_completion_and_delete_drops_it() {
    let mut editor = Editor::new();
    editor
        .go_to("D3")
        .keys("do")
        .shows("docks")
        .shows("keep as typed");
    for (keys, text) in [
        ("<enter>", "Docks"),
        ("fl<tab>", "Floods"),
        ("do<right>; fl<enter>", "Docks; Floods"),
        ("do<delete><enter>", "do"),
        ("doc<backspace><enter>", "do"),
        ("do<down>", "do"),
    ] {
        editor.keys(keys).holds("D3", text).go_to("D3");
    }
}

#[test]
fn a_value_that_may_be_whole_or_one_of_several_is_not_completed() {
    let sheet = "Title,Date,Subject\nMill race,1906-05,Railroads--Texas\nMill pond,,\nBox 12,,\n";
    let mut editor = Editor::with(sheet);
    for (cell, typed) in [
        ("A5", "Mill"),
        ("A5", "Box 1"),
        ("B5", "1906"),
        ("C5", "Railroads"),
    ] {
        editor
            .go_to(cell)
            .keys(typed)
            .keys("<enter>")
            .holds(cell, typed);
    }
}

#[test]
fn a_letter_or_two_chooses_from_a_closed_list() {
    let mut editor = Editor::with("Title,Type\nMap,\n");
    for (typed, chosen) in [("te", "Text"), ("m", "MovingImage"), ("image", "Image")] {
        editor
            .go_to("B2")
            .keys(typed)
            .keys("<enter>")
            .holds("B2", chosen);
    }
}

#[test]
fn the_record_pane_is_edited_field_by_field() {
    let mut editor = Editor::new();
    editor
        .keys("<f6><down>1907<enter>")
        .holds("B2", "1907")
        .is_at("C2");
    editor
        .keys("<right><f4>")
        .is_at("C3")
        .shows("Cotton wagons")
        .lacks("Wharf");
}

#[test]
fn a_field_taller_than_its_pane_scrolls_to_its_end() {
    let mut editor = Editor::with(format!(
        "Title,Description,Date\nDepot,{}THE END,1906\n",
        "word ".repeat(400)
    ));
    editor.keys("<f6><down>").lacks("THE END");
    while editor.app.state.doc.cursor().column == 1 && !editor.screen().contains("THE END") {
        editor.keys("<down>");
    }
    editor.is_at("B2").keys("<down>").is_at("C2");
}

#[test]
fn a_pasted_block_grows_the_sheet_and_is_one_undo_step() {
    let mut editor = Editor::new();
    editor
        .go_to("D4")
        .paste("a\tb\r\nc\td\r\n")
        .holds("D4", "a")
        .holds("E5", "d");
    editor
        .keys("<ctrl-z>")
        .holds("D4", "Docks")
        .shows("3 records")
        .lacks("unsaved");
    editor.keys("<ctrl-y>").holds("E5", "d");
}

#[test]
fn one_pasted_value_fills_the_selection() {
    Editor::new()
        .go_to("C2")
        .keys("<ctrl-space>")
        .paste("spa\n")
        .holds("C2", "spa")
        .holds("C4", "spa")
        .holds("C5", "");
}

#[test]
fn a_cut_goes_to_both_clipboards() {
    let mut editor = Editor::new();
    editor
        .keys("<shift-right><shift-down><ctrl-x>")
        .holds("B3", "");
    assert_eq!(
        editor.app.state.clipboard.take_outgoing().unwrap(),
        "Depot at Marshall\t1906\nCotton wagons\t1910"
    );
    editor.go_to("A5").keys("<ctrl-v>").holds("B6", "1910");
}

#[test]
fn records_are_inserted_duplicated_and_deleted() {
    let mut editor = Editor::new();
    editor
        .run("duplicate-record")
        .holds("A3", "Depot at Marshall")
        .keys("<insert>")
        .holds("A3", "");
    editor
        .keys("<shift-down><shift-down>")
        .run("delete-record")
        .holds("A3", "Wharf");
    editor.go_to("1").run("delete-record").holds("A1", "Title");
}

#[test]
fn find_and_go_to_reach_their_cells() {
    let mut editor = Editor::new();
    editor
        .keys("<ctrl-f>DÓCK<enter>")
        .is_at("D4")
        .keys("<ctrl-f>eng<enter>")
        .is_at("C2");
    editor
        .keys("<f3>")
        .is_at("C3")
        .keys("<shift-f3><shift-f3>")
        .is_at("C4");
    editor.keys("<ctrl-f>zebra<enter>").shows("No cell holds");
    editor
        .go_to("da")
        .is_at("B4")
        .go_to("2")
        .is_at("B2")
        .go_to("d")
        .is_at("D2");
    editor.go_to("Z99").shows("The sheet ends at D4.");
}

#[test]
fn control_arrows_stop_at_the_edges_of_the_data() {
    let mut editor = Editor::new();
    editor
        .keys("<ctrl-down>")
        .is_at("A4")
        .keys("<ctrl-right>")
        .is_at("D4")
        .keys("<ctrl-up>")
        .is_at("D2");
    editor
        .keys("<ctrl-home>")
        .is_at("A2")
        .keys("<ctrl-end>")
        .is_at("D4");
}

#[test]
fn every_command_at_the_edges_of_a_sheet_can_be_undone() {
    // These affect more than the sheet: files, settings or the network.
    let is_outward = |command: &Command| {
        command.needs().file || !command.needs().sheet || *command == Command::Hints
    };
    for (csv, way_there) in [
        (SHEET, "<ctrl-home><up>"),
        (SHEET, "<ctrl-end><down>"),
        ("Title\n", ""),
        ("", ""),
    ] {
        let mut editor = Editor::with(csv);
        let original = editor.app.state.doc.sheet().clone();
        for command in Command::all().filter(|command| !is_outward(command)) {
            editor
                .keys(way_there)
                .app
                .state
                .queue(UserInput::Command(command));
            editor
                .settle()
                .keys("<enter>")
                .keys("<esc><esc><esc><ctrl-z><ctrl-z>");
            assert_eq!(
                *editor.app.state.doc.sheet(),
                original,
                "{}",
                command.name()
            );
        }
    }
}

const LOOSE_KEYS: [&str; 8] = [
    "x", "東", "\u{301}", " ", "<enter>", "<esc>", "<down>", "<tab>",
];

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_keys_at_any_size_can_be_undone(picks in prop::collection::vec((any::<prop::sample::Index>(), any::<bool>()), 80), width in 30..170u16, height in 8..50u16) {
        let in_sheet = Command::groups().iter().filter(|group| group.title != "Files").flat_map(|group| &group.commands);
        // The palette and Ctrl-O can open a file, which ends the history.
        let bound: Vec<String> = in_sheet.flat_map(|command| command.default_keys()).filter(|key| !["ctrl-p", "ctrl-o"].contains(*key)).map(|key| format!("<{key}>")).collect();
        let mut editor = Editor::new();
        editor.resize(width, height);
        for (pick, is_loose) in picks {
            editor.keys(if is_loose { LOOSE_KEYS[pick.index(LOOSE_KEYS.len())] } else { &bound[pick.index(bound.len())] });
        }
        editor.keys("<esc><esc><esc><esc>").keys(&"<ctrl-z>".repeat(80));
        prop_assert_eq!(editor.app.state.doc.sheet().clone(), Editor::with(SHEET).app.state.doc.sheet().clone());
    }
}

#[test]
fn a_paste_in_the_record_pane_is_one_fields_text() {
    Editor::new()
        .keys("<f6>")
        .paste("first line\r\nsecond\tline\r\n")
        .holds("A2", "first line\nsecond\tline")
        .holds("B2", "1906")
        .holds("A3", "Cotton wagons")
        .paste("")
        .keys("<ctrl-z>")
        .holds("A2", "Depot at Marshall");
}

#[test]
fn excels_keys_for_replacing_and_selecting_leave_the_cell_alone() {
    let mut editor = Editor::new();
    editor.keys("<ctrl-h>").shows("Find and replace");
    editor.keys("<esc>\u{a0}<down><up><space>");
    assert_eq!(
        editor.app.state.doc.viewport.selected_columns(),
        [0, 1, 2, 3]
    );
    editor.keys("<down>");
    assert!(!editor.app.state.doc.is_modified());
    editor.keys("Mill<ctrl-h>k<enter>").holds("A3", "Milk");
}
