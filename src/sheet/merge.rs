//! Carrying one person's edits over to a sheet that someone else has changed, cell by cell.
//!
//! Where one side deleted what the other edited, the text is kept.

use std::hash::Hash;

use foldhash::{HashMap, HashMapExt, HashSet};

use super::align::align;
use super::{Address, Edit, Sheet};

pub struct Merge {
    /// Drafted on their sheet, with their text in every conflict.
    pub edit: Edit,
    pub conflicts: Vec<Conflict>,
    /// What was kept although one side deleted it, a sentence each.
    pub remarks: Vec<String>,
}

/// A cell that both changed, or that I changed in a record which may not be the same one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub cell: Address,
    pub mine: String,
    pub theirs: String,
}

/// A row or a column of the result, by its position in each version that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Strand {
    base: Option<usize>,
    mine: Option<usize>,
    theirs: Option<usize>,
}

/// `mine` is `base` after transactions; `theirs` is any later version of the file.
pub fn merge(base: &Sheet, mine: &Sheet, theirs: &Sheet) -> Merge {
    let aligned = align(base, theirs);
    let row_ids = |sheet: &Sheet| sheet.rows().iter().map(|row| row.id).collect::<Vec<_>>();
    let mut rows = weave(
        &origins(&row_ids(base), &row_ids(mine)),
        &aligned.rows,
        theirs.row_count(),
    );
    let mut columns = weave(
        &origins(base.columns(), mine.columns()),
        &aligned.columns,
        theirs.column_count(),
    );

    let i_changed = |row: &Strand, column: &Strand| {
        row.mine.and(column.mine).is_some()
            && text(mine, row.mine, column.mine) != text(base, row.base, column.base)
    };
    let they_changed = |row: &Strand, column: &Strand| {
        row.theirs.and(column.theirs).is_some()
            && text(theirs, row.theirs, column.theirs) != text(base, row.base, column.base)
    };
    let either_changed =
        |row: &Strand, column: &Strand| i_changed(row, column) || they_changed(row, column);
    let all_columns = columns.clone();
    columns.retain(|column| {
        !column.is_deleted() || rows.iter().any(|row| either_changed(row, column))
    });
    rows.retain(|row| {
        !row.is_deleted() || all_columns.iter().any(|column| either_changed(row, column))
    });

    let mut edit = Edit::new(theirs);
    arrange_columns(&mut edit, &columns);
    arrange_rows(&mut edit, &mut rows);
    let mut conflicts = Vec::new();
    for (at_row, row) in rows
        .iter()
        .enumerate()
        .filter(|(_, row)| row.mine.is_some())
    {
        let is_guessed = row.base.is_some_and(|row| aligned.guessed.contains(&row));
        for (at_column, column) in columns.iter().enumerate() {
            let (my_text, their_text) = (
                text(mine, row.mine, column.mine),
                text(theirs, row.theirs, column.theirs),
            );
            if row.theirs.and(column.theirs).is_none() {
                edit.set(at_row, at_column, my_text);
            } else if i_changed(row, column) && my_text != their_text {
                if is_guessed || they_changed(row, column) {
                    conflicts.push(Conflict {
                        cell: Address::new(at_row, at_column),
                        mine: my_text.into(),
                        theirs: their_text.into(),
                    });
                } else {
                    edit.set(at_row, at_column, my_text);
                }
            }
        }
    }

    let kept_columns = columns
        .iter()
        .enumerate()
        .map(|(at, column)| (format!("Column {}", super::column_letters(at)), column));
    let kept_rows = rows
        .iter()
        .enumerate()
        .filter(|(_, row)| row.is_deleted())
        .map(|(at, row)| (format!("Row {}", at + 1), row));
    let remarks = kept_columns
        .chain(kept_rows)
        .filter_map(|(name, strand)| strand.remark(&name))
        .collect();
    Merge {
        edit,
        conflicts,
        remarks,
    }
}

fn text(sheet: &Sheet, row: Option<usize>, column: Option<usize>) -> &str {
    row.zip(column)
        .map_or("", |(row, column)| sheet.cell(row, column))
}

impl Strand {
    fn is_deleted(&self) -> bool {
        self.base.is_some() && self.mine.and(self.theirs).is_none()
    }

    fn remark(&self, name: &str) -> Option<String> {
        self.is_deleted().then(|| match self.mine {
            Some(_) => format!("{name} is kept: you edited it, and it is gone from the file or changed past recognition."),
            None => format!("{name} is kept: you deleted it, but it has been edited in the file."),
        })
    }
}

