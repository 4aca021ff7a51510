//! A field: what goes in it, how to help with it, and its rules.

use std::sync::Arc;

use super::Rule;
use super::list::Lists;
use super::rule::Kind;
use crate::value::date::Form;
use crate::vocab::{self, Vocabulary};

/// Text that a profile leaves out is empty.
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub name: String,
    /// Other headers that mean this field.
    pub aliases: Vec<String>,
    pub hint: String,
    pub examples: Vec<String>,
    pub section: String,
    pub dc: String,
    pub marc: String,
    pub guidance: String,
    pub where_to_look: String,
    pub mistakes: Vec<String>,
    /// The value of nearly every record, which a new record starts with.
    pub default: Option<String>,
    /// What to enter in a required field when the answer is not known.
    pub if_unknown: Option<String>,
    /// As written between values; `None` if the field does not repeat.
    pub separator: Option<String>,
    pub rules: Vec<Arc<Rule>>,
    pub(super) former_names: Vec<String>,
    pub(super) required: bool,
    pub(super) sets: Vec<String>,
    pub(super) list_names: Vec<String>,
    pub(super) term_kind: Option<vocab::Kind>,
    pub(super) lists: Arc<Lists>,
}

/// A longer list makes a poor dropdown; the picker serves it.
const MOST_CHOICES: usize = 100;

impl Field {
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// For the picker, best first. Those that are not installed are left out.
    pub fn vocabularies(&self) -> Vec<Arc<Vocabulary>> {
        self.list_names
            .iter()
            .filter_map(|name| self.lists.get(name))
            .collect()
    }

    /// The kind of term wanted from a vocabulary that has several.
    pub fn term_kind(&self) -> Option<vocab::Kind> {
        self.term_kind
    }

    /// Every value that passes, when the field takes one from a short closed list.
    pub fn choices(&self) -> Option<Vec<String>> {
        self.rules.iter().find(|rule| {
            matches!(&rule.kind, Kind::Term(term) if term.closed)
                && rule.when.is_empty()
                && rule.only.is_none()
        })?;
        let vocabularies = self.vocabularies();
        let terms = vocabularies
            .iter()
            .flat_map(|vocabulary| vocabulary.terms());
        let choices: Vec<String> = terms
            .take(MOST_CHOICES + 1)
            .map(|term| term.label)
            .collect();
        (self.separator.is_none() && (1..=MOST_CHOICES).contains(&choices.len())).then_some(choices)
    }

    pub fn date_form(&self) -> Option<Form> {
        self.rules.iter().find_map(|rule| match &rule.kind {
            Kind::Date(date) => Some(date.form),
            _ => None,
        })
    }

    pub(super) fn is_named(&self, name: &str) -> bool {
        self.name == name || self.former_names.iter().any(|former| former == name)
    }

    /// Whether a rule's `on` or `except` names this field, or a set that holds it.
    pub(super) fn is_among(&self, names: &[String]) -> bool {
        names.iter().any(|name| match name.as_str() {
            "required" => self.required,
            "repeating" => self.separator.is_some(),
            _ => self.is_named(name) || self.sets.contains(name),
        })
    }
}
