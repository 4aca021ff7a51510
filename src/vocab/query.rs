//! What the user typed, and how well it matches one text.

use std::cmp::Reverse;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::Vocabulary;
use super::lookup::likeness;
use super::slips::slipped_prefix;
use crate::value::fold::{fold, fold_words};

// The three bands of scores. Costs and bonuses move a hit within its band.
const EXACT: i32 = 10_000;
const BY_WORDS: i32 = 5_000;
const BY_ABBREVIATION: i32 = 1_000;

/// No hit below the exact band scores this much, whatever its bonuses.
pub(super) const LEAST_EXACT: i32 = 7_500;

const UNFINISHED_WORD: i32 = 25;
/// Added for each doubling of the headings that have the typed word whole, so that "horses" finds
/// "Race horses" before "Horseshoers".
const UNFINISHED_KNOWN_WORD: i32 = 9;
const UNTYPED_LETTER: i32 = 5;
const UNTYPED_WORD: i32 = 70;
const OUT_OF_ORDER: i32 = 40;
const NOT_AT_START: i32 = 30;
const SUBDIVIDED: i32 = 15;
const SLIP: i32 = 90;
/// Added for each doubling of the headings that have the typed word, which is then likely meant.
const SLIP_IN_KNOWN_WORD: i32 = 35;
const MOST_COST: i32 = 3_000;

/// Shorter words are one slip from too many others.
const SHORTEST_WITH_SLIP: usize = 4;
/// Longer text is pasted rather than typed, and has too many slips to try.
const LONGEST_WITH_SLIP: usize = 60;

pub(super) struct Query {
    text: String,
    /// The folded words with a space between them.
    pub key: String,
    pub words: Vec<Typed>,
    matcher: SkimMatcherV2,
}

pub(super) struct Typed {
    pub text: String,
    /// "cities" for "city", which no prefix or slip reaches.
    pub plural: Option<String>,
    /// Whether any word in the lists starts this way. If none does, it may be both unfinished and
    /// mistyped.
    pub is_known: bool,
    unfinished_cost: i32,
    slip_cost: i32,
}

/// A typed word's place in a text.
#[derive(Clone, Copy)]
pub(super) struct Pairing {
    pub word: usize,
    pub matched_bytes: usize,
    cost: i32,
}

