//! Files that are damaged, oddly shaped or oddly named.

use crate::support::Sandbox;

/// Each finding as `cell rule`.
fn findings(sandbox: &Sandbox, args: &[&str]) -> Vec<String> {
    let report = sandbox
        .run(&[&["check", "--format", "json"], args].concat())
        .json();
    let found = report["files"][0]["findings"].as_array().unwrap().iter();
    found
        .map(|one| format!("{} {}", one["cell"], one["rule"]).replace('"', ""))
        .collect()
}

#[test]
fn a_code_page_is_named_unless_it_was_given() {
    let sandbox = Sandbox::new();
    for (encoding, title) in [
        (encoding_rs::WINDOWS_1250, "Ratusz we Wrocławiu, Łódź"),
        (encoding_rs::WINDOWS_1252, "Peña’s café in São Paulo"),
    ] {
        sandbox.write(
            "a.csv",
            encoding
                .encode(&format!("Title,Date\n\"{title}\",1912\n"))
                .0,
        );
        let args = ["convert", "a.csv", "--to", "json", "-o", "-"];
        let run = sandbox.run(&args);
        assert_eq!(run.json()["rows"][0][0], title);
        assert!(run.stderr.contains(encoding.name()) && run.stderr.contains("--encoding"));
        let given = sandbox.run(&[&args[..], &["--encoding", encoding.name()]].concat());
        assert_eq!(given.stderr, "");
    }
}

#[test]
fn only_text_past_the_end_of_the_header_is_extra() {
    let sandbox = Sandbox::new();
    let found = |text: &str| {
        sandbox.write("a.csv", text);
        findings(&sandbox, &["a.csv"])
    };
    assert_eq!(
        found("Title,Date\nMill,1910\nPond,1912,a,b\n"),
        ["C3 extra-cells"]
    );
    let far = format!("Title,Date\n{}Pond,1912,,b\n", "Mill,1910\n".repeat(300));
    assert_eq!(found(&far), ["D302 extra-cells"]);
    assert_eq!(found("Title,Date,\nMill,1910,note\nPond,1912\n"), [""; 0]);
    assert_eq!(found("Title,Date\nMill,1910,,\nPond,1912,\n"), [""; 0]);

    // What is true of every record is said once.
    assert_eq!(
        found("Title,Date\nMill,1910,a\nPond,1912,\nGin,1913,c\n"),
        [""; 0]
    );
    assert!(
        sandbox
            .run(&["check", "a.csv"])
            .stderr
            .contains("column C has no name")
    );

    sandbox.write("a.csv", "Title,Date\nMill,1910\nPond,1912,a\n");
    sandbox.run(&["set", "a.csv", "C1", "Notes"]).exits(0);
    assert_eq!(findings(&sandbox, &["a.csv"]), [""; 0]);
}

#[test]
fn an_empty_file_is_an_error() {
    let sandbox = Sandbox::new();
    for text in ["", "\u{FEFF}", "\r\n\r\n", ",,\n , \n"] {
        sandbox.write("a.csv", text);
        assert_eq!(
            findings(&sandbox, &["a.csv"]),
            ["A1 empty-sheet"],
            "{text:?}"
        );
        sandbox.run(&["check", "a.csv"]).exits(1);
        let converted = sandbox.run(&["convert", "a.csv", "-o", "b.csv"]);
        assert!(converted.stderr.contains("The sheet is empty."));
    }
}

#[test]
fn an_accent_stored_another_way_is_one_finding() {
    let sandbox = Sandbox::new();
    sandbox.write("scans/Pen\u{303}a.tif", "");
    sandbox.write("scans/box/Jose\u{301}.tif", "");
    sandbox.write(
        "a.csv",
        "Title,File Name\nMill,Peña.tif\nPond,box/José.tif\n",
    );
    let args = ["a.csv", "--files", "scans"];
    assert_eq!(
        findings(&sandbox, &args),
        ["B2 file-missing", "B3 file-missing"]
    );
    let report = sandbox.run(&[&["check"], &args[..]].concat()).stdout;
    assert_eq!(report.matches("its accent").count(), 2);
}

#[test]
fn no_command_prints_a_control_character_but_data_stays_exact() {
    let sandbox = Sandbox::new();
    let odd = "a\x1b[2J\u{9b}\x7fb";
    let [name, made, gone] = ["", "made ", "gone "].map(|start| format!("{start}{odd}.csv"));
    sandbox.write(&name, format!("Title,Date,{odd}\n{odd} ,1900,{odd}\n"));
    sandbox.write("other.csv", "Title,Date\nMill,1900\n");
    for args in [
        &["new", &made][..],
        &["new", &made],
        &["check", &name],
        &["check", &name, "--format", "csv"],
        &["check", &name, "--format", "json"],
        &["status", "--format", "json"],
        &["fix", &name, "--unsafe", "--dry-run"],
        &["fix", &gone],
        &["fix", &name, odd],
        &["diff", "other.csv", &name],
        &["convert", &name, "-o", &name],
    ] {
        let run = sandbox.run(args);
        let shown = run.stdout + &run.stderr;
        assert!(shown.contains("\\u009b"), "{args:?}: {shown}");
        assert!(!shown.contains(['\x1b', '\u{9b}', '\x7f']), "{args:?}");
    }
    let report = sandbox.run(&["check", &name, "--format", "json"]).json();
    assert_eq!(report["files"][0]["path"], name);
    let converted = sandbox.run(&["convert", &name, "--to", "csv", "-o", "-"]);
    assert!(converted.stdout.contains(odd));
}

#[test]
fn a_row_may_have_16_megabytes_and_no_more() {
    let sandbox = Sandbox::new();
    for (length, code) in [(16 << 20, 0), ((16 << 20) + 1, 2), (20 << 20, 2)] {
        sandbox.write(
            "a.csv",
            format!("Title,Date\r\n{},\r\n", "x".repeat(length - 1)),
        );
        let run = sandbox.run(&["set", "a.csv", "B1", "Date"]).exits(code);
        assert_eq!(
            run.stderr.contains("row 2 runs on for over 16 MB"),
            code == 2
        );
    }
}

#[test]
fn fix_finishes_a_long_list_and_a_wide_record() {
    let sandbox = Sandbox::new();
    let list = ["Floods", "Docks"].repeat(1500).join("; ");
    sandbox.write("long.csv", format!("Title,Subject\nMill,{list}\n"));
    sandbox.run(&["fix", "long.csv"]).exits(0);
    assert_eq!(
        sandbox.read("long.csv"),
        "Title,Subject\nMill,Floods; Docks\n"
    );

    let wide = |cell: &str| {
        format!(
            "Title{}\nMill{}\n",
            ",Subject".repeat(1200),
            cell.repeat(1200)
        )
    };
    sandbox.write("wide.csv", wide(",Floods "));
    sandbox.run(&["fix", "wide.csv"]).exits(0);
    assert_eq!(sandbox.read("wide.csv"), wide(",Floods"));
}
