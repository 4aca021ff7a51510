//! Interrupted runs, second users, and files that change under the editor.

use std::fs;

use super::{Editor, SHEET};
use crate::file::Lock;
use crate::tui::runtime::dispatch;
use crate::tui::state::Message;

impl Editor {
    /// Drops the connection, lets `meanwhile` rewrite the file, and opens it again.
    fn reconnect(mut self, meanwhile: impl FnOnce(String) -> String) -> Self {
        dispatch::receive(&mut self.app, Message::HangUp);
        fs::write(&self.app.state.doc.path, meanwhile(self.file())).unwrap();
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
    fs::write(&editor.app.state.doc.path, &theirs).unwrap();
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
    assert!(Lock::take(&second.app.state.doc.path).is_err());
}

#[test]
fn a_lock_that_excel_left_behind_can_be_overruled() {
    let mut editor = Editor::with_files(&[("sheet.csv", SHEET), ("~$sheet.csv", "\x08Archives")]);
    editor
        .shows("Archives has it open in Excel")
        .keys("<enter><ctrl-home><enter>Station<ctrl-s>");
    assert!(editor.file().contains("Station"));
}

#[test]
fn a_renamed_sheet_is_followed_with_its_lock_versions_and_exceptions() {
    for name in ["sheet (mh DONE).csv", "done/harbor.csv"] {
        let mut editor = Editor::new();
        editor
            .keys("Station<ctrl-s>")
            .go_to("C2")
            .keys("<ctrl-u><enter>");
        let (old, new) = (editor.path("sheet.csv"), editor.path(name));
        fs::create_dir(editor.path("done")).unwrap();
        fs::rename(&old, &new).unwrap();
        editor.go_to("A3").keys("Ferry<ctrl-s>").shows("Saved");
        assert!(!old.exists());
        assert!(fs::read_to_string(&new).unwrap().contains("Ferry"));
        assert!(Lock::take(&new).is_err() && Lock::take(&old).is_ok());
        assert_eq!(crate::file::previous_versions(&new).len(), 2);
        assert_eq!(
            editor
                .app
                .state
                .doc
                .checking
                .setup()
                .exceptions()
                .all()
                .len(),
            1
        );
    }
}

#[test]
fn a_renamed_folder_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("new")).unwrap();
    fs::write(folder.path().join("new/a.csv"), SHEET).unwrap();
    let mut editor = Editor::start(folder, "new/a.csv", None);
    fs::rename(editor.path("new"), editor.path("done")).unwrap();
    editor.keys("Station<ctrl-s>").shows("Saved");
    assert!(
        fs::read_to_string(editor.path("done/a.csv"))
            .unwrap()
            .contains("Station")
    );
    assert!(Lock::take(&editor.path("done/a.csv")).is_err());
}

#[test]
fn the_journal_follows_a_rename() {
    let mut editor = Editor::open("first.csv", SHEET, None);
    editor.keys("Station<enter>");
    fs::rename(editor.path("first.csv"), editor.path("sheet.csv")).unwrap();
    editor
        .keys("<ctrl-q><esc>")
        .shows("sheet.csv")
        .keys("Ferry<enter>");
    editor
        .reconnect(|file| file)
        .shows("2 edits")
        .lacks("first.csv")
        .keys("<enter>")
        .holds("A2", "Station");
}

#[test]
fn a_deleted_sheet_is_made_again_only_when_asked() {
    for keys in ["<ctrl-s>", "Station<ctrl-s>"] {
        let mut editor = Editor::new();
        fs::remove_file(editor.path("sheet.csv")).unwrap();
        editor.keys(keys).shows("no longer there");
        assert!(!editor.path("sheet.csv").exists());
        editor.keys("k").shows("Saved");
        assert!(editor.file().contains("Wharf"));
    }
}

#[test]
fn a_copy_a_backup_or_a_discarded_sheet_is_asked_about() {
    for (name, is_copy) in [
        ("b.csv", true),
        ("sheet.txt", false),
        ("Trash/sheet.csv", false),
    ] {
        let mut editor = Editor::new();
        let (old, new) = (editor.path("sheet.csv"), editor.path(name));
        fs::create_dir(editor.path("Trash")).unwrap();
        if is_copy {
            fs::copy(&old, &new).unwrap();
            fs::remove_file(&old).unwrap();
        } else {
            fs::rename(&old, &new).unwrap();
        }
        editor
            .keys("Station<ctrl-s>")
            .shows(&format!("Save to {name}"));
        assert_eq!(fs::read_to_string(&new).unwrap(), SHEET);
        editor.keys("<enter>");
        assert!(!old.exists() && editor.file().contains("Station"));
    }
}

#[test]
fn another_file_under_the_old_name_is_left_alone() {
    let mut editor = Editor::new();
    let old = editor.path("sheet.csv");
    fs::rename(&old, editor.path("b.csv")).unwrap();
    fs::write(&old, "Title\nMill\n").unwrap();
    editor
        .keys("Station<ctrl-s>")
        .shows("renamed to b.csv")
        .keys("<enter>");
    assert!(editor.file().contains("Station"));
    assert_eq!(fs::read_to_string(old).unwrap(), "Title\nMill\n");
}

#[test]
fn a_sheet_renamed_and_changed_is_merged_once_its_name_is_given() {
    let mut editor = Editor::new();
    let theirs = SHEET.replace("Wharf", "Pier");
    fs::write(editor.path("b.csv"), &theirs).unwrap();
    fs::remove_file(editor.path("sheet.csv")).unwrap();
    editor
        .keys("Station<ctrl-s>")
        .keys("n")
        .paste("b.csv")
        .keys("<enter>");
    editor.shows("changed on disk").keys("<enter>");
    assert_eq!(
        editor.file(),
        theirs.replace("Depot at Marshall", "Station")
    );
}

#[test]
fn recovery_after_a_rename_brings_the_earlier_versions_and_clears_the_old_lock() {
    let mut editor = Editor::new();
    editor
        .keys("Station<ctrl-s>")
        .go_to("A3")
        .keys("Ferry<enter>");
    let [old, new, lock] =
        ["sheet.csv", "b.csv", ".sheet.csv.recto-lock"].map(|name| editor.path(name));
    editor.app.finish().unwrap();
    fs::write(&lock, "").unwrap();
    fs::rename(old, &new).unwrap();
    let mut editor = Editor::start(editor.folder, "b.csv", None);
    editor.shows("Recover").keys("<enter>").holds("A3", "Ferry");
    assert_eq!(crate::file::previous_versions(&new).len(), 1);
    assert!(!lock.exists());
}
