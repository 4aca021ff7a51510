//! Each page in docs/rules lists what one bundled profile holds.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use crate::check::Checker;
use crate::profile::{Field, Profile, Rule, Setup};
use crate::sheet::Sheet;

const MARK: &str = "<!-- Generated from the profile: UPDATE_DOCS=1 cargo test -->\n";

#[test]
fn the_rule_references_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/rules");
    let mut stale = Vec::new();
    for setup in Setup::bundled().filter(|setup| !setup.profile().fields.is_empty()) {
        let name = format!("{}.md", setup.profile().name);
        let written = fs::read_to_string(folder.join(&name)).unwrap_or_default();
        let Some((top, _)) = written.split_once(MARK) else {
            panic!("docs/rules/{name} needs a \"Left to your eye\" section, and then {MARK}");
        };
        let page = [top, MARK, &fields(setup.profile()), &rules(&setup)].concat();
        if env::var_os("UPDATE_DOCS").is_some() {
            fs::write(folder.join(&name), page).unwrap();
        } else if written != page {
            stale.push(name);
        }
    }
    assert!(
        stale.is_empty(),
        "{stale:?} in docs/rules are out of date: run UPDATE_DOCS=1 cargo test"
    );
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
