//! `spelling`: words of free text that no dictionary, vocabulary or word list has.

use std::ops::Range;
use std::sync::Arc;

use crate::check::engine::{CellContext, Value, ValueFault, hash};
use crate::check::finding::Fix;
use crate::profile::{Severity, WORD_LIST};
use crate::value::case::capitalize;
use crate::vocab::{self, Lookup, Vocabulary, dictionary};

/// Shorter words are mostly abbreviations.
const LENGTHS: Range<usize> = 4..30;

pub fn check(cell: &mut CellContext, value: Value) {
    let faults = &cell.row.cache.value_faults;
    // The key leaves out the step, so that all columns share what is known of a word.
    let fault = |word: &str| {
        faults.get_or_insert_with(hash::of_text(word, 0), || find_fault(word).map(Arc::new))
    };
    let mut words = 0;
    let unknown: Vec<(Arc<ValueFault>, Range<usize>)> = plain_words(value.text)
        .inspect(|_| words += 1)
        .filter_map(|span| Some((fault(&value.text[span.clone()])?, span)))
        .collect();
    // So many unknown words mean another language.
    if unknown.len() > 1 && unknown.len() * 3 > words {
        return;
    }
    for (fault, span) in unknown {
        let word = &value.text[span.clone()];
        let is_transcribed = value.text[span.end..]
            .split_whitespace()
            .take(2)
            .any(|next| next.to_lowercase().contains("[sic"));
        if is_transcribed || is_in_list(word, cell.row.plan.mapping.profile().vocabulary(WORD_LIST))
        {
            continue;
        }
        let span = value.part(span);
        let fix = |correction: &String| Fix {
            value: [&cell.raw[..span.start], correction, &cell.raw[span.end..]].concat(),
            safe: fault.safe,
        };
        let fixes: Vec<Fix> = fault.replacements.iter().map(fix).collect();
        cell.report(Some(span), &fault.message, fixes);
    }
}

/// The lowercase words. A capitalized word may be a name, and one with a digit, a period or a
/// slash is a code, a file name or an address.
fn plain_words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    let tokens = text
        .as_bytes()
        .split(|byte| matches!(byte, b' ' | b'-' | b'\n'));
    tokens.filter_map(move |token| {
        let opening = token
            .iter()
            .take_while(|byte| matches!(byte, b'(' | b'[' | b'"' | b'\''))
            .count();
        let length = token[opening..]
            .iter()
            .take_while(|byte| byte.is_ascii_lowercase())
            .count();
        let start = at + opening;
        at += token.len() + 1;
        let is_closing = |byte: &u8| byte.is_ascii_whitespace() || b".,;:!?)]\"'".contains(byte);
        (LENGTHS.contains(&length) && token[opening + length..].iter().all(is_closing))
            .then_some(start..start + length)
    })
}

fn find_fault(word: &str) -> Option<ValueFault> {
    let is_term = || {
        ["lcsh", "tgm"].into_iter().any(|list| {
            is_in_list(word, vocab::get(list)) || is_in_list(&format!("{word}s"), vocab::get(list))
        })
    };
    if dictionary::knows(word) || dictionary::knows(&capitalize(word)) || is_term() {
        return None;
    }
    let replacements = dictionary::corrections(word);
    let message = match replacements.first() {
        Some(best) => format!("\"{word}\" is not in the dictionary. Did you mean {best}?"),
        None => format!("\"{word}\" is not in the dictionary."),
    };
    Some(ValueFault {
        // Reported with the rule's own severity, which is never higher.
        severity: Severity::Error,
        message: message.into(),
        replacements,
        safe: false,
    })
}

fn is_in_list(word: &str, list: Option<Arc<Vocabulary>>) -> bool {
    list.is_some_and(|list| list.lookup(word) != Lookup::Unknown)
}
