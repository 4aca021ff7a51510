//! `recto reconcile`, the check of subdivisions, and the column of URIs.

use serde_json::json;

use crate::support::Sandbox;

const HOTELS: &str = "https://id.loc.gov/authorities/subjects/sh85062487";

#[test]
fn the_report_tells_sure_from_guess_and_changes_nothing() {
    let sandbox = Sandbox::new();
    let sheet = "Title,Subject\nA,hotels (public accommodations); Floods\n\
        B,hotels (public accommodations); gas stations\nC,Zzyzx; miner--Utha\n";
    sandbox.write("a.csv", sheet);
    let args = [
        "reconcile",
        "a.csv",
        "subject",
        "--profile",
        "dc",
        "--format",
        "json",
    ];
    let report = sandbox.run(&args).exits(0).json();
    let summary = |it: &serde_json::Value| {
        json!([
            it["value"],
            it["count"],
            it["sure"],
            it["candidates"][0]["label"]
        ])
    };
    assert_eq!(
        Vec::from_iter(report.as_array().unwrap().iter().map(summary)),
        [
            json!(["hotels (public accommodations)", 2, true, "Hotels"]),
            json!(["Zzyzx", 1, false, null]),
            json!(["gas stations", 1, false, "Service stations"]),
            json!(["miner--Utha", 1, true, "Miners--Utah"]),
        ]
    );
    assert_eq!(report[0]["candidates"][0]["id"], HOTELS);
    assert!(
        sandbox
            .run(&args[..5])
            .exits(0)
            .stdout
            .contains("sure   Hotels")
    );
    assert_eq!(sandbox.read("a.csv"), sheet);
    for (field, cause) in [("Title", "no vocabulary"), ("Subjet", "no field")] {
        assert!(
            sandbox
                .run(&["reconcile", "a.csv", field])
                .exits(2)
                .stderr
                .contains(cause)
        );
    }
}

#[test]
fn check_mends_subdivisions() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.csv",
        "Title,Subject\nA,Miners--Utha--Intervews\nB,Miners--Utah--Ophir\n",
    );
    let report = sandbox
        .run(&["check", "a.csv", "--profile", "dc", "--format", "json"])
        .json();
    let findings = report["files"][0]["findings"].as_array().unwrap().iter();
    let fixes: Vec<_> = findings
        .filter(|it| it["column"] == "Subject")
        .map(|it| &it["fix"])
        .collect();
    assert_eq!(
        fixes,
        [&json!({"value": "Miners--Utah--Interviews", "safe": false})]
    );
}

#[test]
fn a_recipe_writes_uris_level_with_their_values_and_keeps_others() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.csv",
        "Title,Subject,Date\nA,Zzyzx; Hotels,1900\nB,Zzyzx,1901\n",
    );
    sandbox.write(
        "b.csv",
        "Title,Subject,Subject URI\nA,Hotels,http://example.org/1\nB,Hotels,\n",
    );
    sandbox.write("uris.recipe", "recto recipe 1\nadd-uris Subject\n");
    for _ in 0..2 {
        sandbox
            .run(&["apply", "uris.recipe", "a.csv", "b.csv", "--profile", "dc"])
            .exits(0);
        assert_eq!(
            sandbox.read("a.csv"),
            format!(
                "Title,Subject,Subject URI,Date\nA,Zzyzx; Hotels,; {HOTELS},1900\nB,Zzyzx,,1901\n"
            )
        );
        assert_eq!(
            sandbox.read("b.csv"),
            format!(
                "Title,Subject,Subject URI\nA,Hotels,http://example.org/1\nB,Hotels,{HOTELS}\n"
            )
        );
    }
}
