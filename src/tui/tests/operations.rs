//! Each batch operation through the editor's keys, the preview, and recipes.

use std::fs;

use super::Editor;
use super::screens::snapshots;
use crate::batch::OPERATIONS;

const SHEET: &str = "Title,Creator,Date,Subject,Language,Box\n\
    cotton  wagons,Dorothea Lange,Oct. 1936,Wagons; Cotton; Wagons,fra,B 1\n\
    CAFÉ AT NOON,,1935,Floods,English,\n\
    Wharf,Russell Lee,1912,,,B 2\n";

#[test]
fn every_operation_is_previewed_applied_and_undone_in_one_step() {
    // The operation, its column, the keys that fill in its form, and a column afterwards.
    let cases = [
        ("set", 'E', "eng<enter>", 'E', "Language|eng|eng|eng"),
        ("empty", 'B', "", 'B', "Creator|||"),
        ("fill-down", 'F', "", 'F', "Box|B 1|B 1|B 1"),
        ("fill-blanks", 'F', "<enter>", 'F', "Box|B 1|B 1|B 2"),
        (
            "number",
            'F',
            "box_09<enter>",
            'F',
            "Box|box_09|box_10|box_11",
        ),
        (
            "template",
            'F',
            "{Title|slug}_{n:02}<enter>",
            'F',
            "Box|cotton_wagons_01|cafe_at_noon_02|wharf_03",
        ),
        (
            "replace",
            'F',
            "B <enter>Box <enter>",
            'F',
            "Box|Box 1||Box 2",
        ),
        (
            "replace-pattern",
            'F',
            "(.) (\\d)<enter>$2_$1<enter>",
            'F',
            "Box|1_B||2_B",
        ),
        (
            "rename-value",
            'D',
            "Wagons<enter>Carts<enter>",
            'D',
            "Subject|Carts; Cotton|Floods|",
        ),
        (
            "add-value",
            'D',
            "Floods<enter>",
            'D',
            "Subject|Wagons; Cotton; Wagons; Floods|Floods|Floods",
        ),
        (
            "remove-value",
            'D',
            "Wagons<enter>",
            'D',
            "Subject|Cotton|Floods|",
        ),
        ("dedupe", 'D', "", 'D', "Subject|Wagons; Cotton|Floods|"),
        (
            "sort-values",
            'D',
            "",
            'D',
            "Subject|Cotton; Wagons; Wagons|Floods|",
        ),
        (
            "trim",
            'A',
            "",
            'A',
            "Title|cotton wagons|CAFÉ AT NOON|Wharf",
        ),
        (
            "title-case",
            'A',
            "",
            'A',
            "Title|Cotton  Wagons|Café at Noon|Wharf",
        ),
        (
            "sentence-case",
            'A',
            "",
            'A',
            "Title|Cotton  wagons|Café at noon|Wharf",
        ),
        ("lower-case", 'E', "", 'E', "Language|fra|english|"),
        (
            "strip-accents",
            'A',
            "",
            'A',
            "Title|cotton  wagons|CAFE AT NOON|Wharf",
        ),
        (
            "invert-names",
            'B',
            "",
            'B',
            "Creator|Lange, Dorothea||Lee, Russell",
        ),
        (
            "convert-dates",
            'C',
            "<enter>",
            'C',
            "Date|1936-10|1935|1912",
        ),
        ("fix-rule", 'A', "language<enter>", 'E', "Language|fre|eng|"),
        ("fix-safe", 'A', "", 'D', "Subject|Wagons; Cotton|Floods|"),
        ("split", 'F', " <enter>", 'G', "Box 2|1||2"),
        (
            "join",
            'F',
            "da<enter>",
            'F',
            "Box|B 1; Oct. 1936|1935|B 2; 1912",
        ),
        (
            "lookup",
            'F',
            "boxes.csv<enter>Title<enter>",
            'F',
            "Box|B 1||B 7",
        ),
        ("add-uris", 'E', "<enter>", 'F', "Language URI|||"),
        (
            "add-column",
            'A',
            "Place<down>Title<enter>",
            'B',
            "Place|||",
        ),
        ("rename-column", 'F', "Shelf<enter>", 'F', "Shelf|B 1||B 2"),
        ("delete-column", 'E', "", 'E', "Box|B 1||B 2"),
        ("move-column", 'F', "<enter>", 'A', "Box|B 1||B 2"),
        ("reorder", 'C', "<enter>", 'C', "Date|1912|1935|Oct. 1936"),
    ];
    assert!(
        OPERATIONS
            .iter()
            .map(|operation| operation.name)
            // It needs files, so `file_facts` tests it.
            .filter(|name| *name != "fill-from-files")
            .eq(cases.iter().map(|case| case.0))
    );
    let mut editor = Editor::with(SHEET);
    fs::write(editor.path("boxes.csv"), "Title,Box\nWharf,B 7\n").unwrap();
    let original = editor.app.state.doc.sheet().clone();
    for (name, column, form, changed, expected) in cases {
        editor
            .go_to(&format!("{column}2"))
            .keys("<ctrl-space>")
            .run(name)
            .keys(form)
            .shows("Preview");
        assert_eq!(
            *editor.app.state.doc.sheet(),
            original,
            "{name} did not wait"
        );
        assert_eq!(editor.keys("<enter>").column(changed), expected, "{name}");
        assert_eq!(
            *editor.keys("<ctrl-z>").app.state.doc.sheet(),
            original,
            "{name} was not one step"
        );
    }
}

