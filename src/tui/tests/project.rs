//! What the editor remembers beside a sheet: column assignments and dismissed findings.

use std::fs;

use super::Editor;

#[test]
fn a_columns_field_and_separator_are_remembered_for_the_project() {
    let mut editor = Editor::with("Title,Tongue\nDepot,eng/French\n");
    fs::write(editor.path("recto.toml"), "# Ask the archivist first.\n").unwrap();
    editor
        .shows("no problems")
        .run("map-columns")
        .shows("(no field)");
    super::screens::snapshots("map-columns", &mut editor);
    editor
        .keys("<down><enter>language<enter>")
        .shows("✓ Language")
        .keys("<enter><enter>other<enter>/<enter><esc>");
    assert!(
        fs::read_to_string(editor.path("recto.toml"))
            .unwrap()
            .contains("# Ask the archivist first.")
    );
    editor
        .reopen()
        .keys("<ctrl-n><ctrl-e>")
        .holds("B2", "eng/fre");
}

#[test]
fn one_key_accepts_the_suggested_columns_but_no_guess() {
    let mut editor = Editor::with("Title,Shelf,Zz\nDepot,A,1906\n");
    editor
        .run("map-columns")
        .shows("→ Source")
        .keys("a")
        .shows("✓ Source")
        .shows("? Date (guess)")
        .keys("<down><down> ")
        .shows("✓ Date");
    editor.reopen().run("map-columns").shows("3 matched");
}

#[test]
fn a_missing_title_names_the_likely_column() {
    let mut editor = Editor::with("Date,Thing\n1906,Depot\n1907,Wharf\n");
    editor.keys("<ctrl-n>").shows("column B (Thing)");
}

#[test]
fn a_second_header_row_is_no_record_and_is_saved() {
    let mut editor = Editor::with("Title,Date\ndc:title,dc:date\nDepot,1906\n");
    editor.is_at("A3").keys("Wharf<enter><ctrl-s>");
    let saved = fs::read_to_string(editor.path("sheet.csv")).unwrap();
    assert_eq!(saved, "Title,Date\ndc:title,dc:date\nWharf,1906\n");
    editor.shows("1 record").shows("no problems");
}

#[test]
fn a_dismissal_follows_its_record_and_lapses_with_its_value() {
    let mut editor = Editor::with("Title,Language\nDepot,English\nWharf,English\n");
    editor
        .shows("2 errors")
        .keys("<ctrl-n><ctrl-u><enter>")
        .shows("1 error")
        .keys("<insert><ctrl-s>");
    let mut editor = editor.reopen();
    editor.shows("1 error").keys("<ctrl-n>").is_at("B4");
    editor.go_to("B3").keys("French<enter>").shows("2 errors");
}

#[test]
fn a_rule_is_dismissed_for_a_column_and_brought_back() {
    let mut editor = Editor::with("Title,Language\nDepot,English\nWharf,French\n");
    editor
        .keys("<ctrl-n><ctrl-u><down><enter>")
        .shows("no problems");
    editor
        .run("exceptions")
        .shows("the whole column")
        .keys("<enter>")
        .shows("2 errors");
    assert!(!editor.path("sheet.exceptions.toml").exists());
}

#[test]
fn the_chosen_profile_can_be_kept_for_the_folder() {
    let (other, _) = crate::profile::titles()
        .into_iter()
        .find(|(name, _)| name != "dc")
        .unwrap();
    let mut editor = Editor::new();
    editor
        .run("profile")
        .keys(&format!("{other}<enter>"))
        .run("keep-profile");
    assert_eq!(
        editor
            .reopen()
            .app
            .state
            .doc
            .checking
            .mapping()
            .profile()
            .name,
        other
    );
}
