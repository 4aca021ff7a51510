//! Filters, sorts, hidden columns, clusters and the overview.

use super::Editor;
use super::screens::snapshots;

pub(super) const SHEET: &str = "Title,Creator,Date,Subject,Language\n\
    Box 10,\"Lee, Russell\",Oct. 1936,Floods; Dams,eng\n\
    Box 2,Russell Lee,1912,Dams,English\n\
    Box 1,\"Lee, Russel\",ca. 1920,,eng\n\
    Box 3,\"Evans, Walker\",1912,Floods,\n";

impl Editor {
    #[track_caller]
    pub(super) fn lists(&mut self, titles: &str) -> &mut Self {
        let doc = &self.app.state.doc;
        let shown: Vec<&str> = doc
            .viewport
            .shown_rows()
            .map(|row| doc.sheet().cell(row, 0).trim_start_matches("Box "))
            .collect();
        assert_eq!(shown.join(" "), titles, "\n{}", self.screen());
        self
    }
}

#[test]
fn each_kind_of_filter_narrows_the_grid() {
    let mut editor = Editor::with(SHEET);
    for (cell, keys, titles) in [
        ("D3", "this cell<enter>", "10 2"),
        ("B2", "creator contains<enter>LEE<enter>", "10 2 1"),
        ("A2", "pattern<enter>\\d\\d<enter>", "10"),
        ("D2", "subject is empty<enter>", "1"),
        ("A2", "any field<enter>1912<enter>", "2 3"),
        ("A2", "records with errors<enter>", "10 2 1"),
        ("A2", "break<enter>language<enter>", "2"),
        (
            "A2",
            "type<enter>Subject empty or Language empty<enter>",
            "1 3",
        ),
        (
            "A2",
            "type<enter>Date is 1912 and Language not empty<enter>",
            "2",
        ),
    ] {
        editor
            .go_to(cell)
            .keys("<ctrl-w>")
            .keys(keys)
            .lists(titles)
            .keys("<ctrl-w><enter>")
            .lists("10 2 1 3");
    }
    snapshots("filter", editor.keys("<ctrl-w>"));
}

#[test]
fn edits_in_a_filtered_grid_touch_only_what_is_shown_and_stay_shown() {
    let mut editor = Editor::with(SHEET);
    editor
        .go_to("C3")
        .keys("<ctrl-w><enter>")
        .paste("1913\n1914\n1915")
        .lists("2 3 ");
    assert_eq!(editor.column('C'), "Date|Oct. 1936|1913|ca. 1920|1914|1915");
    snapshots("filtered", &mut editor);
    editor
        .run("delete-record")
        .lists("")
        .keys("<ctrl-z>")
        .lists("2 3 ")
        .run("apply-filter")
        .keys("d");
    assert_eq!(editor.column('A'), "Title|Box 2|Box 3|");
}

#[test]
fn a_sort_is_a_view_until_it_is_applied() {
    let mut editor = Editor::with(SHEET);
    editor
        .run("sort")
        .lists("1 2 3 10")
        .go_to("C2")
        .run("sort")
        .lists("2 3 1 10");
    editor
        .keys("<home>")
        .run("then-sort-descending")
        .lists("3 2 1 10")
        .lacks("unsaved");
    editor
        .keys("<down><insert>")
        .lists("3  2 1 10")
        .keys("<ctrl-z>");
    editor.run("apply-sort").keys("<enter>").lists("3 2 1 10");
    assert_eq!(editor.column('A'), "Title|Box 3|Box 2|Box 1|Box 10");
}

#[test]
fn a_hidden_column_is_passed_over_and_never_changed() {
    let mut editor = Editor::with(SHEET);
    editor
        .keys("<right>")
        .run("hide-column")
        .is_at("C2")
        .lacks("Creator")
        .shows("1 column hidden");
    editor
        .keys("<shift-left><delete><esc>")
        .paste("a\tb")
        .holds("B2", "Lee, Russell")
        .holds("C2", "b");
    editor.run("show-columns").shows("Creator");
}

#[test]
fn columns_are_frozen_and_moved() {
    let header: Vec<String> = (1..30).map(|n| format!("Shelf {n}")).collect();
    let mut editor = Editor::with(format!("Title,{}\nDepot,x\n", header.join(",")));
    editor
        .keys("<f4><right>")
        .run("freeze")
        .keys("<end>")
        .shows("A Title")
        .shows("B Shelf 1 ");
    editor
        .keys("<home>")
        .run("column-right")
        .is_at("B2")
        .holds("B2", "Depot");
}

#[test]
fn a_cluster_merges_into_the_chosen_form() {
    let mut editor = Editor::with(SHEET);
    editor.go_to("B2").run("cluster").keys("slip<enter>");
    snapshots("cluster", &mut editor);
    editor.keys("2<tab><enter>");
    assert_eq!(
        editor.column('B'),
        "Creator|Lee, Russell|Lee, Russell|Lee, Russell|Evans, Walker"
    );
}

#[test]
fn the_overview_leads_to_a_fields_values() {
    let mut editor = Editor::with(SHEET);
    snapshots("overview", editor.run("overview").shows("███████···  75%"));
    editor.keys("lang<enter>").shows("Language: 3 values");
}
