//! `check` and `fix`, and profiles of a library's own.

mod habits;
mod smu;
mod unt;

use crate::support::Sandbox;

#[test]
fn each_sample_is_detected_and_opens_with_a_clean_record() {
    for name in ["smu", "dc", "unt"] {
        let path = format!("{}/assets/samples/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        let report = Sandbox::new()
            .run(&["check", &path, "--format", "json"])
            .exits(1)
            .json();
        assert_eq!(report["files"][0]["profile"], name);
        assert_eq!(report["files"][0]["findings"][0]["row"], 3);
    }
}

#[test]
fn check_goes_on_past_a_missing_file_and_keeps_cells_inert() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.csv", "Title,Date\n=1+1,1900\nA\x1b[2Jb,1900\n");
    let run = sandbox.run(&["check", "gone.csv", "in"]).exits(2);
    assert!(run.stderr.contains("gone.csv") && run.stdout.contains("control-character"));
    assert!(!run.stdout.contains('\x1b'));
    assert!(
        sandbox
            .run(&["check", "in", "--format", "csv"])
            .stdout
            .contains(",'=1+1,")
    );
}

#[test]
fn fix_guesses_only_on_request_and_a_dry_run_writes_nothing() {
    let sandbox = Sandbox::new();
    let before = "Title,Date\nMill  race,3/4/1919\n";
    sandbox.write("a.csv", before);
    assert!(
        sandbox
            .run(&["fix", "a.csv", "--dry-run"])
            .stdout
            .contains("+ \"Mill race\"")
    );
    assert_eq!(sandbox.read("a.csv"), before);
    sandbox.run(&["fix", "a.csv"]).exits(1);
    assert_eq!(sandbox.read("a.csv"), "Title,Date\nMill race,3/4/1919\n");
    sandbox.run(&["fix", "a.csv", "--unsafe"]).exits(0);
    assert_eq!(sandbox.read("a.csv"), "Title,Date\nMill race,1919-03-04\n");
}

#[test]
fn a_profile_extends_another_and_its_mistakes_are_located() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Caption,Date\nMill  race,soon\n");
    let own = "format = 1\nextends = 'dc'\n[severity]\ndate-format = 'off'\n[[field]]\nname = 'Caption'\nwas = 'Title'\n";
    let check = |profile: &str| {
        sandbox.write("own.toml", profile);
        sandbox.run(&[
            "check",
            "a.csv",
            "--profile",
            "own.toml",
            "--header-row",
            "1",
        ])
    };
    assert!(check(own).exits(0).stdout.contains("0 errors, 1 warning"));
    for (from, to, line, advice) in [
        ("date-format", "date-fromat", "line 4", "`date-format`"),
        ("name =", "nmae =", "line 6", "`name`"),
        ("'Title'", "'Titel'", "line 7", "`Title`"),
        ("format = 1", "format = 3", "line 1", "newer"),
    ] {
        let stderr = check(&own.replace(from, to)).exits(2).stderr;
        assert!(stderr.contains(line) && stderr.contains(advice), "{stderr}");
    }
}

#[test]
fn a_sheet_checked_while_it_is_read_finds_a_twin_at_its_far_end() {
    let sandbox = Sandbox::new();
    let rows: String = (0..40_000)
        .map(|n| format!("item{},x\n", n % 39_999))
        .collect();
    sandbox.write("big.csv", format!("Code,Other\n{rows}"));
    sandbox.write(
        "own.toml",
        "[[field]]\nname = 'Code'\n[[field.rule]]\nid = 'twin'\nkind = 'unique'\nwhy = 'Codes tell items apart.'\nwrong = 'a'\nright = 'b'\n",
    );
    let run = sandbox.run(&[
        "check",
        "big.csv",
        "--profile",
        "own.toml",
        "--format",
        "csv",
    ]);
    let found: Vec<&str> = run.stdout.lines().skip(1).collect();
    assert_eq!(found.len(), 2, "{}", run.stderr);
    assert!(found[1].contains("40001"), "{found:?}");
}
