//! Tests of the engine and of every bundled profile.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Checker, Report, Severity, fix_all};
use crate::profile::rule::{Kind, Scope};
use crate::profile::{Rule, Setup};
use crate::sheet::{Edit, Sheet};

fn check(setup: &Setup, sheet: &Sheet) -> Report {
    Checker::new(setup.clone()).check(sheet)
}

/// The value in column A beside the rule's other cells; twice, for uniqueness, if it is the wrong one.
fn example(field: &str, rule: &Rule, value: &str) -> Sheet {
    let header = [field, "Unmatched"]
        .into_iter()
        .chain(rule.with.keys().map(String::as_str));
    let record: Vec<&str> = [value, "x"]
        .into_iter()
        .chain(rule.with.values().map(String::as_str))
        .collect();
    let copies = if value == rule.wrong { 2 } else { 1 };
    Sheet::from_rows([header.collect()].into_iter().chain(vec![record; copies]))
}

#[test]
fn every_rule_flags_its_wrong_example_and_passes_its_right_one() {
    let mut faults = Vec::new();
    for setup in Setup::bundled() {
        let profile = setup.profile();
        for rule in profile.rules.iter().filter(|rule| {
            !matches!(rule.kind.traits().scope, Scope::Sheet)
                && !matches!(rule.kind, Kind::Spelling {})
        }) {
            assert!(
                rule.patterns()
                    .iter()
                    .all(|pattern| pattern.regex().is_ok()),
                "{}",
                rule.id
            );
            let fires = |sheet: &Sheet| {
                check(&setup, sheet)
                    .row(1)
                    .iter()
                    .any(|found| found.rule() == rule.id && found.column() == Some(0))
            };
            let holds_in = |field: &str| {
                let mut sheet = example(field, rule, &rule.wrong);
                let flagged = fires(&sheet);
                fix_all(&setup, &sheet, |_, finding, _| finding.rule() == rule.id)
                    .apply(&mut sheet)
                    .unwrap();
                let allowed = [&rule.wrong, rule.fixed.as_ref().unwrap_or(&rule.right)];
                flagged
                    && allowed.iter().any(|text| *text == sheet.cell(1, 0))
                    && !fires(&example(field, rule, &rule.right))
            };
            let mut fields = profile
                .fields
                .iter()
                .filter(|field| field.rules.iter().any(|own| own.id == rule.id));
            if !profile.fields.is_empty() && !fields.any(|field| holds_in(&field.name)) {
                faults.push(format!("{} {}", profile.name, rule.id));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn an_order_of_columns_is_checked_on_the_header() {
    let mut rules = 0;
    for setup in Setup::bundled() {
        for rule in setup
            .profile()
            .rules
            .iter()
            .filter(|rule| matches!(rule.kind, Kind::ColumnOrder {}))
        {
            let fires = |header: &str| {
                check(&setup, &Sheet::from_rows([header.split(", ")]))
                    .row(0)
                    .iter()
                    .any(|found| found.rule() == rule.id)
            };
            assert!(fires(&rule.wrong) && !fires(&rule.right), "{}", rule.id);
            rules += 1;
        }
    }
    assert!(rules > 0);
}

#[test]
fn every_field_has_help_and_clean_examples() {
    let mut faults = Vec::new();
    for setup in Setup::bundled() {
        for field in &setup.profile().fields {
            let help = [
                &field.hint,
                &field.section,
                &field.guidance,
                &field.where_to_look,
            ];
            assert!(
                help.iter().all(|text| !text.is_empty()) && !field.examples.is_empty(),
                "{}",
                field.name
            );
            for example in &field.examples {
                let report = check(&setup, &Sheet::from_rows([[&field.name], [example]]));
                let alarms = report
                    .row(1)
                    .iter()
                    .filter(|found| found.severity() > Severity::Note)
                    // One example cannot make up the total that a whole record needs.
                    .filter(|found| !matches!(found.rule.kind, Kind::Total { .. }));
                faults.extend(alarms.map(|found| format!("{example}: {}", found.message())));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

fn unt() -> Setup {
    Setup::bundled()
        .find(|setup| setup.profile().name == "unt")
        .unwrap()
}

#[test]
fn a_cell_takes_its_field_from_its_own_qualifier() {
    let sheet = Sheet::from_rows([
        [
            "Title",
            "Title Qualifier",
            "Title 2",
            "Title Qualifier 2",
            "Creator 2 Role",
            "Subject: MeSH",
        ],
        [
            "Swarm",
            "serial title",
            "The Swarm, 2005",
            "officialtitle",
            "",
            "a; b",
        ],
        ["Swarm", "", "", "", "", "a"],
    ]);
    let report = check(&unt(), &sheet);
    let name = |row, column| &report.mapping().field_at(&sheet, row, column).unwrap().name;
    assert_eq!(
        [name(1, 0), name(1, 2), name(2, 0)],
        ["Title: Serial Title", "Title: Main Title", "Title"]
    );
    assert_eq!(report.mapping().group(4), Some(("Creator", 2)));
    assert_eq!([1, 2].map(|row| report.completeness(row)), [(2, 8), (0, 8)]);
}

#[test]
fn mending_one_record_clears_the_link_that_points_to_it() {
    let sheet = Sheet::from_rows([
        ["Title: Main Title", "Relation", "Relation Qualifier"],
        ["Ledger", "Page 1, ark:/67531/metapth2", "hasPart"],
        ["Page 1", "", "Is part of"],
    ]);
    let mut checker = Checker::new(unt());
    assert_eq!(
        checker.check(&sheet).row(1)[0].rule(),
        "relation-reciprocal"
    );
    let mut edit = Edit::new(&sheet);
    edit.set(2, 1, "Ledger, CBM_20, ark:/67531/metapth1");
    assert!(checker.check(edit.sheet()).row(1).is_empty());
    assert_eq!(checker.check(&sheet).row(1).len(), 1);
}

#[test]
fn only_a_complete_list_makes_a_dropdown() {
    let setup = unt();
    let profile = setup.profile();
    let choices = |name| profile.fields[profile.field_index(name).unwrap()].choices();
    assert_eq!(choices("Format").unwrap().len(), 6);
    assert_eq!(choices("Collection"), None);
}

const TEXTS: [&str; 9] = [
    "",
    "[a depot.]",
    "Depot",
    "depot ",
    "Oct. 1885",
    "1900s",
    "a|b;; É…",
    "Title",
    "\"x\" http://example.org. y",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn rechecking_equals_a_fresh_check_and_fixes_converge(steps in prop::collection::vec((0..9u8, 0..600usize, 0..5usize, 0..TEXTS.len()), 1..12)) {
        static SETUPS: std::sync::LazyLock<Vec<Setup>> = std::sync::LazyLock::new(|| Setup::bundled().collect());
        let setup = &SETUPS[steps.len() % SETUPS.len()];
        let mut sheet = Sheet::from_rows([["Title", "Date", "Decade", "Keywords", "Notes"], ["Depot", "", "", "", ""]]);
        let mut checker = Checker::new(setup.clone());
        for (action, row, column, text) in steps {
            let mut edit = Edit::new(&sheet);
            let near = row % sheet.row_count();
            match action {
                0 => edit.insert_rows(near + 1, 2),
                1 if near > 0 => edit.remove_rows([near]),
                2 => edit.reorder_body(&sheet.body().rev().collect::<Vec<_>>()),
                3 => edit.move_column(column, 0),
                4 | 5 => edit.set(row, 0, TEXTS[text % 4]),
                _ => edit.set(near, column, TEXTS[text]),
            }
            sheet = edit.sheet().clone();
            let (kept, fresh) = (checker.check(&sheet), check(setup, &sheet));
            prop_assert!(kept.iter().eq(fresh.iter()));
            prop_assert_eq!((kept.totals(), kept.records()), (fresh.totals(), sheet.records().count()));
        }
        fix_all(setup, &sheet, |_, _, _| true).apply(&mut sheet).unwrap();
        prop_assert!(fix_all(setup, &sheet, |_, _, _| true).is_empty());
    }
}
