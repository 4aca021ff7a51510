//! Interrupted runs, second users, and files that change under the editor.

use std::fs;

use super::{Editor, SHEET};
use crate::file::Lock;
use crate::tui::jobs::Message;

impl Editor {
    /// Drops the connection, lets `meanwhile` rewrite the file, and opens it again.
    fn reconnect(mut self, meanwhile: impl FnOnce(String) -> String) -> Self {
        self.app.receive(Message::HangUp);
        fs::write(&self.app.doc.path, meanwhile(self.file())).unwrap();
        self.app.finish().unwrap();
        Self::start(self.folder, "sheet.csv", None)
    }
}

#[test]
fn edits_and_the_half_typed_cell_are_recovered_until_they_are_saved() {
    let mut editor = Editor::new();
    editor
        .keys("Station<enter>")
        .run("delete-record")
        .keys("Pie");
    let mut editor = editor.reconnect(|file| file);
    editor
        .shows("3 edits")
        .keys("<enter>")
        .holds("A2", "Station")
        .holds("A3", "Pie")
        .shows("unsaved");
    let mut editor = editor.reconnect(|file| file);
    editor.keys("<enter>").holds("A3", "Pie").keys("<ctrl-s>");
    editor
        .reconnect(|file| file)
        .lacks("Recover")
        .holds("A3", "Pie");
}

#[test]
fn an_undo_past_a_save_is_recovered() {
    let mut editor = Editor::new();
    editor.run("delete-record").keys("<ctrl-s><ctrl-z>");
    editor
        .reconnect(|file| file)
        .keys("<enter><ctrl-s>")
        .holds("A2", "Depot at Marshall")
        .holds("D4", "Docks");
}

#[test]
fn the_offer_stays_until_the_edits_are_discarded() {
    let mut editor = Editor::new();
    editor.keys("Station<enter>");
    let mut editor = editor.reconnect(|file| file);
    editor.keys("d<esc>").holds("A2", "Depot at Marshall");
    let mut editor = editor.reconnect(|file| file);
    editor.shows("Recover").keys("<down><enter>");
    editor.reconnect(|file| file).lacks("Recover");
}

#[test]
fn edits_discarded_on_quitting_or_undone_are_not_offered() {
    for keys in ["Station<ctrl-q>d", "Station<enter><ctrl-z>"] {
        let mut editor = Editor::new();
        editor.keys(keys);
        editor.reconnect(|file| file).lacks("Recover");
    }
}

#[test]
fn recovery_into_a_changed_file_shows_the_conflicts() {
    let mut editor = Editor::new();
    editor.go_to("B2").keys("1907<enter>1911<enter>");
    let mut editor = editor.reconnect(|file| {
        file.replace("1906", "1905")
            .replace("Cotton", "Mill,1899,eng,\nCotton")
    });
    editor
        .shows("has changed since")
        .keys("<enter>")
        .shows("yours: 1907")
        .shows("theirs: 1905");
    super::screens::snapshots("conflicts", &mut editor);
    editor
        .keys("T")
        .shows("● theirs")
        .keys("Y")
        .shows("● yours");
    editor
        .keys("<right><enter>")
        .holds("B2", "1905")
        .holds("B3", "1899")
        .holds("B4", "1911");
}

#[test]
fn saving_over_a_changed_file_merges_and_never_overwrites() {
    let mut editor = Editor::new();
    let theirs = SHEET.replace("Wharf", "Pier");
    fs::write(&editor.app.doc.path, &theirs).unwrap();
    editor.keys("Station<ctrl-s>").shows("changed on disk");
    assert_eq!(editor.file(), theirs);
    editor.keys("<enter>").lacks("unsaved");
    assert_eq!(
        editor.file(),
        theirs.replace("Depot at Marshall", "Station")
    );
}

#[test]
fn a_second_user_reads_until_the_first_has_left() {
    let Editor { app, folder, .. } = Editor::new();
    let mut second = Editor::start(folder, "sheet.csv", None);
    second
        .shows("read-only")
        .shows("has it open")
        .keys("Scratch<enter>")
        .holds("A2", "Depot at Marshall");
    drop(app);
    second
        .keys("<delete><up><up><enter>")
        .lacks("read-only")
        .keys("Station<enter>")
        .holds("A2", "Station");
    assert!(Lock::take(&second.app.doc.path).is_err());
}

#[test]
fn a_lock_that_excel_left_behind_can_be_overruled() {
    let mut editor = Editor::among(&[("sheet.csv", SHEET), ("~$sheet.csv", "\x08Archives")]);
    editor
        .shows("Archives has it open in Excel")
        .keys("<enter><ctrl-home><enter>Station<ctrl-s>");
    assert!(editor.file().contains("Station"));
}
