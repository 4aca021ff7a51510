//! The same records, saved as different people and programs save them.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Sandbox, shared};

fn delimited(rows: &[Vec<String>], delimiter: u8, end: csv::Terminator) -> String {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .terminator(end)
        .flexible(true)
        .from_writer(Vec::new());
    rows.iter()
        .for_each(|row| writer.write_record(row).unwrap());
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

/// Each with its name, and how many rows it has put above the header.
fn layouts(rows: &[Vec<String>]) -> Vec<(String, Vec<u8>, u64)> {
    use csv::Terminator::{Any, CRLF};
    let plain = delimited(rows, b',', CRLF);
    let tabs = delimited(rows, b'\t', CRLF);
    let semicolons = delimited(rows, b';', Any(b'\n'));
    let commas = ",".repeat(rows[0].len() - 1);
    let mut ragged = rows.to_vec();
    ragged
        .iter_mut()
        .for_each(|row| while row.pop_if(|cell| cell.is_empty()).is_some() {});
    let mut layouts = vec![
        ("bom.csv", format!("\u{feff}{plain}").into_bytes(), 0),
        (
            "utf16.txt",
            format!("\u{feff}{tabs}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            0,
        ),
        ("tabs.tsv", tabs.into_bytes(), 0),
        ("sep.csv", format!("sep=;\n{semicolons}").into_bytes(), 0),
        ("semicolons.csv", semicolons.into_bytes(), 0),
        (
            "pipes.csv",
            delimited(rows, b'|', Any(b'\r')).into_bytes(),
            0,
        ),
        ("ragged.csv", delimited(&ragged, b',', CRLF).into_bytes(), 0),
        (
            "titled.csv",
            format!("Scanning project{commas}\r\n{commas}\r\n{plain}").into_bytes(),
            2,
        ),
        (
            "padded.csv",
            (plain.clone() + &format!("{commas}\r\n").repeat(1000)).into_bytes(),
            0,
        ),
    ];
    for (name, encoding) in [
        ("windows.csv", encoding_rs::WINDOWS_1252),
        ("mac.csv", encoding_rs::MACINTOSH),
    ] {
        let (bytes, _, is_lossy) = encoding.encode(&plain);
        // Mojibake saved in the code page that caused it is simply right UTF-8 again.
        let is_distinct = plain.is_ascii() || str::from_utf8(&bytes).is_err();
        layouts.extend((!is_lossy && is_distinct).then(|| (name, bytes.into_owned(), 0)));
    }
    layouts
        .into_iter()
        .map(|(name, bytes, above)| (name.to_owned(), bytes, above))
        .collect()
}

#[test]
fn every_sample_gives_the_same_findings_however_it_was_saved() {
    let samples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/samples")).unwrap();
    for sample in samples
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "csv"))
    {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_path(&sample)
            .unwrap();
        let rows: Vec<Vec<String>> = reader.deserialize().map(Result::unwrap).collect();
        let (sandbox, original) = (Sandbox::new(), sample.to_str().unwrap());
        sandbox
            .run(&["convert", original, "-o", "book.xlsx"])
            .exits(0);
        let mut files = vec![(original.to_owned(), 0), ("book.xlsx".to_owned(), 0)];
        for (name, bytes, above) in layouts(&rows) {
            sandbox.write(&name, bytes);
            files.push((name, above));
        }
        let arguments: Vec<&str> = ["check", "--format", "json"]
            .into_iter()
            .chain(files.iter().map(|(name, _)| name.as_str()))
            .collect();
        let report = sandbox.run(&arguments).json();
        let findings = |n: usize| {
            let findings = report["files"][n]["findings"].as_array().unwrap().iter();
            let essence = |finding: &Value| {
                json!([
                    finding["row"].as_u64().unwrap() - files[n].1,
                    finding["column"],
                    finding["rule"],
                    finding["value"]
                ])
            };
            findings.map(essence).collect::<Vec<_>>()
        };
        (1..files.len())
            .for_each(|n| assert_eq!(findings(n), findings(0), "{original} as {}", files[n].0));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn csv_spectrum_reads_as_its_authors_say_with_shared_data() {
    let folder = shared("data/formats/csv-spectrum");
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|it| it == "csv")) {
        let sheet = Sandbox::new()
            .run(&["convert", path.to_str().unwrap(), "--to", "json", "-o", "-"])
            .json();
        let columns = sheet["columns"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| name.as_str().unwrap());
        let record = |row: &Value| {
            columns
                .clone()
                .zip(row.as_array().unwrap().clone())
                .collect::<Value>()
        };
        let records: Value = sheet["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(record)
            .collect();
        let mut expected = fs::read_to_string(path.with_extension("json")).unwrap();
        // The suite's CRLF files come with plain line feeds, which their answers do not allow for.
        if !fs::read(&path).unwrap().contains(&b'\r') {
            expected = expected.replace("\\r", "");
        }
        let expected: Value = serde_json::from_str(&expected).unwrap();
        assert_eq!(records, expected, "{path:?}");
    }
}
