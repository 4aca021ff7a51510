//! What a save does to tables, formulas and formatting.

use std::fs::{self, File};
use std::path::PathBuf;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rust_xlsxwriter::{
    ConditionalFormatFormula, DataValidation, Format, Table, TableColumn, TableFunction, Workbook,
    Worksheet,
};

use super::package::{Changes, Package};
use crate::file::formats::common::SharedFile;
use crate::file::options::ReadOptions;
use crate::file::safety::SaveError;
use crate::file::{SaveOptions, Source, open};
use crate::sheet::Edit;

const SHEET: &str = "xl/worksheets/sheet1.xml";
const TABLE: &str = "xl/tables/table1.xml";
const BOOK: &str = "xl/workbook.xml";

/// A workbook with four records in A2:C5, opened for editing.
struct Fixture {
    _folder: tempfile::TempDir,
    path: PathBuf,
    source: Source,
    edit: Edit,
}

impl Fixture {
    fn new(fill: impl FnOnce(&mut Worksheet)) -> Self {
        let mut book = Workbook::new();
        let items = book.add_worksheet().set_name("Items").unwrap();
        let rows = [
            ["Title", "Box #", "Type"],
            ["Depot", "3", "Text"],
            ["Bridge", "1", "Image"],
            ["Canal", "4", "Text"],
            ["Abbey", "2", "Image"],
        ];
        fill(items.write_row_matrix(0, 0, rows).unwrap());
        Self::from_bytes(book.save_to_buffer().unwrap())
    }

    fn from_bytes(bytes: Vec<u8>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xlsx");
        fs::write(&path, bytes).unwrap();
        let (source, sheet) = open(&path, &ReadOptions::default()).unwrap();
        Self {
            _folder: folder,
            path,
            source,
            edit: Edit::new(&sheet),
        }
    }

    fn package(&self) -> Package {
        Package::open(&SharedFile::new(File::open(&self.path).unwrap()).unwrap()).unwrap()
    }

    fn part(&self, name: &str) -> String {
        self.package().text(name).unwrap()
    }

    /// For what the writer cannot make. Each is a part, a text in it and its replacement.
    fn with(self, replacements: &[(&str, &str, &str)]) -> Self {
        let mut changes = Changes::new();
        for &(part, old, new) in replacements {
            let xml = changes.remove(part).flatten();
            let xml = xml.unwrap_or_else(|| self.part(part));
            assert!(xml.contains(old), "{old} is not in {xml}");
            changes.insert(part.to_owned(), Some(xml.replacen(old, new, 1)));
        }
        Self::from_bytes(self.package().with_changes(&changes).unwrap())
    }

    fn reverse(&mut self) {
        let order = Vec::from_iter(self.edit.sheet().sortable().rev());
        let (mut records, blank): (Vec<_>, Vec<_>) =
            (order.iter()).partition(|&&row| !self.edit.sheet().is_blank(row));
        records.extend(blank);
        self.edit.reorder_body(&records);
    }

    /// Saves whatever it loses, and returns that.
    fn save(&mut self) -> String {
        let mut options = SaveOptions::default();
        let losses = match self.source.save(self.edit.sheet(), &options) {
            Err(SaveError::WouldLose(losses)) => losses.join("; "),
            other => return other.map(|_| String::new()).unwrap(),
        };
        options.accept_losses = true;
        self.source.save(self.edit.sheet(), &options).unwrap();
        losses
    }

    #[track_caller]
    fn has(&self, part: &str, expected: &str) {
        let xml = self.part(part);
        assert!(xml.contains(expected), "{expected} is not in {xml}");
    }
}

fn columns() -> Vec<TableColumn> {
    Vec::from(["Title", "Box #", "Type"].map(|name| TableColumn::new().set_header(name)))
}

fn add_table(items: &mut Worksheet, columns: &[TableColumn]) {
    let table = Table::new().set_name("T").set_columns(columns);
    (items.add_table(0, 0, 4, columns.len() as u16 - 1, &table)).unwrap();
}

