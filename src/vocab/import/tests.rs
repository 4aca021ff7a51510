//! Each format, by a few records written for the purpose.

use super::*;
use crate::vocab::Kind;

fn try_terms(name: &str, bytes: impl AsRef<[u8]>) -> Result<Vec<Term>, ImportError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    read_terms(&path)
}

fn terms(name: &str, bytes: impl AsRef<[u8]>) -> Vec<Term> {
    try_terms(name, bytes).unwrap()
}

fn labels(terms: &[Term]) -> Vec<&str> {
    terms.iter().map(|term| term.label.as_str()).collect()
}

const TURTLE: &str = r#"# A comment.
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix : <http://example.org/> .
:1 skos:prefLabel "Granges"@fr, "Barns"@en ; skos:broader :2, :absent ; skos:related :3 ;
   xl:altLabel [ xl:literalForm "Byres" ] ; skos:scopeNote "For hay." ; skos:changeNote [] .
:3 skos:prefLabel "Silos" .
:4 xl:literalForm "Cowsheds" ; rdfs:seeAlso :1 ; skos:changeNote [] .
:5 skos:prefLabel "Maps" ; skos:note "Use as a form subdivision under places." ; skos:changeNote [] .
:1-781 skos:prefLabel "Texas--Barns" ; skos:changeNote [] .
:2 skos:prefLabel "Farm buildings" ; skos:changeNote [] .
"#;

#[test]
fn skos_links_reach_later_and_merely_mentioned_records() {
    let terms = terms("a", TURTLE);
    assert_eq!(labels(&terms), ["Barns", "Cowsheds", "Farm buildings"]);
    assert_eq!(terms[0].broader, ["Farm buildings"]);
    assert_eq!(terms[0].related, ["Silos"]);
    assert_eq!(terms[0].variants, ["Byres"]);
    assert_eq!(terms[0].note, "For hay.");
    assert_eq!(terms[1].replaced_by, ["Barns"]);
    assert_eq!(terms[2].narrower, ["Barns"]);
}

const MADS: &str = r#"{"@graph": [{"@id": "http://x/2", "madsrdf:authoritativeLabel": "Farms"},
 {"@id": "_:v", "madsrdf:variantLabel": {"@value": "Byres"}},
 {"@id": "http://x/1", "madsrdf:authoritativeLabel": [{"@language": "en", "@value": "Barns"}],
  "madsrdf:hasVariant": {"@id": "_:v"}, "madsrdf:hasBroaderAuthority": [{"@id": "http://x/2"}]}], "@id": "/1"}
{"@graph": [{"@id": "http://x/3", "@type": ["madsrdf:DeprecatedAuthority"], "madsrdf:variantLabel": "Twain",
  "madsrdf:deletionNote": "Covered by {Twain, Mark} (DLC)n1"}], "@id": "/3"}
{"@graph": [{"@id": "http://x/4", "@type": "madsrdf:DeprecatedAuthority", "madsrdf:variantLabel": "Gone"}], "@id": "/4"}
{"@graph": [{"@id": "http://x/5", "madsrdf:authoritativeLabel": "History",
  "madsrdf:isMemberOfMADSCollection": {"@id": "http://x/collection_Subdivisions"}}], "@id": "/5"}"#;

#[test]
fn mads_gives_only_the_main_node_of_each_record() {
    let terms = terms("a", MADS);
    assert_eq!(labels(&terms), ["Barns", "Twain"]);
    assert_eq!(terms[0].broader, ["Farms"]);
    assert_eq!(terms[0].variants, ["Byres"]);
    assert_eq!(terms[1].replaced_by, ["Twain, Mark"]);
}

