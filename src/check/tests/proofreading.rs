//! How the proofreader's findings join those of the rules.

use std::fs;

use super::check;
use crate::check::{Proofreader, Report, fix_suspects};
use crate::profile::Setup;
use crate::sheet::{Address, Edit, Sheet};

const RIGHTS: &str = "This item may not be copied without permission.";

/// B4 has the wrong year.
fn fairs() -> Sheet {
    let record = |n: usize| {
        let date = if n == 3 { 1943 } else { 1930 + n };
        [
            format!("Fair of {}", 1930 + n),
            date.to_string(),
            RIGHTS.into(),
        ]
    };
    let header = ["Title", "Date", "Rights"].map(String::from);
    Sheet::from_rows([header].into_iter().chain((1..=12).map(record)))
}

/// In a project with these files.
fn setup(sheet: &Sheet, files: &[(&str, &str)]) -> (Setup, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    (
        Setup::resolve(&folder.path().join("own.csv"), sheet, None).unwrap(),
        folder,
    )
}

fn suspects(report: &Report) -> Vec<String> {
    let own = report.iter().filter(|(_, it)| it.confidence().is_some());
    own.map(|(row, it)| format!("{} {}", Address::new(row, it.column().unwrap()), it.rule()))
        .collect()
}

fn proofread(sheet: &Sheet, files: &[(&str, &str)]) -> Vec<String> {
    let (setup, _folder) = setup(sheet, files);
    suspects(&Proofreader::new(setup.clone()).add_to(&check(&setup, sheet), sheet))
}

#[test]
fn a_profile_can_turn_a_check_off() {
    assert_eq!(
        proofread(&fairs(), &[]),
        ["A4 dates-disagree", "B4 dates-disagree"]
    );
    let ours = "extends = 'dc'\n[severity]\ndates-disagree = 'off'";
    let files = [("recto.toml", "profile = 'ours.toml'"), ("ours.toml", ours)];
    assert_eq!(proofread(&fairs(), &files), [""; 0]);
}

#[test]
fn a_record_that_has_changed_keeps_no_old_finding() {
    let sheet = fairs();
    let (setup, _folder) = setup(&sheet, &[]);
    let old = Proofreader::new(setup.clone()).read(&sheet, &setup.mapping(&sheet));
    for (row, left) in [(3, 0), (5, 2)] {
        let mut edit = Edit::new(&sheet);
        edit.set(row, 0, "Fair of 1943");
        let report = old.added_to(&check(&setup, edit.sheet()), edit.sheet());
        assert_eq!(suspects(&report).len(), left);
    }
}

#[test]
fn other_sheets_of_a_project_are_a_reference() {
    let sheet = Sheet::from_rows([["Title", "Rights"], ["Depot", &RIGHTS.replace("not ", "")]]);
    let records: String = (0..9).map(|n| format!("View {n},{RIGHTS}\n")).collect();
    let other = format!("Title,Rights\n{records}");
    let files = [("other.csv", &*other), ("recto.toml", "")];
    assert_eq!(proofread(&sheet, &files), ["B2 boilerplate"]);
    assert_eq!(proofread(&sheet, &files[..1]), [""; 0]);
}

#[test]
fn only_accepted_fixes_are_applied_in_bulk() {
    let sheet = fairs();
    let (setup, _folder) = setup(&sheet, &[]);
    assert!(fix_suspects(&setup, &sheet, |_, it| it.is_for_unsafe_fixing()).is_empty());
    let fixes = fix_suspects(&setup, &sheet, |_, _| true);
    let changes: Vec<_> = fixes
        .cells()
        .map(|(at, _, new)| format!("{at} {new}"))
        .collect();
    assert_eq!(changes, ["B4 1933"]);
}

/// Sheets of awkward cells, most of them like the rest of their column.
#[test]
fn no_sheet_stops_the_proofreader_and_every_span_is_in_its_cell() {
    const HEADERS: [&str; 9] = [
        "Title",
        "Date",
        "Place",
        "File",
        "Format",
        "Rights",
        "Latitude",
        "Longitude",
        "Creator",
    ];
    const ODD: [&str; 14] = [
        "",
        " ",
        "é",
        "1941",
        "1941-é",
        "9999/00",
        "0",
        "é1.tif",
        "Café, Waco",
        "-97.15",
        "May 3, 1850s",
        "image/png",
        " of",
        "2199-",
    ];
    let (setup, _folder) = setup(&fairs(), &[]);
    let mut seed = 1u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    for round in 0..60 {
        let mut rows = vec![HEADERS.map(String::from).to_vec()];
        for n in 0..round % 30 {
            let usual = format!(
                "Fair, {0}|{0}|Waco, Texas|é{n}.tif|image/tiff|{RIGHTS}|31.5|-97.1|Roe, Jane",
                1930 + n
            );
            let cell = |text: &str| match below(2 + round % 11) {
                0 => ODD[below(ODD.len())].to_owned(),
                _ => text.to_owned(),
            };
            rows.push(usual.split('|').map(cell).collect());
        }
        let sheet = Sheet::from_rows(rows);
        let report = Proofreader::new(setup.clone()).add_to(&check(&setup, &sheet), &sheet);
        for (row, finding) in report.iter() {
            if let Some((column, span)) = finding.column().zip(finding.span()) {
                assert!(
                    sheet.cell(row, column).get(span).is_some(),
                    "{}",
                    finding.message()
                );
            }
        }
    }
}