fn with_totals(note_row: Option<u32>) -> Fixture {
    Fixture::new(|items| {
        let mut columns = columns();
        columns[0] = columns[0].clone().set_total_label("Total");
        columns[1] = columns[1].clone().set_total_function(TableFunction::Sum);
        let table = Table::new().set_name("T").set_total_row(true);
        (items.add_table(0, 0, 5, 2, &table.set_columns(&columns))).unwrap();
        items.write_formula(5, 2, "=COUNTA(C2:C5)").unwrap();
        if let Some(row) = note_row {
            items.write(row, 0, "A note").unwrap();
        }
    })
}

#[test]
fn totals_stay_below_the_records_and_take_in_new_ones() {
    for note_row in [None, Some(7)] {
        let mut book = with_totals(note_row);
        assert!(book.edit.sheet().is_blank(5));
        assert!(book.source.warnings().concat().contains("Row 6"));
        book.edit.set(5, 0, "Wharf");
        book.reverse();
        book.edit.set(0, 1, "Folder");
        assert_eq!(book.save(), "");
        book.has(TABLE, "ref=\"A1:C7\" totalsRowCount");
        book.has(TABLE, "<autoFilter ref=\"A1:C6\"");
        book.has(SHEET, "<c r=\"B7\"><f>SUBTOTAL(109,[Folder])");
        book.has(SHEET, "<c r=\"C7\"><f>COUNTA(C2:C6)");
        assert_eq!(book.edit.sheet().cell(1, 0), "Wharf");
    }
}

#[test]
fn a_table_with_totals_keeps_one_row_when_its_records_go() {
    let mut book = with_totals(None);
    book.edit.remove_rows(1..5);
    assert_eq!(book.save(), "");
    book.has(TABLE, "ref=\"A1:C3\" totalsRowCount");
}

#[test]
fn a_note_that_would_join_the_table_is_named() {
    let mut book = with_totals(Some(6));
    book.edit.set(5, 0, "Wharf");
    assert!(book.save().contains("above its totals row"));
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// A save reads the file back, so it fails if totals show or hide a record.
    #[test]
    fn totals_survive_any_edits(
        note_row in prop::option::of(6..9_u32),
        steps in prop::collection::vec((0..7_u8, 1..9_usize), 1..7),
    ) {
        let mut book = with_totals(note_row);
        for (kind, at) in steps {
            match kind {
                0 => book.edit.insert_rows(at, 1),
                1 => book.edit.remove_rows([at]),
                2 => book.reverse(),
                3 => book.edit.move_column(at % 3, at / 3),
                4 => drop(book.save()),
                _ => book.edit.set(at, at % 4, "new"),
            }
        }
        book.save();
        book.has(TABLE, "totalsRowCount=\"1\"");
        book.has(SHEET, "SUBTOTAL(109,");
    }
}

#[test]
fn an_array_formula_is_kept_only_while_it_lines_up_with_the_records() {
    type Step = fn(&mut Fixture);
    let cases: [(&str, Step, Option<&str>); 7] = [
        ("=A2:A5", |book| book.edit.insert_rows(1, 1), Some("D3:D6")),
        ("=A2:A5", |book| book.edit.remove_rows([2]), Some("D2:D4")),
        ("=A2:A5", |book| book.edit.set(2, 0, "Mill"), Some("D2:D5")),
        ("=A2:A5", |book| book.edit.remove_rows([1]), None),
        ("=A2:A5", |book| book.edit.reorder_body(&[1, 3, 2]), None),
        ("=A2:A5", |book| book.edit.set(2, 3, "typed"), None),
        ("=SEQUENCE(4)", |book| book.edit.insert_rows(2, 1), None),
    ];
    for (formula, step, area) in cases {
        let mut book = Fixture::new(|items| {
            items.write(0, 3, "File").unwrap();
            (items.write_dynamic_array_formula(1, 3, 4, 3, formula)).unwrap();
        });
        step(&mut book);
        assert_eq!(book.save().contains("array formula"), area.is_none());
        match area {
            Some(area) => book.has(SHEET, &format!("t=\"array\" ref=\"{area}\"")),
            None => assert!(!["<f", "cm="].iter().any(|s| book.part(SHEET).contains(s))),
        }
    }
}