/// For each of `later`, its position in `earlier`.
fn origins<Id: Hash + Eq>(earlier: &[Id], later: &[Id]) -> Vec<Option<usize>> {
    let positions: HashMap<&Id, usize> = earlier.iter().zip(0..).collect();
    later.iter().map(|id| positions.get(id).copied()).collect()
}

/// Every row (or column) that either side has. They come in my order if I reordered any and in
/// theirs if not, and what only the other side has follows what it follows there.
fn weave(
    mine_from_base: &[Option<usize>],
    base_to_theirs: &[Option<usize>],
    their_count: usize,
) -> Vec<Strand> {
    let my_strand = |(at, &base): (usize, &Option<usize>)| Strand {
        base,
        mine: Some(at),
        theirs: base.and_then(|base| base_to_theirs[base]),
    };
    let mine: Vec<Strand> = mine_from_base.iter().enumerate().map(my_strand).collect();
    let mut theirs: Vec<Strand> = (0..their_count)
        .map(|at| Strand {
            base: None,
            mine: None,
            theirs: Some(at),
        })
        .collect();
    for (base, at) in base_to_theirs
        .iter()
        .enumerate()
        .filter_map(|(base, at)| Some((base, (*at)?)))
    {
        theirs[at].base = Some(base);
    }
    for (strand, at) in mine
        .iter()
        .filter_map(|strand| Some((strand, strand.theirs?)))
    {
        theirs[at] = *strand;
    }

    let (leading, other) = if mine_from_base.iter().flatten().is_sorted() {
        (theirs, mine)
    } else {
        (mine, theirs)
    };
    let mut followers: HashMap<Option<Strand>, Vec<Strand>> = HashMap::new();
    let mut last_shared = None;
    for strand in other {
        match strand.mine.and(strand.theirs) {
            Some(_) => last_shared = Some(strand),
            None => followers.entry(last_shared).or_default().push(strand),
        }
    }
    let mut woven = followers.remove(&None).unwrap_or_default();
    for strand in leading {
        woven.push(strand);
        woven.extend(followers.remove(&Some(strand)).into_iter().flatten());
    }
    woven
}

fn arrange_columns(edit: &mut Edit, columns: &[Strand]) {
    let ids = edit.sheet().columns().to_vec();
    for (at, column) in columns.iter().enumerate() {
        let now = column
            .theirs
            .and_then(|theirs| edit.sheet().position_of(ids[theirs]));
        match now {
            Some(from) => edit.move_column(from, at),
            None => edit.insert_column(at),
        }
    }
    (columns.len()..edit.sheet().column_count())
        .rev()
        .for_each(|at| edit.remove_column(at));
}

fn arrange_rows(edit: &mut Edit, rows: &mut [Strand]) {
    // Their header and what is above it stay on top.
    let (start, height) = (edit.sheet().body().start, edit.sheet().row_count());
    rows.sort_by_key(|row| row.theirs.unwrap_or(start).min(start));
    let kept: HashSet<usize> = rows.iter().filter_map(|row| row.theirs).collect();
    let (dropped_above, dropped): (Vec<usize>, Vec<usize>) = (0..height)
        .filter(|row| !kept.contains(row))
        .partition(|&row| row < start);

    let mut next_new = height..;
    let mut order: Vec<usize> = rows
        .iter()
        .filter_map(|row| row.theirs.or_else(|| next_new.next()))
        .filter(|&row| row >= start)
        .collect();
    let end = start + order.len();
    edit.insert_rows(height, next_new.start - height);
    order.extend(&dropped);
    edit.reorder_body(&order);
    edit.remove_rows(dropped_above.into_iter().chain(end..end + dropped.len()));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn sheet(text: &str) -> Sheet {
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
        assert_eq!(
            merge.conflicts,
            [Conflict {
                cell: Address::new(1, 1),
                mine: "1908".into(),
                theirs: "1907".into()
            }]
        );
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
            sheet(
                "Title,Date,Type/Depot,1906,Image/Wharf,1912,Text/Mill,1899,Image/Ferry,1920,Image"
            )
        );
    }

    #[test]
    fn deleting_a_row_that_now_stands_above_their_header_shifts_no_edit() {
        let base = sheet(BASE);
        let mut mine = Edit::new(&base);
        mine.set(3, 1, "1921");
        mine.remove_rows([1]);
        let mut theirs =
            sheet("Depot,1906,Image/Title,Date,Type/Wharf,1912,Image/Ferry,1920,Image");
        theirs.set_header_row(Some(1));
        assert_eq!(
            merge(&base, mine.sheet(), &theirs).edit.sheet(),
            mine.sheet()
        );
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
}
