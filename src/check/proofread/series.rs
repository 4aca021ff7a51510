//! `broken-series`: a gap, a repeat or a stray number in a column that counts up.

use std::ops::Range;

use foldhash::HashSet;

use super::role::{Role, extension};
use super::suspect::Suspect;
use super::table::{Column, Table};

const MIN_STEPS: usize = 5;
/// More gaps than this are the column's habit, and get one note on the header.
const MAX_GAPS: usize = 2;

/// A value's last number, and the text before it.
#[derive(Clone)]
pub struct Numbered<'a> {
    pub prefix: &'a str,
    number: u64,
    span: Range<usize>,
}

pub fn check(table: &Table) -> Vec<Suspect> {
    let roles = [
        Role::Identifier,
        Role::File,
        Role::Number,
        Role::Title,
        Role::Other,
    ];
    let columns = table
        .with_role(&roles)
        .filter(|column| counts_up(table, column));
    let mut suspects: Vec<Suspect> = columns.flat_map(|it| breaks(table, it)).collect();
    // A missing record leaves a gap in each of its numbered columns.
    let mut rows = HashSet::default();
    suspects.retain(|it| {
        !it.fixes.is_empty() || rows.insert(it.evidence.as_ref().map(|it| it.cell.row))
    });
    suspects
}

pub fn numbered(text: &str) -> Option<Numbered<'_>> {
    let stem = &text[..text.len() - extension(text).map_or(0, str::len)];
    let end = stem.bytes().rposition(|byte| byte.is_ascii_digit())? + 1;
    let start = end
        - stem[..end]
            .bytes()
            .rev()
            .take_while(u8::is_ascii_digit)
            .count();
    let number = text[start..end].parse().ok().filter(|_| end - start < 18)?;
    Some(Numbered {
        prefix: &text[..start],
        number,
        span: start..end,
    })
}

/// How much the number grows, if the two are in one series.
fn step(one: &Option<Numbered>, next: &Option<Numbered>) -> Option<i64> {
    let (one, next) = (one.as_ref()?, next.as_ref()?);
    (one.prefix == next.prefix).then(|| next.number as i64 - one.number as i64)
}

/// Whether a repository gave the numbers, which leaves gaps that mean nothing.
fn is_assigned(column: &Column) -> bool {
    let header = column.header.to_lowercase();
    header.contains("contentdm") || header.contains("cdm")
}

fn counts_up(table: &Table, column: &Column) -> bool {
    let at = |record: usize| numbered(column.text(record));
    let later = table.sample(200).filter(|&record| record > 0);
    let steps: Vec<i64> = later.filter_map(|it| step(&at(it - 1), &at(it))).collect();
    let regular = steps.iter().filter(|&&step| step == 1).count();
    regular >= MIN_STEPS && steps.len() - regular <= 2.max(steps.len() / 10)
}

/// The first record has none above it, so it is suspect only if it repeats a later one.
fn repeat_at_start(table: &Table, column: &Column, all: &[Option<Numbered>]) -> Option<Suspect> {
    let [first, second, third, ..] = all else {
        return None;
    };
    if column.value(0)?.count == 1 || step(first, second)? >= 0 || step(second, third)? != 1 {
        return None;
    }
    let (own, next) = (first.as_ref()?, second.as_ref()?);
    let written = format!("{:01$}", next.number.checked_sub(1)?, next.span.len());
    let message = format!("The records below count up, so {written} was expected here.");
    let suspect = Suspect::in_record("broken-series", column, 0, 85, message);
    Some(
        suspect
            .replace(column.text(0), own.span.clone(), &written)
            .see(table.evidence(column.index, 1)),
    )
}

fn breaks(table: &Table, column: &Column) -> Vec<Suspect> {
    let by_value: Vec<_> = column
        .values
        .iter()
        .map(|value| numbered(value.text))
        .collect();
    let of_record = |&id: &u32| by_value.get(id as usize)?.clone();
    let all: Vec<_> = column.ids.iter().map(of_record).collect();
    let (mut suspects, mut gaps, mut present) = (Vec::new(), Vec::new(), None);
    suspects.extend(repeat_at_start(table, column, &all));
    for record in 1..all.len() {
        let (before, here) = (&all[record - 1], &all[record]);
        let (Some(previous), Some(own), Some(size)) = (before, here, step(before, here)) else {
            continue;
        };
        let was_regular = record < 2 || step(&all[record - 2], before).is_none_or(|it| it == 1);
        if size == 1 || !was_regular {
            continue;
        }
        let (text, expected) = (column.text(record), previous.number + 1);
        let present: &HashSet<_> = present.get_or_insert_with(|| {
            all.iter()
                .flatten()
                .map(|it| (it.prefix, it.number))
                .collect()
        });
        // Records that are only out of order are no fault.
        if present.contains(&(own.prefix, expected)) {
            continue;
        }
        let written = format!("{expected:00$}", previous.span.len());
        let new = |confidence, message| {
            Suspect::in_record("broken-series", column, record, confidence, message)
                .see(table.evidence(column.index, record - 1))
        };
        if all.get(record + 1).and_then(|next| step(before, next)) == Some(2) {
            let message =
                format!("The records above and below count up, so {written} was expected here.");
            suspects.push(new(88, message).replace(text, own.span.clone(), &written));
        } else if (2..=4).contains(&size) && !is_assigned(column) {
            let message = format!(
                "The numbering skips {written} before this record. Check whether one is missing."
            );
            gaps.push((new(45, message).at(own.span.clone()), written));
        }
    }
    if gaps.len() <= MAX_GAPS {
        suspects.extend(gaps.into_iter().map(|(suspect, _)| suspect));
    } else {
        let (count, (first, number)) = (gaps.len(), gaps.swap_remove(0));
        let message = format!(
            "The numbering has {count} gaps, the first at {number}. Check whether records are missing."
        );
        let mut suspect = Suspect::on_header("broken-series", column, message);
        suspect.evidence = first.evidence;
        suspects.push(suspect);
    }
    suspects
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_repeat_is_renumbered_and_a_gap_is_noted() {
        let mut rows = numbered("File", 40, |n| {
            format!("a_{:03}.jp2", n + usize::from(n > 30))
        });
        rows[5][0] = "a_004.jp2".into();
        assert_eq!(fixes(check, &rows), ["A32", "A6 a_005.jp2"]);
    }
}
