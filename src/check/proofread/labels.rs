//! `unusual-pair`: one URI that stands beside two different terms.

use foldhash::HashMap;

use super::role::{Role, are_kin};
use super::suspect::{Suspect, excerpt, other_records};
use super::table::{Column, Table};
use crate::value::fold::fold_words;

pub fn check(table: &Table) -> Vec<Suspect> {
    let is_pair = |pair: &&[Column]| {
        matches!(
            pair[0].role,
            Role::Term | Role::Name | Role::Place | Role::Other
        ) && pair[1].role == Role::Link
            && are_kin(pair[0].header, pair[1].header)
    };
    let pairs = table.columns.windows(2).filter(is_pair);
    pairs
        .flat_map(|pair| borrowed_uris(table, &pair[0], &pair[1]))
        .collect()
}

fn borrowed_uris(table: &Table, labels: &Column, uris: &Column) -> Vec<Suspect> {
    let mut pairs: HashMap<(u32, u32), Vec<usize>> = HashMap::default();
    for (record, (&label, &uri)) in labels.ids.iter().zip(&uris.ids).enumerate() {
        if label != Column::BLANK && uri != Column::BLANK {
            pairs.entry((label, uri)).or_default().push(record);
        }
    }
    // For each URI, the number of records with its commonest term, and the first of them.
    let mut owners: HashMap<u32, (usize, usize)> = HashMap::default();
    for ((_, uri), records) in &pairs {
        let owner = owners.entry(*uri).or_default();
        *owner = (*owner).max((records.len(), records[0]));
    }
    // The link of a whole vocabulary stands beside many terms by right.
    if pairs.len() - owners.len() > 1 + owners.len() / 5 {
        return Vec::new();
    }
    let mut suspects = Vec::new();
    for ((_, uri), records) in &pairs {
        let (count, example) = owners[uri];
        let (own, usual) = (labels.text(records[0]), labels.text(example));
        if count < 3 || count <= records.len() || are_one_term(own, usual) {
            continue;
        }
        let message = format!(
            "This is the URI of \"{}\" in {}, but here it stands for \"{}\". Check both cells.",
            excerpt(usual),
            other_records(count),
            excerpt(own)
        );
        suspects.extend(records.iter().map(|&record| {
            Suspect::in_record("unusual-pair", uris, record, 75, message.clone())
                .see(table.evidence(labels.index, example))
        }));
    }
    suspects
}

/// Whether they are only two ways of writing one term, which other checks report.
fn are_one_term(one: &str, other: &str) -> bool {
    let (one, other) = (fold_words(one), fold_words(other));
    one.contains(&other) || other.contains(&one) || strsim::sorensen_dice(&one, &other) > 0.7
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixes, numbered};
    use super::*;

    #[test]
    fn the_rarer_term_has_borrowed_the_uri() {
        let mut rows = numbered("Genre|Genre URI", 6, |_| "Maps|http://example.org/1".into());
        rows[2][0] = "Posters".into();
        assert_eq!(fixes(check, &rows), ["B3"]);
    }
}
