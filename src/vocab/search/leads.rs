//! Everyday words that lead to headings. No authority vouches for them, so they serve searching and
//! suggesting, never checking. A lead names its heading by label, and so works in any list that has it.

use std::sync::LazyLock;

use fst::automaton::{Automaton, Str};
use fst::{IntoStreamer, Streamer};

use super::number::{in_any_number, plurals, singulars};
use crate::value::fold::fold_words;
use crate::value::lexicon::{Lexicon, Tag};
use crate::vocab::spelling::dictionary;

/// The lines of vocab/leads.txt.zst, which vocab/README.md describes.
static LINES: LazyLock<fst::Set<&[u8]>> = LazyLock::new(|| {
    let bytes: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/leads.fst"));
    fst::Set::new(bytes).expect("the build script wrote it")
});

const SUBSTITUTE: char = 'w';
const SENSE: char = 'm';
const MOST_LINES: usize = 24;
/// Longer phrases have too many rewordings to try.
const MOST_WORDS: usize = 3;
const MIN_LENGTH_TO_COMPLETE: usize = 4;
const OTHER_NUMBER_COST: i32 = 6;
const UNFINISHED_COST: i32 = 150;
const TYPO_COST: i32 = 170;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// From vocab/everyday-words.txt or a guideline.
    Everyday,
    /// The heading is the word and a qualifier.
    Qualified,
    /// Some of the phrase's words are replaced.
    Reworded,
    Synonym,
    /// `baptize` for Baptism.
    WordForm,
    Broader,
}

/// The relations that are stored, with the letter that starts their lines and their cost.
const STORED: [(Relation, char, i32); 5] = [
    (Relation::Everyday, 'e', 0),
    (Relation::Qualified, 'q', 4),
    (Relation::Synonym, 's', 20),
    (Relation::WordForm, 'f', 45),
    (Relation::Broader, 'b', 70),
];

pub struct Lead {
    pub word: String,
    /// The heading's folded words.
    pub key: String,
    pub relation: Relation,
    /// Lower is likelier.
    pub cost: i32,
}

impl Lead {
    /// Whether a derived lead comes from the word's main sense, or nearly so.
    pub fn is_usual_sense(&self) -> bool {
        let stored = STORED
            .iter()
            .find(|(relation, ..)| *relation == self.relation);
        stored.is_none_or(|(_, _, cost)| self.cost - cost <= 30)
    }
}

struct Line {
    word: String,
    cost: i32,
    text: String,
}

impl Line {
    fn lead(self, relation: Relation, cost: i32) -> Lead {
        Lead {
            word: self.word,
            key: fold_words(&self.text),
            relation,
            cost: cost + self.cost,
        }
    }
}

fn lines_starting(start: &str) -> Vec<Line> {
    let parse = |line: &[u8]| {
        let (word, rest) = str::from_utf8(line).ok()?.get(1..)?.split_once('\t')?;
        let (cost, text) = rest.split_at_checked(2)?;
        Some(Line {
            word: word.into(),
            cost: cost.parse().ok()?,
            text: text.into(),
        })
    };
    let mut stream = LINES.search(Str::new(start).starts_with()).into_stream();
    let lines = std::iter::from_fn(|| stream.next().and_then(parse));
    lines.take(MOST_LINES).collect()
}

fn lines(letter: char, word: &str) -> Vec<Line> {
    lines_starting(&format!("{letter}{word}\t"))
}

/// The leads of a whole folded phrase, in either number.
pub fn leads(key: &str) -> Vec<Lead> {
    let mut found = Vec::new();
    let mut forms = in_any_number(key);
    if key.contains(' ') {
        forms.extend(in_any_number(&key.replace(' ', "")));
    }
    for form in forms {
        let number_cost = if form == key { 0 } else { OTHER_NUMBER_COST };
        for (relation, letter, cost) in STORED {
            let own = lines(letter, &form).into_iter();
            found.extend(own.map(|line| line.lead(relation, cost + number_cost)));
        }
    }
    // TGM writes `&`, which folding drops, where LCSH has `and`.
    let with_and = found.iter().filter(|lead| lead.key.contains(" and "));
    let shortened = with_and.map(|lead| Lead {
        word: lead.word.clone(),
        key: lead.key.replace(" and ", " "),
        cost: lead.cost + 1,
        ..*lead
    });
    found.extend(shortened.collect::<Vec<_>>());
    found.extend(rewordings(key));
    found
}

