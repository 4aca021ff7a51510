//! Judging a sheet by its own habits.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::check;
use crate::check::{Checker, Severity, fix_all, fix_to_standard};
use crate::profile::Setup;
use crate::sheet::{Edit, Sheet};

fn setup(name: &str) -> Setup {
    Setup::bundled()
        .find(|setup| setup.profile().name == name)
        .unwrap()
}

/// Column A holds each value so many times.
fn column(header: &str, values: &[(&str, usize)]) -> Sheet {
    let cells = values
        .iter()
        .flat_map(|&(value, times)| vec![[value, "Depot"]; times]);
    Sheet::from_rows([[header, "Title"]].into_iter().chain(cells))
}

/// What is said of column A, without repeats: the severity, the cell, and any fix.
fn findings_in(setup: &Setup, sheet: &Sheet) -> Vec<String> {
    let report = check(setup, sheet);
    let found = report
        .iter()
        .filter(|(_, finding)| finding.column() == Some(0));
    let mut lines = Vec::from_iter(found.map(|(row, finding)| {
        let fix = finding
            .fixes()
            .first()
            .map_or(String::new(), |fix| format!(" > {}", fix.value));
        format!("{} {}{fix}", finding.severity().name(), sheet.cell(row, 0))
    }));
    lines.dedup();
    lines
}

fn findings(header: &str, values: &[(&str, usize)]) -> Vec<String> {
    findings_in(&setup("dc"), &column(header, values))
}

#[test]
fn a_convention_is_one_note_on_the_header() {
    for (header, values) in [
        ("Language", &["English", "German", "English and French"][..]),
        ("Language", &["en", "fr"]),
        ("Language", &["eng", "fra", "deu"]),
        ("Date", &["1870-1913", "1906"]),
        (
            "Date",
            &[
                "circa 1910",
                "1920s",
                "undated",
                "1870-1955, bulk 1920-1950",
            ],
        ),
        ("Date", &["6/29/19", "12/1/84"]),
        ("Date", &["19190629"]),
        ("Date", &["1919-00-00", "1919-06-29"]),
        ("Type", &["still image", "text"]),
        ("Type", &["Still Image", "Text"]),
        ("Type", &["Maps", "Atlases"]),
        ("Subject", &["old barns", "campus life"]),
        ("Subject", &["Horses;", "Cattle; Floods;"]),
        (
            "Subject (LCSH)",
            &["Homecoming 1962", "Roe, Jane, 1901-1980", "campus life"],
        ),
    ] {
        let values = Vec::from_iter(values.iter().map(|&value| (value, 4)));
        assert_eq!(
            findings(header, &values),
            [format!("note {header}")],
            "{values:?}"
        );
    }
}

#[test]
fn a_cell_that_departs_from_its_column_is_a_warning() {
    for (header, usual, odd, expected) in [
        ("Language", "eng", "French", "warning French > fre"),
        ("Language", "English", "fre", "warning fre > French"),
        ("Language", "en", "German", "warning German > de"),
        ("Language", "English", "Englsh", "warning Englsh"),
        ("Date", "1906", "June 1919", "warning June 1919 > 1919-06"),
        (
            "Date",
            "1870-1913",
            "1920/1925",
            "warning 1920/1925 > 1920-1925",
        ),
        (
            "Date",
            "12/21/1915",
            "1919-06-29",
            "warning 1919-06-29 > 6/29/1919",
        ),
        ("Date", "12/21/1915", "29/6/1919", "warning 29/6/1919"),
        ("Type", "text", "Sound", "warning Sound > sound"),
        ("Subject", "Horses", "Cattle;", "warning Cattle; > Cattle"),
    ] {
        let mut found = findings(header, &[(usual, 12), (odd, 1)]);
        found.retain(|line| *line != format!("note {header}"));
        assert_eq!(found, [expected]);
    }
}

#[test]
fn an_error_is_wrong_under_any_convention() {
    for odd in [
        "1919-13-01",
        "2/30/1919",
        "14/14/19",
        "1913-1870",
        "Febuary 3, 1919",
    ] {
        let found = findings("Date", &[("circa 1910", 5), ("June 3, 1919", 5), (odd, 3)]);
        assert_eq!(found, ["note Date".to_owned(), format!("error {odd}")]);
    }
}

#[test]
fn a_short_column_and_an_institution_keep_the_standard() {
    assert_eq!(
        findings("Language", &[("English", 2)]),
        ["error English > eng"]
    );
    let sheet = column("Language", &[("English", 12)]);
    assert_eq!(findings_in(&setup("smu"), &sheet), ["error English > eng"]);
}

