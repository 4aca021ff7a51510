//! `title-case` and `all-capitals`.

use std::ops::Range;
use std::sync::Arc;

use crate::check::Fix;
use crate::check::engine::{CellContext, Value, hash};
use crate::value::case::{self, Style};
use crate::value::lexicon::Lexicon;

pub fn title_case(cell: &mut CellContext, value: Value) {
    // The titles of a series differ only in their last number, so they share one analysis.
    let (stem, number, closing) = split_last_number(value.text);
    let fault = || {
        let zeros = "0".repeat(number.len());
        let mut recased = case::title_case_if_needed(&[stem, &zeros, closing].concat())?;
        recased.truncate(recased.len() - number.len() - closing.len());
        Some(Arc::from(recased))
    };
    let key = hash::of_text(stem, hash::of_text(closing, number.len() as u64));
    if let Some(stem) = cell.row.cache.title_cases.get_or_insert_with(key, fault) {
        let message = "Use title case: capitalize every word but the short joining ones.";
        let recased = [&stem, number, closing].concat();
        report(cell, value, value.span(), message, &recased);
    }
}

/// `[Depot, No. 12]` is `[Depot, No. `, `12` and `]`. The last two are empty if it ends otherwise.
fn split_last_number(text: &str) -> (&str, &str, &str) {
    let (rest, closing) = text.split_at(text.trim_end_matches([']', ')', '.']).len());
    let (stem, number) = rest.split_at(rest.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    match stem.ends_with(' ') && !number.is_empty() {
        true => (stem, number, closing),
        false => (text, "", ""),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_last_word_of_digits_is_split_off() {
        let split = split_last_number("[Depot at dawn, No. 12]");
        assert_eq!(split, ("[Depot at dawn, No. ", "12", "]"));
        for title in ["Bomber B17", "Box 1.5", "1912", "[Depot.]", ""] {
            assert_eq!(split_last_number(title), (title, "", ""));
        }
    }
}
