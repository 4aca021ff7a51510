//! Searching vocabularies. This file searches one list: the index yields a few hundred candidates,
//! and the query scores them.

mod all_lists;
mod closest;
mod highlight;
mod leads;
mod number;
mod places;
mod query;
mod subdivided;
mod suggestion;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::HashSet;

use super::index::{Ranks, TermForm};
use super::spelling::typos::each_typo;
use super::{Kind, Term, Vocabulary};
use crate::value::fold::fold_words;
use leads::{Lead, Relation};
use query::Query;

pub use all_lists::{InUse, search_all};
pub use closest::{Match, closest};
pub use highlight::highlights;
pub use suggestion::Suggestion;

/// How many forms beyond the limit are scored for each way of matching.
const CANDIDATES: usize = 250;
/// Lists with no more forms than this are also scanned for abbreviations.
const SHORT_LIST: usize = 600;
/// Ranks a variant just below a heading that matches equally well.
const VARIANT_COST: i32 = 20;
/// The best lead scores just above the headings that have the typed words among others.
const LEAD_SCORE: i32 = 5_070;
/// The typed word's plural is above every lead.
const PLURAL_SCORE: i32 = 5_100;
/// Added to a derived lead where the typed words are a heading already.
const NEEDLESS_LEAD_COST: i32 = 130;
const WITHOUT_MODIFIER_COST: i32 = 1_000;

#[derive(Clone, Debug)]
pub struct SearchOptions {
    pub limit: usize,
    /// Return only terms of this kind.
    pub kind: Option<Kind>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            limit: 50,
            kind: None,
        }
    }
}