#[test]
fn a_repeated_identifier_is_an_error_unless_the_column_is_no_key() {
    let of = |values: &str| {
        findings(
            "Identifier",
            &Vec::from_iter(values.split(' ').map(|id| (id, 1))),
        )
    };
    assert_eq!(of("a1 a2 a3 a3 a4"), ["error a3"]);
    assert_eq!(of("box1 box1 box1 box2 box2"), [""; 0]);
}

#[test]
fn a_name_or_a_uri_is_no_unknown_heading_but_a_typo_is_found() {
    let values = [
        ("Horses", 9),
        ("Roe, Jane", 2),
        ("http://id.loc.gov/x", 1),
        ("Railraod bridges", 1),
    ];
    assert_eq!(
        findings("Subject (LCSH)", &values),
        ["warning Railraod bridges > Railroad bridges"]
    );
}

#[test]
fn a_date_of_1905_among_its_neighbours_is_real() {
    assert_eq!(
        findings("Date", &[("1907-02-11", 5), ("1905-05-03", 1)]),
        [""; 0]
    );
    assert_eq!(findings("Date", &[("1957", 5), ("1905-05-03", 1)]).len(), 1);
}

#[test]
fn the_column_settles_day_and_month_under_every_profile() {
    for (profile, proof, expected) in [
        ("dc", "12/21/1915", "1910-03-04"),
        ("dc", "21/12/1915", "1910-04-03"),
        ("gmu", "21/12/1915", "1910-04-03"),
        ("smu", "21/12/1915", "April 3, 1910"),
        ("dc", "1915", "3/4/1910"),
    ] {
        let mut sheet = column("Date", &[("3/4/1910", 1), (proof, 1)]);
        let fixes = fix_all(&setup(profile), &sheet, |at, _, fix| {
            at.column == 0 && fix.safe
        });
        fixes.apply(&mut sheet).unwrap();
        assert_eq!(sheet.cell(1, 0), expected, "{profile} {proof}");
    }
}

#[test]
fn a_convention_is_converted_only_on_request() {
    let (dc, sheet) = (setup("dc"), column("Language", &[("English", 6)]));
    assert!(fix_all(&dc, &sheet, |_, _, _| true).is_empty());
    let fixes = fix_to_standard(&dc, &sheet, |_, _, _| true);
    assert_eq!(
        Vec::from_iter(fixes.cells().map(|(_, _, new)| new)),
        ["eng"; 6]
    );
}

#[test]
fn a_page_or_another_title_excuses_an_empty_title() {
    let sheet = Sheet::from_rows([
        [
            "Title",
            "Alternative Title",
            "Date",
            "parent_id",
            "field_model",
        ],
        ["", "The Depot", "1906", "", ""],
        ["", "", "1906", "7", ""],
        ["", "", "1906", "", "Page"],
        ["", "", "1906", "7", "GenericWork"],
        ["", "", "1906", "", ""],
    ]);
    let report = check(&setup("dc"), &sheet);
    let errors = report
        .iter()
        // These headers are Workbench's, and its own rules excuse nothing.
        .filter(|(_, finding)| !finding.rule().starts_with("target-"))
        .filter(|(_, finding)| finding.severity() == Severity::Error);
    assert_eq!(Vec::from_iter(errors.map(|(row, _)| row)), [4, 5]);
}

const TEXTS: [[&str; 4]; 5] = [
    ["", "", "Depot", ""],
    ["3/4/1910", "21/12/1905", "1905-05-03", "1906"],
    ["English", "eng", "en", ""],
    ["a", "b", "c", ""],
    ["Horses;", "Horses", "Cars", "old barns"],
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn habits_follow_edits(steps in prop::collection::vec((0..12u8, 1..9usize, 0..5usize, 0..4usize), 80)) {
        static DC: std::sync::LazyLock<Setup> = std::sync::LazyLock::new(|| setup("dc"));
        let mut sheet = Sheet::from_rows([["Title", "Date", "Language", "Identifier", "Subject (LCSH)"]]);
        let mut checker = Checker::new(DC.clone());
        for (action, row, column, text) in steps {
            let mut edit = Edit::new(&sheet);
            match action {
                0 if row < sheet.row_count() => edit.remove_rows([row]),
                1 => edit.reorder_body(&sheet.body().rev().collect::<Vec<_>>()),
                _ => edit.set(row, column, TEXTS[column][text]),
            }
            sheet = edit.sheet().clone();
            let (kept, fresh) = (checker.check(&sheet), check(&DC, &sheet));
            prop_assert_eq!(Vec::from_iter(kept.iter()), Vec::from_iter(fresh.iter()));
        }
    }
}
