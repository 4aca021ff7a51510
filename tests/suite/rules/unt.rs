//! The `unt` profile: the ways in which a sheet may lay out its qualifiers and groups.

use crate::support::Sandbox;

/// The errors and warnings of the first record, as `column rule`.
fn problems(sheet: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", sheet);
    let check = "check a.csv --profile unt --header-row 1 --format json";
    let report = sandbox.run(&check.split(' ').collect::<Vec<_>>()).json();
    let findings = report["files"][0]["findings"].as_array().unwrap();
    findings
        .iter()
        .filter(|found| found["row"] == 2 && found["severity"] != "note")
        .map(|found| format!("{} {}", found["column"], found["rule"]).replace('"', ""))
        .collect()
}

#[test]
fn coded_values_pass_by_code_by_label_or_as_both() {
    for values in [
        "text_letter,text,eng,unt_strict,civ-war",
        "Letter,Text,nol,UNT-Strict,\"Civil War and Reconstruction, 1861-1876\"",
        "text_letter - Letter,text - Text,spa - Spanish,public - Public,tex-land: The Texas Landscape",
    ] {
        let header = "Resource Type,Format,Language,rights.access,Coverage: timePeriod";
        assert_eq!(problems(&format!("{header}\n{values}\n")), [""; 0]);
    }
    assert_eq!(
        problems("Resource Type,Format,Language\nLetter,Image,eng - Spanish\n"),
        ["Format format-agrees", "Language language-code"]
    );
}

#[test]
fn each_agent_is_held_to_its_own_type_and_role() {
    for second in [
        "Creator 2,Creator Type 2,Creator Role 2",
        "Creator,Creator Type,Creator Role",
    ] {
        let names: Vec<&str> = second.split(',').collect();
        assert_eq!(
            problems(&format!(
                "Creator,Creator Type,Creator Role,{second}\nFrost Bank,org,Author,Sam Houston,per,\n"
            )),
            [
                format!("{} name-order", names[0]),
                format!("{} agent-parts", names[2])
            ]
        );
    }
}

#[test]
fn qualifiers_given_row_by_row_bring_their_rules() {
    for (sheet, expected) in [
        (
            "Title,Title Qualifier\nSwarm,Serial Title",
            &["Title required"][..],
        ),
        ("Title,Title Qualifier\nSwarm,Main Title", &[]),
        ("Title,Format\nSwarm,text", &[]),
        (
            "Identifier,Identifier Qualifier\n0890152935,ISBN",
            &["Identifier isbn"],
        ),
        (
            "Identifier,Identifier Qualifier\n0890152935,Call Number",
            &[],
        ),
        (
            "Subject,Subject Qualifier,Subject: LCSH\nwagons,KWD,",
            &["Subject two-subjects"],
        ),
        (
            "Subject,Subject Qualifier,Subject: LCSH\nwagons,KWD,Horses",
            &[],
        ),
        (
            "Date,Date Qualifier,Date: Creation\n1906,creation,1907",
            &["Date not-repeatable", "Date: Creation not-repeatable"],
        ),
    ] {
        assert_eq!(problems(sheet), expected, "{sheet}");
    }
}

#[test]
fn fixing_leaves_meta_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "Title: Main Title,Meta: system\nOld  Mill,P  TH\n");
    sandbox.run(&["fix", "a.csv", "--profile", "unt", "--unsafe"]);
    assert_eq!(
        sandbox.read("a.csv"),
        "Title: Main Title,Meta: system\nOld Mill,P  TH\n"
    );
}