impl SearchOptions {
    pub(super) fn allows(&self, kind: Kind) -> bool {
        self.kind.is_none_or(|wanted| kind.serves_as(wanted))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Hit {
    pub term: Term,
    /// The variant, name or replaced heading that matched, if the label did not.
    pub variant: Option<String>,
    /// The everyday word that led to the term. Unlike a variant, no authority vouches for it.
    pub lead: Option<String>,
    /// Higher is better; comparable across vocabularies.
    pub score: i32,
}

impl Vocabulary {
    /// Best first, with no label twice. An empty query gives the start of the list.
    #[cfg(any(test, feature = "internals"))]
    pub fn search(&self, query: &str, options: &SearchOptions) -> Vec<Hit> {
        self.hits(&Query::new(query, &[self]), options)
    }

    fn hits(&self, query: &Query, options: &SearchOptions) -> Vec<Hit> {
        if let Some(hits) = self.place_hits(query, options) {
            return hits;
        }
        type Scored<'a> = (i32, TermForm<'a>, Option<String>);
        let scored: Box<dyn Iterator<Item = Scored>> = if query.is_blank() {
            let headings = self.index.forms().filter(TermForm::is_heading);
            Box::new(headings.map(|form| (0, form, None)))
        } else {
            let direct = self.scored_forms(query, options).into_iter();
            let mut all: Vec<Scored> = direct.map(|(score, form)| (score, form, None)).collect();
            let mut led = self.led_forms(query, all.is_empty());
            // A heading that the typed words match by themselves needs no label.
            for (_, form, lead) in &mut led {
                let mut by_words = all.iter().filter(|it| it.0 >= query::MIN_WORDS_SCORE);
                lead.take_if(|_| by_words.any(|it| it.1.text == form.text));
            }
            all.append(&mut led);
            all.sort_by_key(|&(score, ..)| Reverse(score));
            Box::new(all.into_iter())
        };
        let mut labels = HashSet::new();
        scored
            .filter(|(_, form, _)| options.allows(form.kind()))
            .flat_map(|(score, form, lead)| {
                let variant = (!form.is_heading() && lead.is_none()).then(|| form.text.to_owned());
                let hit = move |term| Hit {
                    term,
                    variant: variant.clone(),
                    lead: lead.clone(),
                    score,
                };
                self.terms_for(form).into_iter().map(hit)
            })
            .filter(|hit| labels.insert(hit.term.label.clone()))
            .take(options.limit)
            .collect()
    }

    /// A town called Industry is not what `manufacturing` leads to. Nor does a list of codes need leads.
    fn takes_leads(&self) -> bool {
        !matches!(
            self.name(),
            "places" | "geonames" | "iso639-2" | "media-types"
        )
    }

    /// The forms that the query's plural and everyday words lead to, each with its score and the word.
    fn led_forms(
        &self,
        query: &Query,
        has_no_hits: bool,
    ) -> Vec<(i32, TermForm<'_>, Option<String>)> {
        let mut scored = Vec::new();
        if !self.takes_leads() || !query.may_have_leads() {
            return scored;
        }
        let forms = |key: &str| self.index.forms_with_key(key).collect::<Vec<_>>();
        for form in number::plurals(&query.key)
            .iter()
            .flat_map(|key| forms(key))
        {
            scored.push((
                PLURAL_SCORE - if form.is_heading() { 0 } else { VARIANT_COST },
                form,
                None,
            ));
        }
        let is_heading = !scored.is_empty() || !forms(&query.key).is_empty();
        let mut follow = |lead: &Lead, cost: i32| {
            let is_needless = is_heading && lead.relation != Relation::Everyday;
            let score =
                LEAD_SCORE - cost - lead.cost - if is_needless { NEEDLESS_LEAD_COST } else { 0 };
            for form in forms(&lead.key) {
                // A heading that shows the word needs no label.
                let is_shown =
                    format!(" {}", fold_words(form.text)).contains(&format!(" {}", lead.word));
                scored.push((score, form, (!is_shown).then(|| lead.word.clone())));
            }
        };
        query.leads().iter().for_each(|lead| follow(lead, 0));
        let is_known_phrase = query
            .leads()
            .iter()
            .any(|lead| lead.relation == Relation::Everyday);
        if let Some(word) =
            leads::without_modifier(&query.text).filter(|_| has_no_hits && !is_known_phrase)
        {
            for key in [word.clone()].into_iter().chain(number::plurals(&word)) {
                let lead = Lead {
                    word: word.clone(),
                    key,
                    relation: Relation::Everyday,
                    cost: 0,
                };
                follow(&lead, WITHOUT_MODIFIER_COST);
            }
        }
        scored
    }

    /// Best first; a form may come more than once.
    fn scored_forms(&self, query: &Query, options: &SearchOptions) -> Vec<(i32, TermForm<'_>)> {
        let mut scored = Vec::new();
        let mut keep = |score: Option<i32>, form| scored.extend(score.map(|score| (score, form)));
        for form in self.index.forms_with_key(&query.key) {
            keep(query.score(form.text, form.popularity), form);
        }
        let mut seen = HashSet::new();
        for ranks in self.candidates(query) {
            let forms = ranks
                .iter()
                .filter(|&rank| seen.insert(rank))
                .map(|rank| self.index.form(rank));
            let forms = forms.filter(|form| options.allows(form.kind()));
            let matches =
                forms.filter_map(|form| Some((query.score(form.text, form.popularity)?, form)));
            for (score, form) in matches.take(options.limit.saturating_add(CANDIDATES)) {
                keep(Some(score), form);
            }
        }
        // Matching word by word misses a typo that involves a space or a very short word.
        if query.may_have_typo() {
            each_typo(&query.key, |typo| {
                for form in self.index.forms_with_key(typo) {
                    keep(query.score_of_typo(typo, form.popularity), form);
                }
            });
        }
        if self.index.form_count() <= SHORT_LIST {
            for form in self.index.forms() {
                keep(query.score_of_abbreviation(form.text), form);
            }
        }
        for (score, form) in &mut scored {
            *score -= if form.is_heading() { 0 } else { VARIANT_COST };
        }
        scored.sort_by_key(|&(score, form)| (Reverse(score), form.text.len(), form.text));
        scored
    }

    /// The forms that have every typed word, in three tiers: as a whole word, as a prefix, and with
    /// a typo. The tiers keep many weak matches from crowding out a strong one.
    fn candidates(&self, query: &Query) -> Vec<Ranks> {
        let words = self.index.words();
        let mut tiers: Vec<Ranks> = Vec::new();
        let mut done = HashSet::new();
        for typed in query.words.iter().filter(|typed| done.insert(&typed.text)) {
            let mut whole = Ranks::none_of(self.index.form_count());
            words.add_word(&typed.text, &mut whole);
            if let Some(plural) = &typed.plural {
                words.add_word(plural, &mut whole);
            }
            let mut started = whole.clone();
            words.add_prefix(&typed.text, &mut started);
            let mut mistyped = started.clone();
            if typed.may_be_prefix_with_typo() && typed.may_have_typo() {
                each_typo(&typed.text, |typo| words.add_prefix(typo, &mut mistyped));
            } else if typed.may_have_typo() {
                each_typo(&typed.text, |typo| words.add_word(typo, &mut mistyped));
            }

            let own = vec![whole, started, mistyped];
            if tiers.is_empty() {
                tiers = own;
            } else {
                tiers
                    .iter_mut()
                    .zip(&own)
                    .for_each(|(tier, own)| tier.intersect(own));
            }
            if tiers.iter().all(|tier| tier.iter().next().is_none()) {
                break;
            }
        }
        tiers
    }
}
