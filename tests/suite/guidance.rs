//! `recto explain`, and spelling notes.

use std::path::Path;

use crate::support::Sandbox;

#[test]
fn explain_prints_a_field_a_rule_or_what_mentions_some_words() {
    let explain = |topic: &str| Sandbox::new().run(&["explain", topic, "--profile", "smu"]);
    let field = explain("date (etdf)").exits(0).stdout;
    assert!(
        ["Date (EDTF)", "Examples", "MARC", "SMU 5.6"]
            .iter()
            .all(|part| field.contains(part)),
        "{field}"
    );
    assert!(
        explain("language-code")
            .exits(0)
            .stdout
            .contains("Wrong         fra")
    );
    assert!(explain("parish").exits(0).stdout.contains("Place"));
    assert!(explain("Langauge").exits(2).stderr.contains("`Language`"));
}

/// The first fix for each word that is noted.
fn corrections(sandbox: &Sandbox, dictionary: &Path, descriptions: &[&str]) -> Vec<String> {
    let rows: String = descriptions
        .iter()
        .map(|text| format!("Gin,\"{text}\"\n"))
        .collect();
    sandbox.write("a.csv", format!("Title,Description\n{rows}"));
    let output = sandbox
        .command(&["check", "a.csv", "--format", "json"])
        .env("DICPATH", dictionary)
        .output()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let notes = report["files"][0]["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|finding| finding["rule"] == "spelling" || finding["rule"] == "typo");
    notes
        .map(|note| note["fix"]["value"].as_str().unwrap_or("").to_owned())
        .collect()
}

#[test]
fn names_terms_transcriptions_and_the_projects_words_pass_the_spelling_check() {
    let sandbox = Sandbox::new();
    let texts = [
        "Two wagnos wait.",
        "Two wagnos [sic] wait at Zzyzx.",
        "Two stereographs wait.",
        "Two wagosn wait.",
        "Two wagxons wait.",
        "Dos carretas esperan afuera.",
        "See www.wagnos.org",
    ];
    assert_eq!(
        corrections(&sandbox, &sandbox.path("words"), &texts),
        ["Two wagons wait."; 3]
    );
    sandbox.write("words/en_US.aff", "SET UTF-8\n");
    sandbox.write("words/en_US.dic", "1\nwagxons\n");
    assert_eq!(
        corrections(&sandbox, &sandbox.path("words"), &texts),
        ["Two wagons wait."; 2]
    );
    sandbox.write("recto.toml", "[lists]\nwords = ['wagosn']");
    assert_eq!(
        corrections(&sandbox, &sandbox.path("words"), &texts),
        ["Two wagons wait."]
    );
}

#[test]
fn a_projects_words_to_review_are_noted_outside_transcriptions() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.csv",
        "Title,Transcription,Remark\n\
         Two invalids at the spa,An invalid writes,\"Sign: \"\"Invalid chairs\"\"\"\n\
         Invalidated ticket,,Poor-house yard\n",
    );
    let noted = || {
        let output = sandbox.run(&["check", "a.csv", "--format", "csv"]).stdout;
        let lines = output.lines().filter(|it| it.contains("word-to-review"));
        lines.map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(noted(), [""; 0]);
    sandbox.write(
        "terms.csv",
        "term,category\ninvalid,Disability\npoor house,Class\n",
    );
    sandbox.write("recto.toml", "[lists]\nwords-to-review = 'terms.csv'");
    let lines = noted();
    assert_eq!(lines.len(), 2, "{lines:?}");
    assert!(
        [",2,Title,", "note", "(Disability)"]
            .iter()
            .all(|it| lines[0].contains(it)),
        "{lines:?}"
    );
    assert!(lines[1].contains(",3,Remark,") && lines[1].contains("(Class)"));
}
