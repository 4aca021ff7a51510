//! Runs the examples of every bundled profile's rules and fields.

use super::check;
use crate::check::fix_all;
use crate::profile::rule::{Kind, Scope};
use crate::profile::{Rule, Setup, Severity};
use crate::sheet::Sheet;

/// A sheet with `value` in column A, beside the rule's `with` cells. The wrong example gets two
/// rows, so that a `unique` rule fires.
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
                && !matches!(rule.kind, Kind::Spelling {} | Kind::ListedName {})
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
