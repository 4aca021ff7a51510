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
