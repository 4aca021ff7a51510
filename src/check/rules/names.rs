//! `initials` and `inverted-name`, which leave a corporate name alone, and `listed-name`.

use crate::check::Fix;
use crate::check::engine::{CellContext, Value};
use crate::profile::Severity;
use crate::profile::rule::Kind;
use crate::value::lexicon::Lexicon;
use crate::value::name::{Confidence, PersonalName, looks_corporate, space_initials};

pub fn initials(cell: &mut CellContext, value: Value) {
    let spaced = space_initials(value.text);
    if spaced != value.text && !looks_corporate(value.text) {
        let fix = cell.fix(cell.replacing(value, &spaced));
        cell.report(Some(value.span()), "Put a space between the initials.", fix);
    }
}

pub fn inverted(cell: &mut CellContext, value: Value) {
    // Most values are inverted already, and show it by a capital after their first comma.
    let after_comma = value.text.split_once(", ").map_or("", |(_, rest)| rest);
    if after_comma.starts_with(char::is_uppercase)
        && !["Jr", "Sr", "II"]
            .iter()
            .any(|suffix| after_comma.starts_with(suffix))
    {
        return;
    }
    // The project's own form of a name overrules a guess at it.
    if !cell
        .row
        .plan
        .mapping
        .profile()
        .listed_names()
        .matching(value.text)
        .is_empty()
    {
        return;
    }
    // A rule above a note is for values that are known to be people. But with dates, a doubtful name
    // may well be the authorized form.
    let takes_guesses =
        cell.step.rule.severity > Severity::Note && !value.text.contains(char::is_numeric);
    let name = PersonalName::parse(value.text, &Lexicon::default()).filter(|name| {
        !name.is_inverted() && (takes_guesses || name.confidence == Confidence::Sure)
    });
    if let Some(inverted) = name.map(|name| name.inverted()) {
        let fix = Fix {
            value: cell.replacing(value, &inverted),
            safe: false,
        };
        let message = format!("If this is a person, put the surname first: {inverted}.");
        cell.report(Some(value.span()), &message, Some(fix));
    }
}

/// Reports another form of a name in the project's local list. A name that the list lacks passes.
pub fn listed(cell: &mut CellContext, value: Value) {
    let names = cell
        .row
        .plan
        .mapping
        .profile()
        .listed_names()
        .matching(value.text);
    let Some(field) = cell
        .field()
        .filter(|field| !names.is_empty() && field.holds_names())
    else {
        return;
    };
    let forms: Vec<String> = names
        .iter()
        .map(|name| field.spelling_of(&name.label))
        .collect();
    // Whether a name ends in a period, or keeps its accents, is for the guidelines' own rules.
    let is_written = |form: &str| form.trim_end_matches('.') == value.text.trim_end_matches('.');
    if names.iter().any(|name| is_written(&name.label))
        || forms.iter().any(|form| is_written(form))
        || field
            .rules
            .iter()
            .any(|rule| matches!(rule.kind, Kind::Term(_)))
    {
        return;
    }
    let fix = |form: &String| Fix {
        value: cell.replacing(value, form),
        safe: false,
    };
    let fixes: Vec<Fix> = forms.iter().map(fix).collect();
    let message = format!(
        "The local list has \"{}\". If that is who is meant, write it so.",
        forms.join("\" and \"")
    );
    cell.report(Some(value.span()), &message, fixes);
}
