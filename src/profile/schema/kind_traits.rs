//! What the loader and the engine need to know about each kind of rule.
//!
//! [`Kind::traits`] has no wildcard arm and [`Traits`] has no default, so a new kind does not
//! compile until it has declared everything. Keep it so: the engine caches a rule's findings by
//! the inputs declared here, and an undeclared input means stale findings.

use std::iter;

use super::kind::{Implies, Kind, Match, Reciprocal};
use super::pattern::Pattern;

pub struct Traits<'a> {
    pub scope: Scope<'a>,
    pub runs_on: RunsOn,
    /// Whether it checks each value of a repeating field even without `each = true`.
    pub always_per_value: bool,
    pub other_fields: OtherFields<'a>,
    pub trigger: Trigger<'a>,
    /// Whether the rule must give a `message`, because the kind has none of its own.
    pub needs_message: bool,
    /// Whether `habit = true` means anything for it.
    pub can_follow_habit: bool,
    pub fixes: Fixes,
    /// The patterns among its parameters.
    pub patterns: Vec<&'a Pattern>,
}

/// How much of the sheet a kind reads, apart from the fields that it names.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    Cell,
    /// The cell, and the field's other columns in the same row. It reports on each column.
    CellAndSiblings,
    /// All of the field's columns in one row. It reports on the first.
    Field,
    /// The field and its qualified forms in one row. It reports on the first column.
    Family,
    /// Other rows too, through an index. Its findings are never cached.
    OtherRows(RowIndex<'a>),
    /// The header, the sheet as a whole, or the records' files. The engine does not run it.
    Sheet,
}

/// An index over all rows, which the engine updates as they change.
#[derive(Clone, Copy)]
pub enum RowIndex<'a> {
    Duplicates,
    Links(&'a Reciprocal),
}

/// What a cell must hold for the kind to find anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RunsOn {
    Text,
    TextOrWhitespace,
    /// The kind reports only cells that have no value.
    NoValue,
    /// Empty cells too.
    Anything,
}

/// How a kind makes its fixes, which decides how far the engine trusts one that claims to be safe.
#[derive(Clone, Copy)]
pub enum Fixes {
    /// It only moves or removes blanks, separators and repeats, or does its own arithmetic.
    Exact,
    /// A list says which words mean the same.
    FromList,
    /// It may change any text, so the result must be shown to keep the meaning.
    Rewrite,
}

