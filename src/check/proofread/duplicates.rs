//! `duplicate`: an identifier, a file name or a whole record that is there twice.

use foldhash::{HashMap, HashSet};

use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table, Value};

const ROLES: [Role; 3] = [Role::Identifier, Role::File, Role::Link];

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut keys: Vec<&Column> = table.with_role(&ROLES).filter(|it| is_key(it)).collect();
    // A record gets one finding, on the shortest of its identifiers.
    keys.sort_by_key(|column| column.values[0].text.len());
    let (mut suspects, mut reported) = (Vec::new(), HashSet::default());
    for column in keys.iter().filter(|it| it.values.len() < it.filled) {
        for record in 0..table.len() {
            let is_repeat = |value: &&Value| {
                value.first as usize != record && value.text.contains(|c: char| c.is_ascii_digit())
            };
            let Some(value) = column.value(record).filter(is_repeat) else {
                continue;
            };
            let first = value.first as usize;
            let is_copy = is_copy(table, first, record);
            let is_lone = column.filled * 2 >= table.len()
                && column.filled - column.values.len() <= 1 + column.filled / 100;
            if (is_copy || is_lone) && value.count <= 3 && reported.insert(record) {
                suspects.push(repeat(table, column, [first, record], is_copy));
            }
        }
    }
    if table.columns.iter().all(|it| it.values.len() < table.len()) {
        suspects.extend(copies(table, &reported));
    }
    suspects.extend(
        keys.iter()
            .flat_map(|column| in_other_sheets(table, column)),
    );
    suspects
}

fn is_key(column: &Column) -> bool {
    column.values.len() >= 4 && column.filled - column.values.len() <= 1.max(column.filled / 10)
}

/// Whether the two differ only where every record does, as in a running number.
fn is_copy(table: &Table, one: usize, other: usize) -> bool {
    let is_running = |it: &Column| it.values.len() == it.filled && !it.role.has_words();
    let mut columns = table.columns.iter();
    columns.all(|column| column.ids[one] == column.ids[other] || is_running(column))
}

fn repeat(table: &Table, column: &Column, [first, record]: [usize; 2], is_copy: bool) -> Suspect {
    let row = table.rows[first] + 1;
    let (confidence, message) = match is_copy {
        true => (
            87,
            format!("This record repeats row {row}. Delete one, or correct it."),
        ),
        false => (
            if column.role == Role::Link { 60 } else { 80 },
            format!(
                "Row {row} has the same value, though the other records each have their own. Check both."
            ),
        ),
    };
    Suspect::in_record("duplicate", column, record, confidence, message)
        .see(table.evidence(column.index, first))
}

/// The records that are the same in every cell, where that is rare.
fn copies(table: &Table, reported: &HashSet<usize>) -> Vec<Suspect> {
    let filled = || table.columns.iter().filter(|column| column.filled > 0);
    let Some(column) = filled()
        .max_by_key(|it| it.values.len())
        .filter(|it| is_key(it))
    else {
        return Vec::new();
    };
    let is_copy = |&record: &usize| {
        let first = column.value(record)?.first as usize;
        let is_same = filled().all(|it| it.ids[first] == it.ids[record]);
        (first != record && is_same && !reported.contains(&record)).then_some([first, record])
    };
    let pairs = (0..table.len()).filter_map(|record| is_copy(&record));
    let pairs = pairs.filter(|_| filled().count() >= 3);
    pairs
        .map(|pair| repeat(table, column, pair, true))
        .collect()
}

fn in_other_sheets(table: &Table, column: &Column) -> Vec<Suspect> {
    let (mut suspects, mut own) = (Vec::new(), None);
    for (other, theirs) in table.counterparts(column).filter(|(_, it)| is_key(it)) {
        let own: &HashMap<_, _> =
            own.get_or_insert_with(|| column.values.iter().map(|it| (it.text, it)).collect());
        let shared = theirs
            .values
            .iter()
            .filter_map(|it| Some((*own.get(it.text)?, it)));
        let shared: Vec<_> = shared.collect();
        // Sheets that share many are numbered each on its own.
        if shared.len() > 1 + theirs.values.len().min(column.values.len()) / 20 {
            continue;
        }
        for (value, same) in shared {
            let message = format!(
                "A record in {} has the same value. Check both.",
                other.name()
            );
            let suspect = Suspect::in_value("duplicate", column, value, 70, message);
            suspects.push(suspect.see(other.evidence(theirs.index, same.first as usize)));
        }
    }
    suspects
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_repeat_is_suspect_only_where_values_are_otherwise_unique() {
        let mut rows = numbered("Title|Scan|Box", 20, |n| {
            format!("View {n}|s{n}|b{}", n / 5)
        });
        rows[9][1] = "s2".into();
        rows[12] = rows[11].clone();
        assert_eq!(fixes(check, &rows), ["B13"]);
        rows[12][1] = "s12".into();
        assert_eq!(fixes(check, &rows), ["B10"]);
    }
}
