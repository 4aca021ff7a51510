//! Behaviour that is visible only inside the process. The integration tests cover the rest through
//! the command.

use super::*;
use crate::vocab::get;

#[test]
fn every_publisher_can_be_recognized() {
    for publisher in PUBLISHERS.iter() {
        assert_eq!(publisher.id_pattern.is_some(), publisher.members.is_empty());
        if let Some(pattern) = &publisher.id_pattern {
            assert_eq!(regex::Regex::new(pattern).unwrap().captures_len(), 2);
        }
    }
    for list in list_names() {
        assert!(list.starts_with(&installer_for(&list).unwrap().name));
    }
    assert_eq!(installer_for("rights"), None);
    assert_eq!(installer_for("tgm-local"), None);
}

#[test]
fn an_import_is_in_use_at_once_unless_it_is_cancelled() {
    let folder = tempfile::tempdir().unwrap();
    let files = [folder.path().join("terms.txt")];
    let run = |text: &str, keep_going: bool| {
        std::fs::write(&files[0], text).unwrap();
        import("at-once", &files, InstallScope::User, &mut || keep_going)
    };
    assert!(get("at-once").is_none());
    run("Barns\n", true).unwrap();
    let first = get("at-once").unwrap();
    assert!(matches!(
        run("Barns\nSilos\n", false),
        Err(InstallError::Cancelled)
    ));
    assert_eq!(get("at-once").unwrap().len(), 1);
    run("Mills\nSilos\n", true).unwrap();
    assert_eq!(get("At-Once").unwrap().len(), 2);
    assert_eq!(first.terms().next().unwrap().label, "Barns");
}

#[test]
fn a_link_to_an_absent_record_takes_its_label_from_the_bundled_list() {
    let mut linker = Linker::in_memory();
    let mut file = tempfile::tempfile().unwrap();
    let record = br#"{"@id": "http://x/sh1", "skos:prefLabel": "Fish tacos",
        "skos:broader": {"@id": "http://id.loc.gov/authorities/subjects/sh00000014"}}"#;
    io::Write::write_all(&mut file, record).unwrap();
    io::Seek::rewind(&mut file).unwrap();
    crate::vocab::import::read(file, "a", &mut |record| Ok(linker.add(record)?)).unwrap();
    let mut broader = Vec::new();
    let mut take = |term: crate::vocab::Term| {
        broader.extend(term.broader);
        Ok(())
    };
    linker
        .finish(&[store::bundled("lcsh").unwrap()], &mut take)
        .unwrap();
    assert_eq!(broader, ["Tacos"]);
}
