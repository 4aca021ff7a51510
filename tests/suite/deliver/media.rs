//! `inspect`, and the commands that take facts from the items' files.

use std::io::Cursor;

use image::{GrayImage, ImageFormat, Luma};
use serde_json::{Value, json};

use crate::support::Sandbox;

fn picture(width: u32, height: u32, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let image = GrayImage::from_pixel(width, height, Luma([90]));
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// 8 x 6 gray pixels.
fn tiff() -> Vec<u8> {
    let tags: [(u16, u32); 6] = [(256, 8), (257, 6), (258, 8), (262, 1), (273, 8), (279, 48)];
    let entries = tags.map(|(tag, value)| {
        [
            &tag.to_le_bytes()[..],
            b"\x04\0\x01\0\0\0",
            &value.to_le_bytes(),
        ]
        .concat()
    });
    [
        &b"II*\0\x38\0\0\0"[..],
        &[0; 48],
        &[6, 0],
        &entries.concat(),
        &[0; 4],
    ]
    .concat()
}

/// 65 seconds of silence.
fn wav() -> Vec<u8> {
    let format = b"WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0data";
    [
        b"RIFF",
        &520_036_u32.to_le_bytes()[..],
        format,
        &520_000_u32.to_le_bytes(),
        &vec![128; 520_000],
    ]
    .concat()
}

fn cells(sandbox: &Sandbox, name: &str, header: &str) -> Vec<String> {
    let table = sandbox
        .run(&["convert", name, "--to", "json", "-o", "-"])
        .json();
    let column = table["columns"]
        .as_array()
        .unwrap()
        .iter()
        .position(|name| name == header)
        .unwrap();
    let rows = table["rows"].as_array().unwrap().iter();
    rows.map(|row| row[column].as_str().unwrap().to_owned())
        .collect()
}

/// The cell, rule and fix of each finding that `--files` adds.
fn file_findings(sandbox: &Sandbox, name: &str, profile: &str) -> Vec<Value> {
    let findings = |more: &[&str]| {
        let run = sandbox.run(
            &[
                &["check", name, "--profile", profile, "--format", "json"],
                more,
            ]
            .concat(),
        );
        run.json()["files"][0]["findings"]
            .as_array()
            .unwrap()
            .clone()
    };
    let usual = findings(&[]);
    let added = findings(&["--files", "scans"])
        .into_iter()
        .filter(|found| !usual.contains(found));
    added
        .map(|found| json!([found["cell"], found["rule"], found["fix"]["value"]]))
        .collect()
}

#[test]
fn inspect_gives_each_files_facts_and_names_the_damaged() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tif", tiff());
    sandbox.write("b.wav", &wav()[..999]);
    let facts = &sandbox
        .run(&["inspect", "a.tif", "--format", "json"])
        .exits(0)
        .json()[0];
    let keys = [
        "path",
        "media_type",
        "bytes",
        "width",
        "height",
        "ppi",
        "bits",
        "pages",
        "seconds",
    ];
    assert_eq!(
        json!(keys.map(|key| facts.get(key).unwrap())),
        json!(["a.tif", "image/tiff", 134, 8, 6, null, 8, 1, null])
    );
    let run = sandbox
        .run(&["inspect", "b.wav", "gone.jpg", "a.tif"])
        .exits(2);
    assert!(
        run.stdout
            .contains("a.tif: TIFF; 8 x 6 pixels; 8-bit grayscale; 134 bytes")
    );
    assert!(run.stderr.contains("b.wav: The file is cut short") && run.stderr.contains("gone.jpg"));
}

#[test]
fn a_new_sheet_words_the_facts_as_its_profile_does_and_passes_the_check() {
    let sandbox = Sandbox::new();
    sandbox.write("scans/a_opt.jpg", picture(750, 8, ImageFormat::Jpeg));
    sandbox.write("scans/a.tif", tiff());
    sandbox.write("scans/b.wav", wav());
    for profile in ["smu", "gmu", "cswr", "unt", "carli", "dc"] {
        let name = format!("{profile}.csv");
        sandbox
            .run(&["new", &name, "--profile", profile, "--files", "scans"])
            .exits(0);
        assert_eq!(
            file_findings(&sandbox, &name, profile),
            [Value::Null; 0],
            "{profile}"
        );
    }
    let process = "Digitization process: Master scanned as 8-bit, grayscale .tif; \
                   derivative resampled as 750 pixels on the long edge, 8-bit .jpg";
    for (name, header, expected) in [
        (
            "smu.csv",
            "Digital Format",
            "Displayed as .jp2; uploaded as .jpg",
        ),
        ("smu.csv", "Archival File Name(s)", "a.tif"),
        (
            "smu.csv",
            "Archival File Resolution",
            "Archival scan: 8 w x 6 h pixels, 8-bit grayscale",
        ),
        ("smu.csv", "Digitization Process", process),
        ("gmu.csv", "Duration", "1 minute, 5 seconds"),
        ("gmu.csv", "Digital Encoding Format", "WAV"),
        ("gmu.csv", "Digital File Size", "508 KB"),
        ("cswr.csv", "Format", "520.044 KB; 1 minute, 5 seconds"),
        (
            "unt.csv",
            "Description: Physical",
            "1 recording (1 min., 5 sec.) : digital",
        ),
    ] {
        let cells = cells(&sandbox, name, header);
        assert!(
            cells.iter().any(|cell| cell == expected),
            "{header}: {cells:?}"
        );
    }
    assert_eq!(
        cells(&sandbox, "smu.csv", "Upload File Name"),
        ["a_opt.jpg", "b.wav"]
    );
}

