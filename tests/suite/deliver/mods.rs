//! MODS, out and in again.

use std::process::Command;

use crate::support::{Run, Sandbox, shared};

fn to_mods(sandbox: &Sandbox, sheet: &str) -> (String, Run) {
    sandbox.write("a.csv", sheet);
    let run = sandbox.run(&["convert", "a.csv", "--to", "mods", "-o", "a.xml"]);
    let run = run.exits(0);
    let xml = sandbox.read("a.xml");
    (xml.lines().map(str::trim).collect(), run)
}

#[track_caller]
fn assert_has(xml: &str, parts: &[&str]) {
    for part in parts {
        assert!(xml.contains(part), "no {part} in {xml}");
    }
}

#[test]
fn names_get_their_kinds_dates_roles_and_uris() {
    let sheet = "Title,Photographer,Photographer URI,Contributor,Subject,Date Created\n\
        Mill,\"Roe & Sons; Roe, Ann, 1870-1950\",; http://id.loc.gov/authorities/names/n1,\
        \"Poe, Ben, editor\",Windmills,1906\n";
    let (xml, run) = to_mods(&Sandbox::new(), sheet);
    assert_has(
        &xml,
        &[
            r#"<name type="corporate" displayLabel="Creator"><namePart>Roe &amp; Sons</namePart>"#,
            r#"<name type="personal" authority="naf" valueURI="http://id.loc.gov/authorities/names/n1""#,
            r#"<namePart>Roe, Ann</namePart><namePart type="date">1870-1950</namePart>"#,
            r#"relators/pht">Photographer</roleTerm>"#,
            "<namePart>Poe, Ben</namePart>",
            ">edt</roleTerm>",
            r#"<subject authority="lcsh" valueURI="https://id.loc.gov/authorities/subjects/sh"#,
            r#"<originInfo><dateCreated encoding="edtf">1906</dateCreated></originInfo>"#,
        ],
    );
    assert!(!run.stderr.contains("left out"), "{}", run.stderr);
}

#[test]
fn coded_roles_are_spelled_out_and_what_cannot_go_is_reported() {
    let sheet = "Title: Main Title,Creator,Creator Type,Creator Role,Creator URI,Note,Note Qualifier,Shelf\n\
        Depot,Acme,org,pht,http://a b,Ask the donor,nonDisplay,3\n";
    let (xml, run) = to_mods(&Sandbox::new(), sheet);
    assert_has(&xml, &[r#"<name type="corporate""#, ">Photographer<"]);
    assert!(!xml.contains("donor") && !xml.contains("http://a b"));
    assert_has(&run.stderr, &["E2", "F2", "H1 Shelf"]);
}

#[test]
fn a_family_and_a_record_with_nothing_come_back() {
    let sandbox = Sandbox::new();
    let sheet = "Identifier,Parent,Title,Shelf\np1,,Card,\np1a,p1,Front,\n,,,3\n";
    let (xml, _) = to_mods(&sandbox, sheet);
    let host = r#"<relatedItem type="host" displayLabel="Parent"><titleInfo><title>Card</title></titleInfo><identifier>p1</identifier>"#;
    assert_has(&xml, &[host, r#"<part order="1">"#]);
    let back = sandbox.run(&["convert", "a.xml", "--to", "csv", "-o", "-"]);
    assert_eq!(
        Vec::from_iter(back.exits(0).stdout.lines()),
        [
            "Title,Identifier,Parent,Page Number,recordIdentifier",
            "Card,p1,,,",
            "Front,p1a,p1,1,",
            ",,,,row-4"
        ]
    );
}

#[test]
fn what_dublin_core_has_no_field_for_goes_back_where_it_was() {
    let sandbox = Sandbox::new();
    let parts = [
        "<titleInfo><title>Mill</title></titleInfo>",
        r#"<identifier type="local">7</identifier>"#,
        r#"<location><url access="preview">http://example.org/7</url></location>"#,
        "<location><shelfLocator>Box 1</shelfLocator></location>",
        "<recordInfo><recordIdentifier>r7</recordIdentifier></recordInfo>",
    ];
    sandbox.write("in.xml", format!("<mods>{}</mods>", parts.concat()));
    let run = sandbox.run(&["convert", "in.xml", "--to", "mods", "-o", "-"]);
    let xml: String = run.exits(0).stdout.lines().map(str::trim).collect();
    assert!(
        xml.ends_with(&format!(">{}</mods>", parts.concat())),
        "{xml}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn every_sample_is_valid_with_shared_data() {
    let (sandbox, schemas) = (Sandbox::new(), shared("data/schemas"));
    for profile in ["smu", "unt", "gmu", "carli", "cswr", "dc"] {
        let sheet = format!(
            "{}/assets/samples/{profile}.csv",
            env!("CARGO_MANIFEST_DIR")
        );
        let run = sandbox.run(&["convert", &sheet, "--to", "mods", "-o", "a.xml"]);
        run.exits(0);
        let Ok(judged) = Command::new("xmllint")
            .env("XML_CATALOG_FILES", schemas.join("catalog.xml"))
            .args(["--nonet", "--noout", "--schema"])
            .args([schemas.join("mods-3-8.xsd"), sandbox.path("a.xml")])
            .output()
        else {
            return eprintln!("skipped, as xmllint is not installed");
        };
        let faults = String::from_utf8_lossy(&judged.stderr);
        assert!(judged.status.success(), "{profile}: {faults}");
    }
}
