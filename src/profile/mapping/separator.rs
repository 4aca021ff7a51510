//! Detecting the separator that a column uses between its values.

use crate::sheet::Sheet;
use crate::value::list;

/// How many rows below the header are looked at.
pub const SAMPLE: usize = 200;

/// Longest first, since each contains the next.
const PIPES: [&str; 3] = ["|~|", "||", "|"];

/// The separator that most of the column's cells use, spaced as they space it.
pub fn detect(sheet: &Sheet, column: usize) -> Option<String> {
    let mut votes: Vec<(String, usize)> = Vec::new();
    for written in sheet
        .body()
        .take(SAMPLE)
        .filter_map(|row| first_in(sheet.cell(row, column)))
    {
        match votes.iter_mut().find(|(known, _)| *known == written) {
            Some((_, count)) => *count += 1,
            None => votes.push((written, 1)),
        }
    }
    let total = |mark: &str| -> usize {
        votes
            .iter()
            .filter(|(written, _)| written.trim() == mark)
            .map(|(_, count)| count)
            .sum()
    };
    let best = votes
        .iter()
        .max_by_key(|(written, count)| (total(written.trim()), *count));
    best.map(|(written, _)| written.clone())
}

/// Pipes outrank a semicolon, which may be part of a value.
fn first_in(cell: &str) -> Option<String> {
    // In `Barns | http://…` the pipe joins a label to its URI.
    let is_pair = |value| list::label_and_uri(value).is_some();
    let joins_uris = list::items(cell, ";")
        .filter(|(_, value)| value.contains('|'))
        .all(|(_, value)| is_pair(value));
    let (mark, (before, after)) = PIPES
        .into_iter()
        .filter(|_| !joins_uris)
        .chain([";"])
        .find_map(|mark| Some((mark, cell.split_once(mark)?)))?;
    // In `Robb, J. D.,|d1892-` the pipe opens a MARC subfield.
    let is_subfield = mark == "|"
        && before.ends_with([',', '.'])
        && after.starts_with(|c: char| c.is_ascii_lowercase());
    if is_subfield || before.trim().is_empty() || after.trim().is_empty() {
        return None;
    }
    let space = |present: bool| if present { " " } else { "" };
    Some(
        [
            space(before.ends_with(' ')),
            mark,
            space(after.starts_with(' ')),
        ]
        .concat(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_commonest_separator_wins_with_its_spacing() {
        for (cells, expected) in [
            (["a; b", "c; d", "e|f"], Some("; ")),
            (["a||b; c", "d", ""], Some("||")),
            (["a|~|b", "c|~|d", "e;f"], Some("|~|")),
            (["a | b", "c | d", "e|f"], Some(" | ")),
            (["a | http://x", "b | http://y", "c"], None),
            (["a|http://x; b|http://y", "c|http://z", ""], Some("; ")),
            (["http://x|http://y", "", ""], Some("|")),
            (["Robb, J. D.,|d1892-", "a;", "b"], None),
        ] {
            let sheet = Sheet::from_rows(["Subject"].into_iter().chain(cells).map(|cell| [cell]));
            assert_eq!(detect(&sheet, 0).as_deref(), expected);
        }
    }
}
