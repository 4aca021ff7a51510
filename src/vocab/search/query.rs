//! What the user typed, and how well it matches one text.

use std::cell::OnceCell;
use std::cmp::Reverse;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::leads::{Lead, leads, leads_while_typing};
use crate::value::fold::{fold, fold_words};
use crate::vocab::Vocabulary;
use crate::vocab::lookup::similarity;
use crate::vocab::spelling::typos::prefix_with_typo;

// The three bands of scores. Costs and bonuses move a hit within its band.
const EXACT: i32 = 10_000;
const BY_WORDS: i32 = 5_000;
const BY_ABBREVIATION: i32 = 1_000;
/// The least that a form with all the typed words scores.
pub(super) const MIN_WORDS_SCORE: i32 = BY_WORDS - MAX_COST;

/// No hit below the exact band scores this much, whatever its bonuses.
pub(super) const MIN_EXACT_SCORE: i32 = 7_500;

const PREFIX_COST: i32 = 25;
/// Added for each doubling of the headings that have the typed word whole, so that "horses" finds
/// "Race horses" before "Horseshoers".
const KNOWN_PREFIX_COST: i32 = 9;
const EXTRA_LETTER_COST: i32 = 5;
const EXTRA_WORD_COST: i32 = 70;
const OUT_OF_ORDER_COST: i32 = 40;
const NOT_AT_START_COST: i32 = 30;
const SUBDIVIDED_COST: i32 = 15;
const TYPO_COST: i32 = 90;
/// Added for each doubling of the headings that have the typed word, which is then likely meant.
const KNOWN_WORD_TYPO_COST: i32 = 35;
const MAX_COST: i32 = 3_000;

/// Shorter words are one typo away from too many others.
const MIN_LENGTH_FOR_TYPOS: usize = 4;
/// Longer text is pasted rather than typed, and has too many possible typos to try.
const MAX_LENGTH_FOR_TYPOS: usize = 60;

pub(super) struct Query {
    pub text: String,
    /// The folded words with a space between them.
    pub key: String,
    pub words: Vec<QueryWord>,
    leads: OnceCell<Vec<Lead>>,
    matcher: SkimMatcherV2,
}

pub(super) struct QueryWord {
    pub text: String,
    /// "cities" for "city", which neither a prefix nor a typo would match.
    pub plural: Option<String>,
    /// Whether any word in the lists starts this way. If none does, it may be both unfinished and
    /// mistyped.
    pub is_known: bool,
    prefix_cost: i32,
    typo_cost: i32,
}

/// Which word of a text a query word matched, and how well.
#[derive(Clone, Copy)]
pub(super) struct WordMatch {
    pub word: usize,
    pub matched_bytes: usize,
    cost: i32,
}

