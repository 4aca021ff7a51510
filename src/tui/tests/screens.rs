//! What each screen looks like, at the smallest usual size and at a large one.

use super::Editor;

pub fn snapshots(name: &str, editor: &mut Editor) {
    for (width, height) in [(80, 24), (160, 45)] {
        let screen = editor.resize(width, height).screen();
        insta::assert_snapshot!(format!("{name}-{width}x{height}"), screen);
    }
}

#[test]
fn screens() {
    let scenes = [
        ("sheet", "<ctrl-n>"),
        (
            "typing",
            "<enter> on the Texas and Pacific Railway, seen from the water tower",
        ),
        ("record", "<f6><f4><down>"),
        ("picker", "<end><ctrl-k>railroad br"),
        ("palette", "<ctrl-p>record"),
        ("help", "<ctrl-n><f1>"),
        ("problems", "<ctrl-l>"),
        ("go-to", "<ctrl-g>"),
        ("file-details", "<ctrl-p>file-details<enter>"),
        ("quit", "x<ctrl-q>"),
    ];
    for (name, keys) in scenes {
        snapshots(name, Editor::new().keys(keys));
    }
}

#[test]
fn wide_combining_and_control_characters_line_up() {
    let editor = Editor::with("Title,Shelf\n東京駅,1\nQue\u{301}bec,2\n\"a\x1b[2J\nb\",3\n");
    let screen = editor.screen();
    let grid: Vec<&str> = screen.lines().skip(2).take(3).collect();
    assert_eq!(
        grid,
        [
            "   2 │ 東京駅  │ 1       │",
            "   3 │ Que\u{301}bec  │ 2       │",
            "▲  4 │▲a␛[2J↵b │ 3       │"
        ]
    );
}

#[test]
fn the_title_stays_in_sight_when_the_grid_scrolls() {
    let header: Vec<String> = (1..30).map(|n| format!("Shelf {n}")).collect();
    let mut editor = Editor::with(format!(
        "Title,{}\n{}",
        header.join(","),
        "Depot,x\n".repeat(100)
    ));
    editor
        .keys("<f4><ctrl-end>")
        .shows("A Title")
        .shows("101 │ Depot")
        .shows("AD Shelf 29")
        .lacks("B Shelf 1 ");
}

#[test]
fn a_window_that_is_too_small_says_so() {
    Editor::new().resize(30, 8).shows("Make the window bigger");
}
