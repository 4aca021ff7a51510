//! One profile file, as it is written.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::profile::schema::from_file::FileWording;
use crate::profile::schema::list::{List, ListSelection};
use crate::profile::schema::rule::Condition;
use crate::profile::schema::{
    Carry, Field, GuidedForm, NameFrom, Rule, Severity, Starter, Workflow,
};
use crate::profile::toml_file::TextOrTable;
use crate::vocab;

/// The newest format of profile that this program reads.
pub const FORMAT: u32 = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProfileFile {
    #[serde(default)]
    pub format: u32,
    pub title: Option<String>,
    pub label: Option<String>,
    pub extends: Option<Spanned<String>>,
    #[serde(default)]
    pub include: Vec<Spanned<String>>,
    #[serde(default)]
    pub patterns: BTreeMap<Spanned<String>, TextOrTable<ListSelection>>,
    #[serde(default)]
    pub conditions: BTreeMap<Spanned<String>, Condition>,
    #[serde(default)]
    pub signature: Vec<String>,
    pub detect_separators: Option<bool>,
    pub detect_columns: Option<bool>,
    pub workflow: Option<Spanned<Workflow>>,
    #[serde(default)]
    pub severity: BTreeMap<Spanned<String>, Level>,
    #[serde(default)]
    pub form: Vec<Spanned<GuidedForm>>,
    #[serde(default)]
    pub phrase: Vec<Spanned<GuidedForm>>,
    #[serde(default)]
    pub starter: Vec<Spanned<Starter>>,
    #[serde(default)]
    pub next_item: BTreeMap<Carry, Vec<Spanned<String>>>,
    #[serde(default)]
    pub list: Vec<List>,
    #[serde(default)]
    pub rule: Vec<Spanned<Rule>>,
    #[serde(default)]
    pub field: Vec<Spanned<FieldEntry>>,
}

impl ProfileFile {
    /// The first use of something that format 2 added: its byte offset, and what to call it.
    pub fn format_2_feature(&self) -> Option<(usize, &'static str)> {
        let key = |key: Option<&Spanned<String>>, what| Some((key?.span().start, what));
        let in_rule = |rule: &Spanned<Rule>| {
            let (at, rule) = (rule.span().start, rule.get_ref());
            let has_name = rule.when.iter().any(|condition| condition.name.is_some());
            let from_list = rule.from_list.as_ref().map(|_| (at, "`from_list`"));
            from_list.or(has_name.then_some((at, "a named condition")))
        };
        let field_rules = self.field.iter().flat_map(|field| &field.get_ref().rule);
        key(self.include.first(), "`include`")
            .or(key(self.patterns.keys().next(), "a named pattern"))
            .or(key(self.conditions.keys().next(), "a named condition"))
            .or(self
                .workflow
                .as_ref()
                .map(|workflow| (workflow.span().start, "`workflow`")))
            .or_else(|| {
                let mut fields = self.field.iter();
                let worded = fields.find(|field| field.get_ref().from_file.is_some())?;
                Some((worded.span().start, "`from_file`"))
            })
            .or(self
                .starter
                .first()
                .map(|it| (it.span().start, "a starter")))
            .or(self.phrase.first().map(|it| (it.span().start, "a phrase")))
            .or(key(self.next_item.values().flatten().next(), "`next_item`"))
            .or_else(|| {
                let mut fields = self.field.iter();
                let named = fields.find(|field| field.get_ref().name_from.is_some())?;
                Some((named.span().start, "`name_from`"))
            })
            .or_else(|| self.rule.iter().chain(field_rules).find_map(in_rule))
    }

    /// A key that is present but makes no sense in an included file.
    pub fn main_file_key(&self) -> Option<&'static str> {
        let keys = [
            ("title", self.title.is_some()),
            ("label", self.label.is_some()),
            ("extends", self.extends.is_some()),
            ("include", !self.include.is_empty()),
            ("signature", !self.signature.is_empty()),
        ];
        let mut present = keys.into_iter().filter(|(_, is_present)| *is_present);
        present.next().map(|(key, _)| key)
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Off,
    Note,
    Warning,
    Error,
}