#[test]
fn an_operation_keeps_to_the_selection_and_rows_can_be_left_out() {
    let mut editor = Editor::with(SHEET);
    editor
        .go_to("E3")
        .keys("<shift-down><shift-right>")
        .run("set")
        .shows("the 2 records selected");
    snapshots("form", &mut editor);
    editor
        .keys("x<enter>")
        .shows("4 cells will change")
        .keys(" ")
        .shows("2 of 4 cells");
    snapshots("preview", &mut editor);
    assert_eq!(
        [editor.keys("<enter>").column('E'), editor.column('F')],
        ["Language|fra|English|x", "Box|B 1||x"]
    );
}

#[test]
fn a_guess_starts_out_unticked() {
    let mut editor =
        Editor::with("Title,Creator\nA,Neiman Marcus\nB,Ansel Adams\nC,Houghton Mifflin\n");
    editor
        .run("invert-names Creator")
        .shows("1 of 3 cells")
        .shows("[ ]?B2");
    snapshots("guesses", &mut editor);
    assert_eq!(
        editor.keys(" <enter>").column('B'),
        "Creator|Marcus, Neiman|Adams, Ansel|Houghton Mifflin"
    );
}

#[test]
fn a_step_is_typed_in_the_palette_with_completion() {
    let mut editor = Editor::with(SHEET);
    editor.keys("<ctrl-p>fill-b<tab>lang<tab>spa wh<tab>da<tab>con<tab>19");
    snapshots(
        "typed-step",
        editor.shows("fill-blanks Language spa where Date contains 19"),
    );
    editor.keys("<enter><enter>").holds("E4", "spa");
    editor
        .run("title-case Title")
        .keys("<enter>")
        .holds("A3", "Café at Noon");
}

#[test]
fn a_bad_pattern_or_template_is_explained_and_changes_nothing() {
    let mut editor = Editor::with(SHEET);
    editor
        .run("replace-pattern")
        .keys("(a<enter>b<enter>")
        .shows("unclosed group")
        .keys("<esc>");
    editor
        .run("template Box {Titel}")
        .shows("Did you mean `Title`?");
    editor
        .run("template Box {Title|slag}")
        .shows("Did you mean `slug`?")
        .keys("<esc>")
        .lacks("unsaved");
}

#[test]
fn control_d_copies_the_cell_above() {
    Editor::with(SHEET)
        .go_to("F3")
        .keys("<ctrl-d>")
        .holds("F3", "B 1")
        .holds("F4", "B 2");
}

#[test]
fn unsafe_fixes_are_reviewed_one_by_one() {
    let usual = "Yard,1922-01-15\n".repeat(9);
    let mut editor = Editor::with(format!(
        "Title,Date\nDepot,3/4/1919\nWharf,5/6/1920\nMill,1/2/1921\n{usual}"
    ));
    snapshots(
        "review",
        editor.run("review-fixes").shows("3 doubtful cells"),
    );
    editor.keys("<enter> <enter><enter>");
    assert_eq!(
        editor.column('B'),
        format!(
            "Date|1919-03-04|5/6/1920|1921-01-02{}",
            "|1922-01-15".repeat(9)
        )
    );
    editor.keys("<ctrl-z>").lacks("unsaved");
}

#[test]
fn the_history_saves_as_a_recipe_that_replays() {
    let mut editor = Editor::with(SHEET);
    editor
        .run("trim *")
        .keys("<enter>")
        .run("empty Box")
        .keys("<enter><ctrl-z>")
        .go_to("A4")
        .keys("Pier<enter>");
    editor
        .go_to("E2")
        .keys("<ctrl-w>not empty<enter>")
        .run("set")
        .keys("eng<enter><enter>");
    editor
        .keys("<shift-down><shift-down><shift-up><ctrl-p>show-all<enter><shift-down>")
        .run("empty")
        .keys("<enter>");
    snapshots("history", editor.run("history"));
    editor.keys("<enter><enter>");
    let recipe = "recto recipe 1\ntrim *\n# by hand: edit of A4\nset Language eng where Language not empty\n# on chosen rows: empty Language\n";
    assert_eq!(
        fs::read_to_string(editor.path("sheet.recipe")).unwrap(),
        recipe
    );

    editor
        .run("history")
        .keys("<ctrl-end><enter>")
        .lacks("unsaved");
    editor
        .run("apply-recipe")
        .keys("sheet.recipe<enter><enter>")
        .holds("A2", "cotton wagons");
    assert_eq!(editor.column('E'), "Language|eng|eng|");
}

#[test]
fn blank_rows_in_a_selection_do_not_stretch_it_over_the_sheet() {
    let mut editor = Editor::with("Title,Box\nDepot,1\n,\nWharf,2\nMill,3\n");
    editor
        .keys("<right><shift-down><shift-down>")
        .run("empty")
        .keys("<enter>");
    assert_eq!(editor.column('B'), "Box||||3");
}
