use super::*;
use crate::sheet::{Address, Cells, MAX_COLUMNS};

pub(super) fn sheet(text: &str) -> Sheet {
    Sheet::from_rows(text.split('/').map(|row| row.split(',')))
}

const BASE: &str = "Title,Date,Type/Depot,1906,Image/Wharf,1912,Image/Ferry,1920,Image";

fn merged(theirs: &str, my_edits: impl FnOnce(&mut Edit)) -> Merge {
    let base = sheet(BASE);
    let mut mine = Edit::new(&base);
    my_edits(&mut mine);
    merge(&base, mine.sheet(), &sheet(theirs))
}

#[test]
fn an_edit_follows_its_record_through_their_sorting_and_new_columns() {
    let merge = merged(
        "Place,Date,Name,Type/,1920,Ferry,Image/,1899,Mill,Text/Waco,1912,Wharf,Text/,1906,Depot,Image",
        |edit| edit.set(2, 1, "1913"),
    );
    assert_eq!(merge.conflicts, []);
    assert_eq!(
        *merge.edit.sheet(),
        sheet(
            "Place,Date,Name,Type/,1920,Ferry,Image/,1899,Mill,Text/Waco,1913,Wharf,Text/,1906,Depot,Image"
        )
    );
}

#[test]
fn a_cell_that_both_changed_is_a_conflict_unless_they_agree() {
    let merge = merged(
        &BASE.replace("1906", "1907").replace("1912", "1913"),
        |edit| {
            edit.set(1, 1, "1908");
            edit.set(2, 1, "1913");
        },
    );
    let [conflict] = &merge.conflicts[..] else {
        panic!("{:?}", merge.conflicts)
    };
    let (cell, header) = (Address::new(1, 1), "Date".into());
    assert_eq!(conflict.subject, Subject::Cell { cell, header });
    assert_eq!((&*conflict.mine, &*conflict.theirs), ("1908", "1907"));
    assert_eq!(merge.resolve(&[false]).sheet().cell(1, 1), "1907");
}

#[test]
fn what_one_deleted_and_the_other_edited_is_kept() {
    let merge = merged(
        "Title,Date,Type/Wharf,1913,Image/Ferry,1920,Image",
        |edit| {
            edit.set(1, 1, "1907");
            edit.remove_rows([2, 3]);
        },
    );
    assert_eq!(
        *merge.edit.sheet(),
        sheet("Title,Date,Type/Depot,1907,Image/Wharf,1913,Image")
    );
    assert_eq!(merge.remarks.len(), 2);
}

#[test]
fn an_edit_never_lands_unasked_in_another_record_that_took_the_place() {
    let merge = merged(&BASE.replace("Wharf,1912", "Mill,1899"), |edit| {
        edit.set(2, 2, "Text")
    });
    assert_eq!(
        *merge.edit.sheet(),
        sheet("Title,Date,Type/Depot,1906,Image/Wharf,1912,Text/Mill,1899,Image/Ferry,1920,Image")
    );
}

#[test]
fn deleting_a_row_that_now_stands_above_their_header_shifts_no_edit() {
    let base = sheet(BASE);
    let mut mine = Edit::new(&base);
    mine.set(3, 1, "1921");
    mine.remove_rows([1]);
    let mut theirs = sheet("Depot,1906,Image/Title,Date,Type/Wharf,1912,Image/Ferry,1920,Image");
    theirs.set_header_row(Some(1));
    assert_eq!(
        merge(&base, mine.sheet(), &theirs).edit.sheet(),
        mine.sheet()
    );
}

fn merge_of(base: &str, theirs: &str, my_edits: impl FnOnce(&mut Edit)) -> Merge {
    let base = sheet(base);
    let mut mine = Edit::new(&base);
    my_edits(&mut mine);
    merge(&base, mine.sheet(), &sheet(theirs))
}

pub(super) fn text(sheet: &Sheet) -> String {
    let rows = (0..sheet.row_count()).map(|row| sheet.row(row).collect::<Vec<_>>().join(","));
    rows.collect::<Vec<_>>().join("/")
}

