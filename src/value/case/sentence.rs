//! Sentence case, which has to find the names.

use super::cues::*;
use super::words::{Word, Words};
use super::{Recased, fixed, title};
use crate::value::lexicon::Tag;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Ordinary,
    MaybeOrdinary,
    MaybeName,
    Name,
}
use Verdict::{MaybeName, MaybeOrdinary, Name, Ordinary};

pub fn forms(words: &Words, fixed: Vec<Option<Recased>>) -> Vec<Recased> {
    let mut names = Names::new(words, &fixed);
    names.find_phrases();
    names.find_people();
    names.find_places();
    names.extend();
    let form = |(at, fixed): (usize, Option<Recased>)| {
        let (word, verdict) = (&words[at], names.verdicts[at]);
        fixed
            .or_else(|| title::particle(words, at))
            .unwrap_or_else(|| {
                let text = match word.is_first || verdict >= MaybeName {
                    true => title::elided(words, at).unwrap_or_else(|| word.capitalized()),
                    false => word.small(),
                };
                let is_unsure = matches!(verdict, MaybeName | MaybeOrdinary) && !word.is_first;
                Recased::guess_if(is_unsure && text != word.text, text)
            })
    };
    fixed.into_iter().enumerate().map(form).collect()
}

/// Whether the text is a sentence already, so that its capitals were put there for names.
pub fn is_prose(words: &Words) -> bool {
    let ordinary = || {
        words.iter().filter(|word| {
            !word.is_first
                && !word.is_minor
                && !word.is_particle()
                && !word.is(fixed::EDITORIAL)
                && word.length() > 2
                && (word.has(Tag::English) || word.has(Tag::Foreign))
                && !word.entry.is_proper()
        })
    };
    let is_small = |word: &&Word| {
        !word.has_capital() && word.before != "-" && !word.is("near into over onto upon out circa")
    };
    let small = ordinary().filter(is_small).count();
    small > 0 && small * 3 >= ordinary().filter(|word| word.has_capital()).count()
}

struct Names<'w, 'a> {
    words: &'w Words<'a>,
    verdicts: Vec<Verdict>,
    /// The words that the typist left small while giving others capitals.
    is_meant_small: Vec<bool>,
}

impl<'w, 'a> Names<'w, 'a> {
    fn new(words: &'w Words<'a>, fixed: &[Option<Recased>]) -> Self {
        let is_prose = is_prose(words);
        let has_capitals = words
            .iter()
            .any(|word| word.has_capital() && !word.is_first);
        let is_meant_small: Vec<bool> = words
            .iter()
            .map(|word| {
                has_capitals
                    && !word.has_capital()
                    && (word.has(Tag::English) || !word.entry.is_proper())
            })
            .collect();
        let verdict = |(at, word): (usize, &Word)| match &fixed[at] {
            Some(form) if form.text.starts_with(char::is_uppercase) && word.key != "i" => Name,
            Some(_) => Ordinary,
            None if word.is_minor || word.is_particle() || is_meant_small[at] => Ordinary,
            None if is_prose && word.has_capital() && !word.is_first && !word.is_emphasized => Name,
            None => alone(words, at),
        };
        let verdicts = words.iter().enumerate().map(verdict).collect();
        Self {
            words,
            verdicts,
            is_meant_small,
        }
    }

    fn is_name(&self, at: usize) -> bool {
        self.verdicts
            .get(at)
            .is_some_and(|&verdict| verdict >= MaybeName)
    }

    fn mark(&mut self, range: impl IntoIterator<Item = usize>, verdict: Verdict) {
        for at in range {
            if !self.words[at].is_minor && !self.is_meant_small[at] {
                self.verdicts[at] = self.verdicts[at].max(verdict);
            }
        }
    }

    fn follows(&self, at: usize, list: &str) -> bool {
        self.words
            .joined_previous(at)
            .is_some_and(|word| word.is(list))
    }

