use std::fs;

use crate::file::{ReadOptions, SaveOptions, open};

const DC: &str = r#"xmlns:dc="http://purl.org/dc/elements/1.1/""#;

/// Each record as `header=text` for its filled cells, and the warnings; or the error.
fn read(files: &[(&str, &[u8])]) -> Result<(Vec<Vec<String>>, String), String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let path = match files {
        [(name, _)] => folder.path().join(name),
        _ => folder.path().to_owned(),
    };
    let (source, sheet) = open(&path, &ReadOptions::default()).map_err(|it| it.to_string())?;
    let record = |row| {
        let cells = sheet.row(row).enumerate().filter(|it| !it.1.is_empty());
        let named = cells.map(|(column, text)| format!("{}={text}", sheet.header(column)));
        named.collect()
    };
    let records = sheet.records().map(record).collect();
    Ok((records, source.warnings().join(" ")))
}

fn read_one(xml: &str) -> Result<(Vec<Vec<String>>, String), String> {
    read(&[("a.xml", xml.as_bytes())])
}

fn record(id: &str, metadata: &str) -> String {
    format!(
        "<record><header><identifier>{id}</identifier></header><metadata>{metadata}</metadata></record>"
    )
}

fn titled(id: &str) -> String {
    record(id, &format!("<dc {DC}><dc:title>T{id}</dc:title></dc>"))
}

fn page(request: &str, body: &str) -> String {
    format!("<OAI-PMH><request {request}/><ListRecords>{body}</ListRecords></OAI-PMH>")
}

#[test]
fn deleted_and_foreign_records_are_counted_and_a_harvest_is_partial_until_every_page_is_there() {
    let deleted = "<record><header status='deleted'><identifier>2</identifier></header></record>";
    let marc = record("3", "<marc:record><leader>x</leader></marc:record>");
    let token = "<resumptionToken>next</resumptionToken>";
    let first = page("", &[&titled("1"), deleted, &marc, token].concat());
    let last = page("resumptionToken='next'", &titled("4"));
    let (records, warnings) = read_one(&first).unwrap();
    assert_eq!(records, [["Title=T1", "OAI Record=1"]]);
    for told in ["partial", "1 record marked as deleted", "<marc:record>"] {
        assert!(warnings.contains(told), "{told}: {warnings}");
    }
    assert!(read_one(&last).unwrap().1.contains("partial"));
    let pages = [("1.xml", first.as_bytes()), ("2.xml", last.as_bytes())];
    for whole in [read(&pages), read_one(&format!("{first}\n{last}"))] {
        let (records, warnings) = whole.unwrap();
        assert_eq!(records.len(), 2);
        assert!(!warnings.contains("partial"), "{warnings}");
    }
    let sized = titled("1") + "<resumptionToken completeListSize='9'/>";
    assert!(read_one(&page("", &sized)).unwrap().1.contains("1 of 9"));
}

#[test]
fn a_response_with_no_records_says_why() {
    for (body, told) in [
        ("<error code='noRecordsMatch'/>", "no record matches"),
        ("<error code='badResumptionToken'>Old</error>", "expired"),
        (
            "<ListIdentifiers><header/></ListIdentifiers>",
            "ListRecords",
        ),
    ] {
        let error = read_one(&format!("<OAI-PMH>{body}</OAI-PMH>")).unwrap_err();
        assert!(error.contains(told), "{error}");
    }
}

#[test]
fn no_separator_cuts_or_merges_a_value() {
    let body = "<dc:subject>Mills</dc:subject><dc:subject>Dams; locks</dc:subject>\
        <dc:subject>A|B</dc:subject><dc:subject>Weirs (old</dc:subject><dc:subject>Fords)</dc:subject>\
        <dc:rights>One; two</dc:rights><dc:rights>Three</dc:rights><x:shelf>3</x:shelf>";
    let (records, warnings) = read_one(&format!("<dc {DC}>{body}</dc>")).unwrap();
    assert_eq!(
        records[0],
        [
            "Subject=Mills; Weirs (old",
            "Subject 2=Fords)",
            "Subject (=)=Dams; locks",
            "Subject 2 (=)=A|B",
            "Rights=One; two",
            "Rights 2=Three",
            "x:shelf=3"
        ]
    );
    assert!(warnings.contains("kept whole"), "{warnings}");

    let joined = "<dc:subject>Mills; Dams;</dc:subject><dc:subject>Weirs</dc:subject>";
    let xml = record(
        "oai:a.contentdm.example:1",
        &format!("<dc {DC}>{joined}</dc>"),
    );
    let (records, warnings) = read_one(&xml).unwrap();
    assert_eq!(records[0][0], "Subject=Mills; Dams; Weirs");
    assert!(warnings.contains("separates values in Subject"));
}