/// The phrase with its words in other numbers, or replaced: `car factory` as `automobile factories`.
fn rewordings(key: &str) -> Vec<Lead> {
    let words: Vec<&str> = key.split(' ').collect();
    if !(2..=MOST_WORDS).contains(&words.len()) {
        return Vec::new();
    }
    let mut phrases = vec![(String::new(), 0)];
    for (position, word) in words.iter().enumerate() {
        let mut choices = vec![(word.to_string(), 0)];
        let singular = singulars(word);
        for form in singular.iter().map(String::as_str).chain([*word]) {
            choices.extend(
                lines(SUBSTITUTE, form)
                    .into_iter()
                    .map(|line| (line.text, 8)),
            );
        }
        choices.extend(singular.into_iter().map(|form| (form, 2)));
        // Before a subdivision, the first word is plural too: `Automobiles--Bumpers`.
        if position + 1 == words.len() || words.len() == 2 {
            let many = choices
                .iter()
                .flat_map(|(choice, cost)| plurals(choice).into_iter().map(|form| (form, *cost)));
            choices.extend(many.collect::<Vec<_>>());
        }
        let longer = phrases.iter().flat_map(|(start, cost)| {
            let extend =
                move |(next, more): &(String, i32)| (format!("{start} {next}"), cost + more);
            choices.iter().map(extend)
        });
        phrases = longer.collect();
    }
    let changed = phrases.into_iter().filter(|&(_, cost)| cost > 0);
    let lead = |(phrase, cost): (String, i32)| Lead {
        word: key.into(),
        key: phrase.trim_start().into(),
        relation: Relation::Reworded,
        cost: 10 + cost,
    };
    changed.map(lead).collect()
}

/// The everyday words that `key` may be the start of, or a typo for.
pub fn leads_while_typing(key: &str) -> Vec<Lead> {
    if key.len() < MIN_LENGTH_TO_COMPLETE {
        return Vec::new();
    }
    let unfinished = |line: Line| {
        let cost = UNFINISHED_COST + 5 * (line.word.len() - key.len()) as i32;
        line.lead(Relation::Everyday, cost)
    };
    let started = lines_starting(&format!("e{key}")).into_iter();
    let mut found: Vec<Lead> = started.map(unfinished).collect();
    for form in corrections(key)
        .iter()
        .flat_map(|meant| in_any_number(meant))
    {
        let own = lines('e', &form).into_iter();
        found.extend(own.map(|line| line.lead(Relation::Everyday, TYPO_COST)));
    }
    found
}

/// The phrase with its one unknown word corrected, in each likely way.
pub fn corrections(key: &str) -> Vec<String> {
    let words: Vec<&str> = key.split(' ').collect();
    let is_unknown = |&at: &usize| {
        let word = words[at];
        (4..=30).contains(&word.len())
            && word.bytes().all(|byte| byte.is_ascii_lowercase())
            && !dictionary::is_listed(word)
            && dictionary::uses_in_headings(word) == 0
    };
    let unknown: Vec<usize> = (0..words.len()).filter(is_unknown).collect();
    let [at] = unknown[..] else {
        return Vec::new();
    };
    let corrected = |(meant, _): (String, dictionary::Entry)| {
        [&words[..at], &[meant.as_str()], &words[at + 1..]]
            .concat()
            .join(" ")
    };
    dictionary::near(words[at])
        .into_iter()
        .take(8)
        .map(corrected)
        .collect()
}

/// The phrase without its first word, as `barns` is of `old barns`. A name has no such part.
pub fn without_modifier(text: &str) -> Option<String> {
    let key = fold_words(text);
    let (first, rest) = key.split_once(' ')?;
    let entry = Lexicon::default().get(first);
    let is_phrase = text
        .trim()
        .chars()
        .skip(1)
        .all(|c| c.is_lowercase() || c == ' ');
    let is_short = rest.len() > 2 && rest.split(' ').count() < MOST_WORDS;
    (is_phrase && is_short && entry.has(Tag::English) && !entry.is_proper()).then(|| rest.into())
}

/// What is known of the usual sense of a word that has several.
pub struct Sense {
    /// The [`stems`] of the words that describe it.
    pub stems: Vec<String>,
    /// The plural may be another thing, as with `custom`, or the word is mostly an adjective.
    pub changes_in_plural: bool,
}

pub fn sense(singular: &str) -> Option<Sense> {
    let line = lines(SENSE, singular).pop()?;
    Some(Sense {
        stems: line.text.split(' ').map(String::from).collect(),
        changes_in_plural: line.cost > 0,
    })
}

/// The start of each word that is not tiny. vocab/leads.py cuts words alike.
pub fn stems(text: &str) -> Vec<String> {
    let stem = |word: &str| {
        word.strip_suffix('s')
            .unwrap_or(word)
            .chars()
            .take(5)
            .collect()
    };
    let key = fold_words(text);
    key.split(' ')
        .filter(|word| word.len() > 3)
        .map(stem)
        .collect()
}

/// Whether a heading is this phrase and a qualifier that names the phrase's usual sense.
pub fn is_usual_qualified_form(key: &str, heading: &str) -> bool {
    let is_it = |line: &Line| line.cost == 0 && line.text == heading;
    lines('q', key).iter().any(is_it)
}
