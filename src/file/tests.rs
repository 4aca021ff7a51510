//! Opening, editing and saving, from end to end.

use std::fs::{self, File};
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rust_xlsxwriter::{DataValidation, Format, Note, Table, TableColumn, Workbook};

use super::formats::common::SharedFile;
use super::formats::xlsx::Package;
use super::*;
use crate::sheet::{Address, Edit, History, Sheet};

type Grid = Vec<Vec<String>>;

const TEXTS: [&str; 12] = [
    "",
    "=1+1",
    "-0601",
    "00042",
    "a\u{1}b",
    "_x000D_",
    " padded ",
    "\"Big Tex\" waves",
    "a,b;c\td",
    "two\r\nlines",
    "Peña",
    "<&>",
];

/// The filled cells, since blank rows and columns at the end need not come back.
fn filled(grid: &Grid) -> Vec<(usize, usize, String)> {
    let cells = grid.iter().enumerate().flat_map(|(row, cells)| {
        cells
            .iter()
            .enumerate()
            .map(move |(column, text)| (row, column, text.clone()))
    });
    cells.filter(|(_, _, text)| !text.is_empty()).collect()
}

fn grid_of(sheet: &Sheet) -> Grid {
    (0..sheet.row_count())
        .map(|row| sheet.row(row).map(String::from).collect())
        .collect()
}

