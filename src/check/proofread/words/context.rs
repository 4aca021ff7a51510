//! What the text around a word says of it.

use std::ops::Range;

use super::concordance::Occurrence;
use super::tokens::{Case, Join};
use crate::check::proofread::role::Role;
use crate::check::proofread::suspect::Suspect;
use crate::value::case::capitalize;
use crate::value::language::{
    is_english_function_word, is_foreign_function_word, is_function_word,
};
use crate::value::lexicon::{Lexicon, Tag, is_among};
use crate::value::mojibake;
use crate::value::text::looks_transcribed;
use crate::vocab::Lookup;
use crate::vocab::dictionary::Rank;

/// How many words on each side show the language.
const WINDOW: isize = 4;
/// The most confidence in text that was probably copied from the item, mistakes and all.
const IN_COPIED_TEXT: u8 = 60;
pub const TITLES: &str = "mr mrs ms miss dr rev sen senator gov col capt lt gen prof judge sir";

impl Occurrence<'_> {
    pub fn suspect(self, rule: &'static str, confidence: u8, message: String) -> Suspect {
        Suspect::in_value(rule, self.cell.column, self.cell.value, confidence, message)
    }

    /// A suspect that offers `meant` in place of the word, and is dismissed for the word.
    pub fn correction(
        self,
        rule: &'static str,
        confidence: u8,
        lead: String,
        meant: &str,
    ) -> Suspect {
        let confidence = match self.is_quoted() || self.is_among_foreign_words() {
            true => confidence.min(IN_COPIED_TEXT),
            false => confidence,
        };
        self.suspect(rule, confidence, lead)
            .replace(self.cell.value.text, self.span(), meant)
            .word(self.text())
    }

    /// `meant` with the capitals that this word has.
    pub fn recased(self, meant: &str) -> String {
        match (self.case(), Case::of(meant)) {
            (Case::Upper, _) => meant.to_uppercase(),
            (Case::Lower, _) => meant.to_lowercase(),
            (_, Case::Mixed) => meant.to_owned(),
            _ => capitalize(&meant.to_lowercase()),
        }
    }

    pub fn is_among_foreign_words(self) -> bool {
        let (mut foreign, mut english) = (0, 0);
        let around = (-WINDOW..=WINDOW).filter(|&by| by != 0);
        for other in around.filter_map(|by| self.step(by)) {
            let (key, entry) = (other.key(), other.word().entry);
            let is_name = other.case() != Case::Lower
                && entry.name == Rank::Common
                && !(entry.is_foreign && Lexicon::default().get(key).has(Tag::Foreign));
            let is_foreign = entry.is_foreign && entry.english < Rank::Usual && !is_name;
            foreign += 2 * usize::from(is_foreign_function_word(key));
            foreign += usize::from(is_foreign && key.len() > 3);
            english += 2 * usize::from(is_english_function_word(key));
            english += usize::from(entry.english == Rank::Common && key.len() > 4);
        }
        foreign > english || foreign > 2
    }

    /// Whether its capital may only be that of a sentence, since an ordinary small word follows.
    pub fn opens_sentence(self) -> bool {
        let is_plain = |next: Self| {
            next.join() == Join::Space
                && next.case() == Case::Lower
                && next.word().entry.english == Rank::Common
                && !is_function_word(next.key())
        };
        self.case() == Case::Capitalized
            && self.cell.column.role == Role::Prose
            && (self.index == 0 || self.join() == Join::Period)
            && self.step(1).is_some_and(is_plain)
    }

    pub fn is_quoted(self) -> bool {
        let before = &self.cell.value.text[..self.span().start];
        before.matches(['"', '“', '”', '„', '«', '»']).count() % 2 == 1
    }

    /// Whether it seems to be part of a person's name, which can be spelled in any way.
    pub fn is_in_personal_name(self) -> bool {
        let is_forename = |word: Self| {
            let key = word.key();
            let is_listed = || Lexicon::default().get(key).has(Tag::UsualForename);
            word.case() != Case::Lower && (key.len() == 1 || is_among(TITLES, key) || is_listed())
        };
        let starts_name = |next: Self| match next.join() {
            Join::Comma => self.join() == Join::Break && is_forename(next) && !next.is_region(),
            Join::Space => {
                let entry = next.word().entry;
                next.case() != Case::Lower
                    && entry.english < Rank::Usual
                    && entry.name > Rank::Absent
            }
            _ => false,
        };
        let follows_forename = matches!(self.join(), Join::Space | Join::Period)
            && self.step(-1).is_some_and(is_forename);
        self.cell.column.role == Role::Name
            || follows_forename
            || self.step(1).is_some_and(starts_name)
    }

    /// In a column of places, or before a state or a country.
    pub fn is_place_name(self) -> bool {
        let is_its_region = |next: Self| next.join() == Join::Comma && next.is_region();
        self.cell.column.role == Role::Place || self.step(1).is_some_and(is_its_region)
    }

    fn is_region(self) -> bool {
        Lexicon::default().get(self.key()).has(Tag::Region)
    }

    /// Whether the word is known to be as it should: it has a `[sic]`, or its value is copied or in the
    /// project's list for the field. A word that a wrong encoding cut up is left to that finding.
    pub fn is_vouched_for(self) -> bool {
        let (text, span) = (self.cell.value.text, self.span());
        let is_sic = |next: &str| {
            let next = next.to_lowercase();
            ["[sic", "(sic", "[i.e", "(i.e"]
                .iter()
                .any(|it| next.contains(it))
        };
        text[span.end..].split_whitespace().take(3).any(is_sic)
            || looks_transcribed(text)
            || text.contains('\u{fffd}')
            || mojibake::repair(text).is_some()
            || self.is_in_local_list(span)
    }

    fn is_in_local_list(self, span: Range<usize>) -> bool {
        let (column, profile) = (self.cell.column, self.words.tables[0].mapping.profile());
        let mut items = column.items(self.cell.value.text);
        let list = column
            .field
            .and_then(|field| profile.vocabulary(&field.name));
        let item = items.find(|(range, _)| range.contains(&span.start));
        (list.zip(item))
            .is_some_and(|(list, (_, item))| matches!(list.lookup(item), Lookup::Exact(_)))
    }
}
