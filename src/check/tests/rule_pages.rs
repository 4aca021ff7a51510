//! Each page in docs/rules lists what one bundled profile holds.

use std::fmt::Write;

use crate::check::Checker;
use crate::generated_docs::keep_current;
use crate::profile::{Field, Profile, Rule, Setup};
use crate::sheet::Sheet;

#[test]
fn the_rule_references_are_current() {
    for setup in Setup::bundled().filter(|setup| !setup.profile().fields.is_empty()) {
        let page = format!("rules/{}.md", setup.profile().name);
        keep_current(&page, &(fields(setup.profile()) + &rules(&setup)));
    }
}

fn fields(profile: &Profile) -> String {
    let mut table = heading(
        "Fields",
        &[
            "Field",
            "Required",
            "Repeats",
            "Section",
            "Dublin Core",
            "MARC",
        ],
    );
    for field in &profile.fields {
        table += &row(&[
            &field.name,
            if field.is_required() { "yes" } else { "" },
            &field
                .separator
                .as_deref()
                .map_or(String::new(), |mark| code(mark.trim())),
            &field.section,
            &field.dc,
            &field.marc,
        ]);
    }
    table
}

fn rules(setup: &Setup) -> String {
    let profile = setup.profile();
    let mut table = heading(
        "Rules",
        &["Rule", "Fields", "Severity", "Why", "Wrong", "Right", "Fix"],
    );
    for rule in &profile.rules {
        let covered: Vec<&Field> = profile
            .fields
            .iter()
            .filter(|field| field.rules.iter().any(|own| own.id == rule.id))
            .collect();
        if covered.is_empty() {
            continue;
        }
        let has_fix = covered.iter().any(|field| offers_fix(setup, field, rule));
        table += &row(&[
            &code(&rule.id),
            &scope(profile, &covered),
            rule.severity.name(),
            &rule.why,
            &wrong_example(rule),
            &code(&rule.right),
            if has_fix { "yes" } else { "" },
        ]);
    }
    table
}

fn scope(profile: &Profile, covered: &[&Field]) -> String {
    let names: Vec<&str> = covered.iter().map(|field| field.name.as_str()).collect();
    match names.len() {
        count if count == profile.fields.len() => "all".to_owned(),
        count @ 6.. => format!("{count} fields"),
        _ => names.join(", "),
    }
}

fn wrong_example(rule: &Rule) -> String {
    let mut text = code(&rule.wrong);
    for (field, value) in &rule.with {
        write!(text, ", with {field} {}", code(value)).unwrap();
    }
    text
}

/// Tried on the wrong example, since the kind alone does not tell.
fn offers_fix(setup: &Setup, field: &Field, rule: &Rule) -> bool {
    // The last column keeps a record with an empty example from being a blank row.
    let others = rule
        .with
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()));
    let (header, record): (Vec<&str>, Vec<&str>) = [(field.name.as_str(), rule.wrong.as_str())]
        .into_iter()
        .chain(others)
        .chain([("Unmatched", "x")])
        .unzip();
    let report = Checker::new(setup.clone()).check(&Sheet::from_rows([header, record]));
    report
        .row(1)
        .iter()
        .any(|found| found.rule() == rule.id && !found.fixes().is_empty())
}

fn heading(title: &str, columns: &[&str]) -> String {
    let rule = "|---".repeat(columns.len());
    format!("\n## {title}\n\n{}{rule}|\n", row(columns))
}

fn row(cells: &[&str]) -> String {
    let cells: Vec<String> = cells.iter().map(|cell| cell.replace('|', "\\|")).collect();
    format!("| {} |\n", cells.join(" | "))
}

/// Characters that would not show, or would break the table, are written as escapes.
fn code(text: &str) -> String {
    if text.is_empty() {
        return "empty".to_owned();
    }
    let visible = |c: char| match c {
        '\'' | '"' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    format!("`{}`", text.chars().map(visible).collect::<String>())
}
