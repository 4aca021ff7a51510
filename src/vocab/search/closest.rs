//! The terms that a finished value may stand for, and whether the best of them is sure.
//!
//! A sure term says the same thing in the list's own words. Whatever chooses between meanings is a
//! guess, and a value that only looks like a term gets nothing.

mod qualifier;
mod wording;

use std::collections::HashSet;
use std::sync::Arc;

use super::leads::{self, Relation};
use super::number::{plurals, singulars};
use super::query::Query;
use super::{SHORT_LIST, SearchOptions};
use crate::value::fold::fold_words;
use crate::value::lexicon::{Lexicon, Tag};
use crate::vocab::{Kind, Lookup, Term, Vocabulary};

const MOST_MATCHES: usize = 5;
/// Longer text is a sentence, not a term.
const MAX_LENGTH: usize = 200;
/// Costs below this are for the value's own words. A guess costs at least this much.
const GUESS: i32 = 10;
/// A guess that costs this much more than the best match is left out.
const MOST_EXTRA_COST: i32 = 50;
/// Two guesses that differ by no more than this are about as likely.
const CLEAR_LEAD: i32 = 5;
/// A preferred list's guess that is this likely makes a later list's term one choice of two.
const LIKELY_GUESS: i32 = GUESS + 40;

#[derive(Clone, Debug)]
pub struct Match {
    pub term: Term,
    /// The title of the term's list.
    pub source: String,
    /// How the term relates to the value, such as "plural".
    pub reason: String,
    pub is_sure: bool,
    cost: i32,
    /// The position of the term's list.
    list: usize,
}

/// Best first. Only the first can be sure.
pub fn closest(lists: &[Arc<Vocabulary>], text: &str, kind: Option<Kind>) -> Vec<Match> {
    let mut found = Vec::new();
    if text.len() > MAX_LENGTH || fold_words(text).is_empty() {
        return found;
    }
    for (position, list) in lists.iter().enumerate() {
        let matcher = Matcher {
            list,
            position,
            options: SearchOptions { limit: 60, kind },
        };
        found.extend(matcher.matches(text));
    }
    found.sort_by_key(|it| (it.cost, it.list, !it.is_sure, it.term.label.len()));
    prefer_earlier_lists(&mut found);
    let mut labels = HashSet::new();
    found.retain(|it| labels.insert(it.term.label.clone()));
    let worst = found.first().map_or(0, |best| best.cost + MOST_EXTRA_COST);
    found.retain(|it| it.cost <= worst);
    found.truncate(MOST_MATCHES);
    if let [best, others @ ..] = &mut found[..] {
        best.is_sure &= !others
            .iter()
            .any(|it| (it.cost, it.list) == (best.cost, best.list));
        best.is_sure &= !others
            .iter()
            .any(|it| it.list < best.list && it.cost <= LIKELY_GUESS);
        others.iter_mut().for_each(|it| it.is_sure = false);
    }
    found
}

/// Where two lists have the best term, as `Cities and towns` and `Cities & towns`, the earlier wins.
fn prefer_earlier_lists(found: &mut [Match]) {
    let Some(best) = found.first().cloned() else {
        return;
    };
    let words = |it: &Match| fold_words(&it.term.label.replace('&', "and"));
    let earlier = |it: &Match| it.list < best.list && words(it) == words(&best);
    let Some(at) = found.iter().position(earlier) else {
        return;
    };
    // A later list may file `trains` under Railroads, where the earlier has a closer term too.
    let is_rival = |it: &&Match| it.list < best.list && words(it) != words(&best);
    if found
        .iter()
        .filter(is_rival)
        .all(|it| it.cost > found[at].cost + CLEAR_LEAD)
    {
        found[..=at].rotate_right(1);
        (found[0].is_sure, found[0].cost, found[0].reason) = (best.is_sure, best.cost, best.reason);
    }
}

/// Finds matches in one list.
struct Matcher<'a> {
    list: &'a Vocabulary,
    position: usize,
    options: SearchOptions,
}