impl Level {
    pub fn severity(self) -> Option<Severity> {
        match self {
            Self::Off => None,
            Self::Note => Some(Severity::Note),
            Self::Warning => Some(Severity::Warning),
            Self::Error => Some(Severity::Error),
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum TermKind {
    Subject,
    Genre,
}

impl From<TermKind> for vocab::Kind {
    fn from(kind: TermKind) -> Self {
        match kind {
            TermKind::Subject => Self::Subject,
            TermKind::Genre => Self::Genre,
        }
    }
}

/// A new field, or changes to an inherited one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FieldEntry {
    pub name: String,
    /// The inherited field that this one renames.
    pub was: Option<String>,
    /// The field of which this one is a qualified form.
    pub of: Option<String>,
    #[serde(default)]
    pub rule: Vec<Spanned<Rule>>,
    #[serde(default)]
    aliases: Vec<String>,
    #[serde(default)]
    sets: Vec<String>,
    pub lists: Option<Vec<String>>,
    term_kind: Option<TermKind>,
    required: Option<bool>,
    read_only: Option<bool>,
    coded: Option<bool>,
    element: Option<String>,
    qualifier: Option<String>,
    group: Option<String>,
    part: Option<String>,
    unqualified: Option<String>,
    separator: Option<String>,
    default: Option<String>,
    if_unknown: Option<String>,
    pub from_file: Option<Vec<FileWording>>,
    pub name_from: Option<NameFrom>,
    hint: Option<String>,
    examples: Option<Vec<String>>,
    section: Option<String>,
    dc: Option<String>,
    marc: Option<String>,
    guidance: Option<String>,
    where_to_look: Option<String>,
    mistakes: Option<Vec<String>>,
}

impl FieldEntry {
    /// Sets what the entry gives, and keeps the rest. `label` is that of the entry's profile, unless
    /// that is the profile being loaded.
    pub fn apply(self, field: &mut Field, label: Option<&str>) {
        fn set<T>(slot: &mut T, given: Option<T>) {
            if let Some(given) = given {
                *slot = given;
            }
        }
        fn set_or_clear(slot: &mut Option<String>, given: Option<String>) {
            set(
                slot,
                given.map(|text| Some(text).filter(|text| !text.is_empty())),
            );
        }
        if self.section.is_some() || field.name.is_empty() {
            field.inherited_from = label.map(str::to_owned);
        }
        field.name = self.name;
        field.former_names.extend(self.was);
        field.aliases.extend(self.aliases);
        field.sets.extend(self.sets);
        set(
            &mut field.term_kind,
            self.term_kind.map(|kind| Some(kind.into())),
        );
        set(&mut field.list_names, self.lists);
        set(&mut field.required, self.required);
        set_or_clear(&mut field.separator, self.separator);
        set_or_clear(&mut field.default, self.default);
        set_or_clear(&mut field.if_unknown, self.if_unknown);
        set(&mut field.read_only, self.read_only);
        set(&mut field.coded, self.coded);
        set(&mut field.element, self.element);
        set(&mut field.qualifier, self.qualifier);
        set(&mut field.group, self.group);
        set(&mut field.part, self.part);
        set(&mut field.unqualified, self.unqualified);
        set(&mut field.from_file, self.from_file);
        set(&mut field.name_from, self.name_from.map(Some));
        set(&mut field.hint, self.hint);
        set(&mut field.examples, self.examples);
        set(&mut field.section, self.section);
        set(&mut field.dc, self.dc);
        set(&mut field.marc, self.marc);
        set(&mut field.guidance, self.guidance);
        set(&mut field.where_to_look, self.where_to_look);
        set(&mut field.mistakes, self.mistakes);
    }
}
