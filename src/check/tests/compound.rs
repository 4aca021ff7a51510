//! What belonging to a compound object adds to a record's findings, and takes away.

use super::check;
use crate::check::{Checker, Proofreader, Report, fix_all};
use crate::profile::Setup;
use crate::sheet::{Address, Edit, Sheet};

fn sheet(rows: &[&str]) -> Sheet {
    Sheet::from_rows(rows.iter().map(|row| row.split('|')))
}

fn setup(profile: &str) -> Setup {
    let mut bundled = Setup::bundled();
    bundled.find(|it| it.profile().name == profile).unwrap()
}

fn proofread(sheet: &Sheet) -> Report {
    let setup = setup("dc");
    Proofreader::new(setup.clone()).add_to(&check(&setup, sheet), sheet)
}

fn cells(report: &Report, rule: &str) -> Vec<String> {
    let found = report
        .iter()
        .filter(|(row, it)| *row > 0 && it.rule() == rule);
    let cell = |row, column: Option<usize>| Address::new(row, column.unwrap()).to_string();
    found.map(|(row, it)| cell(row, it.column())).collect()
}

#[test]
fn a_child_needs_only_what_its_parent_lacks_and_its_own_file() {
    let sheet = sheet(&[
        "Identifier|Parent|Title|Date|Rights|Upload File Name",
        "a||Depot|1906||",
        "a1|a|Front|||a1.jpg",
        "a2|a||||",
    ]);
    let report = check(&setup("smu"), &sheet);
    assert_eq!(cells(&report, "required"), ["E2", "E3", "E4", "F4"]);
    assert_eq!(report.completeness(2), report.completeness(1));
    let fixes = fix_all(&setup("smu"), &sheet, |_, _, _| true);
    assert!(fixes.cells().all(|(cell, ..)| cell.column != 3));
}

#[test]
fn pages_may_share_a_title_but_objects_may_not() {
    let sheet = sheet(&[
        "Identifier|Parent|Title",
        "a||Depot",
        "a1|a|Front",
        "a2|a|Depot",
        "b||Mill",
        "b1|b|Front",
        "c||Mill",
    ]);
    let report = check(&setup("smu"), &sheet);
    assert_eq!(cells(&report, "unique-title"), ["C5", "C7"]);
}

#[test]
fn editing_a_parent_changes_its_childrens_findings() {
    let mut sheet = sheet(&[
        "Identifier|Parent|Title|Date",
        "a1||Depot|1906",
        "a2|a1|Front|",
    ]);
    let mut checker = Checker::new(setup("smu"));
    let mut after = |column: usize, text: &str, rule: &str| {
        let mut edit = Edit::new(&sheet);
        edit.set(1, column, text);
        edit.finish("edit").unwrap().apply(&mut sheet).unwrap();
        cells(&checker.check(&sheet), rule)
    };
    assert_eq!(after(3, "", "required"), ["D2", "D3"]);
    assert_eq!(after(3, "1907", "required"), [""; 0]);
    assert_eq!(after(0, "a3", "orphan"), ["B3"]);
    assert_eq!(after(0, "a1", "orphan"), [""; 0]);
    assert_eq!(after(1, "a2", "parent-cycle"), ["B2", "B3"]);
}

#[test]
fn the_proofreader_passes_a_childs_blanks() {
    let blanks = |parent: &str| {
        let mut rows = vec!["Identifier|Parent|Title|Type|Rights".to_owned()];
        rows.extend((1..30).map(|n| format!("a{n}||View {n}|Image|Free")));
        rows.push(format!("a30|{parent}|Back||Free"));
        let sheet = sheet(&rows.iter().map(String::as_str).collect::<Vec<_>>());
        let report = proofread(&sheet);
        cells(&report, "odd-blank")
    };
    assert_eq!(blanks(""), ["D31"]);
    assert_eq!(blanks("a29"), [""; 0]);
}

#[test]
fn a_collections_record_is_not_held_against_its_members() {
    let mut rows = vec!["source_identifier|model|parents|title|extent".to_owned()];
    rows.extend((1..60).map(|n| format!("roe:{n}|Image|roe:all|View {n}|3 x 5 inches")));
    rows.push("roe:all|Collection||Roe slides|59 lantern slides".to_owned());
    let sheet = sheet(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    let report = proofread(&sheet);
    let rules = report.row(60).iter().filter(|it| it.confidence().is_some());
    assert_eq!(Vec::from_iter(rules.map(|it| it.rule())), [""; 0]);
}

#[test]
fn a_pages_folder_is_no_part_of_its_file_name() {
    let sheet = sheet(&[
        "Identifier|Parent|Upload File Name",
        "a||",
        "a1|a|a/a1_opt.jpg",
        "a2|a|a/A 2_opt.jpg",
    ]);
    assert_eq!(cells(&check(&setup("smu"), &sheet), "file-name"), ["C4"]);
}
