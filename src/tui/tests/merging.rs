//! Saving over a file that someone else has changed.

use std::fs;

use super::Editor;

/// Types 1950 in C2, and merges into `theirs`.
fn merging(ours: &str, theirs: &str) -> Editor {
    let mut editor = Editor::with(ours);
    editor.go_to("C2").keys("1950<enter>");
    fs::write(editor.path("sheet.csv"), theirs).unwrap();
    editor.keys("<ctrl-s>").shows("changed on disk").keys("m");
    editor
}

const NUMBERED: &str = "No.,Title,Date\n1,Depot,\n2,Wharf,\n";
const RENUMBERED: &str = "No.,Title,Date\n1,Wharf,\n2,Depot,\n";

#[test]
fn a_renumbered_record_is_asked_about_and_followed() {
    let mut editor = merging(NUMBERED, RENUMBERED);
    super::screens::snapshots("same_record", &mut editor);
    editor.keys("T").shows("● same").keys("<enter>");
    assert_eq!(editor.file(), "No.,Title,Date\n1,Wharf,\n2,Depot,1950\n");
}

#[test]
fn records_that_the_user_calls_different_are_both_kept() {
    let mut editor = merging(NUMBERED, RENUMBERED);
    editor.keys("<right>").shows("● different").keys("<enter>");
    assert_eq!(
        editor.file(),
        "No.,Title,Date\n1,Depot,1950\n1,Wharf,\n2,Depot,\n"
    );
}

#[test]
fn a_file_emptied_on_disk_gets_the_whole_sheet_back() {
    for (theirs, told) in [
        ("", "now empty"),
        ("\n", "now empty"),
        ("No.,Title,Date\n", "● keep them"),
    ] {
        let mut editor = merging(NUMBERED, theirs);
        editor.shows(told).keys("<enter>").lacks("unsaved");
        let saved = editor.file().replace("\r\n", "\n");
        assert_eq!(saved.trim_end(), "No.,Title,Date\n1,Depot,1950\n2,Wharf,");
        assert_eq!(editor.app.state.doc.sheet().header_row(), Some(0));
    }
}
