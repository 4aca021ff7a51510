//! Says whether a value is a term of a list, and which term it stands for if not.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::index::TermForm;
use super::{Term, Vocabulary};
use crate::value::fold::{fold, fold_words};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lookup {
    Exact(Term),
    /// Differs from the term only in case, accents or punctuation.
    Respelled(Term),
    /// A variant, a name or a replaced heading of these terms; there is at least one.
    Variant(Vec<Term>),
    Unknown,
}

impl Lookup {
    /// The term, when the value stands for just one.
    pub fn into_term(self) -> Option<Term> {
        match self {
            Self::Exact(term) | Self::Respelled(term) => Some(term),
            Self::Variant(mut terms) if terms.len() == 1 => terms.pop(),
            _ => None,
        }
    }

    /// Ranks the results from several lists: lower is better.
    pub(super) fn distance(&self) -> u8 {
        match self {
            Self::Exact(_) => 0,
            Self::Respelled(_) => 1,
            Self::Variant(_) => 2,
            Self::Unknown => 3,
        }
    }
}

impl Vocabulary {
    /// Ignores a final period, the spacing of `--`, and how accents are encoded.
    pub fn lookup(&self, text: &str) -> Lookup {
        if let Some(found) = self.lookup_place(text) {
            return found;
        }
        let key = fold_words(text);
        // Fast path: most values are exactly a heading.
        let is_it = |form: &TermForm| form.is_heading() && form.text == text;
        if let Some(form) = self.index.forms_hashed_like(&key).find(is_it) {
            return Lookup::Exact(self.index.term(form));
        }

        let mut forms: Vec<TermForm> = self.index.forms_with_key(&key).collect();
        // Text that is only punctuation has an empty key, and must match exactly.
        let furthest = if key.is_empty() {
            Similarity::Same
        } else {
            Similarity::SameWords
        };
        let best = forms.iter().map(|form| similarity(form.text, text)).min();
        let Some(best) = best.filter(|&best| best <= furthest) else {
            return Lookup::Unknown;
        };
        let heading = forms
            .iter()
            .filter(|form| form.is_heading())
            .min_by_key(|form| similarity(form.text, text));
        let heading = heading.map(|&form| self.index.term(form));
        forms.retain(|form| similarity(form.text, text) == best);

        let mut terms: Vec<Term> = Vec::new();
        for term in forms.iter().flat_map(|&form| self.terms_for(form)) {
            if terms.iter().all(|seen| seen.label != term.label) {
                terms.push(term);
            }
        }
        match heading {
            Some(term) if similarity(&term.label, text) == Similarity::Same => Lookup::Exact(term),
            // A variant that matches more closely wins: "Ga" is one language's name, and "ga" is
            // another's code.
            Some(term) if terms.contains(&term) => Lookup::Respelled(term),
            _ => Lookup::Variant(terms),
        }
    }

    /// The terms to use for a form: its own, or those that replaced it.
    pub(super) fn terms_for(&self, form: TermForm) -> Vec<Term> {
        let term = self.index.term(form);
        if term.replaced_by.is_empty() {
            return vec![self.shown(term)];
        }
        let replacement = |label: String| {
            let mut forms = self.index.forms_hashed_like(&fold_words(&label));
            let found = forms.find(|form| form.is_heading() && form.text == label);
            // A replacement may belong to another list, as when a subject becomes a name.
            found.map_or_else(|| Term::new(label), |form| self.index.term(form))
        };
        term.replaced_by.into_iter().map(replacement).collect()
    }
}

/// How alike two texts with the same folded words are, closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Similarity {
    Same,
    SameButCase,
    SameButAccents,
    SameWords,
}

pub(super) fn similarity(a: &str, b: &str) -> Similarity {
    let (a, b) = (plain(a), plain(b));
    if a == b {
        Similarity::Same
    } else if a.to_lowercase() == b.to_lowercase() {
        Similarity::SameButCase
    } else if fold(&a) == fold(&b) {
        Similarity::SameButAccents
    } else {
        Similarity::SameWords
    }
}

/// The text without the differences that a lookup ignores.
fn plain(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    let text = text.strip_suffix('.').unwrap_or(text);
    if text.is_ascii() && !text.contains("--") {
        return text.into();
    }
    let parts: Vec<&str> = text.split("--").map(str::trim).collect();
    parts.join("--").nfc().collect()
}