    /// Whether a comma and a state or a country come after the word.
    fn precedes_region(&self, at: usize) -> bool {
        let (words, next) = (self.words, at + 1);
        next < words.len() && matches!(words[at].after, ", " | " (") && {
            let entry = words
                .phrase_at(next)
                .map_or(words[next].entry, |phrase| phrase.entry);
            let is_abbreviated = words[next].after.starts_with('.') && self.is_name(next);
            entry.has(Tag::Region) || is_abbreviated || fixed::is_state(words, next)
        }
    }

    fn find_phrases(&mut self) {
        for phrase in &self.words.phrases {
            let (first, last) = (phrase.words.start, phrase.words.end - 1);
            let is_placed =
                self.follows(first, PLACE_FOLLOWS) || self.words[first].before.contains(',');
            let verdict = match phrase.entry.has(Tag::Weak) {
                false => Name,
                true if self.precedes_region(last) => Name,
                true if is_placed
                    && self
                        .words
                        .joined_next(last)
                        .is_none_or(|next| next.is_minor) =>
                {
                    MaybeName
                }
                true if phrase.entry.has(Tag::NoSurname) && !self.follows(first, DETERMINERS) => {
                    MaybeName
                }
                true => MaybeOrdinary,
            };
            self.mark(phrase.words.clone(), verdict);
        }
    }

    fn find_people(&mut self) {
        let words = self.words;
        // Whether the word before was a forename or an initial.
        let mut awaits_surname = false;
        for (at, word) in words.iter().enumerate() {
            let is_initial = word.after.starts_with('.')
                && self.is_name(at)
                && word.key.split('.').all(|part| part.len() == 1)
                && !word.is("u.s u.s.a d.c n.y r.r p.o");
            let Some(next) = words.joined_next(at).filter(|_| !word.is_possessive()) else {
                awaits_surname = false;
                continue;
            };
            let next_is_name = self.is_name(at + 1);
            let next_is_usual = next.has(Tag::UsualName);
            let next_is_initial = next.length() == 1 && next.after.starts_with('.');
            let is_undetermined = !self.follows(at, DETERMINERS);
            let is_forename = word.has(Tag::Forename) && !word.has(Tag::Region) && !word.is_minor;
            if word.is(NAME_FOLLOWS) || word.is("st") && !self.follows_name(at) && next_is_name {
                self.mark([at, at + 1], Name);
            } else if is_initial && (next.has(Tag::Surname) || !next.entry.is_known()) {
                self.mark(
                    [at + 1],
                    if next_is_name || next_is_usual {
                        Name
                    } else {
                        MaybeName
                    },
                );
            } else if is_forename
                && self.is_name(at)
                && (word.has(Tag::MostlyForename) || awaits_surname && next_is_name)
            {
                match () {
                    _ if next_is_name && next.has(Tag::Surname)
                        || next_is_usual && !awaits_surname =>
                    {
                        self.mark([at, at + 1], Name)
                    }
                    _ if next_is_usual || !next.entry.is_known() => self.mark([at + 1], MaybeName),
                    _ if next.has(Tag::Surname) && !awaits_surname => {
                        self.mark([at + 1], MaybeOrdinary)
                    }
                    _ => {}
                }
            } else if is_forename
                && is_undetermined
                && (word.has(Tag::UsualName) || word.has(Tag::MostlyForename))
            {
                // Bill Clinton, Rose M. Hall.
                if next_is_initial
                    || next_is_name && next.has(Tag::Surname) && !next.has(Tag::Region)
                {
                    self.mark([at, at + 1], Name);
                } else if next_is_usual && word.has(Tag::MostlyForename) {
                    self.mark([at, at + 1], MaybeName);
                }
            }
            awaits_surname = is_forename
                && self.is_name(at)
                && word.has(Tag::MostlyForename)
                && !next.has(Tag::MostlyForename)
                && next_is_name;
        }
        // Backwards, for titles in a row: Major General Lee.
        for at in (0..words.len()).rev() {
            let Some(next) = words.joined_next(at).filter(|_| words[at].is(BEFORE_NAME)) else {
                continue;
            };
            let is_adjective = next.key.ends_with("an")
                && !next.has(Tag::Surname)
                && !next.has(Tag::Region)
                && next.entry.is_known();
            if self.is_name(at + 1) && !is_adjective {
                self.mark([at, at + 1], Name);
            } else if next.has(Tag::UsualName)
                && !self.follows(at, DETERMINERS)
                && !words[at].is("general private major")
            {
                self.mark([at, at + 1], MaybeName);
            }
        }
    }

