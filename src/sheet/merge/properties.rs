//! Two people change one sheet at random. Row and column ids, which the merge cannot see in their
//! version, show afterwards where each edit belongs.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::tests::sheet;
use super::*;
use crate::sheet::{ColumnId, RowId};

const HEADERS: [&str; 7] = [
    "No.",
    "File Name",
    "Title",
    "Date",
    "Subject",
    "Subject",
    "Type",
];
const LABELS: [ColumnId; 2] = [ColumnId(0), ColumnId(1)];
const TITLE: ColumnId = ColumnId(2);

type Step = (u8, usize, usize);

/// Records of one kind are identical, except for the labels of a numbered sheet.
fn base(kinds: &[usize], is_numbered: bool) -> Sheet {
    let titles = [
        "Depot", "Wharf", "Ferry", "Mill", "Canal", "Abbey", "Bridge", "School",
    ];
    let terms = ["Floods", "Docks", "Ships"];
    let records = kinds.iter().map(|&kind| {
        let date = ["", "1906", "1912", "1931", "1950"][kind % 5];
        [
            "",
            "",
            titles[kind],
            date,
            terms[kind % 3],
            terms[(kind + 1) % 3],
            "Image",
        ]
    });
    let mut edit = Edit::new(&Sheet::from_rows([HEADERS].into_iter().chain(records)));
    if is_numbered {
        renumber(&mut edit);
    }
    edit.sheet().clone()
}

fn renumber(edit: &mut Edit) {
    for row in edit.sheet().body() {
        for (id, text) in LABELS
            .into_iter()
            .zip([format!("{row}"), format!("scan{row}.tif")])
        {
            if let Some(column) = edit.sheet().position_of(id) {
                edit.set(row, column, &text);
            }
        }
    }
}

/// Whatever is typed starts with `who` and is typed only once. Labels change only by renumbering,
/// and the title column stays: without it nothing would tell some records apart.
fn changed(base: &Sheet, steps: &[Step], who: &str) -> Sheet {
    let mut edit = Edit::new(base);
    for (n, &(kind, a, b)) in steps.iter().enumerate() {
        let now = edit.sheet().clone();
        let (row, column) = (1 + a % now.body().len(), b % now.column_count());
        let (id, text) = (
            now.columns()[column],
            format!("{who} {}", "i".repeat(n + 1)),
        );
        match kind {
            0 => {
                edit.insert_rows(row, 1);
                edit.set(row, now.position_of(TITLE).unwrap(), &text);
            }
            1 if now.body().len() > 1 => edit.remove_rows([row]),
            2 => {
                let mut order: Vec<usize> = now.body().collect();
                order.sort_by_key(|&row| now.cell(row, column));
                order.rotate_left(row - 1);
                edit.reorder_body(&order);
            }
            3 | 4 => renumber(&mut edit),
            5 => edit.move_column(column, a % now.column_count()),
            6 if a % 2 == 0 => edit.set(0, column, "Subject"),
            6 => edit.set(0, column, &text),
            7 => {
                edit.insert_column(column);
                edit.set(0, column, "Subject");
                edit.set(row, column, &text);
            }
            8 if id != TITLE => edit.remove_column(column),
            _ if !LABELS.contains(&id) => edit.set(row, column, &text),
            _ => {}
        }
    }
    edit.sheet().clone()
}

fn find(sheet: &Sheet, text: &str) -> Option<(RowId, ColumnId)> {
    (0..sheet.row_count()).find_map(|row| {
        let column = sheet.row(row).position(|cell| cell == text)?;
        Some((sheet.rows()[row].id, sheet.columns()[column]))
    })
}

