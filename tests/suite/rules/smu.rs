//! The `smu` profile on awkward values, which are listed in `smu.tsv`.
//!
//! A value's outcome is `clean`, `stays` (reported, with no fix), `safe` (plain `fix` gives the
//! fixed value) or `unsafe` (only `fix --unsafe` changes it). `with` is one other cell of its record.

use std::collections::BTreeMap;

use crate::support::Sandbox;

const FLAGS: [&str; 4] = ["--profile", "smu", "--header-row", "1"];

struct Case {
    value: String,
    outcome: &'static str,
    fixed: &'static str,
    other: &'static str,
}

/// The cases by their two headers, so that one sheet serves many.
fn cases() -> BTreeMap<[&'static str; 2], Vec<Case>> {
    let mut cases: BTreeMap<_, Vec<Case>> = BTreeMap::new();
    for line in include_str!("smu.tsv").lines().skip(1) {
        let mut cells = line.split('\t');
        let [column, value, outcome, fixed, with] = [(); 5].map(|()| cells.next().unwrap_or(""));
        let (other_column, other) = with.split_once('=').unwrap_or(("Shelf", "x"));
        cases.entry([column, other_column]).or_default().push(Case {
            value: value.replace("\\n", "\n"),
            outcome,
            fixed,
            other,
        });
    }
    cases
}

/// The numbers of the rows that have an error or a warning in the column.
fn reported_rows(sandbox: &Sandbox, column: &str) -> Vec<u64> {
    let check = [&["check", "a.csv", "--format", "json"][..], &FLAGS].concat();
    let report = sandbox.run(&check).json();
    let findings = report["files"][0]["findings"].as_array().unwrap().iter();
    findings
        .filter(|found| found["column"] == column && found["severity"] != "note")
        .filter_map(|found| found["row"].as_u64())
        .collect()
}

/// The first column after a fix.
fn fixed_values(sandbox: &Sandbox, options: &[&str]) -> Vec<String> {
    sandbox.run(&[&["fix", "a.csv"][..], options, &FLAGS].concat());
    let convert = [&["convert", "a.csv", "--to", "json", "-o", "-"][..], &FLAGS].concat();
    let sheet = sandbox.run(&convert).json();
    let rows = sheet["rows"].as_array().unwrap().iter();
    rows.map(|row| row[0].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn awkward_values_are_reported_and_fixed_as_listed() {
    let line = |cells: [&str; 2]| {
        let quoted = cells.map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")));
        quoted.join(",") + "\n"
    };
    let mut faults = Vec::new();
    for (header, cases) in cases() {
        let sandbox = Sandbox::new();
        let records = cases.iter().map(|case| line([&case.value, case.other]));
        sandbox.write("a.csv", line(header) + &records.collect::<String>());
        let reported = reported_rows(&sandbox, header[0]);
        let (safe, all) = (
            fixed_values(&sandbox, &[]),
            fixed_values(&sandbox, &["--unsafe"]),
        );
        for (n, case) in cases.iter().enumerate() {
            let outcome = match reported.contains(&(n as u64 + 2)) {
                false => "clean",
                true if all[n] == case.value => "stays",
                true if safe[n] == all[n] => "safe",
                true if safe[n] == case.value => "unsafe",
                true => "mixed",
            };
            if outcome != case.outcome || !(case.fixed.is_empty() || all[n] == case.fixed) {
                faults.push(format!("{}: {outcome}, {}", case.value, all[n]));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn two_records_may_share_a_reel_but_not_a_scan() {
    let sandbox = Sandbox::new();
    let names = "a_01.tif,x\nreel.mov,x\na_01.tif,x\nreel.mov,x\na_02.tif,x\n";
    sandbox.write("a.csv", format!("Archival File Name(s),Shelf\n{names}"));
    let mut rows = reported_rows(&sandbox, "Archival File Name(s)");
    rows.retain(|&row| row > 1);
    assert_eq!(rows, [2, 4]);
}