#[test]
fn each_fault_of_a_file_is_reported_on_its_record() {
    let sandbox = Sandbox::new();
    let jpeg = picture(750, 8, ImageFormat::Jpeg);
    sandbox.write("scans/a.jpg", &jpeg);
    sandbox.write("scans/b.jpg", &jpeg);
    sandbox.write("scans/c.jpg", "");
    sandbox.write("scans/d.jpg", &jpeg[..jpeg.len() - 9]);
    sandbox.write("scans/e.jpg", picture(750, 8, ImageFormat::Png));
    sandbox.write("scans/f.jpg", picture(800, 8, ImageFormat::Jpeg));
    sandbox.write("scans/g.wav", wav());
    sandbox.write(
        "items.csv",
        "Upload File Name,Digital Format\na.jpg,\"Displayed as .pdf; 2 pages, 9 MB\"\n\
         b.jpg,\nc.jpg,\nd.jpg,\ne.jpg,\nf.jpg,\ng.wav,\"TRT 00:10:05, 0.5 MB\"\n",
    );
    let found = file_findings(&sandbox, "items.csv", "smu");
    assert_eq!(
        json!(found),
        json!([
            ["B2", "upload-format", "Displayed as .jp2; uploaded as .jpg"],
            ["A3", "file-identical", null],
            ["A4", "file-empty", null],
            ["A5", "file-cut-short", null],
            ["A6", "file-misnamed", null],
            ["A6", "derivative-format", null],
            ["A7", "derivative-pixels", null],
            ["B8", "upload-facts", "TRT 00:01:05, 0.5 MB"],
        ])
    );
    for finding in found {
        let rule = finding[1].as_str().unwrap();
        let run = sandbox.run(&["explain", rule, "--profile", "smu"]).exits(0);
        assert!(run.stdout.starts_with(rule));
    }
}

#[test]
fn a_recipe_fills_columns_from_the_files_beside_the_sheet() {
    let sandbox = Sandbox::new();
    sandbox.write("sound/a.wav", wav());
    sandbox.write("sound/b.wav", wav());
    sandbox.write("recto.toml", "profile = 'gmu'");
    sandbox.write(
        "items.csv",
        "Item ID,Duration,Notes\na,,\nb,an hour,\nc,,kept\n",
    );
    sandbox.write(
        "fill.recipe",
        "recto recipe 1\nfill-from-files Duration\ntemplate Notes \"{file.format|lower}, {file.time}\"\n",
    );
    sandbox.run(&["apply", "fill.recipe", "items.csv"]).exits(0);
    assert_eq!(
        cells(&sandbox, "items.csv", "Duration"),
        ["1 minute, 5 seconds", "an hour", ""]
    );
    assert_eq!(
        cells(&sandbox, "items.csv", "Notes"),
        ["wav, 00:01:05", "wav, 00:01:05", "kept"]
    );
}

#[test]
fn new_makes_a_compound_object_of_each_subfolder() {
    let sandbox = Sandbox::new();
    let names = "map.jpg card/back.jpg card/front.jpg card/notes.txt diary/Scans/10.jpg \
                 diary/Scans/2.jpg masters/map.jpg news/1910/news_1910_1.jpg";
    for (name, width) in names.split(' ').zip(8..) {
        let bytes = picture(width, 6, ImageFormat::Jpeg);
        sandbox.write(&format!("scans/{name}"), bytes);
    }
    let new = ["new", "items.csv", "--profile", "dc", "--files", "scans"];
    sandbox.run(&new).exits(0);
    let column = |header| cells(&sandbox, "items.csv", header).join(",");
    assert_eq!(
        column("Identifier"),
        "map,card,card_front,card_back,diary,diary_2,diary_10,news,news_1910,news_1910_1"
    );
    assert_eq!(column("Parent"), ",,card,card,,diary,diary,,news,news_1910");
    assert!(
        column("File Name").starts_with("map.jpg,,card/front.jpg,card/back.jpg,,diary/Scans/2")
    );
    assert!(column("Format").starts_with("image/jpeg,,image/jpeg,image/jpeg,,image/jpeg"));
    assert_eq!(file_findings(&sandbox, "items.csv", "dc"), [Value::Null; 0]);

    // Here a record's identifier also finds files, and a parent's finds its folder.
    let new = ["new", "ids.csv", "--profile", "gmu", "--files", "scans"];
    sandbox.run(&new).exits(0);
    assert_eq!(file_findings(&sandbox, "ids.csv", "gmu"), [Value::Null; 0]);
}
