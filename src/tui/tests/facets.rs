//! The facets beside the grid.

use super::Editor;
use super::filter_sort::SHEET;
use super::screens::snapshots;

impl Editor {
    /// Each facet's entries and counts, with a bar between facets.
    #[track_caller]
    fn counts(&mut self, expected: &str) -> &mut Self {
        let lists = self.app.state.doc.facets.lists.iter().map(|list| {
            let entries = (0..).map_while(|n| list.entry(n));
            Vec::from_iter(entries.map(|entry| format!("{}={}", entry.key, entry.count))).join(" ")
        });
        assert_eq!(Vec::from_iter(lists).join(" | "), expected);
        self
    }
}

fn subjects_and_languages() -> Editor {
    let mut editor = Editor::with(SHEET);
    editor.go_to("D2").run("facet").keys("+lang<enter>");
    editor
}

#[test]
fn ticks_widen_within_a_facet_and_narrow_between_them() {
    let mut editor = subjects_and_languages();
    editor.counts("Dams=2 Floods=2 =1 | eng=2 =1 English=1");
    editor.keys("<space>").lists("10 1");
    editor.counts("=1 Dams=1 Floods=1 | eng=2 =1 English=1");
    editor.keys("<down><enter>").lists("10 1 3");
    editor.keys("<tab>floo<enter><esc>").lists("10 3");
    snapshots("facet", editor.counts("Floods=2 =1 Dams=1 | =1 eng=1"));
    editor
        .keys("<tab><delete>")
        .lists("10 3")
        .shows("where Subject is Floods");
    editor
        .run("show-all")
        .lists("10 2 1 3")
        .lacks("[x]")
        .shows("[ ] Floods");
    editor
        .keys("<enter>")
        .run("close-facets")
        .lists("10 2 1 3")
        .lacks("[ ]");
}

#[test]
fn counts_follow_edits_and_a_tick_outlives_its_value() {
    let mut editor = subjects_and_languages();
    editor.keys("english<enter><esc><esc>").lists("2");
    editor.keys("<right>fre<enter>").lists("2");
    editor.counts(" | eng=2 =1 fre=1 English=0");
    editor
        .keys("<ctrl-z>")
        .counts("Dams=1 | eng=2 =1 English=1");
    editor.keys("<alt-f><enter>").lists("10 2 1 3");
}

#[test]
fn ticks_follow_a_renamed_column_and_go_with_a_deleted_one() {
    let mut editor = subjects_and_languages();
    editor
        .keys("<enter>")
        .run("rename-column Language Tongue")
        .keys("<enter>");
    editor
        .lists("10 1")
        .shows("where Tongue is eng")
        .shows("[x] eng");
    editor.run("delete-column Tongue").keys("<enter>");
    editor.lists("10 2 1 3").counts("Dams=2 Floods=2 =1");
}

#[test]
fn a_step_on_ticked_records_is_recorded_with_their_condition() {
    let mut editor = subjects_and_languages();
    editor.keys("<space><down><space><tab>floods<enter>");
    editor.run("set Date 1900").keys("<enter>");
    assert_eq!(
        editor.app.state.doc.history_lines().concat(),
        ["set Date 1900 where (Language is eng or Language empty) and Subject is Floods"]
    );
}

#[test]
fn a_facet_renames_values_and_counts_shapes_and_lengths() {
    let mut editor = Editor::with(SHEET);
    editor
        .go_to("D2")
        .keys("<alt-f>floo<f2>Deluges<enter><enter>");
    assert_eq!(editor.column('D'), "Subject|Deluges; Dams|Dams||Deluges");
    editor
        .go_to("C2")
        .run("facet")
        .keys("<f3>")
        .shows("Aa. 9999");
    editor.keys("<enter>").lists("2 3");
    editor
        .run("facet-length")
        .lists("10 2 1 3")
        .keys("8<enter>")
        .lists("1");
}

#[test]
fn a_click_ticks_a_value_or_closes_the_facet() {
    let mut editor = subjects_and_languages();
    editor.click("[ ] Floods").lists("10 3");
    editor
        .click("×")
        .lists("10 2 1 3")
        .counts("eng=2 =1 English=1");
}