/// The fields that a kind's parameters name.
#[derive(Clone, Copy)]
pub enum OtherFields<'a> {
    None,
    /// The rule is skipped when the sheet has no column for this field.
    Required(&'a str),
    /// A field with no column counts as empty.
    Optional(&'a [String]),
}

/// A regular expression that matches every trimmed text in which the kind can find a fault, so
/// that the engine can skip the rule elsewhere. `None` is always correct, only slower.
#[derive(Clone, Copy)]
pub enum Trigger<'a> {
    None,
    /// Matched against the whole cell.
    InCell(&'a str),
    /// Matched against what the rule checks: each value if it says `each`, or else the cell.
    InValue(&'a Pattern),
    /// Like `InValue`, for a pattern that is the kind's own.
    Fixed(&'static str),
    /// No pattern: the kind finds nothing unless the cell has several values.
    SeveralValues,
    /// The reverse of `InValue`: the kind finds nothing where this matches.
    NotInValue(&'a Pattern),
}

impl Kind {
    pub fn traits(&self) -> Traits<'_> {
        match self {
            Self::Column {}
            | Self::ColumnOrder {}
            | Self::ExtraCells {}
            | Self::EmptySheet {}
            | Self::Compound { .. }
            | Self::Target { .. }
            | Self::Proofread {} => Traits {
                scope: Scope::Sheet,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::File { .. } | Self::FileFacts(_) | Self::FileLimit(_) => Traits {
                scope: Scope::Sheet,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: matches!(self, Self::FileLimit(_)),
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: match self {
                    Self::FileFacts(facts) => facts.within.iter().collect(),
                    _ => Vec::new(),
                },
            },
            Self::Prefix { .. }
            | Self::CheckDigit { .. }
            | Self::Coordinates { .. }
            | Self::Range { .. }
            | Self::BroaderValue { levels: None }
            | Self::Spelling {}
            | Self::Brackets {}
            | Self::TitleCase {}
            | Self::AllCapitals { .. }
            | Self::FinalPunctuation { .. }
            | Self::Initials {}
            | Self::InvertedName {}
            | Self::ListedName {} => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: match self {
                    Self::Brackets {} => Trigger::Fixed(r"[\[\]]"),
                    Self::AllCapitals { .. } => Trigger::Fixed(r"\p{Lu}{2}|^\P{Ll}*$"),
                    Self::FinalPunctuation { marks } if !marks.contains(char::is_alphanumeric) => {
                        Trigger::Fixed("[^[:alnum:]]$")
                    }
                    Self::BroaderValue { .. } | Self::Range { min: 2.., .. } => {
                        Trigger::SeveralValues
                    }
                    _ => Trigger::None,
                },
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Date(_) | Self::EmptyValue {} => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: true,
                fixes: Fixes::Exact,
                patterns: Vec::new(),
            },
            Self::RunningTime {} | Self::Separators {} | Self::RepeatedValue {} => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: match self {
                    Self::RunningTime {} => Trigger::None,
                    _ => Trigger::SeveralValues,
                },
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Exact,
                patterns: Vec::new(),
            },
            Self::YearAsDate {} => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::Fixed("190[45]"),
                needs_message: false,
                can_follow_habit: true,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Forbid(forbid) => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::InValue(&forbid.pattern),
                needs_message: true,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: forbid.outside.iter().chain([&forbid.pattern]).collect(),
            },
            Self::Match(Match { pattern, rewrite }) => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::NotInValue(pattern),
                needs_message: true,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: iter::once(pattern)
                    .chain(rewrite.iter().map(|step| &step.from))
                    .collect(),
            },
            Self::Term(term) => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: true,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: term.lists.is_empty(),
                fixes: Fixes::FromList,
                patterns: Vec::new(),
            },
            Self::Place { .. } => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: true,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Spaces { keep } => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::TextOrWhitespace,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::InCell("  |[[:^ascii:]]"),
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Exact,
                patterns: keep.iter().collect(),
            },
            Self::Mojibake {} => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::InCell("[[:^ascii:]]"),
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::HtmlEntity {} => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::InCell("&[#0-9A-Za-z]+;"),
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Compare(compare) => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::Required(&compare.field),
                trigger: Trigger::None,
                needs_message: true,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: compare.part.iter().collect(),
            },
            Self::Overlap { field } => Traits {
                scope: Scope::Cell,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::Required(field),
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Single {} | Self::BroaderValue { levels: Some(_) } => Traits {
                scope: Scope::CellAndSiblings,
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Required { or } => Traits {
                scope: Scope::Field,
                runs_on: RunsOn::NoValue,
                always_per_value: false,
                other_fields: OtherFields::Optional(or),
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: true,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Count { .. } => Traits {
                scope: Scope::Field,
                runs_on: RunsOn::Anything,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Derive(derive) => Traits {
                scope: Scope::Field,
                runs_on: RunsOn::Anything,
                always_per_value: false,
                other_fields: OtherFields::Optional(&derive.from),
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Exact,
                patterns: Vec::new(),
            },
            Self::Implies(Implies { from, pairs, .. }) => Traits {
                scope: Scope::Field,
                runs_on: RunsOn::Anything,
                always_per_value: false,
                other_fields: from
                    .as_deref()
                    .map_or(OtherFields::None, OtherFields::Required),
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: pairs.iter().flat_map(|pair| &pair.matches).collect(),
            },
            Self::Total { .. } => Traits {
                scope: Scope::Family,
                runs_on: RunsOn::Anything,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Unique {} => Traits {
                scope: Scope::OtherRows(RowIndex::Duplicates),
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::None,
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: true,
                fixes: Fixes::Rewrite,
                patterns: Vec::new(),
            },
            Self::Reciprocal(reciprocal) => Traits {
                scope: Scope::OtherRows(RowIndex::Links(reciprocal)),
                runs_on: RunsOn::Text,
                always_per_value: false,
                other_fields: OtherFields::Optional(&reciprocal.names),
                trigger: Trigger::None,
                needs_message: false,
                can_follow_habit: false,
                fixes: Fixes::Rewrite,
                patterns: vec![&reciprocal.key],
            },
        }
    }
}

impl<'a> Scope<'a> {
    /// The parameters of a rule that follows links between records.
    pub fn links(self) -> Option<&'a Reciprocal> {
        let Self::OtherRows(RowIndex::Links(links)) = self else {
            return None;
        };
        Some(links)
    }
}

impl<'a> OtherFields<'a> {
    pub fn required(self) -> Option<&'a str> {
        match self {
            Self::Required(field) => Some(field),
            Self::None | Self::Optional(_) => None,
        }
    }

    pub fn optional(self) -> &'a [String] {
        match self {
            Self::Optional(fields) => fields,
            Self::None | Self::Required(_) => &[],
        }
    }
}