fn typed<'a>(sheet: &'a Sheet, who: &'a str) -> impl Iterator<Item = &'a str> {
    (0..sheet.row_count())
        .flat_map(|row| sheet.row(row))
        .filter(move |text| text.starts_with(who))
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    prop::collection::vec((0..14u8, 0..64usize, 0..64usize), 0..7)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 800, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_edit_lands_on_another_record_or_is_dropped(
        kinds in prop::collection::vec(0..8usize, 2..9),
        is_numbered in prop::bool::weighted(0.7),
        my_steps in steps(),
        their_steps in steps(),
    ) {
        let base = base(&kinds, is_numbered);
        let (mine, theirs) = (changed(&base, &my_steps, "mine"), changed(&base, &their_steps, "theirs"));
        let show = |sheet: &Sheet| super::tests::text(sheet).replace('/', "\n");
        // Nothing tells duplicates apart, so either will do.
        let record = |id: RowId| (id.0 as usize).checked_sub(1).map_or(Some(usize::MAX), |at| kinds.get(at).copied());

        // The result is drafted on their sheet, and so has its ids. It is tried with the default
        // answers and with the true ones.
        let merge = merge(&base, &mine, &theirs);
        let (conflicts, aligned) = (merge.conflicts.clone(), &merge.inputs.aligned);
        let versions = {
            let mut versions = Versions::new([&base, &mine, &theirs], aligned);
            conflicts::find(&mut versions, aligned);
            versions
        };
        let truth = |conflict: &Conflict| match conflict.target {
            Target::Row(row) => {
                let origin = versions.rows.all[row];
                let ids = origin.base.zip(origin.theirs).map(|(a, b)| (base.rows()[a].id, theirs.rows()[b].id));
                ids.is_some_and(|(a, b)| record(a) == record(b))
            }
            Target::Column(column) => versions.columns.all[column].theirs.is_some_and(|at| theirs.columns()[at].0 as usize == column),
            _ => true,
        };
        let answers: Vec<bool> = conflicts.iter().map(truth).collect();
        let by_default = merge.edit.sheet().clone();
        let result = merge.resolve(&answers).sheet().clone();
        let report = || format!("base\n{}\nmine\n{}\ntheirs\n{}\nresult\n{}\n{conflicts:?}", show(&base), show(&mine), show(&theirs), show(&result));

        for text in typed(&mine, "mine") {
            prop_assert!(find(&by_default, text).is_some() && find(&result, text).is_some(), "{} is lost\n{}", text, report());
            let (meant, landed) = (find(&mine, text).unwrap(), find(&result, text).unwrap());
            for row in [landed.0, find(&by_default, text).unwrap().0] {
                if theirs.rows().iter().any(|it| it.id == row) {
                    prop_assert!(record(meant.0).is_some() && record(meant.0) == record(row), "{} is on another record\n{}", text, report());
                }
            }
            // A column that they added under the header that I typed under is as good.
            if let Some(at) = theirs.position_of(landed.1) {
                let header = |sheet: &Sheet| sheet.position_of(meant.1).map(|at| sheet.header(at).to_owned());
                let has_same_header = [header(&base), header(&mine)].contains(&Some(theirs.header(at).to_owned()));
                let is_replacement = has_same_header && (base.position_of(landed.1).is_none() || theirs.position_of(meant.1).is_none());
                prop_assert!(meant.1 == landed.1 || is_replacement, "{} is in another column\n{}", text, report());
            }
        }
        let has = |sheet: &Sheet, id: RowId| sheet.rows().iter().any(|row| row.id == id);
        for row in base.rows().iter().filter(|row| has(&mine, row.id) && has(&theirs, row.id)) {
            let is_there = result.rows().iter().any(|it| record(it.id) == record(row.id));
            prop_assert!(is_there, "{:?}, which neither deleted, is lost\n{}", row.id, report());
        }
        for text in typed(&theirs, "theirs") {
            let is_asked = conflicts.iter().any(|it| matches!(it.target, Target::Cell(..)) && it.theirs == text);
            for sheet in [&by_default, &result] {
                prop_assert!(is_asked || find(sheet, text) == find(&theirs, text), "{} is lost\n{}", text, report());
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn against_an_unchanged_file_the_result_is_my_sheet(steps in prop::collection::vec((0..7u8, 1..6usize, 0..4usize), 0..12)) {
        let base = sheet("Title,Date,Date/a,1,/a,1,/,,/b,2,x");
        let mut mine = Edit::new(&base);
        for (kind, row, column) in steps {
            match kind {
                0 => mine.insert_rows(row, 1),
                1 => mine.remove_rows([row]),
                2 => mine.insert_column(column),
                3 => mine.remove_column(column),
                4 => mine.move_column(column, row - 1),
                5 => mine.reorder_body(&mine.sheet().body().rev().collect::<Vec<_>>()),
                _ => mine.set(row - 1, column, "edited"),
            }
        }
        let merge = merge(&base, mine.sheet(), &base);
        prop_assert_eq!(merge.edit.sheet(), mine.sheet());
        prop_assert!(merge.conflicts.is_empty() && merge.remarks.is_empty());
    }
}
