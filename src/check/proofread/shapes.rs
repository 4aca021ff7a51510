//! `odd-shape`: a code, number, date or file name that breaks its column's pattern.

use foldhash::HashMap;

use super::mention::mentions;
use super::role::{Role, extension};
use super::suspect::{Suspect, excerpt, other_records};
use super::table::{Column, Table, Value};
use crate::value::text::is_placeholder;

const MIN_RECORDS: usize = 10;
const MAX_LENGTH: usize = 120;

pub fn check(table: &Table) -> Vec<Suspect> {
    let has_pattern = |column: &&Column| {
        let is_numeric = |value: &Value| {
            value.text.bytes().filter(u8::is_ascii_digit).count() * 2 >= value.text.len()
        };
        let is_coded = matches!(
            column.role,
            Role::Identifier | Role::File | Role::Date | Role::Number
        );
        // A field that has a rule for the form of its dates needs no guessing.
        let has_form = column.field.is_some_and(|field| {
            field.date_form().is_some() && field.rules.iter().all(|rule| !rule.habit)
        });
        column.filled >= MIN_RECORDS
            && !has_form
            && (is_coded || column.sample(20).all(is_numeric) || is_measure(column))
    };
    let columns = table.columns.iter().filter(has_pattern);
    columns
        .flat_map(|column| odd_shapes(table, column))
        .collect()
}

/// Whether the column holds sizes or counts, such as `1 score (6 p.)`.
fn is_measure(column: &Column) -> bool {
    let is_one = |value: &&Value| {
        value.text.len() <= 50 && value.text.starts_with(|c: char| c.is_ascii_digit())
    };
    column.role.has_words()
        && column.sample(20).filter(is_one).count() * 5 >= column.sample(20).count() * 4
}

/// Writes `a` for a run of letters and `9` for a run of digits, and returns a hash of the lengths of
/// the runs of digits.
fn write_shape(text: &str, role: Role, shape: &mut Vec<u8>) -> u64 {
    let text = text.trim();
    let stem = match extension(text).filter(|_| role == Role::File) {
        Some(extension) => &text[..text.len() - extension.len()],
        None => text,
    };
    shape.clear();
    let mut lengths = 0u64;
    for byte in stem.bytes().take(MAX_LENGTH) {
        let class = match byte {
            b'0'..=b'9' => b'9',
            b'a'..=b'z' | b'A'..=b'Z' | 128.. => b'a',
            mark => mark,
        };
        // A measure may have decimals, and any number of words in a row.
        if role.has_words()
            && matches!(
                (&shape[..], class),
                ([.., b'9', b'.'], b'9') | ([.., b'a', b' '], b'a')
            )
        {
            shape.pop();
        }
        if shape.last() != Some(&class) || !matches!(class, b'9' | b'a' | b' ') {
            shape.push(class);
            lengths = lengths.wrapping_mul(31);
        }
        lengths = lengths.wrapping_add(u64::from(class == b'9'));
    }
    lengths
}

/// Such texts have one shape. The fold has no early exit, so the compiler can vectorize it.
fn differ_only_in_digits(one: &str, other: &str) -> bool {
    let is_alike = |(a, b): (u8, u8)| (a == b) | (a.is_ascii_digit() & b.is_ascii_digit());
    let pairs = one.bytes().zip(other.bytes());
    one.len() == other.len() && pairs.fold(true, |all, pair| all & is_alike(pair))
}

/// The values that have one shape.
#[derive(Default)]
struct Alike {
    records: usize,
    /// The values for each set of lengths, with their number of records.
    by_lengths: HashMap<u64, (usize, Vec<u32>)>,
}

