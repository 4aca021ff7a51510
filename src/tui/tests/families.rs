//! Compound objects in the grid and the record pane.

use super::Editor;

const CARDS: &str = "Title,Identifier,Parent,Date\n\
    Wharf,w1,,1912\nBack,w1b,w1,\nFront,w1f,w1,\n\
    Depot,d1,,1906\nFront,d1f,d1,\nBack,d1b,d1,\n\
    Mill,m1,,1910\n";

fn folded() -> Editor {
    let mut editor = Editor::with(CARDS);
    editor.run("fold-all").shows("4 records folded");
    editor
}

fn order(editor: &Editor) -> Vec<usize> {
    editor.app.state.doc.viewport.shown_rows().collect()
}

#[test]
fn a_family_is_indented_and_folds_from_any_member() {
    let mut editor = Editor::with(CARDS);
    editor.shows("▾ Wharf").shows("  └ Back").lacks("▾ Mill");
    editor.go_to("B4").shows("part 1 of 2 of row 2");
    editor.keys("<alt-z>").is_at("B2").shows("▸ +2 Wharf");
    editor.lacks("w1b").keys("<down>").is_at("B5");
    editor.keys("<up><alt-z>").shows("w1b").lacks("folded");
}

#[test]
fn an_inherited_value_is_labelled_and_is_not_the_cells_text() {
    let mut editor = Editor::with(CARDS);
    editor.go_to("D3").shows("(from row 2) 1912");
    editor.keys("<enter>").lacks("(from row 2)").keys("<esc>");
    editor.keys("<ctrl-s>");
    assert_eq!(editor.file(), CARDS);
}

#[test]
fn a_sort_keeps_a_family_together_and_folded() {
    let mut editor = folded();
    editor.run("sort").shows("▸ +2 Depot");
    assert_eq!(order(&editor), [4, 5, 6, 7, 1, 3, 2]);
    editor.keys("<down><down>").is_at("A2");
    editor.run("sort-descending");
    assert_eq!(order(&editor), [1, 3, 2, 7, 4, 5, 6]);
}

#[test]
fn a_selection_opens_the_folds_that_it_covers_and_takes_them_in() {
    let mut editor = folded();
    editor.go_to("D2").keys("<shift-down>").lacks("folded");
    let selected = editor.app.state.doc.viewport.selected_rows();
    assert_eq!(selected, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_paste_or_a_deletion_that_meets_a_fold_only_opens_it() {
    let mut editor = folded();
    editor.go_to("D2").paste("1\n2\n").shows("Nothing changed");
    editor.holds("D2", "1912").holds("D5", "1906").shows("w1b");
    editor.paste("1\n2\n").holds("D3", "2");
    editor.go_to("A5").run("delete-record").holds("A5", "Depot");
    editor.shows("had 2 records folded").shows("d1b");
}

#[test]
fn folded_records_are_still_found_and_still_shown_to_operations() {
    let mut editor = folded();
    assert_eq!(editor.app.state.doc.shown_records().len(), 7);
    editor.keys("<ctrl-f>d1b<enter>").is_at("B7");
    editor.shows("2 records folded");
    editor.go_to("A8").run("insert-record").holds("A9", "Mill");
    editor.shows("▸ +2 Wharf").run("show-all").lacks("folded");
}
