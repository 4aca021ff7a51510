//! Excel's habits: its words in the palette, find and replace, paging, the mouse and column widths.

use crossterm::event::MouseButton::Left;
use crossterm::event::MouseEventKind::{Down, Drag};

use super::Editor;
use super::screens::snapshots;

#[test]
fn the_palette_knows_excels_words() {
    let mut editor = Editor::new();
    for (typed, title) in [
        ("add row", "Insert a blank record below"),
        ("Add a row", "Insert a blank record below"),
        ("delete rows", "Delete the selected records"),
        ("auto-fit", "Fit the column's width"),
        ("sort A to Z", "Sort by this column "),
        ("sort z-a", "Sort by this column, descending"),
        ("text to col", "Split a column"),
        ("vlookup", "Look values up"),
        ("insert", "Insert a blank record above"),
    ] {
        editor.keys(&format!("<ctrl-p>{typed}"));
        editor.shows(&format!("▸ {title}")).keys("<esc>");
    }
}

const MILLS: &str = "Title,Notes\nMill,the mill\nMills,MILL\n";

#[test]
fn replace_looks_where_find_does_and_as_find_does() {
    for (before, options, expected) in [
        ("", "", "X|Xs the X|X"),
        ("", "<down><space>", "X|Xs the mill|MILL"),
        ("", "<down><down><space>", "Mill|Mills the X|MILL"),
        ("", "<down><down><down><space>", "X|Mills the mill|X"),
        ("<shift-right>", "", "X|Mills the X|MILL"),
        ("<ctrl-p>hide-column<enter>", "", "Mill|Mills the X|X"),
    ] {
        let mut editor = Editor::with(MILLS);
        editor.keys(&format!(
            "{before}<ctrl-r>mill<enter>X{options}<enter><enter>"
        ));
        let cells = format!("{} {}", &editor.column('A')[6..], &editor.column('B')[6..]);
        assert_eq!(cells, expected, "{before} {options}");
    }
}

#[test]
fn find_and_replace_share_their_text_and_options() {
    let mut editor = Editor::with(MILLS);
    editor
        .keys("<ctrl-f>MILL<down><down><space><enter>")
        .is_at("B3");
    snapshots("replace", editor.keys("<ctrl-r>").shows("[x] capitals"));
    editor
        .keys("<enter>X<enter><enter>")
        .holds("B3", "X")
        .holds("A2", "Mill");
    editor
        .keys("<f3>")
        .shows("No cell holds \"MILL\", with those capitals.");
}

#[test]
fn paging_shows_every_line_of_a_long_record_and_stays_in_it() {
    let words = |range: std::ops::Range<usize>| Vec::from_iter(range.map(|n| format!("w{n}.")));
    let header = Vec::from_iter((0..41).map(|n| format!("Shelf {n}"))).join(",");
    let (first, tall, last) = (words(0..20), words(20..500), words(500..520));
    let record = format!("{},{},{}", first.join(","), tall.join(" "), last.join(","));
    let mut editor = Editor::with(format!("{header}\n{record}\nnext\n"));
    editor.keys("<f6><f4>");
    for (key, end) in [("<pgdn>", "AO2"), ("<pgup>", "A2")] {
        let mut seen = editor.screen();
        (0..8).for_each(|_| seen += &editor.keys(key).screen());
        editor.is_at(end);
        assert_eq!(
            words(0..520).iter().find(|word| !seen.contains(*word)),
            None
        );
    }
    Editor::new().keys("<f6><pgdn>").is_at("A3");
}

#[test]
fn row_numbers_and_headers_select() {
    let mut editor = Editor::new();
    editor.click("3 │ Cotton").shows("1 row × 4 columns");
    editor
        .mouse(Drag(Left), "Docks")
        .shows("2 rows × 4 columns");
    editor.click("B Date").shows("3 rows × 1 column ");
    editor
        .mouse(Drag(Left), "D Subject")
        .shows("3 rows × 3 columns");
    editor.click("B Date").click("B Date").is_at("B1");
    editor.click("1 │ A Title").shows("3 rows × 4 columns");
}

#[test]
fn dragging_a_border_sets_the_width() {
    let mut editor = Editor::new();
    editor
        .mouse(Down(Left), "│ B Date")
        .mouse(Drag(Left), "Marshall");
    editor.shows("│ Depot a… │ 1906").is_at("A2");
}

#[test]
fn spare_width_goes_to_text_that_is_cut_short() {
    let title = "Cotton wagons waiting at the gin on the road to Waco";
    let mut editor = Editor::with(format!("Title,Date\n{title},1906\n"));
    editor.keys("<f4>").shows(&format!("│ {title} │ 1906   │"));
    editor
        .resize(50, 24)
        .shows("│ Cotton wagons waiting at the gi… │ 1906   │");
    editor
        .keys("<alt-left>")
        .resize(80, 24)
        .shows("│ Cotton wagons waiting at th… │");
}
