//! `brackets` and `final-punctuation`.

use crate::check::engine::{CellContext, Value};
use crate::value::{abbreviation, entity};

pub fn brackets(cell: &mut CellContext, value: Value) {
    let mut open = Vec::new();
    let mut unopened = None;
    for at in memchr::memchr2_iter(b'[', b']', value.text.as_bytes()) {
        match value.text.as_bytes()[at] {
            b'[' => open.push(at),
            b']' if open.pop().is_none() => unopened = unopened.or(Some(at)),
            _ => {}
        }
    }
    if let Some(at) = unopened {
        cell.report(
            Some(value.part(at..at + 1)),
            "This bracket was never opened. Add a [ or remove it.",
            None,
        );
    } else if let Some(&at) = open.first() {
        // Only a bracket that opens the whole value has an obvious place to close.
        let is_obvious =
            open == [0] && (!value.text.ends_with(']') || value.text.ends_with("sic]"));
        let fix = is_obvious.then(|| cell.fix(cell.replacing(value, &format!("{}]", value.text))));
        cell.report(
            Some(value.part(at..at + 1)),
            "This bracket is never closed. Add a ] or remove it.",
            fix.flatten(),
        );
    }
}

/// The period of an abbreviation, an initial or an ellipsis stays, and so does an entity's semicolon.
pub fn final_marks(cell: &mut CellContext, value: Value, marks: &str) {
    let mut kept = value.text;
    while let Some(shorter) = kept.strip_suffix(|c| marks.chars().any(|mark| mark == c)) {
        if kept.ends_with('.') && (kept.ends_with("...") || abbreviation::ends(kept)) {
            break;
        }
        if kept.ends_with(';') && entity::find_all(kept).any(|(span, _)| span.end == kept.len()) {
            break;
        }
        kept = shorter.trim_end();
    }
    if kept.len() < value.text.len() {
        let fix = cell.fix(cell.replacing(value, kept));
        cell.report(
            Some(value.part(kept.len()..value.text.len())),
            "Remove the punctuation at the end.",
            fix,
        );
    }
}
