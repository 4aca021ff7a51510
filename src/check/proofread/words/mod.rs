//! The evidence in a sheet's words. The checks here share one `concordance`, which is costly to build.

mod citation;
mod common_typos;
mod concordance;
mod confusions;
mod context;
mod doubled;
mod leftovers;
mod misspelled;
mod near_miss;
mod phrases;
mod rare;
mod review;
mod run_together;
mod spellings;
#[cfg(test)]
mod tests;
mod tokens;
mod towns;
mod wrong_word;

use super::suspect::Suspect;
use super::table::Table;
use concordance::Concordance;
use rare::RareWords;

pub const RULES: &[&str] = &[
    "typo",
    "wrong-word",
    "run-together",
    "doubled",
    "variant",
    "leftover",
    "word-to-review",
];

pub fn check(table: &Table) -> Vec<Suspect> {
    let words = Concordance::new(table);
    let rare = RareWords::new(&words);
    let mut claims = Vec::new();
    for &found in &rare.occurrences {
        let claim = near_miss::check(found, &rare)
            .or_else(|| run_together::check(found, &rare))
            .or_else(|| wrong_word::check(found, &rare))
            .or_else(|| misspelled::check(found))
            .or_else(|| near_miss::check_far(found, &rare))
            .or_else(|| misspelled::check_far(found, &rare));
        claims.extend(claim.filter(|_| !found.is_vouched_for()));
    }
    let mut suspects = citation::cite(&words, claims);
    suspects.extend(spellings::check(&words));
    if super::is_read_closely(table) {
        suspects.extend(spellings::capitals(&words));
        suspects.extend(common_typos::check(&words));
        suspects.extend(confusions::check(&words));
        suspects.extend(phrases::check(&words));
        suspects.extend(towns::check(&words));
    }
    suspects.extend(doubled::check(&words));
    suspects.extend(leftovers::check(&words));
    suspects.extend(review::check(&words));
    suspects
}
