//! `recto vocab`, and the bundled lists.

mod formats;
mod install;
mod places;
mod published;
mod publishers;
mod server;
mod stored;
mod subdivided;
mod tgm;

use std::fs;

use serde_json::{Value, json};

use crate::support::{Sandbox, shared};

/// What `vocab list` says of one list; null if it is not there.
fn listed(sandbox: &Sandbox, name: &str) -> Value {
    let lists = sandbox
        .run(&["vocab", "list", "--format", "json"])
        .exits(0)
        .json();
    let found = lists
        .as_array()
        .unwrap()
        .iter()
        .find(|list| list["name"] == name);
    found.cloned().unwrap_or_default()
}

/// The lines that `vocab search` prints.
fn found(sandbox: &Sandbox, name: &str, query: &str) -> Vec<String> {
    let run = sandbox.run(&["vocab", "search", name, query]).exits(0);
    run.stdout.lines().map(String::from).collect()
}

/// The findings of a sheet that is given as text.
fn check(sandbox: &Sandbox, profile: &str, sheet: &str) -> Vec<Value> {
    sandbox.write("a.csv", sheet);
    let args = [
        "check",
        "a.csv",
        "--profile",
        profile,
        "--header-row",
        "1",
        "--format",
        "json",
    ];
    let report = sandbox.run(&args).json();
    report["files"][0]["findings"].as_array().unwrap().clone()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn list_gives_sizes_and_says_what_is_partial() {
    let sandbox = Sandbox::new();
    let lists = sandbox
        .run(&["vocab", "list", "--format", "json"])
        .exits(0)
        .json();
    assert_eq!(lists[0]["name"], "lcsh");
    assert_eq!(lists[0]["terms"], 463_254);
    assert_eq!(lists[0]["complete"], true);
    let text = sandbox.run(&["vocab", "list"]).exits(0).stdout;
    assert!(
        text.lines()
            .any(|line| line.starts_with("tgm") && line.contains("partial")),
        "{text}"
    );
}

#[test]
fn search_gives_labels_with_ids() {
    let args = [
        "vocab", "search", "lcsh", "tacos", "--limit", "1", "--format", "json",
    ];
    assert_eq!(
        Sandbox::new().run(&args).exits(0).json(),
        json!([{"label": "Tacos", "id": "https://id.loc.gov/authorities/subjects/sh00000014"}])
    );
}

#[test]
fn search_names_a_code_and_the_variant_that_led_to_it() {
    let run = Sandbox::new().run(&["vocab", "search", "iso639-2", "deu", "--limit", "1"]);
    assert_eq!(run.exits(0).stdout, "ger\tGerman\t(for deu)\n");
}

#[test]
fn an_empty_search_result_from_a_partial_list_says_so() {
    let run = Sandbox::new()
        .run(&["vocab", "search", "tgm", "zzzz", "qqqq"])
        .exits(0);
    assert_eq!(run.stdout, "");
    assert!(run.stderr.contains("partial"), "{}", run.stderr);
}

#[test]
fn an_unknown_vocabulary_is_answered_with_the_known_ones() {
    let run = Sandbox::new()
        .run(&["vocab", "search", "aat", "barns"])
        .exits(2);
    assert!(run.stderr.contains("lcsh, tgm"), "{}", run.stderr);
}

#[test]
#[ignore = "needs ../shared"]
fn reference_queries_bring_their_headings_with_shared_data() {
    let path = shared("cases/picker.tsv");
    let sandbox = Sandbox::new();
    for case in fs::read_to_string(path).unwrap().lines().skip(1) {
        let [_, query, heading, within] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not a case: {case}");
        };
        let run = sandbox
            .run(&["vocab", "search", "lcsh", query, "--limit", within])
            .exits(0);
        assert!(
            run.stdout.lines().any(|line| line == heading),
            "{case}: {}",
            run.stdout
        );
    }
}
