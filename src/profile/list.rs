//! The lists that a profile spells out itself.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::Deserialize;

use crate::vocab::{self, Term, Vocabulary};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub name: String,
    terms: Vec<Entry>,
    /// The project's own terms.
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

#[derive(Default)]
pub struct Lists(BTreeMap<String, List>);

impl Lists {
    /// A list that is already there gains the terms.
    pub fn add(&mut self, list: List) {
        match self.0.get_mut(&list.name) {
            Some(earlier) => earlier.terms.extend(list.terms),
            None => drop(self.0.insert(list.name.clone(), list)),
        }
    }

    pub fn add_terms(&mut self, name: String, terms: Vec<Term>) {
        let new = List {
            name: name.clone(),
            terms: Vec::new(),
            local: Vec::new(),
            indexed: OnceLock::new(),
        };
        self.0.entry(name).or_insert(new).local.extend(terms);
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The profile's own list of that name, or else the vocabulary.
    pub fn get(&self, name: &str) -> Option<Arc<Vocabulary>> {
        match self.0.get(name) {
            Some(list) => Some(list.indexed.get_or_init(|| Arc::new(list.index())).clone()),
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
    fn index(&self) -> Vocabulary {
        let terms = self.terms.iter().map(|entry| match entry {
            Entry::Label(label) => Term::new(label),
            Entry::Full {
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
        });
        Vocabulary::from_terms(
            &self.name,
            terms.chain(self.local.iter().cloned()).collect(),
        )
    }
}
