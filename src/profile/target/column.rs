//! One column of a target, and its rules. Exports and checks both apply them from here.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::profile::family::Families;
use crate::profile::schema::rule::TargetFault;
use crate::profile::schema::{Pattern, Severity};
use crate::value::date::{self, Form, Verdict};

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Column {
    pub name: String,
    /// Headers, names of fields and Dublin Core terms.
    #[serde(default)]
    pub from: Vec<String>,
    pub holds: Option<Holds>,
    #[serde(default)]
    pub values: Values,
    /// A value that does not match goes to the next column that has its source.
    pub only: Option<Pattern>,
    pub date: Option<Form>,
    #[serde(default)]
    pub terms: BTreeMap<String, String>,
    pub template: Option<String>,
    /// Values that need no template.
    pub unless: Option<Pattern>,
    pub agents: Option<Agents>,
    /// Whether a value from another kind of field follows its header.
    #[serde(default)]
    pub labelled: bool,
    #[serde(default)]
    pub slug: bool,
    #[serde(default)]
    pub default: Vec<DefaultValue>,
    /// For which records the sheet must have the column.
    #[serde(default)]
    pub present: Switch,
    /// Headers that may stand in for it.
    #[serde(default)]
    pub or: Vec<String>,
    #[serde(default)]
    pub required: Switch,
    /// Advice for an export that lacks a required value, which is then not refused.
    pub fill_in: Option<String>,
    /// Of a missing column or value.
    severity: Option<Severity>,
    max_length: Option<usize>,
    #[serde(default, rename = "match")]
    matches: Vec<Match>,
    /// Whether a parent must come before its children.
    #[serde(default)]
    pub earlier: bool,
    /// Whether a parent may have a parent.
    pub nested: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Holds {
    Id,
    Parent,
    Page,
    File,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Values {
    #[default]
    Many,
    /// It holds one value, but the importer still cuts it at the separator.
    One,
    /// The importer takes it whole.
    Text,
}

/// The words for `{agent}` in a template.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Agents {
    pub person: String,
    pub organization: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DefaultValue {
    pub value: String,
    #[serde(default)]
    pub when: Condition,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Match {
    pattern: Pattern,
    message: String,
    #[serde(default)]
    when: Condition,
    severity: Option<Severity>,
}

#[derive(Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "expected true, false, or a condition with role, column, matches or empty"
)]
pub enum Switch {
    Always(bool),
    When(Condition),
}

/// Every part that is given must hold.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    role: Option<Role>,
    pub(super) column: Option<String>,
    matches: Option<Pattern>,
    empty: Option<bool>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Role {
    Top,
    Collection,
    Parent,
    Child,
    Page,
}

/// What a condition can ask of a record.
pub struct Record<'a> {
    pub row: usize,
    pub families: &'a Families,
    /// The text of the target's column of this name.
    pub text: &'a dyn Fn(&str) -> &'a str,
}

pub struct Fault {
    pub kind: TargetFault,
    pub severity: Severity,
    pub message: String,
    /// In place of the faulty value.
    pub fix: Option<String>,
}

impl Default for Switch {
    fn default() -> Self {
        Self::Always(false)
    }
}

impl Switch {
    pub fn is_on(&self, record: &Record) -> bool {
        match self {
            Self::Always(is_on) => *is_on,
            Self::When(condition) => condition.holds(record),
        }
    }

    pub fn is_never_on(&self) -> bool {
        matches!(self, Self::Always(false))
    }

    fn condition(&self) -> Option<&Condition> {
        match self {
            Self::Always(_) => None,
            Self::When(condition) => Some(condition),
        }
    }
}

impl Condition {
    pub fn holds(
        &self,
        &Record {
            row,
            families,
            text,
        }: &Record,
    ) -> bool {
        let has_role = |role| match role {
            Role::Top => families.parent(row).is_none(),
            Role::Collection => families.is_collection(row),
            Role::Parent => families.is_parent(row),
            Role::Child => families.parent(row).is_some(),
            Role::Page => families.page(row).is_some(),
        };
        self.role.is_none_or(has_role)
            && self.column.as_deref().map(text).is_none_or(|text| {
                self.empty.is_none_or(|empty| empty == text.is_empty())
                    && self.matches.iter().all(|pattern| pattern.is_match(text))
            })
    }
}

impl Column {
    /// One with no rules, which the importer takes whole.
    pub fn text() -> Self {
        Self {
            values: Values::Text,
            ..Self::default()
        }
    }

    pub fn severity(&self) -> Severity {
        self.severity.unwrap_or(Severity::Error)
    }

    pub fn takes_date(&self, text: &str) -> bool {
        self.date.is_some_and(|form| judge_date(text, form).is_ok())
    }

    pub fn has_value_rules(&self) -> bool {
        self.date.is_some() || self.max_length.is_some() || !self.matches.is_empty()
    }

    /// The first of its rules that one value breaks.
    pub fn fault(&self, value: &str, record: &Record, target_title: &str) -> Option<Fault> {
        let fault = |kind, message| Fault {
            kind,
            severity: Severity::Error,
            message,
            fix: None,
        };
        if let Some(max) = self.max_length.filter(|&max| value.len() > max)
            && let length = value.chars().count()
            && length > max
        {
            let message = format!(
                "This has {length} characters, and {target_title} takes {max}. Shorten it."
            );
            return Some(fault(TargetFault::Limit, message));
        }
        if let Some(Err(rewritten)) = self.date.map(|form| judge_date(value, form)) {
            let message = match &rewritten {
                Some(date) => format!("{target_title} cannot read this date. Write it as {date}."),
                None => format!("{target_title} cannot read this date. Write it like 1910-06-29."),
            };
            return Some(Fault {
                fix: rewritten,
                ..fault(TargetFault::Date, message)
            });
        }
        let mut rules = self.matches.iter();
        let broken = rules.find(|it| it.when.holds(record) && !it.pattern.is_match(value))?;
        Some(Fault {
            severity: broken.severity.unwrap_or(Severity::Error),
            ..fault(TargetFault::Value, broken.message.clone())
        })
    }

    pub(super) fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let switches = [&self.present, &self.required];
        (switches.into_iter().filter_map(Switch::condition))
            .chain(self.default.iter().map(|it| &it.when))
            .chain(self.matches.iter().map(|it| &it.when))
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        (self.only.iter().chain(&self.unless))
            .chain(self.matches.iter().map(|it| &it.pattern))
            .chain(self.conditions().flat_map(|it| &it.matches))
    }
}

/// The error holds the date in that form, if it has one.
fn judge_date(text: &str, form: Form) -> Result<(), Option<String>> {
    match date::validate(text, form) {
        Verdict::Right(_) => Ok(()),
        Verdict::Discouraged { better, .. } => {
            let is_valid = date::Date::parse_edtf(text, date::Dialect::Edtf2019).is_ok();
            is_valid.then_some(()).ok_or(better)
        }
        Verdict::OtherForm { rewritten, .. } => Err(rewritten),
        Verdict::Undated | Verdict::Invalid(_) => Err(None),
    }
}
