//! A text as words, with what is known of each before any case is chosen.

use std::ops::{Deref, Range};

use unicode_normalization::char::is_combining_mark;

use super::capitalize;
use crate::value::fold::fold;
use crate::value::lexicon::{Entry, Lexicon, Tag, is_among};
use crate::value::name::is_abbreviation;

const MINOR_WORDS: &str =
    "a an the and but or nor for as at by in of on to per via vs v with from if so yet up off";
/// Articles and prepositions of other languages that also occur in the names in English text.
const PARTICLES: &str =
    "de del della di da du des la las los le les el y von van der den et und zu al";
/// These are English words or names too, so they count only in a text in another language.
const FOREIGN_MINOR_WORDS: &str = "a e o u en con por para un una su sus au aux une sur sous \
    pour par dans avec die das dem ein eine einer im am an auf aus bei mit fur vom zum zur nach il \
    dei degli delle nel do dos em";
const MAX_PHRASE_WORDS: usize = 6;

pub struct Word<'a> {
    pub text: &'a str,
    pub start: usize,
    /// The spaces and punctuation on each side.
    pub before: &'a str,
    pub after: &'a str,
    /// Folded.
    pub key: String,
    /// Without any possessive ending.
    pub entry: Entry,
    /// Whether it starts the text, a sentence, a subtitle or a quotation.
    pub is_first: bool,
    /// Whether it was typed in capitals for emphasis, and not because it is an acronym.
    pub is_emphasized: bool,
    pub is_minor: bool,
}

impl Word<'_> {
    /// Whether it is one of the space-separated words of `list`.
    pub fn is(&self, list: &str) -> bool {
        // The search is much quicker than the split, and rules out most words.
        list.contains(&self.key) && is_among(list, &self.key)
    }

    pub fn has(&self, tag: Tag) -> bool {
        self.entry.has(tag)
    }

    pub fn stem(&self) -> &str {
        let endings = ["'s", "'S", "’s", "’S"];
        let stem = endings.iter().find_map(|end| self.text.strip_suffix(end));
        stem.unwrap_or(self.text)
    }

    pub fn is_possessive(&self) -> bool {
        self.stem().len() < self.text.len()
    }

    pub fn length(&self) -> usize {
        self.stem().chars().filter(|&c| !is_accent(c)).count()
    }

    pub fn is_upper(&self) -> bool {
        self.length() > 1 && self.is_capitals()
    }

    /// McDONALD counts.
    fn is_capitals(&self) -> bool {
        let stem = self.stem();
        self.has_capital()
            && !stem
                .strip_prefix("Mc")
                .unwrap_or(stem)
                .contains(char::is_lowercase)
    }

    pub fn has_capital(&self) -> bool {
        self.text.contains(char::is_uppercase)
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(char::is_numeric)
    }

    pub fn is_particle(&self) -> bool {
        self.is(PARTICLES)
    }

    pub fn is_acronym(&self) -> bool {
        self.length() > 1 && (0..self.length()).all(|index| self.entry.has_capital_at(index))
    }

    /// Whether it is a known word or name.
    pub fn is_ordinary(&self) -> bool {
        self.entry.is_known() && !self.is_acronym()
    }

    /// Whether only a space, a hyphen or an abbreviation's period comes before the next word.
    pub fn joins_next(&self) -> bool {
        matches!(self.after, " " | "-") || self.after == ". " && self.is_abbreviated()
    }

    fn is_abbreviated(&self) -> bool {
        let is_short_and_unusual =
            self.length() <= 4 && !self.has(Tag::English) && !self.has(Tag::Surname);
        self.length() == 1 && !self.is_number()
            || self.text.contains('.')
            || is_abbreviation(&self.key)
            || is_short_and_unusual && !self.is_number() && !self.is_acronym()
    }

    pub fn small(&self) -> String {
        self.text.to_lowercase()
    }

    /// With a capital, and with the inner one of names such as McDonald and O'Connor.
    pub fn capitalized(&self) -> String {
        if self.has_capital() && !self.is_upper() {
            return capitalize(self.text);
        }
        if self.entry.is_proper()
            && !self.is_acronym()
            && self.length() > 3
            && !self.key.starts_with("mc")
            && !self.key.contains('\'')
        {
            return capitalize(&self.entry.spell(self.text));
        }
        let small = self.small();
        let prefixes = ["mc", "o'", "o’", "d'", "d’", "l'", "l’"];
        let prefix = prefixes.iter().find(|&&prefix| small.starts_with(prefix));
        match prefix.filter(|_| self.length() > 3 && !self.is("o'clock o'er")) {
            Some(prefix) => capitalize(prefix) + &capitalize(&small[prefix.len()..]),
            None => capitalize(&small),
        }
    }
}