impl Query {
    /// One query is used for all the lists, so that their scores are comparable.
    pub fn new(text: &str, lists: &[&Vocabulary]) -> Self {
        let key = fold_words(text);
        let words = key
            .split_terminator(' ')
            .map(|word| QueryWord::new(word, lists))
            .collect();
        Self {
            text: text.trim().into(),
            key,
            words,
            leads: OnceCell::new(),
            matcher: SkimMatcherV2::default().ignore_case(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    pub fn may_have_typo(&self) -> bool {
        (MIN_LENGTH_FOR_TYPOS..=MAX_LENGTH_FOR_TYPOS).contains(&self.key.len())
    }

    pub fn may_have_leads(&self) -> bool {
        (2..=MAX_LENGTH_FOR_TYPOS).contains(&self.key.len()) && !self.text.contains("--")
    }

    pub fn leads(&self) -> &[Lead] {
        self.leads.get_or_init(|| {
            let mut found = leads(&self.key);
            found.extend(leads_while_typing(&self.key));
            found
        })
    }

    /// Scores a text that equals the query, or that matches each of its words.
    pub fn score(&self, text: &str, popularity: u8) -> Option<i32> {
        let key = fold_words(text);
        if key == self.key {
            return Some(EXACT - 400 * similarity(text, &self.text) as i32);
        }
        let words: Vec<&str> = key.split(' ').collect();
        let word_matches = self.match_words(&words)?;
        let mut cost = word_matches
            .iter()
            .map(|word_match| word_match.cost)
            .sum::<i32>();
        cost += EXTRA_WORD_COST * (words.len() - word_matches.len()).min(100) as i32;
        if !word_matches.is_sorted_by_key(|word_match| word_match.word) {
            cost += OUT_OF_ORDER_COST;
        }
        if word_matches.iter().all(|word_match| word_match.word != 0) {
            cost += NOT_AT_START_COST;
        }
        if text.contains("--") != self.text.contains("--") {
            cost += SUBDIVIDED_COST;
        }
        Some(BY_WORDS - cost.min(MAX_COST) + 2 * i32::from(popularity))
    }

    /// Scores a text whose folded words, `key`, are one typo away from the whole query.
    pub fn score_of_typo(&self, key: &str, popularity: u8) -> Option<i32> {
        let mut pairs = self.words.iter().zip(key.split(' '));
        let mistyped = pairs.find(|(typed, word)| typed.text != *word);
        let typed = mistyped.map(|(typed, _)| typed).or(self.words.last())?;
        (!typed.is_number()).then(|| BY_WORDS - typed.typo_cost + 2 * i32::from(popularity))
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

    /// Matches each query word to a different one of `words`. The longest go first, because they
    /// have the fewest possible matches.
    pub fn match_words(&self, words: &[&str]) -> Option<Vec<WordMatch>> {
        let mut order: Vec<usize> = (0..self.words.len()).collect();
        order.sort_by_key(|&position| Reverse(self.words[position].text.len()));
        let mut word_matches: Vec<Option<WordMatch>> = vec![None; order.len()];
        for position in order {
            let is_free = |&word: &usize| {
                word_matches
                    .iter()
                    .flatten()
                    .all(|taken| taken.word != word)
            };
            let options = (0..words.len()).filter(is_free).filter_map(|word| {
                let (matched_bytes, cost) = self.words[position].compare(words[word])?;
                Some(WordMatch {
                    word,
                    matched_bytes,
                    cost,
                })
            });
            word_matches[position] = Some(options.min_by_key(|word_match| word_match.cost)?);
        }
        word_matches.into_iter().collect()
    }
}

impl QueryWord {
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
            prefix_cost: PREFIX_COST + KNOWN_PREFIX_COST * doublings,
            typo_cost: TYPO_COST + KNOWN_WORD_TYPO_COST * doublings,
        }
    }

    /// A number that is one digit off is another number, not a typo.
    fn is_number(&self) -> bool {
        self.text.chars().all(char::is_numeric)
    }

    pub fn may_have_typo(&self) -> bool {
        let length = self.text.chars().count();
        let shortest = MIN_LENGTH_FOR_TYPOS - usize::from(!self.is_known);
        (shortest..=MAX_LENGTH_FOR_TYPOS).contains(&length) && !self.is_number()
    }

    pub fn may_be_prefix_with_typo(&self) -> bool {
        !self.is_known && self.text.chars().count() > MIN_LENGTH_FOR_TYPOS
    }

    /// How many bytes of a word this matches, and at what cost.
    fn compare(&self, word: &str) -> Option<(usize, i32)> {
        let unfinished = |matched: usize| match word.len() - matched {
            0 => 0,
            untyped => self.prefix_cost + EXTRA_LETTER_COST * untyped.min(8) as i32,
        };
        if word.strip_suffix('s') == Some(&self.text) {
            return Some((self.text.len(), PREFIX_COST));
        }
        if word.starts_with(&self.text) {
            return Some((self.text.len(), unfinished(self.text.len())));
        }
        if self.plural.as_deref() == Some(word) {
            return Some((word.len(), PREFIX_COST));
        }
        let matched = prefix_with_typo(&self.text, word).filter(|_| self.may_have_typo())?;
        let allowed = matched == word.len() || self.may_be_prefix_with_typo();
        allowed.then(|| (matched, self.typo_cost + unfinished(matched)))
    }
}