const MARC: &str = "<collection><record><leader>00000cz</leader>
<datafield tag='151'><subfield code='a'>Que\u{301}bec</subfield><subfield code='z'>L&#233;vis &amp; region</subfield></datafield>
<datafield tag='551'><subfield code='w'>g</subfield><subfield code='a'>Canada</subfield><subfield code='0'>1</subfield></datafield>
</record><record><leader>00000oz</leader>
<datafield tag='100'><subfield code='a'>Clemens, Samuel,</subfield><subfield code='d'>1835-1910</subfield></datafield>
<datafield tag='700'><subfield code='a'>Twain, Mark</subfield><subfield code='0'>(OCoLC)fst1</subfield></datafield>
<datafield tag='700'><subfield code='a'>Other</subfield><subfield code='0'>(DLC)n1</subfield></datafield>
</record><record><datafield tag='180'><subfield code='x'>History</subfield></datafield></record></collection>";

#[test]
fn marc_joins_subfields_and_composes_accents() {
    let terms = terms("a", MARC);
    assert_eq!(
        labels(&terms),
        ["Québec--Lévis & region", "Clemens, Samuel, 1835-1910"]
    );
    assert_eq!(terms[0].broader, ["Canada"]);
    assert_eq!(terms[1].replaced_by, ["Twain, Mark"]);
}

#[test]
fn tagged_text_is_latin_1_with_wrapped_lines_and_several_targets() {
    let text = b"1:00 PM 1/2/2003\r\n\r\nEateries\r\n  USE:      Caf\xe9s\r\n  USE:      Diners\r\n  TNR:      tgm1\r\n\r\n\
        Caf\xe9s\r\n  SN:       Small \r\n            NB: places.\r\n  TTCSubj:  Subject\r\n  TNR:      TGM2\r\n";
    let terms = terms("a", text);
    assert_eq!(labels(&terms), ["Eateries", "Cafés"]);
    assert_eq!(terms[0].replaced_by, ["Diners"]);
    assert_eq!(terms[1].variants, ["Eateries"]);
    assert_eq!(terms[1].note, "Small NB: places.");
    assert_eq!(
        (terms[1].kind, terms[1].id.as_str()),
        (Kind::Subject, "tgm2")
    );
}

#[test]
fn a_line_is_a_term_whatever_it_holds() {
    let lines = "\u{feff}[Unidentified]\rDallas, Texas\r\n\n Cars USE Automobiles\nAutomobiles\nAutomobiles";
    let utf16: Vec<u8> = lines.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for terms in [terms("a.txt", lines), terms("a.txt", utf16)] {
        assert_eq!(
            labels(&terms),
            ["[Unidentified]", "Dallas, Texas", "Automobiles"]
        );
        assert_eq!(terms[2].variants, ["Cars"]);
    }
    assert_eq!(
        labels(&terms("a.csv", "Dallas, Texas\nWaco\n")),
        ["Dallas, Texas", "Waco"]
    );
    assert_eq!(
        labels(&terms("a.txt", "Labels\nMaps\n")),
        ["Labels", "Maps"]
    );
    assert!(terms("a.txt", "").is_empty());
}

#[test]
fn a_table_has_its_columns_in_any_order() {
    let csv =
        "Note,Label,Variants\nOurs.,\"Dallas, Texas\",Big D; DAL\n,\"Dallas, Texas\",D-Town\n";
    let terms = terms("a", csv);
    assert_eq!(labels(&terms), ["Dallas, Texas"]);
    assert_eq!(terms[0].variants, ["Big D", "DAL", "D-Town"]);
    assert_eq!(terms[0].note, "Ours.");
}

#[test]
fn a_truncated_file_is_an_error_and_never_a_panic() {
    for whole in [TURTLE, MADS, MARC] {
        let bytes = whole.trim_end().as_bytes();
        for length in (0..bytes.len()).step_by(7) {
            drop(try_terms("a", &bytes[..length]));
        }
        let error = try_terms("a", &bytes[..bytes.len() - 13]).unwrap_err();
        assert!(
            matches!(error.problem, ImportProblem::Damaged(_)),
            "{error}"
        );
    }
}