fn with_relative_formulas() -> Fixture {
    Fixture::new(|items| {
        let mut columns = columns();
        columns.push(TableColumn::new().set_header("Same").set_formula("=C2=C1"));
        add_table(items, &columns);
        items.write_row(0, 4, ["No.", "Name"]).unwrap();
        items.write(1, 4, 1).unwrap();
        for row in 1..5 {
            (items.write_formula(row, 3, &*format!("=C{}=C{row}", row + 1))).unwrap();
            (items.write_formula(row, 5, &*format!("=A{}", row + 1))).unwrap();
            if row > 1 {
                (items.write_formula(row, 4, &*format!("=E{row}+1"))).unwrap();
            }
        }
        let rule = ConditionalFormatFormula::new().set_rule("=B2=B1");
        items.add_conditional_format(1, 1, 4, 1, &rule).unwrap();
        let rule = DataValidation::new().allow_custom("=COUNTIF(A$2:A2,A2)=1".into());
        items.add_data_validation(1, 0, 4, 0, &rule).unwrap();
    })
}

#[test]
fn a_sort_leaves_relative_formulas_as_they_are() {
    let mut book = with_relative_formulas();
    book.reverse();
    assert_eq!(book.save(), "");
    book.has(SHEET, "<formula>B2=B1<");
    book.has(SHEET, "<formula1>COUNTIF(A$2:A2,A2)=1<");
    book.has(TABLE, "<calculatedColumnFormula>C2=C1<");
    book.has(SHEET, "<c r=\"D2\"><f>C2=C1<");
    book.has(SHEET, "<c r=\"F2\"><f>A2<");
    // A record keeps its number.
    book.has(SHEET, "<c r=\"E2\"><f>E3+1<");
}

#[test]
fn relative_formulas_follow_insertions_and_the_loss_of_their_first_row() {
    let mut book = with_relative_formulas();
    book.edit.insert_column(0);
    book.edit.insert_rows(1, 1);
    assert_eq!(book.save(), "");
    book.has(SHEET, "sqref=\"C2:C6\"");
    book.has(SHEET, "<formula>C2=C1<");
    book.has(TABLE, "<calculatedColumnFormula>D2=D1<");
    book.edit.remove_rows([1]);
    assert_eq!(book.save(), "");
    book.has(SHEET, "<formula>C2=C1<");
}

#[test]
fn formulas_follow_a_renamed_column_and_miss_a_deleted_one() {
    let mut book = Fixture::new(|items| {
        let mut columns = columns();
        let formula = "=T[[#This Row],[box '#]]&COUNTA(T[Type],Other[Type])";
        columns.push(TableColumn::new().set_header("Label").set_formula(formula));
        add_table(items, &columns);
    });
    book.edit.set(0, 1, "Ann's [box]");
    book.edit.set(0, 2, "Type #");
    assert_eq!(book.save(), "");
    let renamed = "T[[#This Row],[Ann''s '[box']]]&amp;COUNTA(T[[Type '#]],Other[Type])";
    book.has(SHEET, renamed);
    book.has(TABLE, renamed);
    book.edit.remove_column(1);
    assert_eq!(
        book.save(),
        "formulas that name the table column Ann's [box]"
    );
}

#[test]
fn tables_that_would_overlap_are_named() {
    let mut book = Fixture::new(|items| {
        add_table(items, &columns()[..2]);
        let other = Table::new().set_columns(&columns()[2..]);
        items.add_table(0, 2, 4, 2, &other).unwrap();
    });
    book.edit.move_column(1, 2);
    assert!(book.save().contains("would overlap"));
}

