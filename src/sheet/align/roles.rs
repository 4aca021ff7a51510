//! What a column is worth in recognizing a record. No profile is asked: any sheet can be merged.

use foldhash::HashSet;

use super::Version;
use crate::value::fold::fold_words;

/// How many of a column's values are read.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Title,
    Description,
    /// 1, 2, 3: often no more than the record's place.
    Number,
    /// Or a file name.
    Identifier,
}

impl Role {
    /// A label is given to a record, and renumbering gives it to another.
    pub fn is_label(self) -> bool {
        self >= Self::Number
    }
}

/// At most one is the title: the first so headed, or else the first that reads like one.
pub fn roles(version: &Version, columns: &[usize]) -> Vec<Role> {
    let start = version.sheet.body().start;
    let (mut headed, mut wordy) = (None, None);
    let mut roles = Vec::new();
    for (at, &column) in columns.iter().enumerate() {
        let body = version.column(column).filter(|(row, _)| *row >= start);
        let values: Vec<&str> = body.map(|(_, text)| text.trim()).take(SAMPLE).collect();
        let header = fold_words(&version.sheet.header(column).replace('#', " no "));
        let says = |words: &[&str]| header.split(' ').any(|word| words.contains(&word));
        let is_distinct = values.iter().collect::<HashSet<_>>().len() * 2 > values.len();
        let mostly = |test: fn(&str) -> bool| {
            values.iter().filter(|text| test(text)).count() * 2 > values.len()
        };
        let role = if says(&["title"]) && !values.is_empty() {
            headed = headed.or(Some(at));
            Role::Description
        } else if !is_distinct || says(&["date", "year"]) {
            Role::Description
        } else if says(&[
            "id",
            "identifier",
            "objectid",
            "pid",
            "ark",
            "file",
            "filename",
        ]) {
            Role::Identifier
        } else if says(&["no", "number", "num", "nr"]) || counts_up(&values) {
            match mostly(|text| text.trim_end_matches('.').parse::<u64>().is_ok()) {
                true => Role::Number,
                false => Role::Identifier,
            }
        } else if mostly(is_code) {
            Role::Identifier
        } else {
            if mostly(|text| text.contains(char::is_alphabetic)) {
                wordy = wordy.or(Some(at));
            }
            Role::Description
        };
        roles.push(role);
    }
    if let Some(title) = headed.or(wordy) {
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