impl Matcher<'_> {
    fn matches(&self, text: &str) -> Vec<Match> {
        if self.list.place_label.is_some() {
            return self.places(text);
        }
        let mut found = self.same_words(text);
        match qualifier::split(text) {
            Some((base, qualifier)) => found.extend(self.qualified(base, qualifier)),
            None => found.extend(self.guesses(text)),
        }
        if found.is_empty() {
            found = self.last_resorts(text);
        }
        found
    }

    /// A place has no plural or synonym, and the list lacks many, so a likeness is only ever a guess.
    fn places(&self, text: &str) -> Vec<Match> {
        let terms = match self.list.lookup(text) {
            Lookup::Exact(term) | Lookup::Respelled(term) => {
                let found = self.guess(term, 0, "as the list writes it");
                return vec![Match {
                    is_sure: true,
                    ..found
                }];
            }
            Lookup::Variant(terms) => terms,
            Lookup::Unknown => {
                let hits = self
                    .list
                    .hits(&Query::new(text, &[self.list]), &self.options);
                let has_words = |term: &Term| {
                    let own = content_words(&fold_words(&term.label));
                    content_words(&fold_words(text))
                        .iter()
                        .all(|word| own.contains(word))
                };
                hits.into_iter()
                    .map(|hit| hit.term)
                    .filter(has_words)
                    .take(MOST_MATCHES)
                    .collect()
            }
        };
        let guess = |(order, term)| self.guess(term, GUESS + order, "a place with this name");
        (0..).zip(terms).map(guess).collect()
    }

    fn guess(&self, term: Term, cost: i32, reason: impl Into<String>) -> Match {
        Match {
            term,
            source: self.list.title().into(),
            reason: reason.into(),
            is_sure: false,
            cost,
            list: self.position,
        }
    }

    /// The terms with these folded words as their label or a variant.
    fn terms(&self, key: &str) -> Vec<Term> {
        let forms = self.list.index.forms_with_key(key);
        let allowed = forms.filter(|form| self.options.allows(form.kind()));
        allowed.flat_map(|form| self.list.terms_for(form)).collect()
    }

    /// The headings that have a word starting with each of `words`.
    fn headings_with(&self, words: &str) -> Vec<Term> {
        let query = Query::new(words, &[self.list]);
        let forms = self.list.scored_forms(&query, &self.options).into_iter();
        forms
            .filter(|(_, form)| form.is_heading() && self.options.allows(form.kind()))
            .take(self.options.limit)
            .map(|(_, form)| self.list.index.term(form))
            .collect()
    }

    fn guesses(&self, text: &str) -> Vec<Match> {
        let key = fold_words(&text.replace('&', " and "));
        let mut found = self.with_qualifier_added(text);
        found.extend(self.led_to(&key, is_name(text)));
        let words = content_words(&key);
        if words.len() > 1 && !is_name(text) {
            for term in self.headings_with(&leads::stems(&key).join(" ")) {
                let own = content_words(&fold_words(&term.label));
                let is_alike = own.len() == words.len()
                    && words.iter().zip(&own).all(|(a, b)| have_one_root(a, b))
                    && !term.label.contains('(')
                    && !term.label.contains("--");
                found.extend(is_alike.then(|| self.guess(term, GUESS + 30, "similar words")));
            }
        }
        found
    }

    fn led_to(&self, key: &str, is_name: bool) -> Vec<Match> {
        let leads = self.list.takes_leads().then(|| leads::leads(key));
        let mut found = Vec::new();
        for lead in leads.into_iter().flatten() {
            let reason = match lead.relation {
                Relation::Everyday => format!("another word for \"{}\"", lead.word),
                _ if is_name || !lead.is_usual_sense() => continue,
                Relation::Qualified if singulars(key).contains(&lead.word) => continue,
                Relation::WordForm if !key.ends_with("ing") => continue,
                Relation::Qualified => "the same words with a qualifier".into(),
                Relation::Reworded | Relation::WordForm => "similar words".into(),
                Relation::Synonym => format!("another word for \"{}\"", lead.word),
                Relation::Broader => format!("broader than \"{}\"", lead.word),
            };
            let terms = self.terms(&lead.key).into_iter();
            found.extend(terms.map(|term| self.guess(term, GUESS + lead.cost, &reason)));
        }
        found
    }

    /// Terms for a part of the value, or for a little more than it says.
    fn last_resorts(&self, text: &str) -> Vec<Match> {
        const COST: i32 = GUESS + 100;
        let key = fold_words(text);
        let mut found = Vec::new();
        if self.list.index.form_count() <= SHORT_LIST && self.list.is_complete() {
            let terms = self.headings_with(&key).into_iter();
            return terms
                .map(|term| self.guess(term, COST, "similar words"))
                .collect();
        }
        if is_name(text) || text.contains(|c: char| c == '(' || c.is_numeric()) {
            return found;
        }
        let joined = text.replace(" and ", "&");
        let mut parts: Vec<String> = joined
            .split(['&', ',', '/', ':'])
            .map(String::from)
            .collect();
        let is_plural = !singulars(&key).is_empty();
        if parts.len() == 1 {
            parts = Vec::from_iter(leads::without_modifier(text).filter(|_| is_plural));
        }
        let parts = parts.iter().map(|part| part.trim());
        for part in parts.filter(|part| part.len() > 3 && !is_name(part)) {
            let key = fold_words(part);
            let mut forms = [key.clone()].into_iter().chain(plurals(&key));
            let term = forms.find_map(|form| self.terms(&form).into_iter().next());
            found.extend(term.map(|term| self.guess(term, COST, format!("for \"{part}\" alone"))));
        }
        if is_plural && key.len() > 5 && found.is_empty() {
            let is_narrower = |term: &Term| {
                let rest = term.label.split_once(' ').map(|(_, rest)| rest);
                rest == Some(&key)
            };
            // Among many kinds, none is likelier than another.
            let narrower: Vec<Term> = self
                .headings_with(&key)
                .into_iter()
                .filter(is_narrower)
                .collect();
            if narrower.len() <= 2 {
                found.extend(
                    narrower
                        .into_iter()
                        .map(|term| self.guess(term, COST, "narrower")),
                );
            }
        }
        found
    }
}

fn content_words(key: &str) -> Vec<String> {
    let words = key.split(' ').filter(|word| !matches!(*word, "and" | "of"));
    words.map(String::from).collect()
}

/// Whether two words differ only in their endings, as `machine` and `machinery` do.
fn have_one_root(a: &str, b: &str) -> bool {
    let common = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    a == b
        || (common > 3 && common + 2 >= a.len().min(b.len()) && common + 4 >= a.len().max(b.len()))
}

/// Whether the text's capitals may make it a name: `Stone Bridge`, `Turkey`, `Wells`.
fn is_name(text: &str) -> bool {
    has_inner_capital(text) || is_known_name(text)
}

fn has_inner_capital(text: &str) -> bool {
    text.contains(char::is_lowercase) && text.chars().skip(1).any(char::is_uppercase)
}

fn is_known_name(text: &str) -> bool {
    let entry = Lexicon::default().look_up(text);
    let is_capitalized = text
        .split(' ')
        .next_back()
        .is_some_and(|last| last.starts_with(char::is_uppercase));
    is_capitalized && (entry.is_proper() || entry.has(Tag::Ambiguous) || entry.has(Tag::Region))
}
