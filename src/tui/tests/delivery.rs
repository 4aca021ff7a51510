//! Exports, new sheets and stages, from the editor.

use std::fs;

use super::Editor;
use super::screens::snapshots;

#[test]
fn an_export_sums_up_the_errors_and_takes_the_records_shown() {
    let mut editor = Editor::new();
    editor
        .run("export")
        .shows("1 error: language-code (1)")
        .keys("e");
    snapshots("export", &mut editor);
    editor
        .keys("<esc>")
        .go_to("C3")
        .keys("<ctrl-w><enter>")
        .run("export")
        .keys("contentdm<enter><enter>");
    let exported = fs::read_to_string(editor.path("sheet-contentdm.txt")).unwrap();
    assert_eq!(
        exported.lines().collect::<Vec<_>>(),
        [
            "Title\tDate\tLanguage\tSubject",
            "Cotton wagons\t1910\teng\t",
            "Wharf\t1912\teng\tDocks"
        ]
    );
}

#[test]
fn a_record_is_previewed_as_a_harvester_sees_it() {
    snapshots(
        "harvested",
        Editor::new().run("harvested").shows("Depot at Marshall"),
    );
}

#[test]
fn a_value_that_two_fields_share_is_harvested_once() {
    let mut editor = Editor::open(
        "sheet.csv",
        "Title,Date,Date (EDTF)\nDepot,1906,1906\n",
        Some("smu"),
    );
    assert_eq!(
        editor.run("harvested").screen().matches("│ date").count(),
        1
    );
}

#[test]
fn a_sheet_moves_through_its_stages_with_its_edits_saved() {
    let mut editor = Editor::new();
    editor
        .keys("Station<enter>")
        .run("next-stage")
        .keys("<enter>mh<enter><enter>")
        .shows("sheet (mh).csv");
    editor
        .run("next-stage")
        .keys("<enter>")
        .shows("sheet (mh DONE).csv")
        .lacks("read-only");
    assert!(editor.file().contains("Station") && !editor.path("sheet.csv").exists());
}

#[test]
fn a_new_sheet_opens_ready_to_type_in() {
    let mut editor = Editor::new();
    editor
        .run("new")
        .keys("dc<enter><enter>")
        .shows("new sheet.xlsx")
        .keys("Depot<ctrl-s>")
        .holds("A2", "Depot")
        .lacks("unsaved");
}

#[test]
fn only_what_changed_goes_to_a_repository() {
    let mut editor = Editor::open("sheet.csv", "Identifier,Title\na,Depot\nb,Wharf\n", None);
    fs::write(
        editor.path("old.csv"),
        "Identifier,Title\na,Depot\nb,Warf\n",
    )
    .unwrap();
    editor
        .run("export")
        .keys("only what<enter>old.csv<enter>omeka<enter><enter>")
        .shows("1 changed, 0 new");
    assert_eq!(
        fs::read_to_string(editor.path("sheet-omeka-s.csv")).unwrap(),
        "dcterms:title,dcterms:identifier\nWharf,b\n"
    );
}

#[test]
fn a_sheet_in_a_repositorys_form_is_checked_as_it_is_edited() {
    let mut editor = Editor::open("sheet.csv", "objectid,title\nPC 1,Depot\n", None);
    editor
        .shows("An objectid becomes an address")
        .keys("pc1<enter>")
        .lacks("1 error");
}
