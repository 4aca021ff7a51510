use super::catalog::{parse, verify};
use super::*;
use crate::profile::toml_file::TomlFile;
use crate::sheet::Sheet;

fn mistake(text: &str) -> String {
    let file = TomlFile {
        name: "site".into(),
        path: Some("site.toml".into()),
        text: text.to_owned().into(),
    };
    parse(&file, 0).unwrap_err().to_string()
}

#[test]
fn every_bundled_target_is_valid() {
    for name in bundled_names() {
        assert_eq!(verify(&Target::load(name).unwrap(), true), Ok(()), "{name}");
    }
}

#[test]
fn a_mistake_is_reported_with_its_line() {
    let start = "format = 1\ntitle = \"Site\"\nseparator = \"|\"\n[[column]]\nname = \"title\"\n";
    for (rest, expected) in [
        ("max_lenght = 3", "Did you mean `max_length`?"),
        ("only = '('", "line 6: this pattern is not valid"),
        (
            "required = { column = \"titel\" }",
            "line 6: there is no column `titel`.",
        ),
        ("template = \"x\"", "line 6: a template needs {value}"),
        ("[[column]]\nname = \"title\"", "its own name"),
    ] {
        let message = mistake(&[start, rest].concat());
        assert!(message.contains(expected), "{message}");
    }
    assert!(mistake("format = 2").contains("Install a newer recto"));
}

#[test]
fn a_sheet_is_recognized_by_its_exact_headers() {
    for (headers, expected) in [
        ("file,id,title", Some("workbench")),
        ("node_id,field_subject", Some("workbench")),
        ("objectid,title", Some("collectionbuilder")),
        ("id,collection,dc.title[en]", Some("dspace")),
        ("source_identifier,title_1", Some("bulkrax")),
        ("dcterms:title,Tags", Some("omeka-s")),
        ("File,ID,Title", None),
        ("id,title,field_notes", None),
        ("filename,dc.title", None),
    ] {
        let found = Target::of_sheet(&Sheet::from_rows([headers.split(',')])).unwrap();
        assert_eq!(found.map(|it| it.name).as_deref(), expected, "{headers}");
    }
}