/// A name of several words that the lexicon lists.
pub struct Phrase {
    pub words: Range<usize>,
    pub entry: Entry,
}

pub struct Words<'a> {
    words: Vec<Word<'a>>,
    pub phrases: Vec<Phrase>,
    /// Whether it is in Spanish, French, German or the like.
    pub is_foreign: bool,
}

impl<'a> Deref for Words<'a> {
    type Target = [Word<'a>];

    fn deref(&self) -> &Self::Target {
        &self.words
    }
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, lexicon: &Lexicon) -> Self {
        let mut words = split(text, lexicon);
        mark_emphasis(&mut words, !text.contains(char::is_lowercase));
        let is_foreign = is_foreign(&words);
        for word in words.iter_mut().filter(|_| is_foreign) {
            word.is_minor |= word.is_particle() || word.is(FOREIGN_MINOR_WORDS);
        }
        Self {
            phrases: phrases(&words, lexicon),
            words,
            is_foreign,
        }
    }

    pub fn previous(&self, at: usize) -> Option<&Word<'a>> {
        self.get(at.checked_sub(1)?)
    }

    /// The word before, unless punctuation parts them.
    pub fn joined_previous(&self, at: usize) -> Option<&Word<'a>> {
        self.previous(at).filter(|word| word.joins_next())
    }

    pub fn joined_next(&self, at: usize) -> Option<&Word<'a>> {
        self.get(at + 1).filter(|_| self[at].joins_next())
    }

    pub fn phrase_at(&self, at: usize) -> Option<&Phrase> {
        let index = self
            .phrases
            .partition_point(|phrase| phrase.words.end <= at);
        self.phrases
            .get(index)
            .filter(|phrase| phrase.words.contains(&at))
    }

    /// Whether a particle has a capital because it starts a name: Del Rio, but Ciudad de Mexico.
    pub fn starts_name(&self, at: usize) -> bool {
        if let Some(phrase) = self.phrase_at(at).filter(|phrase| phrase.words.start < at) {
            let before = self[phrase.words.start..at].iter();
            let offset = before.map(|word| word.key.replace('.', "").len() + 1).sum();
            return phrase.entry.has_capital_at(offset);
        }
        let phrase = self.phrase_at(at);
        let previous = self.joined_previous(at);
        if self.is_foreign && previous.is_some() {
            let is_article = self[at].is("el la las los le");
            return is_article
                && phrase.is_some_and(|phrase| phrase.entry.has(Tag::Town))
                && !self[at + 1].has(Tag::Foreign);
        }
        phrase.is_some()
            || !self[at].is("y et und")
                && previous.is_none_or(|word| word.is_minor && !word.is_particle())
    }
}

fn is_accent(c: char) -> bool {
    !c.is_ascii() && is_combining_mark(c)
}

fn split<'a>(text: &'a str, lexicon: &Lexicon) -> Vec<Word<'a>> {
    let spans = spans(text);
    let mut words: Vec<Word> = Vec::with_capacity(spans.len());
    for (at, span) in spans.iter().enumerate() {
        let before = words.last().map_or(&text[..span.start], |word| word.after);
        let mut key = fold(&text[span.clone()]);
        key.retain(|c| c != '[' && c != ']');
        let is_first = words.last().is_none_or(|previous| {
            let opens_quotation = ["\"", "“", "''", "‘", " '", "¿", "¡"]
                .iter()
                .any(|mark| before.ends_with(mark));
            let ends_sentence = before.contains(['?', '!']) && !before.contains([']', ')', ','])
                || before.trim_end().ends_with(['.', '['])
                    && before.contains(". ")
                    && !before.contains("..")
                    && !previous.is_abbreviated();
            opens_quotation
                || ends_sentence
                || before.contains([':', '—'])
                || before.contains("--")
                || matches!(before, " - " | " – ") && !previous.is_number()
        });
        words.push(Word {
            text: &text[span.clone()],
            start: span.start,
            before,
            after: &text[span.end..spans.get(at + 1).map_or(text.len(), |next| next.start)],
            entry: lexicon.get(key.strip_suffix("'s").unwrap_or(&key)),
            is_first,
            is_emphasized: false,
            is_minor: is_among(MINOR_WORDS, &key),
            key,
        });
    }
    words
}

