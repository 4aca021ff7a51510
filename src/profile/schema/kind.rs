//! The kinds of rule and their parameters. `check::rules` has the code that runs each kind.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::from_file::{FileFacts, FileFault, FileLimit};
use super::pattern::Pattern;
use super::severity::Severity;
use crate::value::case::Style;
use crate::value::date::Form;

/// A new variant must also be declared in [`Kind::traits`], and run by `check::rules`.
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
    /// One of the checks of `check::proofread`, chosen by the rule's id.
    Proofread {},
    Compound {
        fault: CompoundFault,
    },
    Target {
        fault: TargetFault,
    },
    File {
        fault: FileFault,
    },
    FileFacts(FileFacts),
    FileLimit(FileLimit),
    Forbid(Forbid),
    Match(Match),
    Prefix {
        prefix: String,
    },
    Term(Term),
    Place {
        finds: PlaceFault,
    },
    Date(Date),
    Derive(Derive),
    Implies(Implies),
    Compare(Compare),
    Count {
        min: Option<usize>,
        max: Option<usize>,
    },
    Range {
        min: usize,
        joiner: String,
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
        /// The separator between a term's levels. When given, only a term's parents are broader.
        levels: Option<String>,
    },
    Spaces {
        keep: Option<Pattern>,
    },
    Mojibake {},
    HtmlEntity {},
    YearAsDate {},
    Brackets {},
    TitleCase {},
    AllCapitals {
        /// The case that the fix uses.
        #[serde(default)]
        case: Style,
    },
    FinalPunctuation {
        marks: String,
    },
    Initials {},
    InvertedName {},
    ListedName {},
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Forbid {
    /// A group named `at` narrows what is marked and replaced.
    pub pattern: Pattern,
    /// Parts of the text in which a match is ignored.
    pub outside: Option<Pattern>,
    pub fix: Option<String>,
    pub change: Option<Change>,
    /// When given, only matches that are its keys are reported, and each is replaced by its value.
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
    Printable,
    WrittenDate,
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

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PlaceFault {
    MissingCounty,
    WrongCounty,
    Misspelling,
    /// A town with no county, in a state that has a country's name.
    StateOrCountry,
    StateCode,
    /// A state's code after a town that is not known to be in that state.
    DoubtfulStateCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CompoundFault {
    Orphan,
    Cycle,
    RepeatedPage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TargetFault {
    Column,
    Required,
    Unique,
    Value,
    Date,
    Limit,
    Family,
}

/// Links between records that run both ways.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reciprocal {
    /// The fields by which one record names another.
    pub names: Vec<String>,
    /// Finds an identifier in a link.
    pub key: Pattern,
    /// Pairs of inverse fields, such as "has part" and "is part of".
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
    /// Lists whose terms pass too while the first list is partial.
    #[serde(default)]
    pub fallback: Vec<String>,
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

/// Values that a field must hold because of another field's values.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Implies {
    /// The rule's own field when not given.
    pub from: Option<String>,
    /// When empty, each value of `from` must be in this field too.
    #[serde(default)]
    pub pairs: Vec<Pair>,
    /// Whether the cause can mean something else, so that the editor adds nothing unasked.
    #[serde(default)]
    pub guess: bool,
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
