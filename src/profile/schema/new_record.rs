//! What a profile says of new records: starters, what the next item keeps, and file names.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::form::{Part, add_parts, filled, in_form};
use super::{Field, Profile};

/// What `next-item` does with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Carry {
    Keep,
    Clear,
    Advance,
}

/// A file name that is another field's words, the item's number and a suffix.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NameFrom {
    pub field: String,
    pub suffix: String,
    /// By field, the texts that show an item to have files of another kind.
    #[serde(default)]
    pub unless: BTreeMap<String, Vec<String>>,
}

/// The values that every item of one kind has.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Starter {
    pub title: String,
    /// Templates, by field.
    pub values: BTreeMap<String, String>,
    #[serde(default)]
    parts: Vec<Part>,
}

impl Starter {
    /// The blanks in these fields' values. One that the starter does not describe is asked as the
    /// field's guided form asks it.
    pub fn parts(&self, profile: &Profile, fields: &[&Field]) -> Vec<Part> {
        let mut parts = Vec::new();
        for field in fields {
            let forms = profile.forms.iter().filter(|form| form.serves(field));
            let known = self.parts.iter().chain(forms.flat_map(|form| &form.parts));
            add_parts(&mut parts, self.template(field).unwrap_or(""), known);
        }
        parts
    }

    /// `None` if the starter has no value for the field, or a blank that it needs is empty.
    pub fn value(&self, field: &Field, parts: &[Part], answers: &[String]) -> Option<String> {
        let (text, is_whole) = filled(self.template(field)?, parts, answers);
        (is_whole && !text.is_empty()).then(|| in_form(&text, field.date_form()))
    }

    pub fn template(&self, field: &Field) -> Option<&str> {
        let found = self.values.iter().find(|(name, _)| field.is_named(name));
        found.map(|(_, template)| template.as_str())
    }

    /// Adds this one, in place of any with its title.
    pub(in crate::profile) fn add_to(self, starters: &mut Vec<Self>) {
        starters.retain(|other| other.title != self.title);
        starters.push(self);
    }
}
