//! The proofreader in the editor.

use super::Editor;

/// Row 4 has slipped to the right, and row 7 has the wrong year.
fn sheet() -> String {
    let record = |n: usize| match n {
        3 => "Fair of 1933,,1933,Image,Public domain\n".to_owned(),
        6 => "Fair of 1936,1946,Image,Public domain,\n".to_owned(),
        _ => format!("Fair of {0},{0},Image,Public domain,\n", 1930 + n),
    };
    "Title,Date,Type,Rights,Shelf\n".to_owned() + &(1..=14).map(record).collect::<String>()
}

#[test]
fn the_likeliest_comes_first_and_one_key_fixes_skips_or_dismisses() {
    let mut editor = Editor::with(sheet());
    editor
        .run("proofread")
        .shows("slipped one column to the right");
    editor.keys("s").shows("This says 1946, but Title says");
    editor
        .keys("bf")
        .holds("B4", "1933")
        .holds("D4", "Public domain")
        .holds("E4", "");
    editor
        .shows("2 left")
        .keys("d")
        .shows("This says 1936")
        .keys("d")
        .shows("nothing left to ask");
    editor.keys("<ctrl-z>").holds("B4", "").shows("slipped");
    editor.keys("s").shows("You skipped 1");
}

#[test]
fn the_evidence_is_one_key_away_and_so_is_the_way_back() {
    let mut editor = Editor::with(sheet());
    editor.go_to("B7").keys("<alt-e>").is_at("A7");
    editor.keys("<alt-e>").is_at("B7");
    editor.keys("<ctrl-e>").holds("B7", "1936");
}

#[test]
fn the_fix_key_shifts_a_whole_record_back_in_one_step() {
    let mut editor = Editor::with(sheet());
    editor
        .go_to("E4")
        .keys("<ctrl-e>")
        .holds("B4", "1933")
        .holds("C4", "Image");
    editor
        .keys("<ctrl-z>")
        .holds("C4", "1933")
        .holds("E4", "Public domain");
}
