//! `odd-blank`: an empty cell in a column that is otherwise full.

use super::role::{Role, are_kin, header_words};
use super::suspect::{Suspect, other_records};
use super::table::{Column, Table};

const MIN_RECORDS: usize = 10;
/// The same for a column whose values vary, where a blank more often means that there is none.
const MIN_RECORDS_IF_VARIED: usize = 16;
/// The same for a warning.
const MIN_RECORDS_IF_SURE: usize = 100;
/// A record with more blanks than this is another kind of record, or is still being written.
const MAX_BLANKS: usize = 3;

fn is_constant(column: &Column) -> bool {
    let mut counts = column.values.iter().map(|value| value.count as usize);
    counts.any(|count| count * 100 >= column.filled * 95)
}

/// A latitude without its longitude: the two neighbours are otherwise filled in the same records.
fn half_of_pair(table: &Table, column: &Column, partner: &Column) -> Option<Suspect> {
    // Subject 2 is often empty beside Subject 1.
    let is_repeat = || {
        header_words(column.header).join(" ").trim()
            == header_words(partner.header).join(" ").trim()
    };
    let are_numbers = column.role == Role::Number && partner.role == Role::Number;
    let belong_together = || are_numbers || are_kin(column.header, partner.header);
    if column.filled < MIN_RECORDS
        || partner.filled != column.filled + 1
        || is_repeat()
        || !belong_together()
    {
        return None;
    }
    let differs =
        |&record: &usize| column.value(record).is_some() != partner.value(record).is_some();
    let [record] = Vec::from_iter((0..table.len()).filter(differs))[..] else {
        return None;
    };
    let message = format!(
        "This is empty, but {} with {} have it too. Fill it in if you can.",
        other_records(column.filled),
        partner.name()
    );
    let suspect = Suspect::in_record("odd-blank", column, record, 60, message);
    Some(suspect.see(table.evidence(partner.index, record)))
}

pub fn check(table: &Table) -> Vec<Suspect> {
    if table.len() < MIN_RECORDS {
        return Vec::new();
    }
    let blanks = |column: &Column| table.len() - column.filled;
    let is_full = |column: &&Column| {
        let parts = if is_constant(column) { 5 } else { 10 };
        blanks(column) * parts <= table.len()
    };
    let full: Vec<&Column> = table.columns.iter().filter(is_full).collect();
    let is_ordinary = |&record: &usize| {
        let missing = full.iter().filter(|it| it.value(record).is_none()).count();
        missing <= MAX_BLANKS && missing * 2 <= full.len()
    };
    let pairs = table
        .columns
        .windows(2)
        .filter(|_| super::is_read_closely(table));
    let pairs = pairs.flat_map(|two| [(&two[0], &two[1]), (&two[1], &two[0])]);
    let partial = pairs.filter(|(column, _)| !is_full(column));
    let mut suspects: Vec<Suspect> = partial
        .filter_map(|(it, partner)| half_of_pair(table, it, partner))
        .collect();
    for column in full.iter().filter(|column| blanks(column) > 0) {
        let empty = (0..table.len()).filter(|&record| column.value(record).is_none());
        let empty: Vec<usize> = empty.filter(is_ordinary).collect();
        let is_rare = empty.len() <= (table.len() / 100).clamp(1, 5);
        if empty.len() > (table.len() / 40).clamp(1, 5)
            && (!is_constant(column) || empty.len() > 5 || column.filled < 20)
        {
            continue;
        }
        let Some(usual) = column.values.iter().max_by_key(|value| value.count) else {
            continue;
        };
        let is_constant = is_constant(column);
        if !is_constant && table.len() < MIN_RECORDS_IF_VARIED {
            continue;
        }
        // Subjects are given where they apply, however often that is.
        let is_subject = header_words(column.header)
            .iter()
            .any(|word| word == "subject");
        if is_subject && (!is_rare || (is_constant && table.len() < MIN_RECORDS_IF_SURE)) {
            continue;
        }
        let is_sure =
            table.len() >= MIN_RECORDS_IF_SURE && ((is_constant && is_rare) || empty.len() == 1);
        for record in empty {
            let message = format!(
                "This is empty, but {} have a value here. Fill it in if you can.",
                other_records(column.filled)
            );
            let suspect = Suspect::in_record(
                "odd-blank",
                column,
                record,
                if is_sure { 80 } else { 55 },
                message,
            )
            .see(table.evidence(column.index, usual.first as usize));
            suspects.push(if is_constant {
                suspect.fix(usual.text)
            } else {
                suspect
            });
        }
    }
    suspects
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_lone_blank_is_suspect_unless_the_record_is_hardly_begun() {
        let mut rows = numbered("Title|Type|Place|Note", 30, |n| {
            format!("View {n}|Image|Town {n}|{}", ["", "Torn"][n % 2])
        });
        rows[4][1].clear();
        rows[30].truncate(1);
        assert_eq!(fixes(check, &rows), ["B5 Image"]);
    }

    #[test]
    fn a_latitude_needs_its_longitude() {
        let mut rows = numbered("Title|Latitude|Longitude", 24, |n| {
            format!("View {n}|{}", ["|", "31.5|-97.1"][n % 2])
        });
        rows[3][2].clear();
        assert_eq!(fixes(check, &rows), ["C4"]);
    }
}