#[track_caller]
fn gives(merge: &Merge, result: &str, asked: &[Subject]) {
    assert_eq!(text(merge.edit.sheet()), result);
    let subjects: Vec<_> = merge
        .conflicts
        .iter()
        .map(|it| it.subject.clone())
        .collect();
    assert_eq!(subjects, asked);
}

fn type_row(edit: &mut Edit, row: usize, cells: &str) {
    (cells.split(',').enumerate()).for_each(|(column, text)| edit.set(row, column, text));
}

#[test]
fn renumbered_labels_do_not_outvote_the_title() {
    for (header, one, two) in [
        ("No.", "1", "2"),
        ("Seq", "10", "11"),
        ("Identifier", "a", "b"),
        ("Scan", "ms4_010.tif", "ms4_020.tif"),
        ("No.,Identifier,File Name", "1,x1,x1.tif", "2,x2,x2.tif"),
    ] {
        let base = format!("Date,{header},Title/,{one},Depot/,{two},Wharf");
        let theirs = format!("Date,{header},Title/,{one},Wharf/,{two},Depot");
        let merge = merge_of(&base, &theirs, |edit| edit.set(1, 0, "1950"));
        let result = format!("Date,{header},Title/,{one},Wharf/1950,{two},Depot");
        gives(&merge, &result, &[Subject::EditedRecord(1)]);
        let apart = merge.resolve(&[false]);
        assert_eq!(
            text(apart.sheet()),
            format!("Date,{header},Title/1950,{one},Depot/,{one},Wharf/,{two},Depot")
        );
    }
}

#[test]
fn a_well_described_record_is_followed_through_a_renumbering_unasked() {
    let merge = merge_of(
        "No.,Title,Date,Note/1,Depot,1906,/2,Wharf,1912,/3,Ferry,1920,",
        "No.,Title,Date,Note/1,Mill,1899,/2,Depot,1906,/3,Wharf,1912,/4,Ferry,1920,",
        |edit| {
            edit.set(1, 3, "torn");
            edit.remove_rows([2]);
        },
    );
    gives(
        &merge,
        "No.,Title,Date,Note/1,Mill,1899,/2,Depot,1906,torn/4,Ferry,1920,",
        &[],
    );
    assert_eq!(merge.remarks, [""; 0]);
}

#[test]
fn records_that_only_a_renumbered_label_tells_apart_go_by_their_neighbours() {
    let merge = merge_of(
        "File,Title,Note/p1,Cover,/p2,Page,/p3,Page,/p4,Back,",
        "File,Title,Note/p1,Box,/p2,Cover,/p3,Page,/p4,Page,/p5,Back,",
        |edit| edit.set(3, 2, "torn"),
    );
    let result = "File,Title,Note/p1,Box,/p2,Cover,/p3,Page,/p4,Page,torn/p5,Back,";
    gives(&merge, result, &[Subject::EditedRecord(3)]);
}

#[test]
fn a_steady_identifier_carries_an_edit_among_records_that_are_alike() {
    let merge = merge_of(
        "File,Title,Type/a.tif,,Image/b.tif,,Image/c.tif,,Image",
        "File,Title,Type/c.tif,,Text/a.tif,Depot,Image/b.tif,,Image",
        |edit| {
            edit.set(1, 2, "Map");
            edit.set(3, 1, "Letter");
        },
    );
    gives(
        &merge,
        "File,Title,Type/c.tif,Letter,Text/a.tif,Depot,Map/b.tif,,Image",
        &[],
    );
}

#[test]
fn a_new_title_is_the_same_record_under_an_identifier_but_not_under_a_mere_number() {
    for (header, title, rest) in [
        ("Identifier", "Mill", "2,Mill,1950"),
        ("No.", "The Wharf", "2,The Wharf,1950"),
        ("No.", "Mill", "2,Wharf,1950/2,Mill,"),
    ] {
        let top = format!("{header},Title,Date/1,Depot,");
        let (base, theirs) = (format!("{top}/2,Wharf,"), format!("{top}/2,{title},"));
        let merge = merge_of(&base, &theirs, |edit| edit.set(2, 2, "1950"));
        gives(
            &merge,
            &format!("{top}/{rest}"),
            &[Subject::EditedRecord(2)],
        );
    }
}

