//! A profile's lists: those that it spells out or a project adds, and then the vocabularies.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::Deserialize;

use super::pattern::Pattern;
use crate::vocab::{self, Term, Vocabulary};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub name: String,
    /// What messages call it, if not by its name.
    title: Option<String>,
    /// Whether these are only some of the terms, until a vocabulary of its name is installed.
    #[serde(default)]
    partial: bool,
    terms: Vec<Entry>,
    /// Terms added by an extending profile or a project. They stay when an installed vocabulary
    /// replaces `terms`.
    #[serde(skip)]
    local: Vec<Term>,
    #[serde(skip)]
    indexed: OnceLock<Indexed>,
}

struct Indexed {
    vocabulary: Arc<Vocabulary>,
    is_complete: bool,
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
            Some(earlier) => earlier.local.extend(list.terms.iter().map(Entry::term)),
            None => drop(self.0.insert(list.name.clone(), list)),
        }
    }

    pub fn add_terms(&mut self, name: String, terms: Vec<Term>) {
        let new = List {
            name: name.clone(),
            ..List::default()
        };
        self.0.entry(name).or_insert(new).local.extend(terms);
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn is_complete(&self, vocabulary: &Vocabulary) -> bool {
        let mut own = self.0.values().filter_map(|list| list.indexed.get());
        own.find(|own| std::ptr::eq(&*own.vocabulary, vocabulary))
            .map_or(vocabulary.is_complete(), |own| own.is_complete)
    }

    /// The terms of the profile's own list. Avoids building its search index where possible.
    pub fn terms(&self, name: &str) -> Option<Vec<Term>> {
        let list = self.0.get(name)?;
        if list.partial {
            return Some(self.get(name)?.terms().collect());
        }
        let declared = list.terms.iter().map(Entry::term);
        Some(declared.chain(list.local.iter().cloned()).collect())
    }

    /// The profile's own list of that name, or else the vocabulary.
    pub fn get(&self, name: &str) -> Option<Arc<Vocabulary>> {
        match self.0.get(name) {
            Some(list) => Some(list.indexed.get_or_init(|| list.index()).vocabulary.clone()),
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
    fn index(&self) -> Indexed {
        let installed = self.partial.then(|| vocab::get(&self.name)).flatten();
        let is_complete = installed
            .as_ref()
            .map_or(!self.partial, |list| list.is_complete());
        let mut terms: Vec<Term> = match installed {
            Some(vocabulary) if self.local.is_empty() => {
                return Indexed {
                    vocabulary,
                    is_complete,
                };
            }
            Some(vocabulary) => vocabulary.terms().collect(),
            None => self.terms.iter().map(Entry::term).collect(),
        };
        let known: HashSet<String> = terms.iter().map(|term| term.label.clone()).collect();
        let added = self
            .local
            .iter()
            .filter(|term| !known.contains(&term.label));
        terms.extend(added.cloned());
        let title = self.title.as_ref().unwrap_or(&self.name);
        Indexed {
            vocabulary: Arc::new(Vocabulary::from_terms(title, terms)),
            is_complete,
        }
    }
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
