//! How useful each column is for recognizing a record. It uses no profile, so that any sheet can be
//! merged.

use foldhash::HashSet;

use super::IndexedSheet;
use crate::value::fold::fold_words;

/// How many of a column's values are read.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Title,
    Description,
    /// 1, 2, 3: often no more than the record's place.
    Number,
    /// An identifier or a file name.
    Identifier,
}

impl Role {
    /// A label is a number, identifier or file name. Renumbering can move it to another record.
    pub fn is_label(self) -> bool {
        self >= Self::Number
    }
}

/// At most one column is the title: the first with "title" in its header, or else the first with
/// mostly distinct words.
pub fn roles(indexed: &IndexedSheet, columns: &[usize]) -> Vec<Role> {
    let start = indexed.sheet.body().start;
    let (mut by_header, mut by_content) = (None, None);
    let mut roles = Vec::new();
    for (at, &column) in columns.iter().enumerate() {
        let body = indexed.column(column).filter(|(row, _)| *row >= start);
        let values: Vec<&str> = body.map(|(_, text)| text.trim()).take(SAMPLE).collect();
        let header = fold_words(&indexed.sheet.header(column).replace('#', " no "));
        let header_has = |words: &[&str]| header.split(' ').any(|word| words.contains(&word));
        let is_distinct = values.iter().collect::<HashSet<_>>().len() * 2 > values.len();
        let mostly = |test: fn(&str) -> bool| {
            values.iter().filter(|text| test(text)).count() * 2 > values.len()
        };
        let role = if header_has(&["title"]) && !values.is_empty() {
            by_header = by_header.or(Some(at));
            Role::Description
        } else if !is_distinct || header_has(&["date", "year"]) {
            Role::Description
        } else if header_has(&[
            "id",
            "identifier",
            "objectid",
            "pid",
            "ark",
            "file",
            "filename",
        ]) {
            Role::Identifier
        } else if header_has(&["no", "number", "num", "nr"]) || counts_up(&values) {
            match mostly(|text| text.trim_end_matches('.').parse::<u64>().is_ok()) {
                true => Role::Number,
                false => Role::Identifier,
            }
        } else if mostly(is_code) {
            Role::Identifier
        } else {
            if mostly(|text| text.contains(char::is_alphabetic)) {
                by_content = by_content.or(Some(at));
            }
            Role::Description
        };
        roles.push(role);
    }
    if let Some(title) = by_header.or(by_content) {
        roles[title] = Role::Title;
    }
    roles
}

/// Such as `ms12_004.tif`.
fn is_code(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(' ')
}

/// Whether most values end in numbers that follow one another, in whatever order they stand.
fn counts_up(values: &[&str]) -> bool {
    let last_number = |text: &&str| {
        let mut runs = text.rsplit(|c: char| !c.is_ascii_digit());
        runs.find(|run| !run.is_empty())?.parse::<u64>().ok()
    };
    let mut numbers: Vec<u64> = values.iter().filter_map(last_number).collect();
    numbers.sort_unstable();
    let steps = numbers.windows(2).filter(|pair| pair[1] - pair[0] == 1);
    steps.count() * 2 >= values.len()
}