#[test]
fn repeated_headers_are_paired_by_what_each_record_has_in_them() {
    let base = "Title,Subject,Subject/Depot,Floods,Docks/Wharf,Docks,Floods";
    for (theirs, result) in [
        (
            "Title,Subject/Depot,Docks/Wharf,Floods",
            "Title,Subject/Depot,Piers/Wharf,Floods",
        ),
        (
            "Title,Subject,Subject/Wharf,Floods,Docks/Depot,Docks,Floods",
            "Title,Subject,Subject/Wharf,Floods,Docks/Depot,Piers,Floods",
        ),
        (
            "Title,Topic,Subject/Depot,Floods,Docks/Wharf,Docks,Floods",
            "Title,Topic,Subject/Depot,Floods,Piers/Wharf,Docks,Floods",
        ),
    ] {
        gives(
            &merge_of(base, theirs, |edit| edit.set(1, 2, "Piers")),
            result,
            &[],
        );
    }
}

#[test]
fn a_column_that_may_have_been_replaced_is_asked_about() {
    let merge = merge_of(
        "Title,Color/Depot,yes/Wharf,yes",
        "Title,Public/Depot,yes/Wharf,yes",
        |edit| edit.set(1, 1, "no"),
    );
    gives(
        &merge,
        "Title,Public/Depot,no/Wharf,yes",
        &[Subject::EditedColumn(1)],
    );
    assert_eq!(
        text(merge.resolve(&[false]).sheet()),
        "Title,Color,Public/Depot,no,yes/Wharf,yes,yes"
    );
}

#[test]
fn a_duplicate_that_both_deleted_is_deleted_once() {
    for theirs in ["Title/Depot/Wharf", "Title/Wharf/Depot"] {
        for row in [1, 3] {
            let merge = merge_of("Title/Depot/Wharf/Depot", theirs, |edit| {
                edit.remove_rows([row])
            });
            gives(&merge, theirs, &[]);
        }
    }
    for column in [1, 2] {
        let merge = merge_of(
            "Title,Type,Type/Depot,Map,Map",
            "Title,Type/Depot,Map",
            |edit| edit.remove_column(column),
        );
        gives(&merge, "Title,Type/Depot,Map", &[]);
    }
}

#[test]
fn the_last_of_two_numbered_duplicates_goes_only_if_i_say_so() {
    let theirs = "No.,Title/1,Wharf/2,Depot";
    let merge = merge_of(&format!("{theirs}/3,Depot"), theirs, |edit| {
        edit.remove_rows([2])
    });
    gives(&merge, theirs, &[Subject::LastDuplicate(2)]);
    assert_eq!(text(merge.resolve(&[false]).sheet()), "No.,Title/1,Wharf");
}

#[test]
fn of_two_duplicates_each_keeps_its_own_edit() {
    let merge = merge_of(
        "Title,Date/Depot,/Depot,",
        "Title,Date/Depot,1906/Depot,",
        |edit| edit.set(2, 1, "1907"),
    );
    gives(&merge, "Title,Date/Depot,1906/Depot,1907", &[]);
}

#[test]
fn a_column_that_both_added_is_one_column() {
    let add = |header: &'static str| {
        move |edit: &mut Edit| {
            edit.set(0, 2, header);
            edit.set(1, 2, "Waco");
        }
    };
    let base = "Title,Subject/Depot,Floods/Wharf,Docks";
    let merge = merge_of(
        base,
        "Place,Title,Subject/,Depot,Floods/Tyler,Wharf,Docks",
        add("Place"),
    );
    gives(
        &merge,
        "Place,Title,Subject/Waco,Depot,Floods/Tyler,Wharf,Docks",
        &[],
    );
    let merge = merge_of(
        base,
        "Title,Subject,Place/Depot,Floods,Tyler/Wharf,Docks,",
        add("Place"),
    );
    let (cell, header) = (Address::new(1, 2), "Place".into());
    gives(
        &merge,
        "Title,Subject,Place/Depot,Floods,Waco/Wharf,Docks,",
        &[Subject::Cell { cell, header }],
    );
    let merge = merge_of(
        base,
        "Title,Subject,Subject/Depot,Floods,Mud/Wharf,Docks,",
        add("Subject"),
    );
    gives(
        &merge,
        "Title,Subject,Subject,Subject/Depot,Floods,Waco,Mud/Wharf,Docks,,",
        &[],
    );
}

