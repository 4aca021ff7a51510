//! UNTL, in and out.

use std::fs;

use super::{names_in, statements};
use crate::support::{Sandbox, shared};

const AWKWARD: &str = r#"<?xml version="1.0"?>
<metadata>
  <title>Unqualified &amp; plain</title>
  <title qualifier="addedtitle"> One; two </title>
  <title qualifier="addedtitle">Again</title>
  <creator qualifier="pht"><name>Lange, Dorothea</name><info>a; b</info></creator>
  <creator><type>org</type><name>Farm Security Administration</name></creator>
  <publisher><location>Waco</location></publisher>
  <date>1906</date>
  <date qualifier="creation">1907</date>
  <date qualifier="creation">1908</date>
  <language>eng</language>
  <language>spa</language>
  <subject qualifier="KWD">mills (water</subject>
  <subject qualifier="KWD">dams)</subject>
  <subject qualifier="KWD">salt; pepper</subject>
  <subject qualifier="KWD">oil;vinegar</subject>
  <subject qualifier="MeSH">Lung</subject>
  <subject qualifier="MeSH">Heart</subject>
  <subject>bare</subject>
  <coverage qualifier="placePoint">north=33.2; east=-97.1;</coverage>
  <identifier qualifier="ark">ark:/1/a</identifier>
  <identifier qualifier="ISBN13">9780000000002</identifier>
  <degree qualifier="department">Art; Design</degree>
  <note qualifier="part 2">first&#13;
second</note>
  <meta qualifier="meta-id">a</meta>
  <meta qualifier="meta-id">b</meta>
</metadata>"#;

fn sorted_statements(xml: &str) -> Vec<String> {
    let mut all = statements(xml);
    all.sort();
    all
}

/// The round trip goes through each format of sheet.
fn assert_round_trip(sandbox: &Sandbox) {
    for sheet in ["sheet.csv", "sheet.xlsx"] {
        sandbox.run(&["convert", "in", "-o", sheet]).exits(0);
        let out = format!("from-{sheet}");
        let run = sandbox.run(&["convert", sheet, "--to", "untl", "-o", &out]);
        assert!(!run.exits(0).stderr.contains("differs"));
        assert_eq!(names_in(sandbox, &out), names_in(sandbox, "in"));
        for name in names_in(sandbox, "in") {
            assert_eq!(
                sorted_statements(&sandbox.read(&format!("{out}/{name}"))),
                sorted_statements(&sandbox.read(&format!("in/{name}")))
            );
        }
    }
}

#[test]
fn semicolons_repeats_and_unknown_qualifiers_come_back() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.xml", AWKWARD);
    sandbox.write("in/b.xml", "<metadata><format>text</format></metadata>");
    assert_round_trip(&sandbox);
    let report = sandbox
        .run(&["check", "in/b.xml", "--format", "json"])
        .json();
    assert_eq!(report["files"][0]["profile"], "unt");
}

#[test]
fn prefixes_encodings_and_cdata_are_read_and_unknown_elements_are_kept_or_reported() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.xml",
        b"<?xml version='1.0' encoding='ISO-8859-1'?><u:metadata xmlns:u='urn:u'>\
          <u:title qualifier='officialtitle' lang='fr'>Caf\xE9 <!-- c --><![CDATA[<&>]]></u:title>\
          <u:shelf>3</u:shelf></u:metadata>",
    );
    let run = sandbox.run(&["convert", "a.xml", "--to", "json", "-o", "-"]);
    assert_eq!(
        run.json()["rows"][0],
        serde_json::json!(["Café <&>", "", "3", "a.xml"])
    );
    assert!(run.stderr.contains("lang"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_real_records_come_back_with_shared_data() {
    let folder = shared("data/records/untl");
    let sandbox = Sandbox::new();
    for entry in fs::read_dir(folder).unwrap() {
        let name = entry.as_ref().unwrap().file_name().into_string().unwrap();
        if name.ends_with(".xml") {
            sandbox.write(
                &format!("in/{name}"),
                fs::read(entry.unwrap().path()).unwrap(),
            );
        }
    }
    assert_round_trip(&sandbox);
}

#[test]
fn a_catalogers_sheet_goes_out_in_codes() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.csv",
        "Title: Main Title,Creator,Creator Type,Creator Role,Subject: Keywords,Subject: MeSH,Identifier,Identifier Qualifier,Language\n\
         Depot,\"Lange, Dorothea\",Personal,Photographer,mills; dams,Lung,7,LOCAL-CONT-NO,eng - English\n",
    );
    let run = sandbox.run(&["convert", "a.csv", "--to", "untl", "-o", "-"]);
    assert_eq!(
        statements(&run.exits(0).stdout),
        [
            "title[officialtitle]=Depot",
            "creator[pht](name=Lange, Dorothea, type=per)",
            "language=eng",
            "subject[KWD]=mills",
            "subject[KWD]=dams",
            "subject[MeSH]=Lung",
            "identifier[LOCAL-CONT-NO]=7",
        ]
    );
}

#[test]
fn a_record_is_never_written_over_by_saving_or_converting_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", AWKWARD);
    sandbox.run(&["set", "a.xml", "A2", "Depot"]).exits(0);
    let saved = sandbox.run(&["convert", "a.xlsx", "--to", "json", "-o", "-"]);
    assert_eq!(saved.json()["rows"][0][0], "Depot");
    sandbox
        .run(&["convert", "a.xml", "--to", "untl", "-o", "."])
        .exits(2);
    assert_eq!(sandbox.read("a.xml"), AWKWARD);
}

#[test]
fn bad_xml_is_refused_by_name_and_several_records_need_a_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.xml", AWKWARD);
    sandbox.write("in/b.xml", &AWKWARD[..200]);
    let run = sandbox.run(&["check", "in"]).exits(2);
    assert!(run.stderr.contains("b.xml") && run.stderr.contains("well-formed"));
    sandbox.write("in/b.xml", AWKWARD);
    let run = sandbox.run(&["convert", "in", "--to", "untl", "-o", "-"]);
    assert!(run.exits(2).stderr.contains("name a folder"));
    sandbox.write("other.xml", "<book><title>A</title></book>");
    let run = sandbox.run(&["check", "other.xml"]).exits(2);
    assert!(run.stderr.contains("no Dublin Core, MODS or UNTL record"));
}
