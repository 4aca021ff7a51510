//! Searching vocabularies. This file searches one list: the index yields a few hundred candidates,
//! and the query scores them.

mod all_lists;
mod highlight;
mod places;
mod query;
mod subdivided;
mod suggestion;

use std::cmp::Reverse;
use std::collections::HashSet;

use super::index::{Ranks, TermForm};
use super::spelling::typos::each_typo;
use super::{Kind, Term, Vocabulary};
use query::Query;

pub use all_lists::{InUse, search_all};
pub use highlight::highlights;
pub use suggestion::Suggestion;

/// How many forms beyond the limit are scored for each way of matching.
const CANDIDATES: usize = 250;
/// Lists with no more forms than this are also scanned for abbreviations.
const SHORT_LIST: usize = 600;
/// Ranks a variant just below a heading that matches equally well.
const VARIANT_COST: i32 = 20;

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
        let scored: Box<dyn Iterator<Item = (i32, TermForm)>> = if query.is_blank() {
            let headings = self.index.forms().filter(TermForm::is_heading);
            Box::new(headings.map(|form| (0, form)))
        } else {
            Box::new(self.scored_forms(query, options).into_iter())
        };
        let mut labels = HashSet::new();
        scored
            .filter(|(_, form)| options.allows(form.kind()))
            .flat_map(|(score, form)| {
                let variant = (!form.is_heading()).then(|| form.text.to_owned());
                let hit = move |term| Hit {
                    term,
                    variant: variant.clone(),
                    lead: None,
                    score,
                };
                self.terms_for(form).into_iter().map(hit)
            })
            .filter(|hit| labels.insert(hit.term.label.clone()))
            .take(options.limit)
            .collect()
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
