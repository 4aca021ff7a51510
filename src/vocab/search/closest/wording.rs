//! Terms that have the value's own words, in another case, number, order or spelling.

use super::{GUESS, Match, Matcher, has_inner_capital, is_known_name, is_name};
use crate::value::fold::fold_words;
use crate::value::lexicon::{Lexicon, Tag};
use crate::value::text::is_placeholder;
use crate::vocab::search::leads;
use crate::vocab::search::number::{in_any_number, plurals, singulars};
use crate::vocab::spelling::slip::{Slip, SlipKind};
use crate::vocab::{Lookup, Term};

impl Matcher<'_> {
    pub(super) fn same_words(&self, text: &str) -> Vec<Match> {
        let mut found = Vec::new();
        let mut add = |terms: Vec<Term>, cost: i32, reason: &str, is_sure: bool| {
            let allowed = terms
                .into_iter()
                .filter(|term| self.options.allows(term.kind));
            found.extend(allowed.map(|term| Match {
                is_sure,
                ..self.guess(term, cost, reason)
            }));
        };
        match self.list.lookup(text) {
            // `NA` is also a language's code, but nobody means that.
            _ if is_placeholder(text) && text.len() <= 3 => return Vec::new(),
            Lookup::Exact(term) => add(vec![term], 0, "the same words", true),
            Lookup::Respelled(term) => {
                let is_sure = is_same_word(text, &term.label);
                add(vec![term], 0, "as the list writes it", is_sure);
            }
            Lookup::Variant(terms) => {
                let is_code = terms.iter().all(|term| !term.name.is_empty());
                let mut variants = terms.iter().flat_map(|term| &term.variants);
                let is_sure = is_code
                    || !is_known_name(text)
                    || variants.any(|it| it == text && has_inner_capital(it));
                add(terms, 1, "the list's term for it", is_sure);
            }
            Lookup::Unknown => {}
        }

        let key = fold_words(text);
        let is_common = !is_name(text);
        // A comma may part two terms, and a parenthesis may change the meaning.
        let is_plain = is_common && !text.contains([',', '(', '+', '#']);
        for other in [text.replace('&', " and "), text.replace(" and ", " ")] {
            let other = fold_words(&other);
            let mut terms = self.terms(&other);
            terms.retain(|term| other != key && (text.contains('&') || term.label.contains('&')));
            add(terms, 2, "as the list writes it", true);
        }
        for other in respacings(&key) {
            for (form, cost) in [(vec![other.clone()], 2), (plurals(&other), 4)] {
                let terms = form.iter().flat_map(|form| self.terms(form));
                let terms = terms
                    .filter(|term| !term.label.contains([',', '(']) && !term.label.contains("--"));
                let terms = terms.filter(|term| !has_inner_capital(&term.label) || !is_common);
                add(terms.collect(), cost, "other spacing", is_plain);
            }
        }
        for (at, _) in key.match_indices(' ') {
            let (modifier, noun) = (&key[..at], &key[at + 1..]);
            for (noun, cost) in [(noun.to_owned(), 2)]
                .into_iter()
                .chain(plurals(noun).into_iter().map(|noun| (noun, 4)))
            {
                let mut terms = self.terms(&format!("{noun} {modifier}"));
                let is_inverted = |label: &str| {
                    label
                        .split_once(", ")
                        .is_some_and(|(first, _)| fold_words(first) == noun)
                };
                terms.retain(|term| text.contains(',') || is_inverted(&term.label));
                add(
                    terms,
                    cost,
                    "the same words in another order",
                    !text.contains([',', '(']) && (is_common || cost == 2),
                );
            }
        }
        // A painting is not painting, nor is a custom customs, nor a buffalo one of LCSH's Buffaloes.
        let means_another = |lead: &leads::Lead| {
            lead.relation == leads::Relation::Everyday && lead.word == key && lead.cost < 13
        };
        let entry = Lexicon::default().get(&key);
        let may_be_place = entry.has(Tag::Region)
            || (entry.has(Tag::Town) && text.starts_with(char::is_uppercase));
        let keeps_meaning = !key.ends_with("ing")
            && !may_be_place
            && leads::sense(&key).is_none_or(|sense| !sense.changes_in_plural)
            && !leads::leads(&key).iter().any(means_another);
        for form in plurals(&key) {
            add(self.terms(&form), 3, "plural", is_plain && keeps_meaning);
        }
        for form in singulars(&key).iter().filter(|_| is_common) {
            add(self.terms(form), GUESS + 8, "singular", false);
        }
        // Both nouns of `Mothers & children` may be in the other number.
        let joined = fold_words(&text.replace('&', " and "));
        if let Some((first, second)) = joined.split_once(" and ") {
            for first in in_any_number(first) {
                for second in in_any_number(second) {
                    add(
                        self.terms(&format!("{first} and {second}")),
                        GUESS,
                        "similar words",
                        false,
                    );
                }
            }
        }
        let plain_slip = self.list.misspelling_of(text);
        add(Vec::from_iter(plain_slip), 5, "one slip", true);
        // An unknown word with a capital is as likely a name, unless it looks like a plural.
        let is_word =
            key.contains(' ') || key.ends_with('s') || text.starts_with(char::is_lowercase);
        for meant in leads::corrections(&key) {
            let slip = Slip::between(&key, &meant);
            let is_swap = slip.kind == SlipKind::Swapped && !slip.is_at_start;
            let is_sure = is_swap && is_word && is_plain && key.len() > 4;
            if is_word || is_swap || meant.len() > key.len() {
                let forms = plurals(&meant).into_iter().chain([meant]);
                let terms = forms.flat_map(|form| self.terms(&form)).collect();
                add(
                    terms,
                    if is_sure { 5 } else { GUESS + 5 },
                    "one slip",
                    is_sure,
                );
            }
        }
        found
    }
}

/// Whether two texts with the same folded words surely mean the same.
fn is_same_word(text: &str, label: &str) -> bool {
    let is_acronym = |text: &str| text.len() <= 5 && !text.contains(char::is_lowercase);
    let has = |marks: &[char]| text.contains(marks) != label.contains(marks);
    let is_made_a_name =
        has_inner_capital(label) && Lexicon::default().look_up(text).has(Tag::English);
    let is_made_common =
        is_known_name(text) && !has_inner_capital(label) && has_inner_capital(text);
    let is_list_of_two = text.contains(',') && !label.contains(',');
    is_acronym(text) == is_acronym(label)
        && !has(&['+', '#'])
        && !is_made_a_name
        && !is_made_common
        && !is_list_of_two
}

/// The words with one space more or less.
fn respacings(key: &str) -> Vec<String> {
    let respaced = |(at, c): (usize, char)| {
        let (before, after) = key.split_at(at);
        let is_long = |word: Option<&str>| word.is_some_and(|word| word.len() > 2);
        match c {
            ' ' => Some([before, &after[1..]].concat()),
            _ if is_long(before.rsplit(' ').next()) && is_long(after.split(' ').next()) => {
                Some(format!("{before} {after}"))
            }
            _ => None,
        }
    };
    key.char_indices().filter_map(respaced).collect()
}
