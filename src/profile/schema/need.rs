//! Whether a field has to be filled in, as its rules have it.

use std::fmt;

use super::rule::Kind;
use super::{Field, Profile, Rule, Severity};

/// Weakest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Optional,
    /// Depending on the record's other fields.
    SometimesRecommended,
    SometimesRequired,
    Recommended,
    /// Unless this other field is filled in.
    RequiredOr(String),
    Required,
}

impl Need {
    pub fn of(profile: &Profile, field: &Field) -> Self {
        let is_main_part = matches!(field.part.as_str(), "name" | "value");
        let own = field.rules.iter().filter_map(|rule| {
            let need = Self::when_broken(rule)?;
            Some(match (need, &rule.kind) {
                // A role with no name beside it is a slip, and does not make the name a need.
                _ if is_main_part && rule.when.iter().any(|it| it.part.is_some()) => Self::Optional,
                (Self::Recommended, _) if !rule.when.is_empty() => Self::SometimesRecommended,
                (_, _) if !rule.when.is_empty() => Self::SometimesRequired,
                // Any of the field's qualified forms can make up a total.
                (_, Kind::Total { .. }) if field.family() != field.name => Self::Optional,
                (Self::Required, Kind::Required { or }) if !or.is_empty() => {
                    Self::RequiredOr(or.join(" or "))
                }
                (need, _) => need,
            })
        });
        let is_alternative = |rule: &Rule| {
            matches!(&rule.kind, Kind::Required { or } if or.contains(&field.name))
                && rule.when.is_empty()
                && Self::when_broken(rule) == Some(Self::Required)
        };
        let others = profile.fields.iter().filter(|other| {
            other.name != field.name && other.rules.iter().any(|rule| is_alternative(rule))
        });
        own.chain(others.map(|other| Self::RequiredOr(other.name.clone())))
            .chain(field.is_required().then_some(Self::Required))
            .max()
            .unwrap_or(Self::Optional)
    }

    /// What a finding of this rule says of its field; `None` unless the rule asks for values.
    pub fn when_broken(rule: &Rule) -> Option<Self> {
        // Without a message of its own, the finding says "is required".
        let insists = rule.severity == Severity::Error || rule.message.is_none();
        matches!(rule.kind, Kind::Required { .. } | Kind::Total { .. }).then_some(match insists {
            true => Self::Required,
            false => Self::Recommended,
        })
    }
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optional => "optional",
            Self::SometimesRecommended => "recommended for some items",
            Self::SometimesRequired => "required for some items",
            Self::Recommended => "recommended",
            Self::RequiredOr(other) => return write!(f, "required, or else {other}"),
            Self::Required => "required",
        })
    }
}