#[test]
fn a_query_and_its_name_stay_in_step_with_their_table() {
    use std::io::{Cursor, Write};
    const QUERY: &str = "xl/queryTables/queryTable1.xml";
    let name = "<definedNames><definedName name=\"ExternalData_1\" localSheetId=\"0\" \
                hidden=\"1\">Items!$A$1:$C$5</definedName></definedNames><calcPr";
    let book = Fixture::new(|items| add_table(items, &columns())).with(&[
        (BOOK, "<calcPr", name),
        (TABLE, "n id=\"1\"", "n id=\"1\" queryTableFieldId=\"1\""),
        (TABLE, "n id=\"2\"", "n id=\"2\" queryTableFieldId=\"2\""),
        (TABLE, "n id=\"3\"", "n id=\"3\" queryTableFieldId=\"3\""),
    ]);
    let field =
        |id| format!("<queryTableField id=\"{id}\" name=\"F{id}\" tableColumnId=\"{id}\"/>");
    let query = format!(
        "<queryTable><queryTableRefresh nextId=\"4\"><queryTableFields count=\"3\">{}\
         </queryTableFields></queryTableRefresh></queryTable>",
        [1, 2, 3].map(field).concat()
    );
    let related = "<Relationships><Relationship Id=\"rId1\" Type=\"x/queryTable\" \
                   Target=\"../queryTables/queryTable1.xml\"/></Relationships>";
    let mut zip = zip::ZipWriter::new_append(Cursor::new(fs::read(&book.path).unwrap())).unwrap();
    for (part, xml) in [
        (QUERY, &*query),
        ("xl/tables/_rels/table1.xml.rels", related),
    ] {
        (zip.start_file(part, zip::write::SimpleFileOptions::default())).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    let mut book = Fixture::from_bytes(zip.finish().unwrap().into_inner());

    book.edit.set(5, 0, "Wharf");
    assert_eq!(book.save(), "");
    book.has(BOOK, "Items!$A$1:$C$6");
    book.edit.remove_column(1);
    book.edit.insert_column(1);
    book.edit.set(0, 1, "Place");
    book.edit.move_column(2, 0);
    book.edit.move_column(2, 1);
    assert_eq!(book.save(), "");
    let added = "<queryTableField id=\"4\" dataBound=\"0\" tableColumnId=\"4\"/>";
    book.has(QUERY, &[&field(3), added, &field(1)].concat());
    book.has(QUERY, "nextId=\"5\"");
    book.has(QUERY, "count=\"1\"><deletedField name=\"F2\"/>");
    book.has(
        TABLE,
        "name=\"Place\" uniqueName=\"4\" queryTableFieldId=\"4\"",
    );
}

#[test]
fn italics_survive_one_edit_after_another() {
    let mut book = Fixture::new(|items| {
        let (plain, italic) = (Format::new(), Format::new().set_italic());
        let runs = [
            (&plain, "The "),
            (&italic, "Natchez"),
            (&plain, " at dock "),
        ];
        items.write_rich_string(1, 0, &runs).unwrap();
    });
    for text in ["The Natchez at dock", "Steamer Natchez & tug"] {
        book.edit.set(1, 0, text);
        assert_eq!(book.save(), "");
        book.has(SHEET, "<r><rPr><i/>");
        book.has(SHEET, "</rPr><t xml:space=\"preserve\">Natchez</t>");
    }
}

#[test]
fn formulas_on_another_worksheet_are_calculated_again() {
    for (formula, is_asked) in [(Some("=Items!A2"), true), (None, false)] {
        let mut book = Workbook::new();
        let items = book.add_worksheet().set_name("Items").unwrap();
        items.write_column(0, 0, ["Title", "Depot"]).unwrap();
        let other = book.add_worksheet();
        if let Some(formula) = formula {
            other.write_formula(0, 0, formula).unwrap();
        }
        let mut book = Fixture::from_bytes(book.save_to_buffer().unwrap()).with(&[(
            BOOK,
            " fullCalcOnLoad=\"1\"",
            "",
        )]);
        book.edit.set(1, 0, "Mill");
        assert_eq!(book.save(), "");
        assert_eq!(book.part(BOOK).contains("fullCalcOnLoad"), is_asked);
    }
}

#[test]
fn protection_is_mentioned_and_kept() {
    assert!(Fixture::new(|_| {}).source.warnings().is_empty());
    let mut book = Fixture::new(|items| {
        items.protect();
    });
    assert!(book.source.warnings().concat().contains("protected"));
    book.edit.set(1, 0, "Mill");
    assert_eq!(book.save(), "");
    book.has(SHEET, "<sheetProtection sheet=\"1\"");
}
