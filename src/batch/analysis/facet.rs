//! Counting a column's values, their shapes or their lengths.

use std::borrow::Cow;
use std::cmp::Reverse;

use foldhash::HashMap;

use crate::sheet::Sheet;
use crate::value::list;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facet {
    Value,
    /// `9999-99-99`, `Aa, Aa`
    Shape,
    Length,
}

impl Facet {
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Shape => "shape",
            Self::Length => "length",
        }
    }

    /// The facet key of each value in the cell.
    pub(in crate::batch) fn keys<'a>(
        self,
        cell: &'a str,
        separator: Option<&str>,
    ) -> impl Iterator<Item = Cow<'a, str>> {
        values(cell, separator).map(move |value| match self {
            Self::Value => value.into(),
            Self::Shape => shape(value).into(),
            Self::Length => value.chars().count().to_string().into(),
        })
    }
}

/// Without a separator the whole cell is one value. It is not trimmed, so that a facet shows stray
/// spaces.
pub(super) fn values<'a>(cell: &'a str, separator: Option<&str>) -> impl Iterator<Item = &'a str> {
    let whole = (separator.is_none() && !cell.trim().is_empty()).then_some(cell);
    separator
        .into_iter()
        .flat_map(move |separator| list::items(cell, separator))
        .map(|(_, item)| item)
        .chain(whole)
}

/// Replaces each digit with `9`, each run of capitals with `A`, and each run of other letters with
/// `a`.
fn shape(value: &str) -> String {
    let mut shape = String::new();
    for c in value.chars() {
        let class = match c {
            _ if c.is_ascii_digit() => '9',
            _ if c.is_uppercase() => 'A',
            _ if c.is_alphabetic() => 'a',
            other => other,
        };
        if !(class.is_alphabetic() && shape.ends_with(class)) {
            shape.push(class);
        }
    }
    shape
}

/// Each key with the number of records that have it, most first. The empty key counts the empty cells.
pub fn facet(
    sheet: &Sheet,
    column: usize,
    separator: Option<&str>,
    rows: &[usize],
    by: Facet,
) -> Vec<(String, usize)> {
    // Each count is stored with the last row that it included, so that a record counts once per
    // key.
    let mut counts: HashMap<Cow<str>, (usize, usize)> = HashMap::default();
    for &row in rows {
        let cell = sheet.cell(row, column);
        for key in by
            .keys(cell, separator)
            .chain(cell.trim().is_empty().then_some("".into()))
        {
            let (count, last) = counts.entry(key).or_insert((0, usize::MAX));
            *count += usize::from(std::mem::replace(last, row) != row);
        }
    }
    let mut counts: Vec<(String, usize)> = counts
        .into_iter()
        .map(|(key, (count, _))| (key.into_owned(), count))
        .collect();
    match by {
        Facet::Length => counts.sort_unstable_by_key(|(length, _)| length.parse::<usize>().ok()),
        _ => counts.sort_unstable_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0))),
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeated_values_are_counted_by_record() {
        let sheet = Sheet::from_rows([
            ["Date"],
            ["1906; 1912-05; 1906"],
            ["Oct. 1885"],
            [" "],
            ["1906"],
        ]);
        let counts = |by| {
            facet(&sheet, 0, Some("; "), &[1, 2, 3, 4], by)
                .iter()
                .map(|(key, n)| format!("{key}={n}"))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            counts(Facet::Value),
            ["1906=2", "=1", "1912-05=1", "Oct. 1885=1"]
        );
        assert_eq!(
            counts(Facet::Shape),
            ["9999=2", "=1", "9999-99=1", "Aa. 9999=1"]
        );
        assert_eq!(counts(Facet::Length), ["=1", "4=2", "7=1", "9=1"]);
    }
}