    fn follows_name(&self, at: usize) -> bool {
        self.words.joined_previous(at).is_some() && self.is_name(at - 1)
    }

    fn find_places(&mut self) {
        let words = self.words;
        for (at, word) in words.iter().enumerate() {
            let stands_alone = words
                .joined_previous(at)
                .is_none_or(|previous| previous.is_minor);
            let is_placed = self.follows(at, PLACE_FOLLOWS) || word.before.contains(',');
            if self.precedes_region(at)
                && (stands_alone && word.has(Tag::Town) || !word.entry.is_known())
            {
                self.mark([at], if is_placed { Name } else { MaybeName });
            }
            if word.has(Tag::Region) && at > 0 && self.precedes_region(at - 1) {
                self.mark([at], Name);
            }
            let is_dated = words.get(at + 1).is_some_and(Word::is_number)
                || words.joined_previous(at).is_some_and(Word::is_number);
            if word.is(MONTHS_TOO)
                && (is_dated || self.follows(at, "in of") && word.is("may march august"))
            {
                self.mark([at], Name);
            }
            if let Some(previous) = words
                .joined_previous(at)
                .filter(|previous| word.is(AFTER_ANY_WORD) && !previous.is_minor)
            {
                let is_ordinal =
                    previous.is_number() && previous.key.ends_with(char::is_alphabetic);
                if is_ordinal
                    || previous
                        .is("main first second third fourth fifth sixth seventh eighth ninth tenth")
                {
                    self.mark((at - usize::from(!is_ordinal))..=at, Name);
                } else if (!self.follows(at - 1, DETERMINERS)
                    || self.follows(at - 1, "the") && !word.is("street"))
                    && !previous.is(KINDS_OF_STREET)
                    && !previous.key.ends_with("ed")
                    && !previous.key.ends_with("ing")
                {
                    self.mark([at - 1, at], MaybeName);
                }
            }
        }
    }

