//! The exports that hold the items' files.

use super::names_in;
use super::targets::{FAMILY, export, tells};
use crate::support::Sandbox;

#[test]
fn a_simple_archive_has_an_item_for_each_object_with_its_pages_as_files() {
    let sandbox = Sandbox::new();
    sandbox.write("scans/pc1a.jpg", "front");
    let run = export(&sandbox, FAMILY, "dspace-saf -o out --files scans").exits(0);
    assert_eq!(names_in(&sandbox, "out"), ["item_001"]);
    assert_eq!(
        sandbox.read("out/item_001/contents"),
        "pc1a.jpg\tdescription:Front\npc1b.jpg\tdescription:Back\n"
    );
    assert_eq!(sandbox.read("out/item_001/pc1a.jpg"), "front");
    let title = r#"<dcvalue element="title" qualifier="none">Hall: &lt;east&gt;</dcvalue>"#;
    assert!(sandbox.read("out/item_001/dublin_core.xml").contains(title));
    tells(
        &run,
        &[
            "G2 File Name: the file was not found",
            "A2 Identifier: left out",
        ],
    );
    tells(
        &export(&sandbox, FAMILY, "dspace-saf -o out").exits(2),
        &["name a new folder"],
    );
}

#[test]
fn a_simple_archive_keeps_languages_schemas_and_collections() {
    let sandbox = Sandbox::new();
    let sheet = "id,collection,dc.title[fr],local.shelf\n+,1/2||1/3,Gare,4||5\n";
    export(&sandbox, sheet, "dspace-saf -o out").exits(0);
    let read = |name: &str| sandbox.read(&format!("out/item_001/{name}"));
    assert!(read("dublin_core.xml").contains("language=\"fr\">Gare<"));
    assert_eq!(
        read("metadata_local.xml")
            .matches("element=\"shelf\"")
            .count(),
        2
    );
    assert_eq!(read("collections"), "1/2\n1/3\n");
}

#[test]
fn contentdm_gets_one_object_first_and_several_in_folders() {
    let sandbox = Sandbox::new();
    let titles = |text: &str| -> Vec<String> {
        let lines = text.lines().skip(1);
        lines
            .map(|line| line.split('\t').nth(2).unwrap().to_owned())
            .collect()
    };
    let object = ["Hall: <east>", "Front", "Back"];
    assert_eq!(
        titles(&export(&sandbox, FAMILY, "contentdm -o -").exits(0).stdout),
        object
    );

    let sheet = format!("{FAMILY}M1,,Mill,,,,mill.jpg\n");
    tells(
        &export(&sandbox, &sheet, "contentdm -o -").exits(0),
        &["contentdm-compound"],
    );
    sandbox.write("scans/pc1a.jpg", "front");
    export(&sandbox, &sheet, "contentdm-compound -o out --files scans").exits(0);
    assert_eq!(titles(&sandbox.read("out/objects/PC.1/PC.1.txt")), object);
    assert_eq!(names_in(&sandbox, "out/objects/PC.1/Scans"), ["pc1a.jpg"]);
    assert_eq!(titles(&sandbox.read("out/items/items.txt")), ["Mill"]);
}
