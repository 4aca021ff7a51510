//! A sheet that follows no bundled guideline.

use crate::support::Sandbox;

#[test]
fn a_convention_is_one_note_which_fix_leaves_alone() {
    let sandbox = Sandbox::new();
    let sheet = "Title,Language\nDepot,English\nWharf,English\nFerry,German\n";
    sandbox.write("a.csv", sheet);
    let report = sandbox.run(&["check", "a.csv"]).exits(0).stdout;
    assert!(
        report.contains("B1 Language: note: This column has names"),
        "{report}"
    );
    assert!(report.contains("Ctrl-E on the header converts"), "{report}");
    sandbox.run(&["fix", "a.csv", "--unsafe"]).exits(0);
    assert_eq!(sandbox.read("a.csv"), sheet);
}

#[test]
fn an_entry_counts_every_finding_and_lists_a_cell_once() {
    let sandbox = Sandbox::new();
    let rows = (1..=6).map(|n| format!("Depot {n},Qoxa\nWharf {n},Zuvi; Xyqu\n"));
    sandbox.write(
        "a.csv",
        format!("Title,Subject: LCSH\n{}", String::from_iter(rows)),
    );
    let report = sandbox.run(&["check", "a.csv", "--profile", "unt"]).stdout;
    let rows = "and 17 more, in rows 3, 4, 5, 6, 7, ...\n";
    assert!(report.contains(rows), "{report}");
    assert_eq!(report.matches("also \"Zuvi; Xyqu\"").count(), 1, "{report}");
}

#[test]
fn one_cause_down_a_column_is_one_entry() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.csv",
        "Title,Date\nDepot,1870-1913\nWharf,1920-1925\nFerry,1919-13-01\n",
    );
    let report = sandbox.run(&["check", "a.csv"]).exits(1).stdout;
    assert_eq!(report.matches("[date-format]").count(), 2, "{report}");
    assert!(report.contains("also \"1920-1925\""), "{report}");
}