#[test]
fn mods_parts_become_headings_and_the_rest_is_named() {
    let (records, warnings) = read_one(
        "<m:modsCollection xmlns:m='http://www.loc.gov/mods/v3'><m:mods>
          <m:titleInfo><m:nonSort>The </m:nonSort><m:title>old
             mill</m:title><m:subTitle>a view</m:subTitle></m:titleInfo>
          <m:name><m:namePart>Poe, Ben</m:namePart></m:name>
          <m:name valueURI='http://example.org/1'><m:namePart type='given'>Ann</m:namePart>
            <m:namePart type='family'>Roe</m:namePart><m:namePart type='date'>1870-1950</m:namePart>
            <m:role><m:roleTerm type='code'>pht</m:roleTerm></m:role></m:name>
          <m:originInfo><m:dateCreated point='start' qualifier='inferred'>1900</m:dateCreated>
            <m:dateCreated point='end'>1910</m:dateCreated></m:originInfo>
          <m:subject authority='lcsh'><m:topic>Mills</m:topic><m:geographic>Ohio</m:geographic></m:subject>
          <m:extension><dc><title>Inner</title></dc></m:extension>
        </m:mods></m:modsCollection>",
    )
    .unwrap();
    assert_eq!(
        records,
        [[
            "Title=The old mill: a view",
            "Creator=Poe, Ben; Roe, Ann, 1870-1950",
            "Creator Role=; pht",
            "Creator URI=; http://example.org/1",
            "Subject (LCSH)=Mills--Ohio",
            "Date Created=1900/1910"
        ]]
    );
    assert!(warnings.contains("<extension>") && warnings.contains("dateCreated/@qualifier"));
}

#[test]
fn untl_is_read_inside_its_wrapper() {
    let untl =
        "<u:metadata xmlns:u='urn:u'><u:title qualifier='officialtitle'>A</u:title></u:metadata>";
    assert_eq!(
        read_one(&record("ark/1/b2", untl)).unwrap().0,
        [[
            "Title: officialtitle=A",
            "OAI Record=ark/1/b2",
            "UNTL File=b2.xml"
        ]]
    );
}

#[test]
fn a_file_that_is_cut_off_anywhere_or_malformed_is_refused() {
    let whole = page("", &(titled("é") + &titled("&amp;")));
    for length in 0..whole.len() {
        let error = read(&[("a.xml", &whole.as_bytes()[..length])]).unwrap_err();
        assert!(error.contains("well-formed"), "{length}: {error}");
    }
    for (text, told) in [("A & B", "&amp;"), ("&nbsp;", "&nbsp;"), ("<b>", "</b>")] {
        let error = read_one(&format!("<dc>\n<title>{text}</title></dc>")).unwrap_err();
        assert!(error.contains(told) && error.contains("line 2"), "{error}");
    }
    let error = read(&[("a.xml", b"<dc><title>Caf\xE9</title></dc>")]).unwrap_err();
    assert!(error.contains("UTF-8"), "{error}");
}

#[test]
fn utf_16_is_read_with_or_without_its_mark() {
    for mark in ["", "\u{FEFF}"] {
        let xml = format!("{mark}<dc><title>Café</title></dc>");
        let bytes: Vec<u8> = xml.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(&[("a.xml", &bytes)]).unwrap().0, [["Title=Café"]]);
    }
}

#[test]
fn saving_never_replaces_a_harvest_whatever_its_name() {
    let (folder, xml) = (tempfile::tempdir().unwrap(), page("", &titled("1")));
    for name in ["a.xml", "oai", "b.php"] {
        let path = folder.path().join(name);
        fs::write(&path, &xml).unwrap();
        let (mut source, sheet) = open(&path, &ReadOptions::default()).unwrap();
        let over_it = SaveOptions {
            to: Some(path.clone()),
            ..SaveOptions::default()
        };
        assert!(source.save(&sheet, &over_it).is_err());
        let saved = source.save(&sheet, &SaveOptions::default()).unwrap();
        assert_eq!(saved, path.with_extension("xlsx"));
        assert_eq!(fs::read_to_string(&path).unwrap(), xml);
    }
}
