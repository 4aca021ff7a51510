//! Printing a date as `YYYY-MM-DD`, with the ranges that guidelines add to that form.

use super::edtf;
use crate::value::date::model::{Date, Point, Qualifier};
use crate::value::date::{Dialect, Form};

pub fn print(date: &Date, form: Form) -> Option<String> {
    let [span] = date.spans() else {
        return None;
    };
    let (start, end) = span.ends();
    let (start, end) = (start?.trimmed(), end?.trimmed());
    let (first, last) = (start.edges().0, end.edges().1);
    let spell = |edge: &Point, whole: &Point| {
        if edge.negative || edge.notation.is_some() || edge.has_unspecified() {
            return None;
        }
        // A decade's own years are already vague enough to need no mark.
        let is_marked =
            form == Form::W3cQuestion && edge.qualifier() != Qualifier::NONE && !whole.is_period();
        let mut edge = edge.clone();
        if edge.is_division() {
            edge.month = None;
        }
        let qualifier = if is_marked {
            Qualifier::UNCERTAIN
        } else {
            Qualifier::NONE
        };
        Some(edtf::point(
            &edge.with_qualifier(qualifier),
            Dialect::Edtf2019,
        ))
    };
    let (from, to) = (spell(&first, &start)?, spell(&last, &end)?);
    // A hyphen between dates that already contain hyphens would be unreadable, so those take a
    // slash.
    let takes_hyphen = form != Form::W3cSlash && !from.contains('-') && !to.contains('-');
    Some(match takes_hyphen {
        _ if from == to => from,
        true => format!("{from}-{to}"),
        false => format!("{from}/{to}"),
    })
}
