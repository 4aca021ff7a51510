//! A rule as a profile states it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};

pub use super::from_file::{Fact, FileFacts, FileFault, FileLimit, Version};
pub use super::kind::*;
pub use super::kind_traits::*;
use super::list::ListSelection;
use super::pattern::Pattern;
pub use super::severity::Severity;
use crate::profile::toml_file::TextOrTable;

/// Aligned to keep it off the cache line of its reference count, which every finding writes to.
#[derive(Clone, Debug, Deserialize)]
#[repr(align(64))]
pub struct Rule {
    pub id: String,
    /// The worst that the rule reports; a kind may report a guess more mildly.
    #[serde(default)]
    pub severity: Severity,
    /// Replaces the kind's own message.
    pub message: Option<String>,
    pub why: String,
    pub wrong: String,
    pub right: String,
    /// What the fix makes of `wrong`, when that is not `right`.
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "only the tests run the examples")
    )]
    pub fixed: Option<String>,
    /// The other cells of the record in which `wrong` and `right` stand.
    #[serde(default)]
    pub with: BTreeMap<String, String>,
    /// Fields and sets of fields; every field when empty.
    #[serde(default)]
    pub on: Vec<String>,
    #[serde(default)]
    pub except: Vec<String>,
    /// Whether it also covers the columns that match no field.
    #[serde(default)]
    pub any_column: bool,
    /// Whether it looks at each value of a repeating field rather than at the whole cell.
    #[serde(default)]
    pub each: bool,
    pub only: Option<Pattern>,
    pub unless: Option<Pattern>,
    #[serde(default, deserialize_with = "conditions")]
    pub when: Vec<Condition>,
    /// Whether its fix cannot change meaning, for the kinds that cannot tell.
    #[serde(default)]
    pub safe: bool,
    /// Whether it finds signs that a program spoiled the text.
    #[serde(default)]
    damage: bool,
    /// Whether a finding silences the cell's later rules, which would only echo it.
    #[serde(default)]
    pub alone: bool,
    /// Whether a convention that a column keeps throughout passes, with one note on the header.
    #[serde(default)]
    pub habit: bool,
    /// The loader adds these entries to the kind's `table` or `pairs`.
    pub(in crate::profile) from_list: Option<ListSelection>,
    #[serde(flatten)]
    pub kind: Kind,
}

/// Something that must hold of another field, or of the rule's own cell.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    /// Marks a reference to a named condition, which the loader replaces with the definition.
    #[serde(skip)]
    pub(in crate::profile) name: Option<String>,
    pub field: Option<String>,
    /// A part of the cell's own group, which counts as empty when it has no column.
    pub part: Option<String>,
    /// Whether a field with no column counts as empty, rather than silencing the rule.
    #[serde(default)]
    pub optional: bool,
    pub matches: Option<Pattern>,
    pub lacks: Option<Pattern>,
    /// Values of which the field must hold one, in any letter case.
    #[serde(default)]
    pub has: Vec<String>,
    pub empty: Option<bool>,
}

impl Condition {
    pub(in crate::profile) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.matches.iter().chain(&self.lacks)
    }
}

/// Each condition is a table, or the name of one.
fn conditions<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Condition>, D::Error> {
    let condition = |entry| match entry {
        TextOrTable::Table(condition) => condition,
        TextOrTable::Text(name) => Condition {
            name: Some(name),
            ..Condition::default()
        },
    };
    let entries = Vec::deserialize(deserializer)?;
    Ok(entries.into_iter().map(condition).collect())
}

impl Rule {
    pub fn finds_damage(&self) -> bool {
        self.damage
            || matches!(
                self.kind,
                Kind::Mojibake {} | Kind::HtmlEntity {} | Kind::YearAsDate {}
            )
    }

    /// The other fields that must have columns for the rule to say anything.
    pub fn needs(&self) -> impl Iterator<Item = &str> {
        self.when
            .iter()
            .filter(|condition| !condition.optional)
            .filter_map(|condition| condition.field.as_deref())
            .chain(self.kind.traits().other_fields.required())
    }

    /// Every other field that the rule reads.
    pub fn reads(&self) -> impl Iterator<Item = &str> {
        let conditions = self.when.iter().filter(|condition| condition.optional);
        let optional = conditions
            .filter_map(|condition| condition.field.as_ref())
            .chain(self.kind.traits().other_fields.optional());
        self.needs().chain(optional.map(String::as_str))
    }

    /// The fields that a `reciprocal` rule pairs.
    pub fn paired(&self) -> impl Iterator<Item = &str> {
        let links = self.kind.traits().scope.links();
        let pairs = links.into_iter().flat_map(|links| &links.pairs);
        pairs.flatten().map(String::as_str)
    }

    pub fn patterns(&self) -> Vec<&Pattern> {
        let mut patterns: Vec<&Pattern> = self.only.iter().chain(&self.unless).collect();
        patterns.extend(self.when.iter().flat_map(Condition::patterns));
        patterns.extend(self.kind.traits().patterns);
        patterns
    }
}
