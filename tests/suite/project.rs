//! Project files, local lists and exceptions, as `check` and `fix` see them.

use serde_json::Value;

use crate::support::Sandbox;

/// The row and rule of each finding but the notes.
fn problems(sandbox: &Sandbox, path: &str) -> Vec<String> {
    let report = sandbox.run(&["check", path, "--format", "json"]).json();
    let findings = report["files"][0]["findings"].as_array().unwrap().iter();
    let name =
        |finding: &Value| format!("{} {}", finding["row"], finding["rule"].as_str().unwrap());
    findings
        .filter(|finding| finding["severity"] != "note")
        .map(name)
        .collect()
}

#[test]
fn the_documented_project_works_with_no_flags() {
    let example = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/docs/examples/oral-history/interviews.csv"
    );
    let sandbox = Sandbox::new();
    assert_eq!(
        problems(&sandbox, example),
        [
            "3 interview-number",
            "3 region",
            "3 release-term",
            "4 required",
            "4 sealed-until"
        ]
    );
    sandbox
        .run(&["fix", example, "--unsafe", "-o", "fixed.csv"])
        .exits(1);
    assert!(
        sandbox.read("fixed.csv").contains(
            "OH-0042,A sawmill town,Anonymous,1984-04-02,Piney Woods,Sawmills,Reading room"
        )
    );
}

#[test]
fn a_project_above_the_sheet_extends_a_closed_list() {
    let sandbox = Sandbox::new();
    sandbox.write("box 1/a.csv", "Title,Type\nQuilt,Textile\n");
    assert_eq!(problems(&sandbox, "box 1/a.csv").len(), 1);
    sandbox.write("recto.toml", "[lists]\nType = ['Textile']\n");
    assert_eq!(problems(&sandbox, "box 1/a.csv"), [""; 0]);
}

#[test]
fn a_mistake_in_a_project_names_its_line_and_the_likely_intent() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Title,Date\nDepot,1906\n");
    for (project, line, advice) in [
        ("\nproflie = 'dc'", "line 2", "`profile`"),
        ("profile = 'smuu'", "line 1", "`smu`"),
        (
            "profile = 'dc'\n[lists]\nSubjcet = ['x']",
            "line 3",
            "`Subject`",
        ),
        ("[lists]\nSubject = 'gone.txt'", "line 2", "gone.txt"),
        (
            "[columns.dc]\nCaption = { field = 'Titel' }",
            "line 2",
            "`Title`",
        ),
        (
            "[columns]\nCaption = { field = 'Title' }",
            "line 2",
            "[columns.dc]",
        ),
        ("format = 2\nfuture = true", "line 1", "newer recto"),
    ] {
        sandbox.write("recto.toml", project);
        let stderr = sandbox.run(&["check", "a.csv"]).exits(2).stderr;
        assert!(
            stderr.contains("recto.toml") && stderr.contains(line) && stderr.contains(advice),
            "{stderr}"
        );
    }
}

#[test]
fn check_and_fix_honour_exceptions_whatever_the_sheets_stage() {
    let sandbox = Sandbox::new();
    sandbox.write("a (mh DONE).csv", "Title,Language\nWharf,fra\nDepot,fra\n");
    sandbox.write("a.exceptions.toml", "format = 1\n[[exception]]\nrule = 'language-code'\ncolumn = 'Language'\nvalue = 'fra'\nrecord = { Title = 'Depot' }\n");
    assert_eq!(problems(&sandbox, "a (mh DONE).csv"), ["2 language-code"]);
    sandbox.run(&["fix", "a (mh DONE).csv"]).exits(0);
    assert_eq!(
        sandbox.read("a (mh DONE).csv"),
        "Title,Language\nWharf,fre\nDepot,fra\n"
    );
}

#[test]
fn fix_leaves_a_formula_alone() {
    let sandbox = Sandbox::new();
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet
        .write_row_matrix(
            0,
            0,
            [["Title", "Language"], ["Depot", "fra"], ["Wharf", ""]],
        )
        .unwrap();
    sheet
        .write_formula(2, 1, rust_xlsxwriter::Formula::new("=B2").set_result("fra"))
        .unwrap();
    book.save(sandbox.path("a.xlsx")).unwrap();
    sandbox.run(&["fix", "a.xlsx"]).exits(1);
    assert_eq!(problems(&sandbox, "a.xlsx"), ["3 language-code"]);
}
