//! What differs between two versions of a sheet. These types are also the JSON report.

use foldhash::HashSet;
use serde::Serialize;

use crate::profile::Setup;
use crate::sheet::{Address, Confidence, Sheet, Sparse, align_by, column_letters};

#[derive(Default, Serialize)]
pub struct Comparison<'a> {
    /// The header of the identifier; `None` if records were matched by their text.
    pub matched_by: Option<&'a str>,
    pub added_columns: Vec<String>,
    pub removed_columns: Vec<String>,
    pub renamed_columns: Vec<RenamedColumn>,
    pub changed: Vec<RecordDiff<'a>>,
    pub added: Vec<RecordDiff<'a>>,
    pub removed: Vec<RecordDiff<'a>>,
}

#[derive(Serialize)]
pub struct RenamedColumn {
    pub old: String,
    pub new: String,
}

/// Rows count from 1.
#[derive(Serialize)]
pub struct RecordDiff<'a> {
    pub row: Option<usize>,
    pub old_row: Option<usize>,
    /// Its identifier, or else its title.
    pub name: &'a str,
    pub cells: Vec<CellDiff<'a>>,
}

#[derive(Serialize)]
pub struct CellDiff<'a> {
    /// The cell's address in the new sheet, or in the old sheet if it was removed.
    pub cell: String,
    pub column: String,
    pub old: &'a str,
    pub new: &'a str,
}

/// The indexes of one row or column in the old and the new sheet; `None` where it is absent.
type Pair = (Option<usize>, Option<usize>);

impl<'a> Comparison<'a> {
    pub fn new(old: &'a Sheet, new: &'a Sheet, setup: &Setup) -> Self {
        let mapping = setup.mapping(old);
        let (alignment, key) = align_by(old, new, &mapping.identifier_columns(old));
        let (before, after) = (Sparse::new(old), Sparse::new(new));
        let columns = pairs(0..old.column_count(), 0..new.column_count(), |column| {
            alignment.columns.new_of(column)
        });
        let rows = pairs(old.records(), new.records(), |row| {
            let is_likely = alignment.rows.confidence(row) != Confidence::Unlikely;
            let to = alignment.rows.new_of(row).filter(|_| is_likely);
            to.filter(|&to| new.body().contains(&to) && !new.is_blank(to))
        });
        let naming: Vec<Pair> = (key.into_iter().chain(mapping.title_column()))
            .map(|column| (Some(column), alignment.columns.new_of(column)))
            .collect();

        let mut comparison = Self {
            matched_by: key.map(|column| old.header(column)),
            ..Self::default()
        };
        let used = (before.used_columns(), after.used_columns());
        let mut places = (vec![0; old.column_count()], vec![0; new.column_count()]);
        for (place, &(from, to)) in columns.iter().enumerate() {
            from.into_iter().for_each(|from| places.0[from] = place);
            to.into_iter().for_each(|to| places.1[to] = place);
            let is_used = from.is_some_and(|at| used.0[at]) || to.is_some_and(|at| used.1[at]);
            if is_used {
                comparison.note_column(old, new, (from, to));
            }
        }
        for (from, to) in rows {
            let was = from.into_iter().flat_map(|row| before.row(row));
            let now = to.into_iter().flat_map(|row| after.row(row));
            let mut filled: Vec<usize> = (was.map(|(column, _)| places.0[column]))
                .chain(now.map(|(column, _)| places.1[column]))
                .collect();
            filled.sort_unstable();
            filled.dedup();
            let filled = filled.into_iter().map(|place| columns[place]);
            let record = record(old, new, (from, to), filled, &naming);
            match (from, to) {
                _ if record.cells.is_empty() => {}
                (None, _) => comparison.added.push(record),
                (_, None) => comparison.removed.push(record),
                _ => comparison.changed.push(record),
            }
        }
        comparison
    }

    fn note_column(&mut self, old: &Sheet, new: &Sheet, pair: Pair) {
        match pair {
            (Some(from), Some(to)) if old.header(from) != new.header(to) => {
                let (old, new) = (label(old, from), label(new, to));
                self.renamed_columns.push(RenamedColumn { old, new });
            }
            (Some(from), None) => self.removed_columns.push(label(old, from)),
            (None, Some(to)) => self.added_columns.push(label(new, to)),
            _ => {}
        }
    }
}

/// Pairs old and new indexes, in the new sheet's order. Removed ones come last.
fn pairs(
    old: impl Iterator<Item = usize>,
    new: impl Iterator<Item = usize>,
    successor: impl Fn(usize) -> Option<usize>,
) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = old.map(|from| (Some(from), successor(from))).collect();
    let taken: HashSet<usize> = pairs.iter().filter_map(|(_, to)| *to).collect();
    pairs.extend(
        new.filter(|to| !taken.contains(to))
            .map(|to| (None, Some(to))),
    );
    pairs.sort_by_key(|(_, to)| to.unwrap_or(usize::MAX));
    pairs
}

fn record<'a>(
    old: &'a Sheet,
    new: &'a Sheet,
    (old_row, row): Pair,
    columns: impl Iterator<Item = Pair>,
    naming: &[Pair],
) -> RecordDiff<'a> {
    let text = |sheet: &'a Sheet, place: Option<(usize, usize)>| {
        place.map_or("", |(row, column)| sheet.cell(row, column))
    };
    let cell = |(from, to): Pair| {
        let (before, after) = (old_row.zip(from), row.zip(to));
        let (old_text, new_text) = (text(old, before), text(new, after));
        let place = after.map(|at| (new, at)).or(before.map(|at| (old, at)));
        let (sheet, (row, column)) = place.filter(|_| old_text != new_text)?;
        Some(CellDiff {
            cell: Address::new(row, column).to_string(),
            column: label(sheet, column),
            old: old_text,
            new: new_text,
        })
    };
    let mut names = naming
        .iter()
        .flat_map(|&(from, to)| [text(new, row.zip(to)), text(old, old_row.zip(from))]);
    RecordDiff {
        row: row.map(|row| row + 1),
        old_row: old_row.map(|row| row + 1),
        name: names.find(|name| !name.is_empty()).unwrap_or(""),
        cells: columns.filter_map(cell).collect(),
    }
}

fn label(sheet: &Sheet, column: usize) -> String {
    match sheet.header(column) {
        "" => format!("column {}", column_letters(column)),
        header => header.to_owned(),
    }
}
