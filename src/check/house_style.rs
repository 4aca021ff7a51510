//! A vocabulary's term as a profile wants it written.

use super::fixer::fix_all;
use crate::profile::rule::Kind;
use crate::profile::{Field, Setup, Severity};
use crate::sheet::Sheet;
use crate::value::list;

/// Applies the field's `forbid` and `final-punctuation` fixes to a term. The result may be several
/// values, for example where the field allows no subdivisions.
pub fn in_house_style(setup: &Setup, field: &Field, term: &str) -> Vec<String> {
    let is_style = |id: &str| {
        field.rules.iter().any(|rule| {
            rule.id == id && matches!(rule.kind, Kind::Forbid(_) | Kind::FinalPunctuation { .. })
        })
    };
    let sheet = Sheet::from_rows([[field.name.as_str()], [term]]);
    let fixes = fix_all(setup, &sheet, |_, finding, fix| {
        finding.severity() > Severity::Note && is_style(finding.rule()) && !fix.value.is_empty()
    });
    match fixes.cells().last() {
        Some((_, _, styled)) => list::items(styled, field.separator.as_deref().unwrap_or(""))
            .map(|(_, value)| value.to_owned())
            .collect(),
        None => vec![term.to_owned()],
    }
}
