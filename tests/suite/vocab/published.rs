//! The publishers' own files, read in place.

use std::fs;

use super::{found, listed};
use crate::support::{Sandbox, shared};

#[test]
#[ignore = "needs ../shared"]
fn every_file_imports_with_its_number_of_terms_with_shared_data() {
    let folder = shared("data/vocab");
    for (file, list, terms, complete) in [
        ("fast/FASTChronological.marcxml.zip", "fast", 685, false),
        ("lcgft/genreForms-2011-excerpt.nt", "lcgft", 7, false),
        ("lcgft/gf2011026530.marcxml.xml", "lcgft", 1, false),
        ("lcsh/lcsh.both-old.ndjson", "lcsh", 3, false),
        ("lcsh/mads_781_pair.ndjson", "lcsh", 1, false),
        ("lcsh/mads_composite_concept.json", "lcsh", 1, false),
        ("lcsh/mads_deprecated_concept.json", "lcsh", 0, false),
        ("lcsh/mads_geographic_concept.json", "lcsh", 1, false),
        ("lcsh/mads_related_concept.json", "lcsh", 1, false),
        ("lcsh/mads_variant_concept.json", "lcsh", 1, false),
        ("lcsh/madsrdf-bulk-2026.ndjson", "lcsh", 6, false),
        ("lcsh/sh2009007258.marcxml.xml", "lcsh", 1, false),
        ("lcsh/sh85062079.rdf", "lcsh", 1, false),
        ("lcsh/skosrdf-50-rewrapped.jsonld", "lcsh", 40, false),
        ("lcsh/skosrdf-bulk-edited.ndjson", "lcsh", 3, false),
        ("tgm/tgm1-2009-01-05.txt", "tgm", 7_063, true),
        ("tgm/tgm2.xml", "tgm", 714, false),
        (
            "untl/agent-qualifiers.xml",
            "unt-agent-qualifiers",
            72,
            true,
        ),
        ("untl/untlbs-2022-08-18.json", "unt-untl-bs", 1_190, true),
    ] {
        let sandbox = Sandbox::new();
        let name = list.split('-').next().unwrap();
        sandbox
            .run(&["vocab", "import", name, folder.join(file).to_str().unwrap()])
            .exits(0);
        let list = listed(&sandbox, list);
        assert_eq!(list["terms"], terms, "{file}");
        assert_eq!(list["complete"], complete, "{file}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn variants_and_cancelled_headings_lead_to_terms_with_shared_data() {
    let folder = shared("data/vocab");
    for (file, query, term) in [
        (
            "tgm/tgm2.xml",
            "3-D photographs",
            "Three-dimensional photographs",
        ),
        ("tgm/tgm2.xml", "Poupée prints", "A la poupée prints"),
        (
            "lcsh/madsrdf-bulk-2026.ndjson",
            "Pale-headed saki",
            "White-faced saki",
        ),
        (
            "lcsh/mads_deprecated_concept.json",
            "Worzel Gummidge (Fictitious character)",
            "Gummidge, Worzel (Fictitious character)",
        ),
        (
            "lcgft/gf2011026530.marcxml.xml",
            "Satellite images",
            "Remote-sensing images",
        ),
    ] {
        let sandbox = Sandbox::new();
        let name = file.split('/').next().unwrap();
        sandbox
            .run(&["vocab", "import", name, folder.join(file).to_str().unwrap()])
            .exits(0);
        assert_eq!(
            found(&sandbox, name, query)[0],
            format!("{term}\t(for {query})")
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn tgm_fixes_a_genre_variant_and_passes_the_guidelines_examples_with_shared_data() {
    let tgm = shared("data/vocab/tgm/tgm1-2009-01-05.txt");
    let profile = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/assets/profiles/smu/physical.toml"
    );
    let profile: toml::Table = fs::read_to_string(profile).unwrap().parse().unwrap();
    let mut fields = profile["field"].as_array().unwrap().iter();
    let field = fields
        .find(|field| field["name"].as_str() == Some("Form/Genre"))
        .unwrap();
    let mut sheet = String::from("Title,Form/Genre\nBarn,Kodachrome transparencies\n");
    for example in field["examples"].as_array().unwrap() {
        sheet += &format!("Barn,{}\n", example.as_str().unwrap());
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", sheet);
    sandbox
        .run(&["vocab", "import", "tgm", tgm.to_str().unwrap()])
        .exits(0);

    let report = sandbox
        .run(&["check", "a.csv", "--profile", "smu", "--format", "json"])
        .json();
    let mut findings = report["files"][0]["findings"].as_array().unwrap().clone();
    findings.retain(|finding| finding["column"] == "Form/Genre" && finding["severity"] != "note");
    assert_eq!(findings.len(), 1, "{findings:#?}");
    assert_eq!(findings[0]["row"], 2);
    sandbox.run(&["fix", "a.csv", "--profile", "smu", "--unsafe"]);
    assert!(
        sandbox
            .read("a.csv")
            .contains(",Dye coupler transparencies\n")
    );
}
