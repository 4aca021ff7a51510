//! Reading, saving and converting sheets.

mod interruptions;
mod layouts;

use std::fs;

use serde_json::{Value, json};

use crate::support::{Sandbox, shared};

const PROFILE: &str = r#"
format = 1
title = "One closed list"
label = "Own"

[[field]]
name = "Title"
hint = "What the item is called."

[[field]]
name = "Type"
hint = "The kind of item."
lists = ["dcmi-type"]

[[rule]]
id = "type-term"
kind = "term"
on = ["Type"]
closed = true
severity = "error"
why = "Searches go by type."
wrong = "Picture"
right = "Image"
"#;

fn read(sandbox: &Sandbox, name: &str) -> Value {
    sandbox
        .run(&["convert", name, "--to", "json", "-o", "-"])
        .exits(0)
        .json()
}

#[test]
fn an_edit_leaves_every_other_byte_and_keeps_the_old_version() {
    let sandbox = Sandbox::new();
    let old = b"\xEF\xBB\xBFTitle,Date,Note\r\n\"Caf\xC3\xA9\",1906,bad \xFF\nMill";
    let path = sandbox.write("a.csv", old);
    sandbox.run(&["set", "a.csv", "B2", "-0601"]).exits(0);
    assert_eq!(
        fs::read(path).unwrap(),
        b"\xEF\xBB\xBFTitle,Date,Note\r\n\"Caf\xC3\xA9\",-0601,bad \xFF\nMill"
    );
    let kept = fs::read_dir(sandbox.path(".state/recto/previous"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(fs::read(kept.path()).unwrap(), old);
}

#[test]
fn a_missing_character_brings_an_offer_of_utf8() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", b"Title,Place\nCaf\xE9,\n");
    assert!(
        sandbox
            .run(&["set", "a.csv", "B2", "Łódź"])
            .exits(2)
            .stderr
            .contains("--utf8")
    );
    sandbox
        .run(&["set", "a.csv", "B2", "Łódź", "--utf8"])
        .exits(0);
    assert_eq!(sandbox.read("a.csv"), "\u{FEFF}Title,Place\nCafé,Łódź\n");
}

#[test]
fn quotation_marks_in_an_unquoted_export_are_data() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.txt",
        "Title\tDate\r\n\"Big Tex\"\t1952\r\n\"Open\t1953\r\n",
    );
    assert_eq!(
        read(&sandbox, "a.txt")["rows"],
        json!([["\"Big Tex\"", "1952"], ["\"Open", "1953"]])
    );
}

#[test]
fn text_comes_back_from_a_new_workbook() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Title,Note\n=1+1,00042\n_x000D_,a\u{1}b\n");
    sandbox.run(&["convert", "a.csv", "-o", "a.xlsx"]).exits(0);
    assert_eq!(
        read(&sandbox, "a.xlsx")["rows"],
        read(&sandbox, "a.csv")["rows"]
    );
    assert!(
        sandbox
            .run(&["set", "a.xlsx", "B2", &"x".repeat(32_768)])
            .exits(2)
            .stderr
            .contains("B2")
    );
    sandbox
        .run(&["convert", "a.xlsx", "-o", "./a.xlsx"])
        .exits(2);
}

#[test]
fn unreadable_files_get_one_line() {
    let sandbox = Sandbox::new();
    for (name, bytes, cause) in [
        ("a.xlsx", b"Title,Date\n".to_vec(), "rename it"),
        ("b.xlsx", b"PK\x03\x04cut".to_vec(), "cut short"),
        ("c.csv", b"%PDF-1.4".to_vec(), "a PDF"),
        ("d.csv", b"a,".repeat(20_000), "16,384 columns"),
    ] {
        sandbox.write(name, bytes);
        let message = sandbox
            .run(&["convert", name, "-o", "out.json"])
            .exits(2)
            .stderr;
        assert!(
            message.contains(cause) && message.lines().count() == 1,
            "{message}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn dates_read_alike_in_every_kind_of_workbook_with_shared_data() {
    let folder = shared("data/formats/calamine");
    for name in [
        "date.xlsx",
        "date.xls",
        "date.xlsb",
        "date.ods",
        "date_1904.xls",
        "date_1904.xlsx",
    ] {
        let sheet = read(&Sandbox::new(), folder.join(name).to_str().unwrap());
        assert_eq!(sheet["rows"][0], json!(["2021-01-01", "15"]), "{name}");
    }
}

#[test]
fn a_new_workbook_has_the_profile_s_hints_and_dropdowns() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Title,Type\nDepot,Image\n");
    sandbox.write("own.toml", PROFILE);
    // The second run replaces the first one's workbook without asking.
    for _ in 0..2 {
        sandbox
            .run(&[
                "convert",
                "a.csv",
                "-o",
                "a.xlsx",
                "--profile",
                "./own.toml",
            ])
            .exits(0);
    }
    let mut parts = zip::ZipArchive::new(fs::File::open(sandbox.path("a.xlsx")).unwrap()).unwrap();
    let mut part = |name| std::io::read_to_string(parts.by_name(name).unwrap()).unwrap();
    assert!(part("xl/comments1.xml").contains("ref=\"A1\""));
    assert!(part("xl/worksheets/sheet1.xml").contains("sqref=\"B2:B1048576\""));
}
