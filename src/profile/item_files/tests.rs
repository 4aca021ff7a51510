use std::fs;

use super::*;

/// What each record of a one-column sheet shows, among empty files beside it.
fn shown(files: &[&str], header: &str, names: &[&str]) -> Option<Vec<String>> {
    let home = tempfile::tempdir().unwrap();
    for file in files {
        let path = home.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let is_project = *file == "recto.toml";
        fs::write(path, if is_project { "files = 'far/away'" } else { "" }).unwrap();
    }
    let sheet = Sheet::from_rows([header].iter().chain(names).map(|text| [*text]));
    let path = home.path().join("items.csv");
    let setup = Setup::resolve(&path, &sheet, Some("dc")).unwrap();
    let mapping = setup.mapping(&sheet);
    let found = ItemFiles::find(&path, None, &setup, &sheet, &mapping).unwrap()?;
    let of_row = |row| {
        let paths = found.to_show(&sheet, &mapping, row);
        let names = paths
            .iter()
            .map(|path| path.file_name().unwrap().to_str().unwrap());
        names.collect::<Vec<_>>().join(" ")
    };
    Some(sheet.records().map(of_row).collect())
}

#[test]
fn a_derivative_stands_for_its_master_and_a_back_follows_its_front() {
    let files = [
        "masters/a.tif",
        "access/a_opt.jpg",
        "masters/b_r.tif",
        "masters/b_v.tif",
        "access/C.JPG",
        "other/z.jpg",
    ];
    let names = ["a.tif", "b_r.tif", "c.jpg", "gone.jpg", "c.jpg; a.tif"];
    let expected = [
        "a_opt.jpg",
        "b_r.tif b_v.tif",
        "C.JPG",
        "",
        "C.JPG a_opt.jpg",
    ];
    assert_eq!(shown(&files, "File Name", &names).unwrap(), expected);
}

#[test]
fn an_identifier_finds_its_sides_its_pages_or_its_folder() {
    let files = [
        "s/card_back.jpg",
        "s/card_front.jpg",
        "s/b1p10.tif",
        "s/b1p9.tif",
        "s/b10.jpg",
        "s/diary/x.png",
        "s/Ag.7.pdf",
    ];
    let expected = [
        "card_front.jpg card_back.jpg",
        "b1p9.tif b1p10.tif",
        "x.png",
        "Ag.7.pdf",
    ];
    assert_eq!(
        shown(&files, "Identifier", &["card", "B1", "diary", "Ag.7"]).unwrap(),
        expected
    );
}

#[test]
fn a_file_of_the_same_name_in_another_box_is_not_shown() {
    let files = ["box1/1.jpg", "box2/1.tif", "box1/2.jpg"];
    let found = shown(&files, "File Name", &["box2/1.tif", "box2/2.jpg", "1.jpg"]);
    assert_eq!(found.unwrap(), ["1.tif", "", ""]);
}

#[test]
fn the_project_names_the_folder_or_one_must_hold_the_names() {
    let found = shown(
        &["recto.toml", "far/away/a.png", "near/a.jpg"],
        "Scan",
        &["a.jpg"],
    );
    assert_eq!(found.unwrap(), ["a.png"]);
    assert_eq!(
        shown(&["scans/b.jpg", "a.txt"], "File Name", &["a.jpg"]),
        None
    );
}
