//! A rule as a profile states it. `check` has the code for each kind.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Pattern;
use crate::value::date::Form;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Note,
    #[default]
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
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
    #[serde(default)]
    pub when: Vec<Condition>,
    /// Whether its fix cannot change meaning, for the kinds that cannot tell.
    #[serde(default)]
    pub safe: bool,
    /// Whether a finding silences the cell's later rules, which would only echo it.
    #[serde(default)]
    pub alone: bool,
    #[serde(flatten)]
    pub kind: Kind,
}

/// Something that must hold of another field, or of the rule's own cell.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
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

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Kind {
    Required {
        #[serde(default)]
        or: Vec<String>,
    },
    Column {},
    Spelling {},
    ColumnOrder {},
    ExtraCells {},
    EmptySheet {},
    Forbid(Forbid),
    Match(Match),
    Prefix {
        prefix: String,
    },
    Term(Term),
    Date(Date),
    Derive(Derive),
    Implies(Implies),
    Compare(Compare),
    Count {
        min: Option<usize>,
        max: Option<usize>,
    },
    Total {
        min: usize,
    },
    Single {},
    Unique {},
    Reciprocal(Reciprocal),
    Overlap {
        field: String,
    },
    CheckDigit {
        scheme: Scheme,
    },
    Coordinates {
        shape: Shape,
    },
    RunningTime {},
    Separators {},
    EmptyValue {},
    RepeatedValue {},
    BroaderValue {
        /// What parts the levels of a term, if only a term's parents are broader.
        levels: Option<String>,
    },
    Spaces {
        keep: Option<Pattern>,
    },
    Mojibake {},
    YearAsDate {},
    Brackets {},
    TitleCase {},
    AllCapitals {},
    FinalPunctuation {
        marks: String,
    },
    Initials {},
    InvertedName {},
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Forbid {
    /// A group named `at` narrows what is marked and replaced.
    pub pattern: Pattern,
    /// Stretches of the text in which the pattern does not count.
    pub outside: Option<Pattern>,
    pub fix: Option<String>,
    pub change: Option<Change>,
    /// When given, only its keys are at fault, and each is replaced by its value.
    #[serde(default)]
    pub table: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Change {
    Lower,
    Upper,
    Title,
    Ascii,
    Slug,
    Arabic,
    RoundUp,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scheme {
    Isbn,
    Issn,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Point,
    Box,
}

/// Links between records that run both ways.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reciprocal {
    /// The fields by which one record names another.
    pub names: Vec<String>,
    /// Finds an identifier in a link.
    pub key: Pattern,
    /// Fields that are each other's way back.
    pub pairs: Vec<[String; 2]>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Match {
    pub pattern: Pattern,
    /// Applied in turn; the result is the fix if it matches.
    #[serde(default)]
    pub rewrite: Vec<Rewrite>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rewrite {
    pub from: Pattern,
    pub to: String,
    pub change: Option<Change>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Term {
    /// The field's lists when empty.
    #[serde(default)]
    pub lists: Vec<String>,
    #[serde(default)]
    pub closed: bool,
    /// Whether a coded term's name, or `code - name`, passes as well as its code.
    #[serde(default)]
    pub allow_names: bool,
    /// Whether only the part before `--` has to be in a list.
    #[serde(default)]
    pub subdivided: bool,
    /// Whether a value that is nothing like any term passes without a note.
    #[serde(default)]
    pub allow_unknown: bool,
    /// How a value is reported when an open list has nothing like it; a note unless given.
    pub unknown: Option<Severity>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Date {
    pub form: Form,
    /// Other forms that pass.
    #[serde(default)]
    pub also: Vec<Form>,
}

/// A date that restates another field's.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Derive {
    /// The first of these that holds a date is the source.
    pub from: Vec<String>,
    /// The whole date in this form. A rule has either this or `decade`.
    pub form: Option<Form>,
    /// How a decade is written, with `{first}` and `{last}` for its years.
    pub decade: Option<String>,
    /// A date that touches more decades than this has none.
    pub max: Option<usize>,
}

/// Values that another field's values call for.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Implies {
    /// The rule's own field when not given.
    pub from: Option<String>,
    /// When empty, each value calls for itself.
    #[serde(default)]
    pub pairs: Vec<Pair>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pair {
    #[serde(default)]
    pub has: Vec<String>,
    pub matches: Option<Pattern>,
    pub add: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Compare {
    pub field: String,
    pub must: Relation,
    /// Takes the part of the other field to compare: each match's first group.
    pub part: Option<Pattern>,
    /// Whether a value that should differ is left for a person, with no fix to remove it.
    #[serde(default)]
    pub keep: bool,
    /// What follows the other field's value when this one starts with it.
    #[serde(default)]
    pub joiner: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Relation {
    Contain,
    Differ,
    Follow,
    StartWith,
}

impl Rule {
    /// The other fields that must have columns for the rule to say anything.
    pub fn needs(&self) -> impl Iterator<Item = &str> {
        let compared = match &self.kind {
            Kind::Implies(implies) => implies.from.as_deref(),
            Kind::Compare(Compare { field, .. }) | Kind::Overlap { field } => Some(field.as_str()),
            _ => None,
        };
        self.when
            .iter()
            .filter(|condition| !condition.optional)
            .filter_map(|condition| condition.field.as_deref())
            .chain(compared)
    }

    /// Every other field that the rule reads.
    pub fn reads(&self) -> impl Iterator<Item = &str> {
        let optional: &[String] = match &self.kind {
            Kind::Required { or } => or,
            Kind::Derive(derive) => &derive.from,
            Kind::Reciprocal(reciprocal) => &reciprocal.names,
            _ => &[],
        };
        let conditions = self.when.iter().filter(|condition| condition.optional);
        let optional = conditions
            .filter_map(|condition| condition.field.as_ref())
            .chain(optional);
        self.needs().chain(optional.map(String::as_str))
    }

    /// The fields that a `reciprocal` rule pairs.
    pub fn paired(&self) -> impl Iterator<Item = &str> {
        let fields = match &self.kind {
            Kind::Reciprocal(reciprocal) => reciprocal.pairs.as_flattened(),
            _ => &[],
        };
        fields.iter().map(String::as_str)
    }

    pub fn patterns(&self) -> Vec<&Pattern> {
        let mut patterns: Vec<&Pattern> = self.only.iter().chain(&self.unless).collect();
        for condition in &self.when {
            patterns.extend(condition.matches.iter().chain(&condition.lacks));
        }
        match &self.kind {
            Kind::Forbid(forbid) => patterns.extend(forbid.outside.iter().chain([&forbid.pattern])),
            Kind::Match(wanted) => {
                patterns.push(&wanted.pattern);
                patterns.extend(wanted.rewrite.iter().map(|rewrite| &rewrite.from));
            }
            Kind::Implies(implies) => {
                patterns.extend(implies.pairs.iter().flat_map(|pair| &pair.matches))
            }
            Kind::Compare(compare) => patterns.extend(&compare.part),
            Kind::Reciprocal(reciprocal) => patterns.push(&reciprocal.key),
            Kind::Spaces { keep } => patterns.extend(keep),
            _ => {}
        }
        patterns
    }
}
