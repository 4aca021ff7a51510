//! `recto vocab import`: packed files, workbooks, and files that are refused.

use std::io::Write;

use zip::write::SimpleFileOptions;

use super::{found, gzipped, listed};
use crate::support::Sandbox;

#[test]
fn gzipped_zipped_and_workbook_files_make_one_list() {
    let sandbox = Sandbox::new();
    sandbox.write("a.gz", gzipped("Barns\nMills\n"));
    let mut zip = zip::ZipWriter::new(std::fs::File::create(sandbox.path("b.zip")).unwrap());
    for (name, text) in [("LICENSE.txt", "Terms of use"), ("b.txt", "Mills\nSilos")] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    sandbox.write("c.csv", "label,variant,note\nStables,Mews,For horses.\n");
    sandbox.run(&["convert", "c.csv", "-o", "c.xlsx"]).exits(0);

    sandbox
        .run(&["vocab", "import", "farm", "a.gz", "b.zip", "c.xlsx"])
        .exits(0);
    assert_eq!(
        found(&sandbox, "farm", ""),
        ["Barns", "Mills", "Silos", "Stables"]
    );
    assert_eq!(found(&sandbox, "farm", "mews"), ["Stables\t(for Mews)"]);
    assert_eq!(listed(&sandbox, "farm")["complete"], true);
}

#[test]
fn an_excerpt_is_partial_and_says_that_it_replaces_more() {
    let sandbox = Sandbox::new();
    sandbox.write("few.txt", "Barns\n");
    let said = sandbox
        .run(&["vocab", "import", "lcsh", "few.txt"])
        .exits(0)
        .stdout;
    assert!(
        said.contains("partial") && said.contains("larger list, of 463,254"),
        "{said}"
    );
    assert_eq!(listed(&sandbox, "lcsh")["complete"], false);
    assert_eq!(
        found(&sandbox, "lcsh", "barns--hist")[0],
        "Barns--History\t(built from its parts)"
    );
}

#[test]
fn a_file_that_is_not_the_named_list_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("empty", "\n");
    sandbox.write("image", b"\x89PNG\0\0");
    sandbox.write("words", "Barns");
    sandbox.write(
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
        let said = sandbox
            .run(&["vocab", "import", name, file])
            .exits(2)
            .stderr;
        assert!(said.contains(cause), "{said}");
    }
    assert!(listed(&sandbox, "tgm")["path"].is_null());
}