impl Query {
    /// One query serves all the lists, so that their scores compare.
    pub fn new(text: &str, lists: &[&Vocabulary]) -> Self {
        let key = fold_words(text);
        let words = key
            .split_terminator(' ')
            .map(|word| Typed::new(word, lists))
            .collect();
        Self {
            text: text.trim().into(),
            key,
            words,
            matcher: SkimMatcherV2::default().ignore_case(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    pub fn may_have_slip(&self) -> bool {
        (SHORTEST_WITH_SLIP..=LONGEST_WITH_SLIP).contains(&self.key.len())
    }

    /// The score of a text that is the query, or has a word for each of its words.
    pub fn score(&self, text: &str, popularity: u8) -> Option<i32> {
        let key = fold_words(text);
        if key == self.key {
            return Some(EXACT - 400 * likeness(text, &self.text) as i32);
        }
        let words: Vec<&str> = key.split(' ').collect();
        let pairings = self.pair(&words)?;
        let mut cost = pairings.iter().map(|pairing| pairing.cost).sum::<i32>();
        cost += UNTYPED_WORD * (words.len() - pairings.len()).min(100) as i32;
        if !pairings.is_sorted_by_key(|pairing| pairing.word) {
            cost += OUT_OF_ORDER;
        }
        if pairings.iter().all(|pairing| pairing.word != 0) {
            cost += NOT_AT_START;
        }
        if text.contains("--") != self.text.contains("--") {
            cost += SUBDIVIDED;
        }
        Some(BY_WORDS - cost.min(MOST_COST) + 2 * i32::from(popularity))
    }

    /// The score of a text whose folded words, `key`, are one slip from the whole query.
    pub fn score_of_slip(&self, key: &str, popularity: u8) -> Option<i32> {
        let mut pairs = self.words.iter().zip(key.split(' '));
        let slipped = pairs.find(|(typed, word)| typed.text != *word);
        let typed = slipped.map(|(typed, _)| typed).or(self.words.last())?;
        (!typed.is_number()).then(|| BY_WORDS - typed.slip_cost + 2 * i32::from(popularity))
    }

    pub fn score_of_abbreviation(&self, text: &str) -> Option<i32> {
        let (score, _) = self.abbreviation(&fold(text))?;
        Some(BY_ABBREVIATION + score.min(500) as i32 - text.len().min(200) as i32)
    }

    /// Finds the query's letters in order, as "stimg" is in "stillimage", unless they are scattered.
    pub fn abbreviation(&self, folded: &str) -> Option<(i64, Vec<usize>)> {
        let letters = self.key.replace(' ', "");
        let count = letters.chars().count() as i64;
        if count < 2 || folded.len() > 200 {
            return None;
        }
        let found = self.matcher.fuzzy_indices(folded, &letters);
        found.filter(|&(score, _)| score >= 16 * count)
    }

    /// Gives each typed word a word of its own. The longest choose first, having the least choice.
    pub fn pair(&self, words: &[&str]) -> Option<Vec<Pairing>> {
        let mut order: Vec<usize> = (0..self.words.len()).collect();
        order.sort_by_key(|&position| Reverse(self.words[position].text.len()));
        let mut pairings: Vec<Option<Pairing>> = vec![None; order.len()];
        for position in order {
            let is_free = |&word: &usize| pairings.iter().flatten().all(|taken| taken.word != word);
            let options = (0..words.len()).filter(is_free).filter_map(|word| {
                let (matched_bytes, cost) = self.words[position].compare(words[word])?;
                Some(Pairing {
                    word,
                    matched_bytes,
                    cost,
                })
            });
            pairings[position] = Some(options.min_by_key(|pairing| pairing.cost)?);
        }
        pairings.into_iter().collect()
    }
}

impl Typed {
    fn new(word: &str, lists: &[&Vocabulary]) -> Self {
        let indexes = || lists.iter().map(|list| list.index.words());
        let frequency: usize = indexes().map(|words| words.frequency(word)).sum();
        let doublings = (frequency + 1).ilog2() as i32;
        Self {
            text: word.into(),
            plural: word
                .strip_suffix('y')
                .filter(|stem| stem.len() > 1)
                .map(|stem| format!("{stem}ies")),
            is_known: indexes().any(|words| words.any_starts_with(word)),
            unfinished_cost: UNFINISHED_WORD + UNFINISHED_KNOWN_WORD * doublings,
            slip_cost: SLIP + SLIP_IN_KNOWN_WORD * doublings,
        }
    }

    /// A number that is one digit off is another number, not a slip.
    fn is_number(&self) -> bool {
        self.text.chars().all(char::is_numeric)
    }

    pub fn may_have_slip(&self) -> bool {
        let length = self.text.chars().count();
        let shortest = SHORTEST_WITH_SLIP - usize::from(!self.is_known);
        (shortest..=LONGEST_WITH_SLIP).contains(&length) && !self.is_number()
    }

    pub fn may_be_unfinished_with_slip(&self) -> bool {
        !self.is_known && self.text.chars().count() > SHORTEST_WITH_SLIP
    }

    /// How many bytes of a word this matches, and at what cost.
    fn compare(&self, word: &str) -> Option<(usize, i32)> {
        let unfinished = |matched: usize| match word.len() - matched {
            0 => 0,
            untyped => self.unfinished_cost + UNTYPED_LETTER * untyped.min(8) as i32,
        };
        if word.strip_suffix('s') == Some(&self.text) {
            return Some((self.text.len(), UNFINISHED_WORD));
        }
        if word.starts_with(&self.text) {
            return Some((self.text.len(), unfinished(self.text.len())));
        }
        if self.plural.as_deref() == Some(word) {
            return Some((word.len(), UNFINISHED_WORD));
        }
        let matched = slipped_prefix(&self.text, word).filter(|_| self.may_have_slip())?;
        let allowed = matched == word.len() || self.may_be_unfinished_with_slip();
        allowed.then(|| (matched, self.slip_cost + unfinished(matched)))
    }
}
