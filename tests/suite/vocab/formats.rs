//! `recto vocab import`: packed files, workbooks, and files that are refused.

use std::io::Write;

use zip::write::SimpleFileOptions;

use super::{found, gzipped, listed};
use crate::support::Desk;

#[test]
fn gzipped_zipped_and_workbook_files_make_one_list() {
    let desk = Desk::new();
    desk.write("a.gz", gzipped("Barns\nMills\n"));
    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path("b.zip")).unwrap());
    for (name, text) in [("LICENSE.txt", "Terms of use"), ("b.txt", "Mills\nSilos")] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    desk.write("c.csv", "label,variant,note\nStables,Mews,For horses.\n");
    desk.run(&["convert", "c.csv", "-o", "c.xlsx"]).exits(0);

    desk.run(&["vocab", "import", "farm", "a.gz", "b.zip", "c.xlsx"])
        .exits(0);
    assert_eq!(
        found(&desk, "farm", ""),
        ["Barns", "Mills", "Silos", "Stables"]
    );
    assert_eq!(found(&desk, "farm", "mews"), ["Stables\t(for Mews)"]);
    assert_eq!(listed(&desk, "farm")["complete"], true);
}

#[test]
fn an_excerpt_is_partial_and_says_that_it_replaces_more() {
    let desk = Desk::new();
    desk.write("few.txt", "Barns\n");
    let said = desk
        .run(&["vocab", "import", "lcsh", "few.txt"])
        .exits(0)
        .stdout;
    assert!(
        said.contains("partial") && said.contains("larger list, of 463,254"),
        "{said}"
    );
    assert_eq!(listed(&desk, "lcsh")["complete"], false);
    assert_eq!(
        found(&desk, "lcsh", "barns--hist")[0],
        "Barns--History\t(built from its parts)"
    );
}

#[test]
fn a_file_that_is_not_the_named_list_is_refused() {
    let desk = Desk::new();
    desk.write("empty", "\n");
    desk.write("image", b"\x89PNG\0\0");
    desk.write("words", "Barns");
    desk.write(
        "other",
        r#"{"@id": "http://example.org/1", "skos:prefLabel": "Barns"}"#,
    );
    for (name, file, cause) in [
        ("tgm", "absent", "absent"),
        ("tgm", "empty", "no terms"),
        ("tgm", "image", "no format"),
        ("tgm", "other", "not TGM"),
        ("unt", "words", "unt-NAME"),
        ("../tgm", "words", "cannot name"),
    ] {
        let said = desk.run(&["vocab", "import", name, file]).exits(2).stderr;
        assert!(said.contains(cause), "{said}");
    }
    assert!(listed(&desk, "tgm")["path"].is_null());
}
