//! What the screen says about a record or a field agrees with the findings and with the sheet.

use super::Editor;
use crate::profile::{Need, Setup};
use crate::tui::Start;

#[test]
fn only_a_record_without_errors_is_complete() {
    let mut editor = Editor::new();
    editor.shows("of 3 · 1 error").lacks("complete");
    editor.keys("<down>").shows("of 3 · complete");
}

#[test]
fn a_field_is_required_where_a_finding_asks_for_it() {
    let sheet = "Title,Type,Language\nLetter,Text,\nDepot,Still Image,\n";
    let mut editor = Editor::open("sheet.csv", sheet, Some("carli"));
    editor.go_to("C2").shows("C2 Language · required ·");
    editor
        .keys("<down>")
        .lacks("Language · required ·")
        .lacks("optional");
}

#[test]
fn fields_that_stand_in_for_each_other_say_so() {
    let setup = Setup::for_excerpt("smu").unwrap();
    let profile = setup.profile();
    let need = |name: &str| Need::of(profile, &profile.fields[profile.field_index(name).unwrap()]);
    let Need::RequiredOr(other) = need("Physical Description") else {
        panic!("{}", need("Physical Description"));
    };
    assert_eq!(
        need(&other).to_string(),
        "required, or else Physical Description"
    );
}

#[test]
fn an_unsolved_lesson_does_not_say_no_problems() {
    let mut editor = Editor::new();
    Start::Lessons.begin(&mut editor.app);
    editor
        .keys("<enter><enter>")
        .shows("Lesson 1")
        .lacks("no problems");
}

#[test]
fn dialogs_use_the_sheets_header_and_the_history_the_fields_name() {
    let mut editor = Editor::with("dc.title,dc.date\nDepot,1906\nMill,1910\n");
    editor.keys("<f1>").shows("Help: dc.title").keys("<esc>");
    editor
        .keys("<ctrl-w><enter>")
        .shows("where dc.title is Depot");
    editor.run("set").shows("one text: dc.title").keys("<esc>");
    editor
        .keys("<ctrl-p>set dc.d<tab>1907<enter>")
        .shows("set dc.date 1907");
    assert_eq!(
        editor
            .keys("<enter>")
            .app
            .state
            .doc
            .history_lines()
            .concat(),
        ["set Date 1907 where Title is Depot"]
    );
    editor
        .keys("<ctrl-z>")
        .shows("Undid the step set dc.date 1907");
}

#[test]
fn only_the_current_empty_cell_shows_an_example() {
    let mut editor = Editor::new();
    editor.go_to("D5").shows("(empty) e.g. Railroad bridges");
    assert_eq!(editor.screen().matches("e.g. ").count(), 1);
}

#[test]
fn a_label_breaks_only_between_words() {
    let mut editor = Editor::with(
        "Title,local_preservation_master_note,Photoreproductionmicrofilming\nDepot,a,b\n",
    );
    editor.keys("<f6><f4>").resize(50, 24);
    editor
        .shows(" local_preservation_ ")
        .shows("\n master_note\n");
    editor.shows(" Photoreproductionmi… ").lacks("crofilming");
}
