//! A profile's lists: those that it spells out or a project adds, and then the vocabularies.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::Deserialize;

use super::pattern::Pattern;
use super::place_form::PlaceForm;
use crate::value::fold::fold_words;
use crate::vocab::{self, About, Term, Vocabulary, places};

/// An installed vocabulary with more terms than this is used as it is.
const MAX_MERGED: usize = 1_000;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub name: String,
    /// What messages call it, if not by its name.
    title: Option<String>,
    /// Whether these are only some of the terms, until a vocabulary of its name is installed.
    #[serde(default)]
    partial: bool,
    /// The vocabulary that replaces `terms` once it is installed.
    vocabulary: Option<String>,
    /// Makes it the gazetteer, written in this form.
    places: Option<PlaceForm>,
    #[serde(default)]
    terms: Vec<Entry>,
    /// The terms that stand for qualified fields. They are replaced along with `terms`.
    #[serde(skip)]
    qualifiers: Vec<Term>,
    /// Terms added by an extending profile or a project. They stay when an installed vocabulary
    /// replaces `terms`.
    #[serde(skip)]
    local: Vec<Term>,
    #[serde(skip)]
    indexed: OnceLock<Arc<Vocabulary>>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a term is text, or a table of label, name, note and variants"
)]
enum Entry {
    Label(String),
    Full {
        label: String,
        #[serde(default)]
        name: String,
        #[serde(default)]
        note: String,
        #[serde(default)]
        variants: Vec<String>,
    },
}

/// Terms of a list or vocabulary, chosen for a named pattern or for a rule's `from_list`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ListSelection {
    pub list: String,
    /// Labels of terms, or single variants, to leave out.
    #[serde(default)]
    pub except: Vec<String>,
    /// Keeps only the terms whose `name` matches.
    pub names: Option<Pattern>,
    /// What to look for, with `{label}`, `{name}` or `{variant}`. The label unless given.
    pub text: Option<String>,
    /// The replacement or the implied value, written in the same way.
    pub gives: Option<String>,
}

/// A project's own terms for a field, or for one of the profile's lists.
pub struct LocalList {
    pub name: String,
    pub terms: Vec<Term>,
}

#[derive(Default)]
pub struct Lists(BTreeMap<String, List>);

impl Lists {
    /// If a list of this name exists, the terms are added to it.
    pub fn add(&mut self, list: List) {
        match self.0.get_mut(&list.name) {
            Some(earlier) => {
                earlier.local.extend(list.terms.iter().map(Entry::term));
                earlier.places = list.places.or(earlier.places.take());
            }
            None => drop(self.0.insert(list.name.clone(), list)),
        }
    }

    pub fn add_terms(&mut self, name: String, terms: Vec<Term>) {
        self.entry(name).local.extend(terms);
    }

    pub fn add_qualifiers(&mut self, name: String, terms: Vec<Term>) {
        self.entry(name).qualifiers.extend(terms);
    }

    fn entry(&mut self, name: String) -> &mut List {
        self.0.entry(name).or_insert_with_key(|name| List {
            name: name.clone(),
            ..List::default()
        })
    }

    /// Whether an installed vocabulary has taken the place of the list's own terms.
    pub fn is_replaced(&self, name: &str) -> bool {
        self.0.get(name).and_then(List::installed).is_some()
    }

    pub fn place_form(&self, name: &str) -> Option<&PlaceForm> {
        self.0.get(name)?.places.as_ref()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The terms of the profile's own list. Avoids building its search index where possible.
    pub fn terms(&self, name: &str) -> Option<Vec<Term>> {
        let list = self.0.get(name)?;
        let mut terms = list.all_terms(list.installed().as_deref());
        terms.retain(|term| term.replaced_by.is_empty());
        Some(terms)
    }

    /// The profile's own list of that name, or else the vocabulary.
    pub fn get(&self, name: &str) -> Option<Arc<Vocabulary>> {
        match self.0.get(name) {
            Some(list) => Some(list.indexed.get_or_init(|| list.index()).clone()),
            None => vocab::get(name),
        }
    }
}

impl fmt::Debug for Lists {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.names()).finish()
    }
}

impl List {
    fn installed(&self) -> Option<Arc<Vocabulary>> {
        let own_name = self.partial.then_some(&self.name);
        let mut names = self.vocabulary.iter().chain(own_name);
        names.find_map(|name| vocab::get(name))
    }

    fn index(&self) -> Arc<Vocabulary> {
        let gazetteer = self.places.clone().and_then(|form| {
            places::list(Arc::new(move |place: &places::Place| form.write(place)))
        });
        if let Some(gazetteer) = gazetteer {
            return gazetteer;
        }
        let installed = self.installed();
        let about = match &installed {
            // A large list is not copied for the sake of a few notes.
            Some(list) if self.local.is_empty() && list.len() > MAX_MERGED => return list.clone(),
            Some(list) => list.about().clone(),
            None => About {
                title: self.title.as_ref().unwrap_or(&self.name).clone(),
                complete: !self.partial,
                ..About::default()
            },
        };
        // The terms' ids are already whole.
        let about = About {
            id_prefix: String::new(),
            ..about
        };
        let terms = self.all_terms(installed.as_deref());
        Arc::new(Vocabulary::described(&self.name, &about, &terms))
    }

    fn all_terms(&self, installed: Option<&Vocabulary>) -> Vec<Term> {
        let declared = self.terms.iter().map(Entry::term);
        let mut terms: Vec<Term> = declared.chain(self.qualifiers.iter().cloned()).collect();
        if let Some(installed) = installed {
            terms = replaced(terms, installed);
        }
        let known: HashSet<String> = terms.iter().map(|term| term.label.clone()).collect();
        let added = self
            .local
            .iter()
            .filter(|term| !known.contains(&term.label));
        terms.extend(added.cloned());
        terms
    }
}

/// The installed terms, with the notes and wordings that the profile has for them. Where the
/// profile has another code for a name, that code leads to the installed one.
fn replaced(own: Vec<Term>, installed: &Vocabulary) -> Vec<Term> {
    let mut terms: Vec<Term> = installed.terms().collect();
    let names: Vec<String> = terms.iter().map(|term| fold_words(&term.name)).collect();
    let mut former_codes = Vec::new();
    for old in own {
        let wordings: Vec<String> = [old.name].into_iter().chain(old.variants).collect();
        let by_name = wordings.iter().chain([&old.label]).find_map(|wording| {
            let key = fold_words(wording);
            names
                .iter()
                .position(|name| !key.is_empty() && *name == key)
        });
        let by_code = terms.iter().position(|term| term.label == old.label);
        let Some(position) = by_name.or(by_code) else {
            continue;
        };
        let term = &mut terms[position];
        if term.note.is_empty() {
            term.note = old.note;
        }
        let is_new = |wording: &String| !wording.is_empty() && *wording != term.name;
        let wordings: Vec<String> = wordings.into_iter().filter(is_new).collect();
        term.variants.extend(wordings);
        if by_code.is_none() && old.label != term.name {
            former_codes.push(Term {
                replaced_by: vec![term.label.clone()],
                ..Term::new(old.label)
            });
        }
    }
    terms.extend(former_codes);
    terms
}

impl Entry {
    fn term(&self) -> Term {
        match self {
            Self::Label(label) => Term::new(label),
            Self::Full {
                label,
                name,
                note,
                variants,
            } => Term {
                label: label.clone(),
                name: name.clone(),
                note: note.clone(),
                variants: variants.clone(),
                ..Term::default()
            },
        }
    }
}