    /// Adds to each name the ordinary words that belong to it.
    fn extend(&mut self) {
        let words = self.words;
        for (at, word) in words.iter().enumerate() {
            if word.is(BEFORE_OF) && words.joined_next(at).is_some_and(|next| next.key == "of") {
                let object =
                    at + 2 + usize::from(words.get(at + 2).is_some_and(|next| next.key == "the"));
                if self.is_name(object) {
                    self.mark([at], Name);
                } else if object < words.len()
                    && word.is("department university college museum institute")
                {
                    self.mark([at, object], MaybeName);
                }
            }
            if word.is("north south east west northern southern eastern western new")
                && words.joined_next(at).is_some_and(|next| {
                    next.is("main") || next.entry.is_proper() && !word.is("new")
                })
                && self.is_name(at + 1)
            {
                self.mark([at], MaybeName);
            }
            if !self.is_name(at)
                || word.is_possessive() && !self.follows(at, "st saint")
                || word.length() == 1
                || word.is(MONTHS_TOO)
            {
                continue;
            }
            // Mexican village and Texas ranch only say whose it is.
            let is_adjective = !word.has(Tag::Surname)
                && !word.has(Tag::Region)
                && word.entry.is_proper()
                && ["an", "ese", "ish"]
                    .iter()
                    .any(|end| word.key.ends_with(end));
            let is_vague = is_adjective || word.has(Tag::Region) || self.follows(at, "a an");
            let run: Vec<usize> = (at + 1..words.len().min(at + 4))
                .take_while(|&next| {
                    words[next - 1].joins_next()
                        && !words[next].is_minor
                        && !words[next].is_number()
                })
                .collect();
            let Some(&next) = run.first() else { continue };
            let long_end = run
                .iter()
                .rposition(|&end| words[end].is(ENDS_LONG_NAME))
                .filter(|&end| {
                    end > 0
                        && run[..end].iter().all(|&inner| {
                            !words[inner].key.ends_with("ed") && words[inner].is_ordinary()
                        })
                });
            if let Some(end) = long_end {
                self.mark(
                    next..=run[end],
                    if words[run[end]].is("co inc company school") {
                        Name
                    } else {
                        MaybeName
                    },
                );
            } else if words[next].is(AFTER_NAME) && !self.is_name(next) {
                let is_usual = words[next].is(
                    "county parish river street avenue university college company valley mountains",
                );
                // In Knoxville street scene, street goes with scene.
                let is_modifier = words
                    .joined_next(next)
                    .is_some_and(|after| after.is("scene scenes map maps view views"));
                let follows_ending = word.is(AFTER_NAME) && !word.is("county city");
                self.mark(
                    [next],
                    match () {
                        _ if is_modifier && !words[next].is("county") || follows_ending => {
                            MaybeOrdinary
                        }
                        _ if is_usual && !is_adjective => Name,
                        _ if is_vague => MaybeOrdinary,
                        _ => self.verdicts[at],
                    },
                );
            }
        }
    }
}

/// What a word is likely to be, before its neighbours are considered.
fn alone(words: &Words, at: usize) -> Verdict {
    let word = &words[at];
    let follows = |list| words.joined_previous(at).is_some_and(|word| word.is(list));
    let is_contraction = ["n't", "'ll", "'re", "'ve", "'d"]
        .iter()
        .any(|end| word.key.ends_with(end));
    let is_german = words.is_foreign
        && words
            .iter()
            .any(|word| word.is("der das dem und im vom zu zum zur"));
    let could_end_name = word.is(AFTER_NAME)
        && words
            .joined_previous(at)
            .is_some_and(|word| !word.is_minor && !word.is(DETERMINERS))
        && words.joined_next(at).is_none_or(|next| next.is_minor);
    match (word.entry.is_proper(), word.has(Tag::Ambiguous)) {
        _ if word.is(ALWAYS_CAPITAL) && word.after != "-" || word.key.starts_with("i'") => Name,
        // Carving the turkey.
        (true, is_ambiguous)
            if (is_ambiguous && follows(DETERMINERS)
                || word.has(Tag::UsualName) && follows("a"))
                && words.joined_next(at).is_none_or(|next| next.is_minor) =>
        {
            MaybeOrdinary
        }
        (true, true) if word.has(Tag::Region) => Name,
        (true, true) => MaybeName,
        (true, false) => Name,
        (false, true) => MaybeOrdinary,
        // German nouns have capitals, and the lexicon cannot tell them from adjectives.
        _ if is_german => MaybeName,
        _ if could_end_name => MaybeOrdinary,
        // In an English text, a foreign word is likely to be part of a name.
        _ if word.has(Tag::Foreign) && word.has_capital() && !words.is_foreign => MaybeName,
        _ if word.entry.is_known() || is_contraction => Ordinary,
        _ if [
            "ing", "ings", "ed", "ly", "tion", "tions", "ness", "graph", "graphs",
        ]
        .iter()
        .any(|end| word.key.ends_with(end)) =>
        {
            MaybeOrdinary
        }
        _ if words.is_foreign && !follows("de a en") => MaybeOrdinary,
        _ if word.has_capital() || follows("in at near") => MaybeName,
        _ => Ordinary,
    }
}
