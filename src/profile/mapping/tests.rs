use std::collections::BTreeMap;

use super::lexicon::LEXICON;
use super::values::KINDS;
use crate::profile::Setup;
use crate::sheet::{Edit, Sheet};

fn sheet(text: &str) -> Sheet {
    Sheet::from_rows(text.lines().map(|line| line.split('\t')))
}

/// Each column's field; or its suggestion after `>`, its guess after `?`, or nothing.
fn fields(profile: &str, text: &str) -> Vec<String> {
    let sheet = sheet(text);
    let mapping = Setup::for_excerpt(profile).unwrap().mapping(&sheet);
    let describe = |column| match (mapping.field(column), mapping.suggestion(column)) {
        (Some(field), _) => field.name.clone(),
        (_, Some(it)) if it.is_guess => format!("?{}", it.field.name),
        (_, Some(it)) => format!(">{}", it.field.name),
        _ => String::new(),
    };
    (0..sheet.column_count()).map(describe).collect()
}

/// Each case is a header, a value and the expected field. They stand beside a Title.
fn assert_fields(cases: &[(&str, &str, &str)]) {
    let row = |cell: &dyn Fn(usize) -> String| (0..cases.len()).map(cell).collect::<String>();
    let headers = row(&|at| format!("\t{}", cases[at].0));
    let values = row(&|at| format!("\t{}", cases[at].1));
    let found = fields("dc", &format!("Title{headers}\nDepot{values}"));
    let wrong = cases
        .iter()
        .zip(&found[1..])
        .filter(|(case, got)| case.2 != **got);
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_word_lists_are_consistent() {
    let mut classes = BTreeMap::new();
    let twice: Vec<_> = LEXICON
        .entries()
        .filter(|(word, class)| {
            let before = classes.insert(word.clone(), class.clone());
            before.is_some_and(|before| before != *class)
        })
        .collect();
    assert!(twice.is_empty(), "in two classes: {twice:?}");
    for rule in &LEXICON.rules {
        let names = |lists: &[&String]| {
            let names = lists.iter().flat_map(|list| list.split([' ', '|']));
            let names = names.filter(|name| !name.is_empty());
            names.map(str::to_owned).collect::<Vec<_>>()
        };
        for class in names(&[&rule.has, &rule.last, &rule.not]) {
            assert!(LEXICON.words.contains_key(&class), "{class}");
        }
        for kind in names(&[&rule.values, &rule.not_values]) {
            let is_tested = KINDS.iter().any(|(known, _)| *known == kind);
            assert!(is_tested || kind == "empty" || kind == "distinct", "{kind}");
        }
        assert!(rule.field.iter().all(|it| LEXICON.fields.contains_key(it)));
    }
    let setup = Setup::for_excerpt("dc").unwrap();
    let profile = setup.profile();
    for (name, field) in &LEXICON.fields {
        let own = &profile.fields[profile.field_index(name).expect(name)];
        assert_eq!(own.dc, format!("dcterms:{}", field.term));
    }
}

#[test]
fn a_header_is_read_in_any_dress() {
    assert_fields(&[
        ("creator_tesim", "", "Creator"),
        ("Item - Date", "1906", "Date"),
        ("SUBJECT_GEOGRAPHIC", "Ohio", "Spatial Coverage"),
        ("dcterms:spatial (place 2)", "", "Spatial Coverage"),
        ("http://purl.org/dc/terms/issued", "1906", "Date Issued"),
        ("/mods/originInfo/dateCreated", "1906", "Date Created"),
        ("mods_subject_authority_lcsh_topic_ms", "", "Subject (LCSH)"),
        ("<mods:note type=\"general\">", "", "Note"),
        ("field_edtf_date_created", "19XX", "Date Created"),
        ("dc.contributor.author[en_US]", "", "Creator"),
        ("dc.description.sponsorship", "", "Description"),
        ("dc.identifier.citation", "Depots 4 (1906)", "Identifier"),
        ("dc.subject.other", "", "Subject"),
        ("scopeAndContent", "", "Description"),
        ("GENERALNOTE", "", "Note"),
        ("Descripton", "", "Description"),
        ("Creator (last name, first name)", "", "Creator"),
        ("Keyword #2", "", "Subject"),
        ("Negative #", "12", "Other Identifier"),
        ("Title of collection", "", "Is Part Of"),
        ("260$c", "1906", "Date Issued"),
        ("650 _0", "", "Subject"),
        ("Mots-clés", "", "Subject"),
        ("Fecha de creación", "1906", "Date Created"),
        ("Entstehungsdatum", "1906", "Date Created"),
    ]);
}

#[test]
fn the_values_are_weighed() {
    assert_fields(&[
        ("Resource type", "still image", "Type"),
        ("Resource type", "Postcards", "Genre"),
        ("Resource type", "image/tiff", "Format"),
        ("Object type", "FileSet", ""),
        ("Location", "Dayton, Ohio", "Spatial Coverage"),
        ("Location", "Box 3, folder 2", ">Source"),
        ("Location", "RS 1/2/3", ">Source"),
        ("Photo date", "before the flood", "Display Date"),
        ("Zz", "http://rightsstatements.org/vocab/InC/1.0/", "Rights"),
        ("Zz", "Lange, Dorothea", "?Creator"),
        ("Zz", "1906-05", "?Date"),
        ("tag", "0012_0030", "?Identifier"),
        ("Zz", "fre", "?Language"),
        ("Zz", "ms042_001", "?Identifier"),
    ]);
}

#[test]
fn what_is_not_about_the_item_is_left_alone() {
    assert_fields(&[
        ("Creator role", "photographer", ""),
        ("Type of note", "general", ""),
        ("Subject (authority)", "lcsh", ""),
        ("Subject source", "lcsh", ""),
        ("Artist nationality", "French", ""),
        ("author1_email", "", ""),
        ("Date is approximate", "yes", ""),
        ("Internal notes", "Ask the donor", ""),
        ("subject_3_auth", "", ""),
        ("Subject 3b", "lcsh", ""),
        ("Name 2", "photographer", ""),
        ("recordChangeDate", "2015-01-02", ""),
        ("relatedItem_name", "Lange, Dorothea", ""),
        ("Caption language", "English", ""),
        ("has_model", "Image", ""),
        ("dc.date.accessioned", "2015-01-02T10:00:00Z", ""),
        ("dc.date.available", "2015-01-02T10:00:00Z", ""),
        ("Transcript file", "a.txt", ""),
    ]);
}

#[test]
fn a_systems_dates_are_told_from_the_items() {
    let text = "Date Created\tTitle\tDate created\tDate modified\n2004\tA\t2011-02-03\t2012-02-03";
    assert_eq!(fields("dc", text), ["Date Created", "Title", "", ""]);
    let template = fields("dc", "Date Created\tDate Modified");
    assert_eq!(template, ["Date Created", "Date Modified"]);
}

#[test]
fn a_vague_header_is_the_title_only_when_nothing_else_is() {
    assert_eq!(fields("dc", "Caption\nA depot"), ["Title"]);
    let both = fields("dc", "Caption\tPoster_Title\nA depot\tDepot");
    assert_eq!(both, ["Description", "Title"]);
    assert_eq!(fields("dc", "Zz\nA depot\nA wharf"), ["?Title"]);
}

#[test]
fn a_second_title_or_identifier_is_another_field() {
    let found = fields("dc", "id\tIdentifier\tTitle\ttitle_tesim\n1\ta1\tA\tB");
    let expected = [
        "Other Identifier",
        "Identifier",
        "Title",
        "Alternative Title",
    ];
    assert_eq!(found, expected);
}

#[test]
fn an_institutions_profile_only_suggests() {
    let (other, _) = crate::profile::titles()
        .into_iter()
        .find(|(name, _)| name != "dc")
        .unwrap();
    assert_eq!(fields(&other, "title_tesim\nDepot"), [">Title"]);
    for (profile, _) in crate::profile::titles() {
        let found = fields(&profile, "Web link\nhttp://x/1");
        assert!(["", ">Other Identifier"].contains(&&*found[0]), "{found:?}");
    }
}

#[test]
fn typing_in_a_column_does_not_change_its_field() {
    let before = sheet("Resource type\nPostcards");
    let setup = Setup::for_excerpt("dc").unwrap();
    let mapping = setup.mapping(&before);
    let mut edit = Edit::new(&before);
    edit.set(1, 0, "Text");
    assert_eq!(setup.mapping(edit.sheet()), mapping);
}

#[test]
fn a_second_header_row_names_columns_too() {
    let mut sheet = sheet("f1\tf2\nTitle\tPhoto date\nDepot\t1906");
    sheet.mark_second_header();
    let mapping = Setup::for_excerpt("dc").unwrap().mapping(&sheet);
    assert_eq!(mapping.title_column(), Some(0));
    assert_eq!(mapping.field(1).unwrap().name, "Date");
    assert!(sheet.records().eq([2]));
}