/// Makes the same change to the sheet and to the model.
fn change(edit: &mut Edit, model: &mut Grid, (kind, a, b, text): (u8, usize, usize, usize)) {
    let (height, width) = (model.len(), model[0].len());
    let (row, column) = (1 + a % (height - 1), b % width);
    match kind {
        0 => {
            edit.insert_rows(row + b % 2, 1);
            model.insert(row + b % 2, vec![String::new(); width]);
        }
        1 if height > 2 => {
            edit.remove_rows([row]);
            model.remove(row);
        }
        2 => {
            edit.insert_column(column + a % 2);
            model
                .iter_mut()
                .for_each(|cells| cells.insert(column + a % 2, String::new()));
        }
        3 if width > 1 => {
            edit.remove_column(column);
            model
                .iter_mut()
                .for_each(|cells| drop(cells.remove(column)));
        }
        4 => {
            edit.move_column(column, a % width);
            for cells in model {
                let cell = cells.remove(column);
                cells.insert(a % width, cell);
            }
        }
        5 => {
            edit.reorder_body(&(1..height).rev().collect::<Vec<_>>());
            model[1..].reverse();
        }
        _ => {
            edit.set(row, column, TEXTS[text]);
            model[row][column] = TEXTS[text].to_owned();
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_format_gives_back_what_was_saved(
        steps in prop::collection::vec(((0..10_u8, 0..9_usize, 0..9_usize, 0..TEXTS.len()), 0..6_u8), 1..12),
    ) {
        let text = "Title,Date,Note\nCafé,1906,\"a, b\"\n\nElm\n\"Mill\",,x";
        let utf16 = format!("\u{FEFF}{}", text.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
        let windows = encoding_rs::WINDOWS_1252.encode(&format!("sep=;\r{}", text.replace(',', ";").replace('\n', "\r"))).0.into_owned();
        let workbook = write_workbook(&Sheet::from_rows(text.lines().map(|line| line.split(','))), &[]).unwrap();
        for (name, bytes) in [("a.csv", text.into()), ("a.tsv", utf16), ("b.csv", windows), ("a.xlsx", workbook)] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join(name);
            fs::write(&path, bytes).unwrap();
            let (mut source, mut sheet) = open(&path, &ReadOptions::default()).unwrap();
            let (mut history, mut models) = (History::default(), vec![grid_of(&sheet)]);
            for (number, &(step, then)) in steps.iter().enumerate() {
                let (mut edit, mut model) = (Edit::new(&sheet), models.last().unwrap().clone());
                change(&mut edit, &mut model, step);
                history.commit(&mut sheet, edit.finish("edit").unwrap()).unwrap();
                models.push(model);
                if then < 2 {
                    source.save(&sheet, &SaveOptions::default()).unwrap();
                }
                if then % 3 == 0 {
                    history.undo(&mut sheet);
                    models.pop();
                }
                if number + 1 == steps.len() {
                    source.save(&sheet, &SaveOptions::default()).unwrap();
                }
            }
            let options = ReadOptions { header_row: Some(0), ..source.options() };
            let (_, reopened) = open(&path, &options).unwrap();
            prop_assert_eq!(filled(&grid_of(&reopened)), filled(models.last().unwrap()), "{}", name);
        }
    }
}

fn part(path: &Path, name: &str) -> String {
    Package::open(&SharedFile::new(File::open(path).unwrap()).unwrap())
        .unwrap()
        .text(name)
        .unwrap()
}

fn write_formatted_workbook(path: &Path) {
    let mut book = Workbook::new();
    let items = book.add_worksheet().set_name("Items").unwrap();
    items
        .write_row_matrix(1, 0, [["Depot", "1906"], ["Mill", "1910"]])
        .unwrap();
    let columns = ["Title", "Date", "Length"].map(|name| TableColumn::new().set_header(name));
    items
        .add_table(0, 0, 2, 2, &Table::new().set_columns(&columns))
        .unwrap();
    items.write_formula(2, 2, "=LEN(A3)").unwrap();
    items
        .merge_range(4, 0, 4, 1, "End", &Format::new())
        .unwrap();
    items.insert_note(2, 1, &Note::new("Check")).unwrap();
    items.write_url(3, 1, "https://example.org/").unwrap();
    items
        .add_data_validation(
            1,
            1,
            9,
            1,
            &DataValidation::new().allow_list_strings(&["1906"]).unwrap(),
        )
        .unwrap();
    items.set_column_width_pixels(1, 300).unwrap();
    book.add_worksheet()
        .write_formula(0, 0, "=Items!B3")
        .unwrap();
    book.save(path).unwrap();
}

#[test]
fn links_notes_and_formats_follow_their_cells() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xlsx");
    write_formatted_workbook(&path);
    let (mut source, sheet) = open(&path, &ReadOptions::default()).unwrap();
    let mut edit = Edit::new(&sheet);
    edit.insert_rows(2, 1);
    edit.insert_column(1);
    edit.set(0, 1, "Place");
    source.save(edit.sheet(), &SaveOptions::default()).unwrap();
    for (name, expected) in [
        ("xl/worksheets/sheet1.xml", "<f>LEN(A4)</f>"),
        ("xl/worksheets/sheet1.xml", "<mergeCell ref=\"A6:C6\""),
        ("xl/worksheets/sheet1.xml", "<hyperlink ref=\"C5\""),
        ("xl/worksheets/sheet1.xml", "sqref=\"C2:C11\""),
        ("xl/worksheets/sheet1.xml", "<col min=\"3\" max=\"3\""),
        ("xl/worksheets/sheet2.xml", "<f>Items!C4</f>"),
        ("xl/comments1.xml", "ref=\"C4\""),
        (
            "xl/drawings/vmlDrawing1.vml",
            "<x:Row>3</x:Row><x:Column>2</x:Column>",
        ),
        ("xl/tables/table1.xml", "<autoFilter ref=\"A1:D4\""),
        (
            "xl/tables/table1.xml",
            "name=\"Place\"/><tableColumn id=\"2\" name=\"Date\"",
        ),
    ] {
        assert!(
            part(&path, name).contains(expected),
            "{expected} is not in {}",
            part(&path, name)
        );
    }
    assert!(source.is_formula(edit.sheet(), Address::new(3, 3)));

    let before = fs::read(&path).unwrap();
    edit.remove_rows([3]);
    let refusal = source
        .save(edit.sheet(), &SaveOptions::default())
        .unwrap_err();
    assert!(
        refusal
            .to_string()
            .contains("formulas that read the deleted C4"),
        "{refusal}"
    );
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[test]
fn a_file_that_changed_is_kept_and_the_edits_can_go_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    let (path, other) = (folder.path().join("a.csv"), folder.path().join("b.csv"));
    fs::write(&path, "Title;Date\nDepot;1906\n").unwrap();
    let (mut source, sheet) = open(&path, &ReadOptions::default()).unwrap();
    fs::write(&path, "theirs").unwrap();
    assert!(matches!(
        source.save(&sheet, &SaveOptions::default()),
        Err(SaveError::ChangedOnDisk)
    ));
    source
        .save(
            &sheet,
            &SaveOptions {
                to: Some(other.clone()),
                ..SaveOptions::default()
            },
        )
        .unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    assert_eq!(
        fs::read_to_string(&other).unwrap(),
        "Title;Date\nDepot;1906\n"
    );
}
