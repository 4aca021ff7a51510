//! `cut-short`: a value that stops before its end.

use super::role::Role;
use super::suspect::{Suspect, excerpt};
use super::table::{Column, Table, Value};

/// No sentence or title ends in one of these.
const DANGLING: [&str; 4] = [" the", " of", " and", " &"];
/// None of these is the whole name of a place.
const QUALIFIERS: [&str; 12] = [
    "North", "South", "East", "West", "Northern", "Southern", "Eastern", "Western", "Central",
    "New", "Fort", "San",
];

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for column in table.with_role(&[Role::Title, Role::Prose, Role::Term, Role::Name]) {
        for value in &column.values {
            let text = value.text.trim_end();
            // A heading may be inverted: `Medical care, Cost of`.
            let is_whole =
                |word: &&&str| column.role == Role::Term && **word == " of" && text.contains(", ");
            let dangling = DANGLING.iter().find(|word| text.ends_with(*word));
            if let Some(word) = dangling.filter(|word| !is_whole(word)) {
                let message = format!(
                    "This ends in \"{}\", so it may have been cut short. Add the rest.",
                    word.trim()
                );
                let confidence = if column.role == Role::Title { 55 } else { 75 };
                let suspect = Suspect::in_value("cut-short", column, value, confidence, message);
                suspects.push(suspect.at(text.len() - word.len() + 1..text.len()));
            }
        }
    }
    for column in table.with_role(&[Role::Place]) {
        let bare = column
            .values
            .iter()
            .filter(|it| QUALIFIERS.contains(&it.text.trim()));
        suspects.extend(bare.filter_map(|value| half_a_name(table, column, value)));
    }
    suspects
}

fn half_a_name(table: &Table, column: &Column, value: &Value) -> Option<Suspect> {
    let start = format!("{} ", value.text.trim());
    let longer = column
        .values
        .iter()
        .filter(|it| it.text.starts_with(&start) && it.count > value.count);
    let whole = longer.max_by_key(|it| it.count)?;
    let message = format!(
        "This may have been cut short: {} other records have \"{}\".",
        whole.count,
        excerpt(whole.text)
    );
    let suspect = Suspect::in_value("cut-short", column, value, 75, message);
    Some(
        suspect
            .fix(whole.text)
            .see(table.evidence(column.index, whole.first as usize)),
    )
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn a_dangling_word_shows_that_the_rest_is_missing() {
        let mut rows = numbered("Description|Place", 4, |_| {
            "A view of the bay|Fort Worth".into()
        });
        rows[2] = vec!["A view of the".into(), "Fort".into()];
        assert_eq!(fixes(check, &rows), ["A3", "B3 Fort Worth"]);
    }
}
