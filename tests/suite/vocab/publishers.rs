//! What is particular to the files of the Getty, the Library of Congress and UNT.

use std::io::{Cursor, Write};

use serde_json::{Value, json};

use super::server::{Site, ok};
use super::{check, found, listed};
use crate::support::Sandbox;

const PREFIXES: &str = "@prefix aat: <http://vocab.getty.edu/aat/> .
@prefix term: <http://vocab.getty.edu/aat/term/> . @prefix gvp: <http://vocab.getty.edu/ontology#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix mads: <http://www.loc.gov/mads/rdf/v1#> . @prefix tgm: <http://id.loc.gov/vocabulary/graphicMaterials/> .
";

/// Made-up concepts, spread over files as the Getty's are.
const AAT: [(&str, &str); 6] = [
    (
        "AATOut_1Subjects.nt",
        "aat:1 a gvp:Concept . aat:2 a gvp:Concept . aat:3 a gvp:GuideTerm .",
    ),
    (
        "AATOut_2Terms.nt",
        r#"aat:1 xl:prefLabel term:1-nl, term:1-gb, term:1-en ; gvp:prefLabelGVP term:1-en ; xl:altLabel term:4-en, term:4-nl .
        term:1-nl xl:literalForm "wolkenkaarten"@nl . term:4-nl xl:literalForm "luchtkaarten"@nl .
        term:1-gb xl:literalForm "vapour cards"@en-gb . term:1-en xl:literalForm "vapor cards"@en .
        term:4-en xl:literalForm "mist cards"@en .
        aat:2 xl:prefLabel term:2-en . term:2-en xl:literalForm "cards (samples)"@en .
        aat:3 xl:prefLabel term:3-en . term:3-en xl:literalForm "<cards by form>"@en ."#,
    ),
    (
        "AATOut_HierarchicalRels.nt",
        "aat:1 gvp:broaderPreferred aat:2 .",
    ),
    (
        "AATOut_ScopeNotes.nt",
        r#"aat:1 skos:scopeNote aat:n1, aat:n2 . aat:n1 rdf:value "Kaarten."@nl . aat:n2 rdf:value "Damp cards."@en ."#,
    ),
    (
        "AATOut_ObsoleteSubjects.nt",
        r#"aat:9 a gvp:ObsoleteSubject ; skos:prefLabel "fog tickets" ; dct:isReplacedBy aat:1 ."#,
    ),
    ("AATOut_RevisionHistory.nt", "never read"),
];

fn fix_at(findings: &[Value], cell: &str) -> Value {
    let found = findings.iter().find(|found| found["cell"] == cell);
    found.map_or(json!("no finding"), |found| found["fix"]["value"].clone())
}

#[test]
fn aat_is_put_together_from_its_files_and_used_by_the_profiles() {
    let by_hand = Sandbox::new();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, statements) in AAT {
        let text = [PREFIXES, statements].concat();
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
        by_hand.write(name, text);
    }
    let site = Site::new(vec![(
        "/explicit.zip",
        ok(archive.finish().unwrap().into_inner()),
    )]);
    site.install("aat", &["/explicit.zip"], 2).exits(0);
    let import = ["vocab", "import", "aat"].into_iter();
    let import: Vec<&str> = import.chain(AAT.map(|(name, _)| name)).collect();
    by_hand.run(&import).exits(0);

    for sandbox in [&site.sandbox, &by_hand] {
        assert_eq!(
            found(sandbox, "aat", ""),
            ["vapor cards", "cards (samples)"]
        );
        let hits = sandbox.run(&["vocab", "search", "aat", "vapor", "--format", "json"]);
        assert_eq!(
            hits.json()[0],
            json!({"label": "vapor cards", "id": "http://vocab.getty.edu/aat/1", "note": "Damp cards."})
        );
        assert_eq!(found(sandbox, "aat", "luchtkaarten"), [""; 0]);
        let sheet =
            "Subject: KWD,Subject: AAT\na; b,mist cards\na; b,vapour cards\na; b,fog tickets\n";
        let findings = check(sandbox, "unt", sheet);
        for cell in ["B2", "B3", "B4"] {
            assert_eq!(fix_at(&findings, cell), "vapor cards");
        }
    }
}

