//! Qualifiers, links between records, and rechecking after edits.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::check;
use crate::check::{Checker, Report, Severity, fix_all};
use crate::profile::{SAMPLES, Setup};
use crate::sheet::{Edit, Sheet};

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
fn fixing_one_record_clears_the_link_that_points_to_it() {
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

#[test]
fn checking_for_errors_alone_finds_every_error() {
    let errors = |report: Report| {
        let all = report
            .iter()
            .filter(|it| it.1.severity() == Severity::Error);
        Vec::from_iter(all.map(|(row, it)| (row, it.column(), it.rule().to_owned())))
    };
    let mut total = 0;
    for setup in Setup::bundled() {
        let own = SAMPLES.iter().filter(|it| it.0 == setup.profile().name);
        for (_, text) in own {
            let mut reader = csv::ReaderBuilder::new()
                .has_headers(false)
                .from_reader(text.as_bytes());
            let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
            let sheet = Sheet::from_rows(rows.iter().map(|row| row.iter()));
            let expected = errors(check(&setup, &sheet));
            assert_eq!(
                errors(Checker::for_errors(setup.clone()).check(&sheet)),
                expected
            );
            total += expected.len();
        }
    }
    assert!(total > 0);
}