/// A word may have marks inside it, as in `O'Connor`, `U.S` and `Ranc[h]`. An address is one word.
fn spans(text: &str) -> Vec<Range<usize>> {
    let (mut spans, mut start) = (Vec::<Range<usize>>::new(), 0);
    for chunk in text.split_inclusive(char::is_whitespace) {
        let is_address = chunk.contains("://") || chunk.contains('@');
        let first = spans.len();
        for (at, c) in chunk.char_indices() {
            if !c.is_alphanumeric() && !is_accent(c) {
                continue;
            }
            let at = start + at;
            let continues = |last: &&mut Range<usize>| {
                is_address
                    || matches!(
                        &text[last.end..at],
                        "" | "'" | "’" | "." | "&" | "_" | "[" | "]"
                    )
            };
            match spans[first..].last_mut().filter(continues) {
                Some(last) => last.end = at + c.len_utf8(),
                None => spans.push(at..at + c.len_utf8()),
            }
        }
        start += chunk.len();
    }
    spans
}

/// A short word alone in capitals may be an acronym that the lexicon lacks, so it takes a long word,
/// a name or several words in a row.
fn mark_emphasis(words: &mut [Word], is_all_upper: bool) {
    let is_capitals = Word::is_capitals;
    for run in words.chunk_by_mut(|a, b| is_capitals(a) && is_capitals(b)) {
        let ordinary = || {
            run.iter()
                .filter(|word| word.is_upper() && word.is_ordinary())
        };
        let is_plain = |word: &Word| match word.entry.is_proper() {
            _ if word.has(Tag::AlsoAcronym) && !word.has(Tag::Region) => word.length() >= 7,
            true => word.length() >= 4,
            false => word.length() >= 6,
        };
        let is_phrase = ordinary().count() > 2
            || ordinary().count() > 1 && ordinary().any(|word| word.length() >= 4);
        let is_too_long = |word: &Word| {
            word.length() >= 9
                && !word.is_acronym()
                && word.is_upper()
                && word.text.chars().all(char::is_alphabetic)
        };
        let is_emphasized =
            is_all_upper || is_phrase || ordinary().any(is_plain) || run.iter().any(is_too_long);
        for word in run {
            let could_be_acronym = !is_all_upper
                && !word.entry.is_known()
                && (2..=5).contains(&word.length())
                && !word.is_number();
            word.is_emphasized = is_emphasized && is_capitals(word) && !could_be_acronym;
        }
    }
}

fn is_foreign(words: &[Word]) -> bool {
    let (mut joining, mut score) = (0, 0);
    for word in words {
        let is_elided = word.key.starts_with("l'") || word.key.starts_with("d'");
        let is_joining =
            word.is_particle() || word.is(FOREIGN_MINOR_WORDS) && !word.is("a e o u fur do am");
        joining += usize::from(is_joining || is_elided);
        score += match () {
            _ if word.is("the and of at with from to for by") => -4,
            _ if is_joining && word.has(Tag::English) && !word.is_particle() => 1,
            _ if is_joining || is_elided || word.has(Tag::Foreign) && word.length() > 3 => 2,
            _ if word.has(Tag::English) && !word.entry.is_proper() => -1,
            _ => i32::from(!word.text.is_ascii()),
        };
    }
    joining > 0 && score >= 3
}

/// The longest phrase at each place, from left to right.
fn phrases(words: &[Word], lexicon: &Lexicon) -> Vec<Phrase> {
    let (mut phrases, mut start) = (Vec::<Phrase>::new(), 0);
    while start < words.len() {
        let (mut key, mut longest) = (words[start].key.replace('.', ""), None);
        for end in start + 1..words.len().min(start + MAX_PHRASE_WORDS) {
            if !words[end - 1].joins_next() {
                break;
            }
            key.extend([" ", &words[end].key]);
            let keys = [Some(&key[..]), key.strip_suffix("'s")]
                .into_iter()
                .flatten();
            if let Some(entry) = keys
                .map(|key| lexicon.get(key))
                .find(|entry| entry.is_proper())
            {
                longest = Some(Phrase {
                    words: start..end + 1,
                    entry,
                });
            }
        }
        start = longest
            .as_ref()
            .map_or(start + 1, |phrase| phrase.words.end);
        phrases.extend(longest);
    }
    phrases
}