#[test]
fn a_note_marks_the_genres_of_tgm() {
    let sandbox = Sandbox::new();
    let terms = r#"tgm:tgm1 mads:authoritativeLabel "Abacuses"@en .
        tgm:tgm2 mads:authoritativeLabel "Vapor prints"@en ;
        mads:exampleNote "Applied within MARC as: Genre/Format (MARC 155/655)" ."#;
    sandbox.write("tgm.ttl", [PREFIXES, terms].concat());
    sandbox.run(&["vocab", "import", "tgm", "tgm.ttl"]).exits(0);
    let of_kind = |kind| {
        sandbox
            .run(&["vocab", "search", "tgm", "", "--kind", kind])
            .stdout
    };
    assert_eq!(of_kind("genre"), "Vapor prints\n");
    assert_eq!(of_kind("subject"), "Abacuses\nVapor prints\n");
}

#[test]
fn fallback_addresses_are_tried_in_turn() {
    let terms = [PREFIXES, r#"tgm:tgm1 mads:authoritativeLabel "Barns" ."#].concat();
    let site = Site::new(vec![("/page", ok("<html></html>")), ("/good", ok(terms))]);
    let at = &site.address;
    let install = |last: &str| {
        let addresses =
            format!("addresses = ['{at}/gone']\nfallbacks = [['{at}/page'], ['{at}/{last}']]");
        site.install_with("tgm", &format!("version = 1\n[tgm]\nsize = 1\n{addresses}"))
    };
    let said = install("absent").exits(2).stderr;
    assert!(
        ["/gone", "web page", "/absent"]
            .iter()
            .all(|cause| said.contains(cause)),
        "{said}"
    );
    install("good").exits(0);
    assert_eq!(listed(&site.sandbox, "tgm")["source"], format!("{at}/good"));
    // Addresses of one's own turn the publisher's fallbacks off.
    let said = site.install("tgm", &["/gone"], 1).exits(2).stderr;
    assert!(!said.contains("loc.gov"), "{said}");
}

#[test]
fn installed_codes_replace_the_profiles_in_checks_and_exports() {
    let sandbox = Sandbox::new();
    let lists = json!({
        "publication-types": {"diss2": "Doctoral Dissertation"},
        "citationQualifiers": {"firstPage": "Page Start"},
        "degree-information": {"pubType": "Publication Type"},
        "resource-types": {"image_card": "Postcard"},
    });
    sandbox.write("all.json", lists.to_string());
    sandbox
        .run(&["vocab", "import", "unt", "all.json"])
        .exits(0);
    let sheet = "Title,Degree: Publication Type,Resource Type,Citation: pageStart\n\
                 Depot,disse,image_postcard,3\nMill,diss2,Postcard,4\n";
    let findings = check(&sandbox, "unt", sheet);
    let fixes = ["B2", "C2", "B3", "C3"].map(|cell| fix_at(&findings, cell));
    assert_eq!(fixes, ["diss2", "image_card", "no finding", "no finding"]);

    sandbox.write("a.csv", sheet.rsplit_once("Mill").unwrap().0);
    let args = [
        "convert",
        "a.csv",
        "--profile",
        "unt",
        "--to",
        "untl",
        "-o",
        "-",
    ];
    let xml = sandbox.run(&args).exits(0).stdout;
    for wanted in [r#""pubType">diss2<"#, ">image_card<", r#""firstPage">3<"#] {
        assert!(xml.contains(wanted), "{xml}");
    }
}

#[test]
fn a_discontinued_relator_leads_to_its_replacement() {
    let sandbox = Sandbox::new();
    assert_eq!(
        found(&sandbox, "relators", "aft")[0],
        "Writer of afterword\t(for aft)"
    );
    let all = found(&sandbox, "relators", "author");
    assert!(
        !all.iter()
            .any(|line| line.starts_with("Author of introduction"))
    );
}
