//! Saving, quitting, and reading a file another way.

use std::fs;

use super::{Editor, SHEET};
use crate::tui::commands::file::saving;
use crate::tui::runtime::dispatch;
use crate::tui::state::{Message, UserInput};

#[test]
fn saving_commits_the_cell_and_quitting_waits_for_it() {
    let mut editor = Editor::new();
    editor.keys("Station<ctrl-s><ctrl-q>");
    assert!(editor.app.state.has_ended());
    assert_eq!(editor.file(), SHEET.replace("Depot at Marshall", "Station"));
}

#[test]
fn quitting_asks_about_unsaved_edits() {
    let mut editor = Editor::new();
    editor
        .keys("Station<ctrl-q>")
        .shows("Unsaved changes")
        .keys("<esc>");
    assert!(!editor.app.state.has_ended());
    editor.keys("<ctrl-q>d");
    assert!(editor.app.state.has_ended());
    assert_eq!(editor.file(), SHEET);
}

#[test]
fn a_character_that_the_encoding_lacks_brings_an_offer_of_utf8() {
    let mut editor = Editor::with(b"Title,Date\nCaf\xe9 de la Paix,1906\n");
    editor
        .keys("<down>東京<ctrl-s>")
        .shows("Save the file as UTF-8")
        .keys("<enter>");
    assert!(
        editor.file().ends_with("Café de la Paix,1906\n東京,\n"),
        "{}",
        editor.file()
    );
}

#[test]
fn save_as_asks_before_it_replaces_a_file() {
    let mut editor = Editor::new();
    let other = editor.path("other.csv");
    fs::write(&other, "kept").unwrap();
    editor
        .keys("<f12>")
        .paste(&other.to_string_lossy())
        .keys("<enter>")
        .shows("already exists")
        .keys("<enter>");
    assert_eq!(fs::read_to_string(&other).unwrap(), "kept");
    editor
        .keys("<f12>")
        .paste(&other.to_string_lossy())
        .keys("<enter>r")
        .shows("other.csv");
    assert_eq!(editor.file(), SHEET);
}

#[test]
fn worksheets_are_switched_without_losing_edits() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, title) in [("Photos", "Depot"), ("Maps", "Harbor")] {
        book.add_worksheet()
            .set_name(name)
            .unwrap()
            .write_row_matrix(0, 0, [["Title", "Date"], [title, "1906"]])
            .unwrap();
    }
    let mut editor = Editor::open("book.xlsx", book.save_to_buffer().unwrap(), None);
    editor
        .shows("Photos")
        .keys("Station<ctrl-pgdn>")
        .shows("Unsaved changes");
    editor.keys("<enter>").shows("Maps").holds("A2", "Harbor");
    editor
        .run("worksheet")
        .keys("pho<enter>")
        .holds("A2", "Station");
}

#[test]
fn the_header_row_can_be_changed() {
    let mut editor = Editor::new();
    editor
        .keys("<ctrl-p>file-details<enter>")
        .shows("CSV, UTF-8")
        .keys("header<enter>0<enter>")
        .shows("4 records")
        .is_at("A1");
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_sheet_as_it_was() {
    let mut editor = Editor::new();
    fs::write(editor.path("broken.xlsx"), "PK\x03\x04 cut short").unwrap();
    editor
        .keys("<ctrl-o>broken<enter>")
        .shows("Cannot open the sheet")
        .keys("<enter>")
        .holds("A4", "Wharf");
}

#[test]
fn the_version_that_a_save_replaced_opens_beside_the_sheet() {
    let mut editor = Editor::new();
    editor
        .keys("Station<ctrl-s>")
        .run("earlier-versions")
        .keys("<enter>")
        .shows("sheet earlier 1.csv");
    assert_eq!(editor.file(), SHEET);
    assert!(
        fs::read_to_string(editor.path("sheet.csv"))
            .unwrap()
            .contains("Station")
    );
}

#[test]
fn a_batch_step_applied_during_a_save_is_not_taken_for_saved() {
    let mut editor = Editor::new();
    editor
        .keys("Station<enter>")
        .run("empty Date")
        .shows("Preview");
    saving::save(&mut editor.app);
    editor.keys("<enter>").holds("B2", "").shows("(unsaved)");
    assert!(editor.file().contains("Station,1906"));
}

#[test]
fn a_preview_does_not_outlive_the_sheet_that_a_merge_replaces() {
    let mut editor = Editor::new();
    editor
        .keys("Station<enter>")
        .run("empty Date")
        .shows("Preview");
    fs::write(&editor.app.state.doc.path, SHEET.replace("Wharf", "Pier")).unwrap();
    saving::save(&mut editor.app);
    editor
        .settle()
        .shows("changed on disk")
        .keys("<enter>")
        .holds("A4", "Pier")
        .lacks("Preview");
}

#[test]
fn keys_typed_during_a_failed_save_do_not_answer_its_dialog() {
    let before = b"Title,Date\nCaf\xe9 de la Paix,1906\n";
    let mut editor = Editor::with(before);
    editor.keys("<down>東京<enter>");
    saving::save(&mut editor.app);
    let typed = ["u", "enter"].map(|name| UserInput::Key(name.parse().unwrap()));
    editor.app.state.pending_input.extend(typed);
    editor.settle().shows("Save the file as UTF-8");
    assert_eq!(fs::read(&editor.app.state.doc.path).unwrap(), before);
}

#[test]
fn a_large_sheet_shows_progress_and_no_totals_until_all_of_it_is_checked() {
    let records: String = (0..25_000).map(|n| format!("Depot {n},eng\n")).collect();
    let mut editor = Editor::with(format!("Title,Language\n{records}Wharf,English\n"));
    editor.shows("25,001 records").shows("1 warning");

    let setup = editor.app.state.doc.checking.setup().clone();
    editor.app.state.doc.use_setup(setup);
    dispatch::receive(&mut editor.app, Message::Wake);
    while editor.app.state.doc.checking.report().is_none() {
        dispatch::receive(&mut editor.app, editor.messages.recv().unwrap());
    }
    editor.draw().shows("checking 80%").shows("Record 1 ");
    editor.lacks("no problems").lacks(" of 19,999");
    editor
        .settle()
        .shows("1 warning")
        .shows("Record 1 of 25,001");
}
