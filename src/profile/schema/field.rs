//! A field: what goes in it, how to help with it, and its rules.

use std::sync::Arc;

use super::from_file::FileWording;
use super::list::Lists;
use super::rule::Kind;
use super::{Carry, NameFrom, Rule};
use crate::value::date::Form;
use crate::vocab::{self, Term, Vocabulary};

/// Any text that the profile does not give is empty.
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
    /// The ways to write it from the facts of a record's files, best first.
    pub from_file: Vec<FileWording>,
    pub name_from: Option<NameFrom>,
    /// `None` leaves it to what the sheet's column shows.
    pub next_item: Option<Carry>,
    /// As written between values; `None` if the field does not repeat.
    pub separator: Option<String>,
    /// The editor refuses to change it, and no rule looks at it.
    pub read_only: bool,
    /// With `qualifier`, the code that exports use for this field.
    pub element: String,
    pub qualifier: String,
    /// Fields in one group describe one thing, such as a creator. `part` tells them apart: name,
    /// type, role.
    pub group: String,
    pub part: String,
    /// Whether a value may be written as a term's code, its name, or both.
    pub coded: bool,
    pub rules: Vec<Arc<Rule>>,
    /// The label of the extended profile that `section` comes from, if it is not this one.
    pub(in crate::profile) inherited_from: Option<String>,
    /// The field of which this is a qualified form.
    pub(in crate::profile) parent: String,
    /// The form that a column of this field holds when the sheet gives it no qualifier.
    pub(in crate::profile) unqualified: String,
    pub(in crate::profile) former_names: Vec<String>,
    pub(in crate::profile) required: bool,
    pub(in crate::profile) sets: Vec<String>,
    pub(in crate::profile) list_names: Vec<String>,
    pub(in crate::profile) term_kind: Option<vocab::Kind>,
    pub(in crate::profile) lists: Arc<Lists>,
}

/// A longer list makes a poor dropdown, so it is offered only in the picker.
const MAX_CHOICES: usize = 100;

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

    /// Every value that passes, when the field takes its values from a short closed list.
    pub fn choices(&self) -> Option<Vec<String>> {
        self.rules.iter().find(|rule| {
            matches!(&rule.kind, Kind::Term(term) if term.closed)
                && rule.when.is_empty()
                && rule.only.is_none()
        })?;
        let vocabularies = self.vocabularies();
        if !vocabularies.iter().all(|list| list.is_complete()) {
            return None;
        }
        let terms = vocabularies
            .iter()
            .flat_map(|vocabulary| vocabulary.terms());
        let choices: Vec<String> = terms.take(MAX_CHOICES + 1).map(|term| term.label).collect();
        (1..=MAX_CHOICES)
            .contains(&choices.len())
            .then_some(choices)
    }

    /// The one term that a value stands for, by code, by name, or as `code - name`.
    pub fn term(&self, text: &str) -> Option<Term> {
        let lists = self.vocabularies();
        let find = |text: &str| lists.iter().find_map(|list| list.lookup(text).into_term());
        find(text).or_else(|| find(Self::code_and_name(text)?.0))
    }

    /// The halves of `eng - English` or `eng: English`.
    pub fn code_and_name(text: &str) -> Option<(&str, &str)> {
        let halves = [" - ", " – ", ": "].map(|mark| text.split_once(mark));
        halves
            .into_iter()
            .flatten()
            .min_by_key(|(code, _)| code.len())
    }

    /// Whether the name is this field's, its parent's, or that of a set that holds it.
    pub fn is_in(&self, name: &str) -> bool {
        self.is_named(name) || self.sets.iter().any(|set| set == name)
    }

    pub fn date_form(&self) -> Option<Form> {
        self.rules.iter().find_map(|rule| match &rule.kind {
            Kind::Date(date) => Some(date.form),
            _ => None,
        })
    }

    pub(in crate::profile) fn is_named(&self, name: &str) -> bool {
        self.name == name || self.former_names.iter().any(|former| former == name)
    }

    /// Whether a rule's `on` or `except` names this field, or a set that holds it.
    pub(in crate::profile) fn is_among(&self, names: &[String]) -> bool {
        names.iter().any(|name| match name.as_str() {
            "required" => self.required,
            "repeating" => self.separator.is_some(),
            // `dcterms:creator` means the name, not the type or role in the same group.
            _ if name.starts_with("dcterms:") => {
                self.dc == *name && matches!(self.part.as_str(), "" | "name" | "value")
            }
            _ => self.is_in(name),
        })
    }
}