fn odd_shapes(table: &Table, column: &Column) -> Vec<Suspect> {
    let (mut shapes, mut shape) = (HashMap::<Vec<u8>, Alike>::default(), Vec::new());
    let mut id = 0;
    for run in column
        .values
        .chunk_by(|a, b| differ_only_in_digits(a.text, b.text))
    {
        let lengths = write_shape(run[0].text, column.role, &mut shape);
        let count: usize = run.iter().map(|value| value.count as usize).sum();
        let alike = match shapes.get_mut(&shape) {
            Some(alike) => alike,
            None => shapes.entry(shape.clone()).or_default(),
        };
        alike.records += count;
        let (records, ids) = alike.by_lengths.entry(lengths).or_default();
        *records += count;
        ids.extend(id..id + run.len() as u32);
        id += run.len() as u32;
        if shapes.len() > 100 {
            return Vec::new();
        }
    }
    let few = (column.filled / 200).clamp(1, 3);
    let is_rare = |alike: &Alike| alike.records <= few;
    let rare: usize = shapes
        .values()
        .filter(|it| is_rare(it))
        .map(|it| it.records)
        .sum();
    let Some((usual_shape, usual)) = shapes.iter().max_by_key(|(shape, it)| (it.records, *shape))
    else {
        return Vec::new();
    };
    let Some((commonest, ids)) = usual.by_lengths.values().max() else {
        return Vec::new();
    };
    let example = &column.values[ids[0] as usize];
    // A few codes among its distinct values can make a column of headings seem to have a pattern.
    if example.text.len() > 60 && example.text.contains(' ') {
        return Vec::new();
    }
    let suspect = |id: &u32, like: usize, example: &Value, confidence: u8| {
        let value = &column.values[*id as usize];
        let message = format!(
            "This breaks the column's pattern: {} are written like \"{}\". Check it.",
            other_records(like),
            excerpt(example.text),
        );
        let suspect = Suspect::in_value("odd-shape", column, value, confidence, message);
        let suspect = suspect.see(table.evidence(column.index, example.first as usize));
        (!is_placeholder(value.text)).then_some(suspect)
    };
    let mut suspects = Vec::new();
    let ids_of = |alike: &Alike| -> Vec<u32> {
        alike
            .by_lengths
            .values()
            .flat_map(|(_, ids)| ids)
            .copied()
            .collect()
    };
    if rare > 1 + column.filled / 50 || usual.records * 2 < column.filled {
        // Among many shapes, only one that is a single mark away from a common one is suspect.
        for (shape, alike) in shapes.iter().filter(|(_, alike)| alike.records == 1) {
            let near = shapes.iter().filter(|(common, it)| {
                it.records >= 15.min(column.filled / 2) && is_one_mark_apart(shape, common)
            });
            if let Some((_, common)) = near.max_by_key(|(shape, it)| (it.records, *shape)) {
                let example =
                    &column.values[ids_of(common).into_iter().min().unwrap_or(0) as usize];
                suspects.extend(suspect(&ids_of(alike)[0], common.records, example, 55));
            }
        }
        return suspects;
    }
    // Measures differ by right more often than codes do.
    let is_uniform = !is_measure(column) && usual.records + rare == column.filled && rare <= few;
    for (shape, alike) in shapes.iter().filter(|(_, alike)| is_rare(alike)) {
        if !is_natural(shape, usual_shape, column.role) {
            let confidence = if is_uniform && column.filled >= 20 {
                80
            } else {
                55
            };
            suspects.extend(
                ids_of(alike)
                    .iter()
                    .filter_map(|id| suspect(id, usual.records, example, confidence)),
            );
        }
    }
    // Numbers that count up grow longer, but numbers with leading zeros have a fixed width.
    let is_padded = |id: &u32| {
        let mut numbers = column.values[*id as usize]
            .text
            .split(|c: char| !c.is_ascii_digit());
        numbers.any(|number| number.len() > 1 && number.starts_with('0'))
    };
    // In `6/29/1919`, the month and the day may have one digit or two.
    let has_width = match column.role {
        Role::Date => !usual_shape.starts_with(b"9/9/") || ids.iter().any(is_padded),
        // Decimals end where they happen to.
        Role::Number if usual_shape.contains(&b'.') => false,
        _ => ids.iter().take(20).all(is_padded),
    };
    // 1968-08 has the shape of 1964-1967.
    let is_month = |id: &u32| {
        let date = mentions(column.values[*id as usize].text).next();
        column.role == Role::Date && date.is_some_and(|it| it.month.is_some() && it.day.is_none())
    };
    let odd = usual.records - commonest;
    if has_width && odd <= few.max(usual.records / 25) && *commonest >= MIN_RECORDS {
        let confidence = if odd <= few { 80 } else { 60 };
        let others = usual
            .by_lengths
            .values()
            .filter(|(records, _)| *records <= few);
        suspects.extend(
            others
                .flat_map(|(_, ids)| ids)
                .filter(|id| !is_month(id))
                .filter_map(|id| suspect(id, *commonest, example, confidence)),
        );
    }
    suspects
}

/// Whether one space or punctuation mark is missing, extra or wrong, other than at the end.
fn is_one_mark_apart(shape: &[u8], common: &[u8]) -> bool {
    let same = shape.iter().zip(common).take_while(|(a, b)| a == b).count();
    let (own, usual) = (&shape[same..], &common[same..]);
    let rests = |text| match <[u8]>::split_first(text) {
        Some((first, rest)) if !first.is_ascii_alphanumeric() => [text, rest],
        _ => [text, text],
    };
    rests(own)
        .iter()
        .any(|rest| !rest.is_empty() && rests(usual).contains(rest))
}

/// Whether the difference is one that correct values have: a part's suffix, a date that is less
/// exact, a number that happens to be whole.
fn is_natural(shape: &[u8], usual: &[u8], role: Role) -> bool {
    let stem = |shape| <[u8]>::strip_suffix(shape, b".").unwrap_or(shape);
    let (shape, usual) = (stem(shape), stem(usual));
    let is_extended =
        shape.starts_with(usual) && shape.last().is_some_and(u8::is_ascii_alphanumeric);
    match role {
        Role::Date => {
            shape.iter().all(|class| b"9-/?~[]".contains(class))
                && !shape.starts_with(b"9/9/")
                && !usual.contains(&b'/')
                || shape == b"9"
                || shape == b"9/9"
                || (shape == b"9-9" && usual == b"9/9")
                || shape == b"9a"
                || shape.starts_with(b"a. 9")
        }
        Role::Number => shape.iter().all(|class| b"9.-".contains(class)),
        _ => is_extended || (usual.starts_with(shape) && shape.len() > 1),
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_broken_pattern_is_suspect_and_a_suffix_is_not() {
        let mut rows = numbered("File|Identifier|Shelf", 30, |n| {
            format!("card_{n}.tif|ms_{n:03}|B{n}")
        });
        rows[2][0] = "Post card 2.tif".into();
        rows[3][0] = "card_3.jpeg".into();
        rows[4][1] = "ms_0004".into();
        rows[5][2] = "B5a".into();
        assert_eq!(fixes(check, &rows), ["A3", "B5"]);
    }

    #[test]
    fn days_and_decimals_vary_in_length() {
        let mut rows = numbered("Scan date|Depth", 30, |n| {
            format!("10/{}/2011|3.0{n:02}", 10 + n % 20)
        });
        rows[2] = vec!["10/6/2011".into(), "3.07".into()];
        assert_eq!(fixes(check, &rows), [""; 0]);
    }
}