#[test]
fn a_record_that_both_added_is_one_record() {
    let asked = [Subject::AddedRecord(4)];
    for (theirs, result, asked) in [
        ("Mill,1899,", "Mill,1899,", &[][..]),
        ("Mill,,Text", "Mill,1899,Text", &asked),
        ("Dam,1899,", "Mill,1899,/Dam,1899,", &[]),
    ] {
        let merge = merged(&format!("{BASE}/{theirs}"), |edit| {
            type_row(edit, 4, "Mill,1899")
        });
        gives(&merge, &format!("{BASE}/{result}"), asked);
    }
}

#[test]
fn two_people_who_fill_one_blank_row_make_two_records() {
    let merge = merge_of(
        "Title,Date/,/Depot,1906",
        "Title,Date/Dam,/Depot,1906",
        |edit| type_row(edit, 1, "Mill,1899"),
    );
    gives(&merge, "Title,Date/Mill,1899/Dam,/Depot,1906", &[]);
    assert_eq!(merge.remarks, [""; 0]);
}

#[test]
fn an_emptied_file_does_not_take_the_sheet_with_it() {
    let base = sheet(BASE);
    let mut mine = Edit::new(&base);
    mine.set(1, 1, "1907");
    for theirs in [Sheet::new(""), sheet(""), sheet(" ,/,")] {
        let merge = merge(&base, mine.sheet(), &theirs);
        assert_eq!(merge.edit.sheet(), mine.sheet());
        assert_eq!((merge.conflicts.len(), merge.remarks.len()), (0, 1));
    }
    let merge = merge(&base, mine.sheet(), &sheet("Title,Date,Type"));
    gives(&merge, &text(mine.sheet()), &[Subject::Missing(2)]);
    assert_eq!(
        text(merge.resolve(&[false]).sheet()),
        "Title,Date,Type/Depot,1907,Image"
    );
}

#[test]
fn a_file_cut_short_is_asked_about() {
    let rows =
        |count: usize| (0..count).fold("Title".to_owned(), |all, n| format!("{all}/Item {n}"));
    gives(
        &merge_of(&rows(30), &rows(5), |_| ()),
        &rows(30),
        &[Subject::Missing(25)],
    );
    gives(&merge_of(&rows(30), &rows(20), |_| ()), &rows(20), &[]);
}

/// Would not end if the cost were rows times columns.
#[test]
fn a_far_cell_costs_little() {
    let mut base = sheet(BASE);
    (0..100_000).for_each(|_| base.push_row(Cells::default()));
    base.push_row(Cells::default().with(MAX_COLUMNS - 1, "stray"));
    let (mut mine, mut theirs) = (Edit::new(&base), Edit::new(&base));
    mine.set(1, 1, "1907");
    theirs.remove_rows([2]);
    let merge = merge(&base, mine.sheet(), theirs.sheet());
    let result = merge.edit.sheet();
    assert_eq!([result.cell(1, 1), result.cell(2, 0)], ["1907", "Ferry"]);
    assert_eq!(result.cell(100_003, MAX_COLUMNS - 1), "stray");
}

#[test]
fn repeated_headers_among_duplicates_are_not_swapped_by_an_edit() {
    let base = "Title,Subject,Subject/Mill,Floods,Docks/Dam,Docks,Floods/Mill,Floods,Docks/Dam,Docks,Floods";
    let theirs = base.replacen("Floods", "Mud", 1);
    let merge = merge_of(base, &theirs, |edit| edit.set(2, 1, "Piers"));
    gives(&merge, &theirs.replacen("Dam,Docks", "Dam,Piers", 1), &[]);
}
