use std::fs;
use std::path::{Path, PathBuf};

use super::*;
use crate::profile::error::{RULE_KEYS, explain};
use crate::profile::schema::rule::Kind;

/// Loads `town.toml`, which has `parts/box.toml` beside it.
fn load_files(main: &str, part: &str) -> Result<Profile, ProfileError> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    fs::write(folder.path().join("parts/box.toml"), part).unwrap();
    let path = folder.path().join("town.toml");
    fs::write(&path, main).unwrap();
    load(&TomlFile::read(path)?, Vec::new())
}

/// `keys` start on its second line.
fn forbid(id: &str, keys: &str) -> String {
    format!(
        "[[rule]]\n{keys}\nid = '{id}'\nkind = 'forbid'\nmessage = 'No.'\nwhy = ''\nwrong = ''\nright = ''\n"
    )
}

fn rule<'a>(profile: &'a Profile, id: &str) -> &'a Rule {
    profile.rules.iter().find(|rule| rule.id == id).unwrap()
}

fn matches(profile: &Profile, id: &str, text: &str) -> bool {
    let Kind::Forbid(forbid) = &rule(profile, id).kind else {
        panic!("{id} is not a forbid rule");
    };
    forbid.pattern.is_match(text)
}

#[test]
fn a_pattern_uses_other_patterns_lists_and_vocabularies() {
    let definitions = r#"format = 2
[patterns]
number = '[0-9]+|[IVX]+'
shelf = '{{rooms}} {{number}}'
state = { list = "us-states", except = ["Ohio"] }
[[list]]
name = "rooms"
terms = ["Vault (A)", "Annex"]
[[list]]
name = "none"
terms = []
"#;
    let rules = forbid("a", r"pattern = '^\{{{shelf}}\}, {{state}}$'")
        + &forbid("b", "pattern = '{{none}}'");
    let profile = load_files(&format!("{definitions}{rules}"), "").unwrap();
    for (text, expected) in [
        ("{Vault (A) 12}, Texas", true),
        ("{Annex IV}, West Virginia", true),
        ("{Vault A 12}, Texas", false),
        ("{Annex 12}, Ohio", false),
        ("IV}, Texas", false),
    ] {
        assert_eq!(matches(&profile, "a", text), expected, "{text}");
        assert!(!matches(&profile, "b", text));
    }
}

#[test]
fn format_1_takes_double_braces_literally() {
    let profile = load_files(&forbid("a", "pattern = '^[{{url}}]$'"), "").unwrap();
    assert!(matches(&profile, "a", "{") && matches(&profile, "a", "u"));
}

#[test]
fn inherited_rules_follow_a_redefined_name_but_not_a_list_that_hides_a_vocabulary() {
    let parent = format!(
        "format = 2\n[patterns]\nbox = 'Box'\n[conditions]\nfilled = {{ empty = false }}\n{}",
        forbid("a", "pattern = '{{box}} {{us-states}}'\nwhen = ['filled']")
    );
    let child = "format = 2\nextends = 'parts/box.toml'\n[patterns]\nbox = 'Crate'\n\
        [conditions]\nfilled = { matches = '{{box}}' }\n[[list]]\nname = 'us-states'\nterms = ['TX']";
    let profile = load_files(child, &parent).unwrap();
    assert!(matches(&profile, "a", "Crate Texas") && !matches(&profile, "a", "Box Texas"));
    let condition = &rule(&profile, "a").when[0];
    assert!(condition.matches.as_ref().unwrap().is_match("Crate"));
}

#[test]
fn included_files_come_first_and_see_the_main_files_names() {
    let main = format!(
        "format = 2\ninclude = ['parts/box.toml']\n[patterns]\nx = 'x'\n[[field]]\nname = 'Shelf'\n{}",
        forbid("last", "pattern = 'y'")
    );
    let part = format!(
        "[[field]]\nname = 'Box'\n{}",
        forbid("first", "pattern = '{{x}}'\non = ['Shelf']")
    );
    let profile = load_files(&main, &part).unwrap();
    let shelf = &profile.fields[1];
    let ids: Vec<&str> = shelf.rules.iter().map(|rule| &*rule.id).collect();
    assert_eq!((&*shelf.name, ids), ("Shelf", vec!["first", "last"]));
}

#[test]
fn a_table_is_filled_from_a_list_and_keeps_its_own_entries() {
    let keys = "pattern = '.+'\ntable = { NY = 'NYS' }\n\
        from_list = { list = 'us-states', text = '{variant}', except = ['Ohio', 'Ida'] }";
    let profile = load_files(&format!("format = 2\n{}", forbid("a", keys)), "").unwrap();
    let Kind::Forbid(forbid) = &profile.rules[0].kind else {
        panic!("not a forbid rule");
    };
    for (text, expected) in [
        ("N. H.", Some("New Hampshire")),
        ("Tex", Some("Texas")),
        ("Ida.", Some("Idaho")),
        ("NY", Some("NYS")),
        ("Ida", None),
        ("OH", None),
    ] {
        assert_eq!(forbid.table.get(text).map(String::as_str), expected);
    }
}

