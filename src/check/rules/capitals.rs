//! `title-case` and `all-capitals`.

use std::ops::Range;

use crate::check::Fix;
use crate::check::engine::{CellContext, Value};
use crate::value::case::{self, Style};
use crate::value::lexicon::Lexicon;

pub fn title_case(cell: &mut CellContext, value: Value) {
    if !case::is_title_case(value.text) {
        let message = "Use title case: capitalize every word but the short joining ones.";
        report(
            cell,
            value,
            value.span(),
            message,
            &case::title_case(value.text),
        );
    }
}

pub fn all_capitals(cell: &mut CellContext, value: Value, style: Style) {
    if case::is_all_capitals(value.text) {
        let message = match style {
            Style::Title => "Use title case, even where the item has all capitals.",
            Style::Sentence => "Use capitals only for the first word and for names.",
        };
        let recased = case::recase(value.text, style, &Lexicon::default());
        report(cell, value, value.span(), message, &recased.text);
    } else if let Some((span, recased)) = case::words_in_capitals(value.text, style) {
        let span = value.start + span.start..value.start + span.end;
        let message = "Write a word in all capitals only if it is an acronym.";
        report(cell, value, span, message, &recased);
    }
}

/// The fix is never safe, since any word could be a name or an acronym.
fn report(cell: &mut CellContext, value: Value, span: Range<usize>, message: &str, recased: &str) {
    let fix = Fix {
        value: cell.replacing(value, recased),
        safe: false,
    };
    cell.report(Some(span), message, Some(fix));
}
