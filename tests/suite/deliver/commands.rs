//! `new`, `check --files`, `diff` and `status`.

use serde_json::{Value, json};

use crate::support::Sandbox;

fn table(sandbox: &Sandbox, name: &str) -> Value {
    sandbox
        .run(&["convert", name, "--to", "json", "-o", "-"])
        .json()
}

fn column(table: &Value, header: &str) -> Vec<Value> {
    let headers = table["columns"].as_array().unwrap();
    let position = headers.iter().position(|name| name == header).unwrap();
    let rows = table["rows"].as_array().unwrap();
    rows.iter().map(|row| row[position].clone()).collect()
}

/// The rule, row and value of each finding about files.
fn mismatches(sandbox: &Sandbox, path: &str) -> Vec<Value> {
    let run = sandbox.run(&["check", path, "--files", "scans", "--format", "json"]);
    let report = run.json();
    let files = report["files"].as_array().unwrap().iter();
    files
        .flat_map(|file| file["findings"].as_array().unwrap())
        .filter(|found| found["rule"] == "file-missing" || found["rule"] == "file-without-record")
        .map(|found| json!([found["rule"], found["row"], found["value"]]))
        .collect()
}

#[test]
fn a_new_sheet_is_known_by_its_profile_and_never_replaces_a_file() {
    let sandbox = Sandbox::new();
    for profile in ["smu", "unt", "gmu", "carli", "cswr", "dc"] {
        let name = format!("{profile}.xlsx");
        sandbox.run(&["new", &name, "--profile", profile]).exits(0);
        let report = sandbox.run(&["check", &name, "--format", "json"]).json();
        assert_eq!(report["files"][0]["profile"], profile);
    }
    let publisher = column(&table(&sandbox, "smu.xlsx"), "Publisher");
    assert!(publisher[0].as_str().unwrap().starts_with("Central"));
    assert!(
        table(&sandbox, "unt.xlsx")["columns"]
            .as_array()
            .unwrap()
            .len()
            < 40
    );
    sandbox.write("mine.csv", "kept");
    sandbox
        .run(&["new", "mine.csv", "--profile", "smu"])
        .exits(2);
    assert_eq!(sandbox.read("mine.csv"), "kept");
}

#[test]
fn a_new_sheet_gets_a_record_for_each_file() {
    let sandbox = Sandbox::new();
    for name in ["a10.jpg", "a9.jpg", ".DS_Store", "Thumbs.db"] {
        sandbox.write(&format!("scans/{name}"), "");
    }
    for (profile, header, expected) in [
        ("smu", "Upload File Name", ["a9.jpg", "a10.jpg"]),
        ("gmu", "Item ID", ["a9", "a10"]),
        ("dc", "File Name", ["a9.jpg", "a10.jpg"]),
    ] {
        let name = format!("{profile}.csv");
        sandbox
            .run(&["new", &name, "--profile", profile, "--files", "scans"])
            .exits(0);
        assert_eq!(column(&table(&sandbox, &name), header), expected);
        assert!(mismatches(&sandbox, &name).is_empty());
    }
}

#[test]
fn files_and_records_must_match_across_all_the_sheets() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "sheets/1.csv",
        "Title,File Name\nA,a.jpg\nB,gone.jpg\nC,c.jpg\n",
    );
    sandbox.write(
        "sheets/2.csv",
        "Title,File Name\nD,d.jpg\nE,https://example.org/e\n",
    );
    for name in ["a.jpg", "C.JPG", "d.jpg", "extra.jpg"] {
        sandbox.write(&format!("scans/{name}"), "");
    }
    assert_eq!(
        mismatches(&sandbox, "sheets"),
        [
            json!(["file-missing", 3, "gone.jpg"]),
            json!(["file-missing", 4, "c.jpg"]),
            json!(["file-without-record", 1, "C.JPG"]),
            json!(["file-without-record", 1, "extra.jpg"]),
        ]
    );
    for format in ["text", "csv"] {
        let run = sandbox.run(&["check", "sheets", "--files", "scans", "--format", format]);
        let report = run.exits(1).stdout;
        assert!(report.contains("gone.jpg") && report.contains("extra.jpg"));
    }
    sandbox
        .run(&["check", "sheets", "--files", "nowhere"])
        .exits(2);
}

#[test]
fn diff_follows_identifiers_through_a_sort_and_a_rewrite() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "old.csv",
        "Identifier,Title,Date\nx1,Depot,1906\nx2,Mill,1910\nx3,Dam,1920\n",
    );
    sandbox.write(
        "new.csv",
        "Title,Identifier,Date,Notes\nDam,x4,1920,\nSawmill,x2,1911,\nDepot,x1,1906,\n",
    );
    let report = sandbox.run(&["diff", "old.csv", "new.csv", "--format", "json"]);
    let report = report.exits(0).json();
    assert_eq!(report["matched_by"], "Identifier");
    assert_eq!(report["added_columns"], json!(["Notes"]));
    assert_eq!(
        report["changed"],
        json!([{"row": 3, "old_row": 3, "name": "x2", "cells": [
            {"cell": "A3", "column": "Title", "old": "Mill", "new": "Sawmill"},
            {"cell": "C3", "column": "Date", "old": "1910", "new": "1911"}]}])
    );
    assert_eq!(report["added"][0]["name"], "x4");
    assert_eq!(report["removed"][0]["name"], "x3");
}

#[test]
fn diff_goes_by_text_when_the_identifier_is_shared() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "old.csv",
        "Identifier,Title,Date\nx,Depot,1906\nx,Mill,1910\n",
    );
    sandbox.write(
        "new.csv",
        "Identifier,Title,Date\nx,Mill,1911\n\nx,Depot,1906\n",
    );
    assert_eq!(
        sandbox.run(&["diff", "old.csv", "new.csv"]).exits(0).stdout,
        "Changed row 2 (was 3): Mill\n  C2 Date\n    - \"1910\"\n    + \"1911\"\n\n\
         1 cell changed in 1 record; 0 records added, 0 removed. Records were matched by their text.\n"
    );
    let same = sandbox.run(&["diff", "old.csv", "old.csv"]);
    assert_eq!(same.exits(0).stdout, "No differences.\n");
}

#[test]
fn status_lists_each_sheet_even_past_one_that_cannot_be_read() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "work/a_(mh DONE kh).csv",
        "Title,Date\nDepot,1906\nMill,1910\n",
    );
    sandbox.write("work/b.csv", "Title,Date\nDam,1920\n");
    let report = sandbox.run(&["status", "work", "--format", "json"]);
    let first = &report.exits(0).json()["files"][0];
    assert_eq!(
        json!([first["records"], first["stage"], first["proofreader"]]),
        json!([2, "proofreading", "kh"])
    );
    sandbox.write("work/a.xlsx", "not a workbook");
    let run = sandbox.run(&["status", "work"]).exits(2);
    assert!(run.stdout.contains("not started") && run.stderr.contains("a.xlsx"));
}