#[test]
fn a_mistake_is_reported_with_its_file_and_line() {
    let main = "format = 2\ninclude = ['parts/box.toml']\n[patterns]\nyear = '[0-9]{4}'";
    let with = |keys: &str| forbid("a", &format!("pattern = 'x'\n{keys}"));
    for (part, line, advice) in [
        (with("only = '^{{yaer}}'"), 3, "Did you mean `year`?"),
        (with("only = '{{year}}('"), 3, "`{{year}}(` is not valid"),
        (with("only = '{{lcsh}}'"), 3, "too many"),
        (with("when = ['dated']"), 3, "no condition named `dated`"),
        (with("when = [{ feild = 'A' }]"), 3, "Did you mean `field`?"),
        (with("from_list = { list = 'us-state' }"), 3, "`us-states`?"),
        (
            with("from_list = { list = 'us-states', text = '{code}' }"),
            3,
            "only {label}",
        ),
        (
            with("from_list = { list = 'us-states', text = '{name}' }"),
            3,
            "no terms",
        ),
        (
            "[patterns]\na = '{{b}}'\nb = '{{a}}'".into(),
            3,
            "a uses b uses a",
        ),
        ("[patterns]\nunused = '('".into(), 2, "unclosed group"),
        (
            "[patterns]\na = { list = 'us-states', except = ['Texs'] }".into(),
            2,
            "`Texas`?",
        ),
        (
            "[conditions]\na = { field = 'Box' }".into(),
            2,
            "no field named `Box`",
        ),
        ("\nextends = 'dc'".into(), 2, "main file"),
    ] {
        let message = load_files(main, &part).unwrap_err().to_string();
        let place = format!("box.toml, line {line}:");
        assert!(
            message.contains(&place) && message.contains(advice),
            "{message}"
        );
    }
    for (main, line, advice) in [
        (main.replace("= 2", "= 1"), 2, "`format = 2`"),
        (main.replace("box", "bag"), 2, "cannot read"),
        (main.into(), 4, "also defined in box"),
        (with("only = '{{year}}'"), 3, "`format = 2`"),
    ] {
        let error = load_files(&main, "[patterns]\nyear = ''").unwrap_err();
        let (message, place) = (error.to_string(), format!("town.toml, line {line}:"));
        assert!(
            message.contains(&place) && message.contains(advice),
            "{message}"
        );
    }
}

#[test]
fn every_key_of_a_rule_can_be_suggested() {
    let text = "id = 'a'\nkind = 'unique'\nwhy = ''\nwrong = ''\nright = ''\n";
    let shown = format!("{:#?}", toml::from_str::<Rule>(text).unwrap());
    let keys: Vec<&str> = shown
        .lines()
        .filter_map(|line| Some(line.trim().split_once(": ")?.0))
        .collect();
    assert_eq!(keys.len(), RULE_KEYS.len());
    for key in keys {
        let error = toml::from_str::<Rule>(&format!("{text}{key}x = 1")).unwrap_err();
        let (message, _) = explain(&error, true);
        assert!(message.ends_with(&format!("mean `{key}`?")), "{message}");
    }
}

#[test]
fn an_extending_profile_has_its_own_label_and_inherited_fields_cite_their_source() {
    let main = "extends = 'dc'\n[[field]]\nname = 'Title'\nhint = 'Short.'\n\
        [[field]]\nname = 'Date'\nsection = '4'";
    let profile = load_files(main, "").unwrap();
    let citation = |name| profile.citation(&profile.fields[profile.field_index(name).unwrap()]);
    assert_eq!(profile.label, "town");
    assert_eq!(
        [citation("Title"), citation("Date")],
        ["DC terms: title", "town 4"]
    );
}

#[test]
fn a_sheet_goes_through_every_stage() {
    let workflow = default_workflow().unwrap();
    let mut path = PathBuf::from("work/v1.2 (copy).xlsx");
    for (initials, ending, stage) in [
        ("M.H.", "(mh)", "cataloging (mh)"),
        ("", "(mh DONE)", "cataloged (mh)"),
        ("kh", "(mh DONE kh)", "proofreading (kh; cataloged by mh)"),
        ("", "(mh DONE kh DONE)", "proofread (kh; cataloged by mh)"),
    ] {
        assert_eq!(workflow.needs_initials(&path), !initials.is_empty());
        path = workflow.next_name(&path, initials).unwrap();
        assert_eq!(path, Path::new(&format!("work/v1.2 (copy) {ending}.xlsx")));
        assert_eq!(workflow.stage_of(&path).to_string(), stage);
    }
    assert_eq!(workflow.next_name(&path, "ab"), None);
}

#[test]
fn other_parentheses_are_no_stage() {
    let workflow = default_workflow().unwrap();
    for name in ["a (1).csv", "a (TX).csv", "a (two words).csv", "a ().csv"] {
        assert_eq!(
            workflow.stage_of(Path::new(name)).name(),
            "not started",
            "{name}"
        );
    }
    assert_eq!(
        workflow.stage_of(Path::new("a_(mh DONE).csv")).name(),
        "cataloged"
    );
    assert_eq!(workflow.next_name(Path::new("a.csv"), "../x"), None);
}

#[test]
fn a_profile_may_have_its_own_stages() {
    let main = "format = 2\nextends = 'dc'\n[workflow]\nunmarked = 'new'\nstage = [\n\
        { name = 'draft', mark = 'draft {cataloger}' },\n{ name = 'final', mark = 'FINAL' }]";
    let workflow = load_files(main, "").unwrap().workflow;
    let draft = workflow.next_name(Path::new("a.csv"), "mh").unwrap();
    assert_eq!(workflow.stage_of(&draft).initials(), (Some("mh"), None));
    assert!(!workflow.needs_initials(&draft));
    assert_eq!(
        workflow.next_name(&draft, "").unwrap(),
        Path::new("a (FINAL).csv")
    );
    assert_eq!(
        workflow.stage_of(Path::new("a (mh DONE).csv")).name(),
        "new"
    );
    for mark in ["../up", "{editor}", "", "DRAFT {cataloger}"] {
        let error = load_files(&main.replace("FINAL", mark), "").unwrap_err();
        assert!(error.to_string().contains("line 7"), "{error}");
    }
}
