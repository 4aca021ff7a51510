//! What a column does throughout.
//!
//! Each cell is sorted into [`Styles`], a [`Tally`] counts them down the column, and the counts
//! decide the column's [`Habit`]: which styles are its conventions, and which depart from them.

mod dates;
mod habit;
mod style;
mod terms;
mod titles;

pub use dates::{in_style, order_styles, with_month_names};
pub use habit::{Habit, Tally};
pub use style::{Style, Styles};
pub use terms::term_in_style;
pub use titles::TitleExcuses;

use crate::profile::rule::Kind;
use crate::profile::{Field, Pattern, Rule};

/// Whether the rule is of a kind that can follow a column's habit in this field.
pub fn can_follow_habit(rule: &Rule, field: &Field) -> bool {
    // Of the required fields, only a title can be excused.
    let is_excusable = !matches!(rule.kind, Kind::Required { .. }) || field.dc == "dcterms:title";
    rule.kind.traits().can_follow_habit && is_excusable
}

/// The styles of one value under one rule. A subject that the rule passes over is a keyword.
pub fn styles_of(text: &str, rule: &Rule, field: &Field) -> Styles {
    let matches = |pattern: &Pattern| pattern.is_match(text);
    if !rule.only.as_ref().is_none_or(matches) {
        let is_subject = matches!(&rule.kind, Kind::Term(term) if term.subdivided);
        return Styles::NONE.and_if(is_subject && !terms::is_name_or_uri(text), Style::Keyword);
    }
    match &rule.kind {
        Kind::Date(date) => dates::styles(text, date),
        Kind::YearAsDate {} => dates::year_styles(text),
        Kind::Term(_) if rule.unless.as_ref().is_some_and(matches) => Styles::NONE,
        Kind::Term(term) => terms::styles(text, term, field),
        _ => Styles::NONE,
    }
}

/// The styles of a whole cell under `empty-value`.
pub fn separator_styles(text: &str, separator: &str) -> Styles {
    match (text.trim(), separator.trim()) {
        ("", _) | (_, "") => Styles::NONE,
        (text, mark) if text.ends_with(mark) => Style::FinalSeparator.into(),
        _ => Style::Standard.into(),
    }
}
