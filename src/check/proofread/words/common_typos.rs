//! Typos that need no evidence from the sheet: well-known misspellings, and short words with a
//! neighbouring key in them.

use super::concordance::{Concordance, Occurrence, Word};
use super::tokens::{Case, Join};
use crate::check::proofread::suspect::Suspect;
use crate::value::language::is_function_word;
use crate::value::lexicon::is_among;
use crate::vocab::dictionary::{self, Rank};

const KEYBOARD: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
const SHORT_WORDS: &str = "of on in is to be by as at the and his her for was with from";
/// Each is a neighbouring key away from one of those, and right.
const ABBREVIATIONS: &str =
    "st ft fl ms os ob ad ax ar af im ii iii io pp fo ko ln pf rt ti van von";

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let meant = |word: &Word| {
        let is_doubtful = word.entry.english < Rank::Usual && word.key.is_ascii();
        is_doubtful.then(|| dictionary::misspelling(&word.key).or_else(|| short_word(&word.key)))?
    };
    let meant: Vec<Option<String>> = words.words.iter().map(meant).collect();
    let is_chosen = Vec::from_iter(meant.iter().map(Option::is_some));
    let suspect = |found: Occurrence| {
        let meant = meant[found.id() as usize].as_ref()?;
        let confidence = weigh(found).filter(|_| {
            found.text().is_ascii() && !found.is_among_foreign_words() && !found.is_vouched_for()
        })?;
        let (typed, meant) = (found.text(), found.recased(meant));
        let message = format!("\"{typed}\" is a common slip for \"{meant}\".");
        Some(found.correction("typo", confidence, message, &meant))
    };
    let places = words.find_words(&is_chosen).into_iter();
    places.filter_map(suspect).collect()
}

fn weigh(found: Occurrence) -> Option<u8> {
    let (entry, is_small) = (found.word().entry, found.case() == Case::Lower);
    let is_english = |it: Occurrence| it.word().entry.english == Rank::Common;
    if found.key().len() < 5 {
        let next = found.step(1).filter(|it| it.join() == Join::Space)?;
        let last = found.step(-1).filter(|_| found.join() == Join::Space)?;
        let is_in_sentence = is_english(last) && (is_english(next) || next.case() != Case::Lower);
        return (is_small && is_in_sentence && found.word().records() <= 2).then_some(60);
    }
    let is_name = entry.name > Rank::Rare || found.is_in_personal_name() || found.is_place_name();
    // Part of a word that a hyphen broke, or a term of art.
    let is_part =
        found.join() == Join::Hyphen || found.step(1).is_some_and(|it| it.join() == Join::Hyphen);
    if (is_name && !is_small) || is_part || dictionary::uses_in_headings(found.key()) > 1 {
        return None;
    }
    let mut neighbours = [-1, 1].into_iter().filter_map(|by| found.step(by));
    let is_in_english = neighbours.any(is_english);
    Some(match is_small {
        true if entry.english == Rank::Absent => 86,
        false if !entry.is_listed() && found.key().len() >= 8 && is_in_english => 80,
        _ => 62,
    })
}

/// The short word that has a neighbouring key in place of one of these letters.
fn short_word(key: &str) -> Option<String> {
    if key.len() > 4 || is_function_word(key) || is_among(ABBREVIATIONS, key) {
        return None;
    }
    let are_neighbours = |(a, b): (char, char)| {
        let mut pairs = KEYBOARD
            .iter()
            .filter_map(|row| row.find(a).zip(row.find(b)));
        pairs.any(|(a, b)| a.abs_diff(b) == 1)
    };
    let is_meant = |word: &&str| {
        let mut differing = key.chars().zip(word.chars()).filter(|(a, b)| a != b);
        word.len() == key.len()
            && differing.next().is_some_and(are_neighbours)
            && differing.next().is_none()
    };
    SHORT_WORDS.split(' ').find(is_meant).map(str::to_owned)
}
