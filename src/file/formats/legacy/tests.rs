//! Reading XLS and XLSB. Each test runs on both formats, and on both forms of XLSB cell.

use std::fs;
use std::path::Path;

use super::fixtures::Cell::{self, Blank, Boolean, Formula, Integer, Number, Text};
use super::fixtures::{Workbook, Worksheet, xls, xlsb};
use crate::file::{ReadOptions, SaveOptions, Source, open};
use crate::sheet::{Address, Edit, Sheet};

fn in_each_format(book: &Workbook, test: impl Fn(&Path)) {
    let files = [
        ("a.xls", xls(book)),
        ("a.xlsb", xlsb(book, false)),
        ("short-records.xlsb", xlsb(book, true)),
    ];
    for (name, bytes) in files {
        println!("{name}");
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        test(&path);
    }
}

fn worksheet(name: &'static str, rows: &[&[Cell]]) -> Worksheet {
    Worksheet {
        name,
        rows: rows.iter().map(|row| row.to_vec()).collect(),
        ..Worksheet::default()
    }
}

fn items(rows: &[&[Cell]]) -> Workbook {
    Workbook {
        worksheets: vec![worksheet("Items", rows)],
        ..Workbook::default()
    }
}

fn read(path: &Path, worksheet: Option<&str>) -> (Source, Sheet) {
    let options = ReadOptions {
        sheet: worksheet.map(String::from),
        ..ReadOptions::default()
    };
    open(path, &options).unwrap()
}

fn row(sheet: &Sheet, row: usize) -> Vec<&str> {
    sheet.row(row).collect()
}

#[test]
fn text_keeps_its_characters_and_its_place() {
    let book = items(&[
        &[Text("Title"), Text("Creator"), Text("Note")],
        &[Text("Gare d’Orsay 🚂"), Blank, Text(" two\nlines ")],
        &[],
        &[Blank, Text("007"), Boolean(true)],
    ]);
    in_each_format(&book, |path| {
        let (_, sheet) = read(path, None);
        assert_eq!((sheet.header_row(), sheet.row_count()), (Some(0), 4));
        assert_eq!(row(&sheet, 1), ["Gare d’Orsay 🚂", "", " two\nlines "]);
        assert!(sheet.is_blank(2));
        assert_eq!(row(&sheet, 3), ["", "007", "TRUE"]);
    });
}

#[test]
fn numbers_read_as_shown_and_dates_as_iso() {
    let (cells, shown): (Vec<Cell>, Vec<&str>) = [
        (Integer(1950, 0), "1950"),
        (Integer(42, 164), "00042"),
        (Integer(7442, 14), "1920-05-16"),
        (Number(0.1 + 0.2, 0), "0.3"),
        (Integer(12, 166), "12 頁"),
        (Number(31_234_000_123_456.0, 0), "31234000123456"),
        (Number(1234.5, 4), "1,234.50"),
        (Number(0.25, 9), "25%"),
        (Number(7442.0, 165), "1920-05"),
        (Number(7442.75, 22), "1920-05-16T18:00"),
        (Integer(-3, 0), "-3"),
    ]
    .into_iter()
    .unzip();
    in_each_format(&items(&[&cells]), |path| {
        assert_eq!(row(&read(path, None).1, 0), shown);
    });
}

#[test]
fn dates_can_count_from_1904() {
    let mut book = items(&[&[Integer(5980, 14), Number(5980.0, 0)]]);
    book.is_1904 = true;
    in_each_format(&book, |path| {
        assert_eq!(row(&read(path, None).1, 0), ["1920-05-16", "5980"]);
    });
}

#[test]
fn a_formula_reads_as_its_result_and_is_marked() {
    let book = items(&[&[Text("Depot"), Formula(7442.0, 14), Integer(42, 164)]]);
    in_each_format(&book, |path| {
        let (source, sheet) = read(path, None);
        assert_eq!(row(&sheet, 0), ["Depot", "1920-05-16", "00042"]);
        let is_formula = |column| source.is_formula(&sheet, Address::new(0, column));
        assert_eq!([0, 1, 2].map(is_formula), [false, true, false]);
    });
}

/// B2 holds the same number in another format on each worksheet that has a table.
fn several_worksheets() -> Workbook {
    let table = |name, format| {
        let header = [Text("Title"), Text("Date")];
        worksheet(name, &[&header, &[Text(name), Integer(7442, format)]])
    };
    let mut worksheets = vec![
        table("Old", 0),
        worksheet("Cover", &[&[Text("Fill in one row for each item.")]]),
        table("Cartes à jouer", 14),
        table("Maps", 165),
    ];
    worksheets[0].is_hidden = true;
    worksheets[3].is_protected = true;
    Workbook {
        worksheets,
        ..Workbook::default()
    }
}

#[test]
fn each_worksheet_has_its_own_formats_and_the_first_visible_table_opens() {
    in_each_format(&several_worksheets(), |path| {
        for (wanted, expected, is_protected) in [
            (None, ["Cartes à jouer", "1920-05-16"], false),
            (Some("maps"), ["Maps", "1920-05"], true),
            (Some("Old"), ["Old", "7442"], false),
        ] {
            let (source, sheet) = read(path, wanted);
            assert_eq!(
                source.worksheets(),
                ["Old", "Cover", "Cartes à jouer", "Maps"]
            );
            assert_eq!(row(&sheet, 1), expected);
            assert_eq!(
                source.warnings().concat().contains("protected"),
                is_protected
            );
        }
    });
}

#[test]
fn a_save_writes_every_worksheet_to_a_new_xlsx() {
    in_each_format(&several_worksheets(), |path| {
        let original = fs::read(path).unwrap();
        let (mut source, sheet) = read(path, None);
        let mut edit = Edit::new(&sheet);
        edit.set(1, 0, "Depot");
        let saved = source.save(edit.sheet(), &SaveOptions::default()).unwrap();

        assert_eq!(saved, path.with_extension("xlsx"));
        assert_eq!(fs::read(path).unwrap(), original);
        assert_eq!(row(&read(&saved, None).1, 1), ["Depot", "1920-05-16"]);
        assert_eq!(row(&read(&saved, Some("Maps")).1, 1), ["Maps", "1920-05"]);
    });
}

#[test]
fn a_truncated_file_is_refused() {
    in_each_format(&several_worksheets(), |path| {
        let bytes = fs::read(path).unwrap();
        for length in [8, 600, bytes.len() / 2] {
            fs::write(path, &bytes[..length]).unwrap();
            let error = open(path, &ReadOptions::default()).unwrap_err().to_string();
            assert!(error.contains("damaged or cut short"), "{error}");
        }
    });
}
