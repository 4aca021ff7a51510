//! `initials` and `inverted-name`: personal names. A name that looks corporate is left alone.

use crate::check::Fix;
use crate::check::engine::{CellContext, Value};
use crate::profile::Severity;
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
