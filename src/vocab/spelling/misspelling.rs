//! Recognizes a mistyped heading. It is cautious, because a false alarm costs more than a miss.
//!
//! A subject list lacks most names, places and everyday words, and many of those are one letter
//! from a heading. So a word is suspect only if it is not in the list, LCSH or the
//! dictionary, and it is corrected only for kinds of typo that seldom produce a name.

use std::ops::RangeInclusive;

use super::dictionary;
use super::slip::{Slip, SlipKind};
use crate::value::fold::fold_words;
use crate::vocab::{Term, Vocabulary};

const WORD_LENGTHS: RangeInclusive<usize> = 5..=30;
/// A lone word that is shorter than this may well be a surname or a place.
const SAFE_LENGTH: usize = 9;
/// The limit for a missing or swapped letter, which produces a real name less often than a new
/// letter does.
const SAFE_LENGTH_WITHOUT_NEW_LETTER: usize = 7;

impl Vocabulary {
    /// The heading that `text` clearly misspells, if there is exactly one.
    pub fn misspelling_of(&self, text: &str) -> Option<Term> {
        let key = fold_words(text);
        let words: Vec<&str> = key.split(' ').collect();
        let position = self.only_unknown_word(&words)?;
        let typed = words[position];
        // Text with accents is in another language, where it is likely right.
        let is_plain = typed.bytes().all(|byte| byte.is_ascii_lowercase());
        if !WORD_LENGTHS.contains(&typed.len()) || !is_plain || !text.is_ascii() {
            return None;
        }

        let mut found: Vec<(String, Term)> = Vec::new();
        for (meant, _) in dictionary::near(typed) {
            let mut corrected = words.clone();
            corrected[position] = &meant;
            let forms = self
                .index
                .forms_with_key(&corrected.join(" "))
                .collect::<Vec<_>>();
            for term in forms.into_iter().flat_map(|form| self.terms_for(form)) {
                if found.iter().all(|(_, seen)| seen.label != term.label) {
                    found.push((meant.clone(), term));
                }
            }
        }
        let [(meant, term)] = <[_; 1]>::try_from(found).ok()?;
        let is_likely_typo = is_likely_typo(typed, &meant, words.len() == 1);
        (is_likely_typo && !is_name_in(&term.label, &meant)).then_some(term)
    }

    fn only_unknown_word(&self, words: &[&str]) -> Option<usize> {
        let is_known = |word: &str| {
            dictionary::is_listed(word)
                || self.index.words().frequency(word) > 0
                || dictionary::uses_in_headings(word) > 0
        };
        let mut unknown = (0..words.len()).filter(|&position| !is_known(words[position]));
        unknown.next().filter(|_| unknown.next().is_none())
    }
}

/// Whether two ASCII words that are one edit apart look like a typo, rather than two names or two
/// forms of a word.
fn is_likely_typo(typed: &str, meant: &str, stands_alone: bool) -> bool {
    let slip = Slip::between(typed, meant);
    if slip.kind == SlipKind::Swapped {
        return !stands_alone || typed.len() >= SAFE_LENGTH_WITHOUT_NEW_LETTER;
    }
    if slip.is_at_start || slip.is_at_end {
        return false;
    }
    let is_omission = typed.len() < meant.len();
    let safe_length = if is_omission {
        SAFE_LENGTH_WITHOUT_NEW_LETTER
    } else {
        SAFE_LENGTH
    };
    !stands_alone || typed.len() >= safe_length
}

/// Whether the word may be a proper name, which can have many valid spellings: it starts a heading
/// that has other capitals or that ends in "family".
fn is_name_in(label: &str, word: &str) -> bool {
    let main_heading = label.split("--").next().unwrap_or(label);
    let has_name =
        main_heading.ends_with(" family") || main_heading.chars().skip(1).any(char::is_uppercase);
    has_name && word.len() < SAFE_LENGTH && fold_words(main_heading).split(' ').next() == Some(word)
}
