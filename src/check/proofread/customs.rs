//! What many cells of a column have is its custom, however odd, and gets one note on the header.

use foldhash::HashMap;

use super::suspect::{Suspect, Target};
use super::table::{Column, Table};
use crate::check::cause;
use crate::sheet::Address;

const MIN_CELLS: usize = 5;
/// A custom is in at least one of this many filled cells.
const ONE_IN: usize = 5;

/// Replaces the suspects that a column has too many of.
pub fn fold(table: &Table, suspects: Vec<Suspect>) -> Vec<Suspect> {
    let (mut kept, mut alike) = (Vec::new(), HashMap::<_, Vec<Suspect>>::default());
    for suspect in suspects {
        let key = (suspect.column, cause(&suspect.message, "", &[]));
        alike.entry(key).or_default().push(suspect);
    }
    for ((column, _), suspects) in alike {
        let column = &table.columns[column];
        let cells = cells(column, &suspects);
        match cells >= MIN_CELLS && cells * ONE_IN >= column.filled {
            true => kept.extend(on_header(table, column, &suspects)),
            false => kept.extend(suspects),
        }
    }
    kept
}

fn cells(column: &Column, suspects: &[Suspect]) -> usize {
    let count = |suspect: &Suspect| match suspect.target {
        Target::Value(id) => column.values[id].count as usize,
        Target::Record(_) | Target::Header => 1,
    };
    suspects.iter().map(count).sum()
}

/// One note for all of a column's `suspects`, with the first as an example.
fn on_header(table: &Table, column: &Column, suspects: &[Suspect]) -> Option<Suspect> {
    let record = |suspect: &Suspect| match suspect.target {
        Target::Value(id) => column.values[id].first as usize,
        Target::Record(record) => record,
        Target::Header => 0,
    };
    let first = suspects.iter().min_by_key(|it| (record(it), &it.message))?;
    let message = format!(
        "This may be the column's custom, as {} of its cells have it. In {}: {}",
        cells(column, suspects),
        Address::new(table.rows[record(first)], column.index),
        first.message
    );
    let note = Suspect::on_header(first.rule, column, message);
    Some(note.see(table.evidence(column.index, record(first))))
}

#[cfg(test)]
mod tests {
    use super::super::marks;
    use super::super::testing::{numbered, suspects};
    use super::*;

    #[test]
    fn a_column_of_html_gets_one_note_and_keeps_its_other_findings() {
        let mut rows = numbered("Description", 6, |n| format!("<p>Depot {n}.</p>"));
        rows.push(vec!["Depot (rear".into()]);
        let check = |table: &Table| fold(table, marks::check(table));
        let mut found = suspects(check, &rows);
        found.sort_by_key(|it| it.0.clone());
        assert!(found.iter().map(|it| &it.0).eq(["A1", "A8"]));
        assert!(
            found[0]
                .1
                .message
                .contains("6 of its cells have it. In A2:")
        );
        assert_eq!(suspects(check, &rows[..5]).len(), 4);
    }
}
