//! Values and terms with a qualifier in parentheses, which says which meaning of a word is wanted.

use super::{GUESS, Match, Matcher, has_inner_capital, is_name};
use crate::value::fold::fold_words;
use crate::value::lexicon::{Lexicon, Tag};
use crate::vocab::search::leads::{self, Relation, stems};
use crate::vocab::search::number::{in_any_number, plurals, singulars};

/// `hotels` and `public accommodations`, from `hotels (public accommodations)`.
pub(super) fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_end_matches(['.', ' ']);
    let (base, qualifier) = text.strip_suffix(')')?.split_once('(')?;
    let is_one_pair = !qualifier.contains(['(', ')']) && !fold_words(base).is_empty();
    is_one_pair.then(|| (base.trim(), qualifier.trim()))
}

/// Whether a qualifier says what kind of thing is meant, and not where or when.
fn is_kind(qualifier: &str) -> bool {
    let is_word = |word: &str| {
        let entry = Lexicon::default().look_up(word);
        word.starts_with(char::is_lowercase) || (entry.has(Tag::English) && !entry.is_proper())
    };
    let is_abbreviated = qualifier.trim_end_matches("etc.").contains('.');
    !is_abbreviated
        && qualifier
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .all(is_word)
}

/// Whether the qualifier agrees with the sense that the bare word usually has.
fn fits(base: &str, qualifier: &str) -> bool {
    let key = fold_words(base);
    let singular = singulars(&key);
    let wanted = stems(qualifier);
    match singular
        .iter()
        .chain([&key])
        .find_map(|form| leads::sense(form))
    {
        Some(sense) => wanted.iter().any(|stem| sense.stems.contains(stem)),
        // `barns (round)` narrows the word, and does not only say what it is.
        None if !qualifier.contains(' ') && !qualifier.ends_with('s') => false,
        // The word has one sense, unless it is used as a name: `Jaguars (Football teams)`.
        None => base.starts_with(char::is_lowercase) || !(singular.is_empty() || is_name(base)),
    }
}

impl Matcher<'_> {
    /// Each heading that is these words and a qualifier, with the qualifier.
    fn homographs(&self, key: &str) -> Vec<(Match, String)> {
        let forms = [vec![key.to_owned()], plurals(key)].concat();
        let qualified = self.headings_with(key).into_iter().filter_map(|term| {
            let (base, qualifier) = split(&term.label)?;
            let qualifier = forms
                .contains(&fold_words(base))
                .then(|| qualifier.to_owned())?;
            Some((
                self.guess(term, GUESS + 50, "the same words with a qualifier"),
                qualifier,
            ))
        });
        qualified.collect()
    }

    pub(super) fn with_qualifier_added(&self, text: &str) -> Vec<Match> {
        let key = fold_words(text);
        let mut found = self.homographs(&key);
        found.retain(|(it, qualifier)| match is_name(text) {
            true => !is_kind(qualifier) || has_inner_capital(text),
            false => {
                is_kind(qualifier)
                    && split(&it.term.label).is_some_and(|(base, _)| !has_inner_capital(base))
            }
        });
        if let [(only, _)] = &mut found[..] {
            let own = fold_words(&only.term.label);
            let leads_elsewhere =
                |lead: &leads::Lead| lead.relation == Relation::Everyday && lead.key != own;
            if leads::is_usual_qualified_form(&key, &only.term.label)
                && !is_name(text)
                && !leads::leads(&key).iter().any(leads_elsewhere)
            {
                (only.is_sure, only.cost) = (true, 6);
            }
        }
        // LCSH has a rare sense of most common words, and the leads know which are worth offering.
        let is_covered = self.list.name() == "lcsh" && !key.contains(' ') && !is_name(text);
        found
            .into_iter()
            .map(|(it, _)| it)
            .filter(|it| it.is_sure || !is_covered)
            .collect()
    }

    pub(super) fn qualified(&self, base: &str, qualifier: &str) -> Vec<Match> {
        let (key, kind, wanted) = (fold_words(base), fold_words(qualifier), stems(qualifier));
        let agrees = |text: &str| stems(text).iter().any(|stem| wanted.contains(stem));
        let mut found = Vec::new();
        let mut has_rival = false;
        for (mut it, other) in self.homographs(&key) {
            let is_same = in_any_number(&kind).contains(&fold_words(&other));
            if is_same || agrees(&other) {
                has_rival = true;
                (it.is_sure, it.cost) = (is_same, if is_same { 3 } else { GUESS });
                found.push(it);
            }
        }
        if !is_kind(qualifier) {
            return found;
        }

        // The list may say it in one phrase: `Church buildings`, `Suspension bridges`.
        let nouns = singulars(&key).into_iter().chain([key.clone()]);
        let phrases = nouns.map(|noun| (format!("{noun} {kind}"), kind == "buildings"));
        for (phrase, is_sure) in
            phrases.chain([(format!("{kind} {key}"), singulars(&kind).is_empty())])
        {
            for term in self.terms(&phrase) {
                found.push(Match {
                    is_sure: is_sure && !is_name(base),
                    ..self.guess(
                        term,
                        if is_sure { 4 } else { GUESS },
                        "the same words in one phrase",
                    )
                });
            }
            found.extend(self.led_to(&phrase, false));
        }

        let mut guesses = self.led_to(&key, is_name(base));
        for it in &mut guesses {
            it.cost = if agrees(&it.term.label) {
                GUESS + it.cost / 10
            } else {
                it.cost + 20
            };
        }
        let is_fitting = !has_rival && fits(base, qualifier);
        for mut it in self.same_words(base) {
            it.is_sure &= is_fitting;
            it.cost = if it.is_sure {
                5 + it.cost.min(4)
            } else {
                GUESS + 12 + it.cost
            };
            if it.reason.starts_with("the same") || it.reason.starts_with("as the list") {
                it.reason = "the same words without the qualifier".into();
            }
            found.push(it);
        }
        found.extend(guesses);
        // A singular qualifier may name a narrower thing: `bridges (trestle)`.
        let mut alone = plurals(&kind);
        let is_wanting = found.iter().all(|it| it.cost > GUESS + 45);
        alone.extend((is_wanting && kind.ends_with('s')).then(|| kind.clone()));
        for term in alone
            .iter()
            .filter(|_| !is_name(base))
            .flat_map(|form| self.terms(form))
        {
            found.push(self.guess(term, GUESS + 45, "the qualifier alone"));
        }
        found
    }
}
