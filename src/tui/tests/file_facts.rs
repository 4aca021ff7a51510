//! Filling a column from the items' files.

use std::fs;

use super::Editor;

#[test]
fn facts_from_the_files_are_previewed_applied_and_undone() {
    let mut editor = Editor::with("Title,Format,File Name\nDepot,,a.png\nMill,,gone.png\n");
    fs::create_dir(editor.path("scans")).unwrap();
    let picture = image::RgbImage::new(4, 3);
    picture.save(editor.path("scans/a.png")).unwrap();
    editor
        .go_to("B2")
        .keys("<ctrl-space>")
        .run("fill-from-files")
        .keys("<enter>")
        .shows("Preview");
    assert_eq!(editor.keys("<enter>").column('B'), "Format|image/png|");
    assert_eq!(editor.keys("<ctrl-z>").column('B'), "Format||");
}
