//! The TGM starter list says nothing that the Library of Congress's own files do not.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use regex::Regex;

use crate::support::shared;

/// A term's kind, and the terms to use instead if it is not a preferred one.
type Entry = (&'static str, Vec<String>);

fn latin1(path: &Path) -> String {
    let bytes = fs::read(path).unwrap();
    bytes
        .into_iter()
        .filter(|&byte| byte != b'\r')
        .map(char::from)
        .collect()
}

/// Both formats name their parts alike; `label` and `target` each capture a term.
fn entries<'a>(
    records: impl Iterator<Item = &'a str>,
    label: &str,
    target: &str,
) -> Vec<(String, Entry)> {
    let (label, target) = (Regex::new(label).unwrap(), Regex::new(target).unwrap());
    let term =
        |found: regex::Captures| found[1].trim().replace("&amp;", "&").replace("&apos;", "'");
    let entry = |record: &str| {
        let kind = match (record.contains("TTCForm"), record.contains("TTCSubj")) {
            (true, true) => "both",
            (true, false) => "genre",
            (false, true) => "subject",
            (false, false) => "neither",
        };
        let targets = target.captures_iter(record).map(term).collect();
        Some((term(label.captures(record)?), (kind, targets)))
    };
    records.filter_map(entry).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn every_term_is_a_preferred_term_of_the_right_kind_with_shared_data() {
    let folder = shared("data/vocab/tgm");
    let whole = latin1(&folder.join("tgm1-2009-01-05.txt"));
    let genres = latin1(&folder.join("tgm2.xml"));
    let mut tgm: HashMap<String, Entry> = HashMap::new();
    tgm.extend(entries(whole.split("\n\n"), r"^\s*(.+)", "USE:(.+)"));
    // The later edition overrides the earlier.
    tgm.extend(entries(
        genres.split("<CONCEPT>").skip(1),
        "DESCRIPTOR>(.+?)<",
        "<USE>(.+?)<",
    ));

    let lines = include_str!("../../../vocab/tgm.tsv").lines();
    let rows: Vec<&str> = lines
        .filter(|line| !line.starts_with('#'))
        .skip(1)
        .collect();
    assert!(rows.len() > 600);
    for row in rows {
        let mut cells = row.split('\t');
        let (label, kind) = (cells.next().unwrap(), cells.next().unwrap());
        assert_eq!(tgm.get(label), Some(&(kind, Vec::new())), "{label}");
        for variant in cells.flat_map(|cell| cell.split('|')) {
            let targets = tgm.get(variant).map(|(_, targets)| targets.as_slice());
            // A variant with several targets must not be fixed to just one of them.
            assert_eq!(targets, Some(&[label.to_owned()][..]), "{variant}");
        }
    }
}
