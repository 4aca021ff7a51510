//! A large sheet: the demo's first record, varied in the fields that vary in a real collection.

use std::path::{Path, PathBuf};

use super::session;

const SAMPLE: &str = include_str!("../../assets/samples/smu.csv");
const SUBJECTS: [&str; 12] = [
    "Cotton",
    "Wagons",
    "Horses",
    "Floods",
    "Streets",
    "Cattle",
    "Windmills",
    "Ranches",
    "Bridges",
    "Sawmills",
    "Parades",
    "Orchards",
];
const MONTHS: [&str; 4] = ["January", "February", "March", "April"];

/// The same records as a CSV file and as a workbook.
pub fn write_both(folder: &Path, records: usize) -> [PathBuf; 2] {
    let [csv, xlsx] = ["big.csv", "big.xlsx"].map(|name| folder.join(name));
    write(&csv, records);
    let mut convert = session::command(folder);
    convert.arg("convert").arg(&csv).arg("-o").arg(&xlsx);
    assert!(convert.status().unwrap().success());
    [csv, xlsx]
}

pub fn write(path: &Path, records: usize) {
    let mut sample = csv::Reader::from_reader(SAMPLE.as_bytes());
    let (header, first) = (
        sample.headers().unwrap().clone(),
        sample.records().next().unwrap().unwrap(),
    );
    let mut out = csv::Writer::from_path(path).unwrap();
    out.write_record(&header).unwrap();
    for n in 0..records {
        let (year, month, day) = (1860 + n % 101, n % 4, 1 + n % 27);
        let subject = |step: usize| SUBJECTS[(n / step + step) % SUBJECTS.len()];
        let cell = |(name, usual): (&str, &str)| match name {
            "Title" => format!("[{}, No. {n:06}]", subject(1)),
            "Date" => format!("{} {day}, {year}", MONTHS[month]),
            "Date (EDTF)" => format!("{year}-{:02}-{day:02}", month + 1),
            "Decade" => format!("{0}0-{0}9", year / 10),
            "Description" => format!(
                "View {n} of an album, showing {} near the town.",
                subject(7).to_lowercase()
            ),
            "Authorized Subject Terms" => [1, 13, 170].map(subject).join("; "),
            "Upload File Name" => format!("ag2017_0042_{n:06}_opt.jpg"),
            "Archival File Name(s)" => format!("ag2017_0042_{n:06}.tif"),
            _ => usual.to_owned(),
        };
        out.write_record(header.iter().zip(&first).map(cell))
            .unwrap();
    }
}
