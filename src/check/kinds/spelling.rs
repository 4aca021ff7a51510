//! `spelling`: words of free text that no dictionary, vocabulary or word list has.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use crate::check::cell::{Cell, Value};
use crate::check::{Fix, memo};
use crate::profile::WORD_LIST;
use crate::value::case::capitalize;
use crate::vocab::{self, Lookup, Vocabulary, dictionary};

/// Shorter words are mostly abbreviations.
const LENGTHS: Range<usize> = 4..30;
const REMEMBERED: usize = 50_000;

/// `None` for a good word, and otherwise its corrections.
type Verdict = Option<Rc<[String]>>;

thread_local! {
    static VERDICTS: RefCell<HashMap<u64, Verdict>> = RefCell::default();
}

pub fn check(cell: &mut Cell, value: Value) {
    let mut words = 0;
    let judged = plain_words(value.text)
        .inspect(|_| words += 1)
        .filter_map(|span| Some((verdict(&value.text[span.clone()])?, span)));
    let unknown: Vec<(Rc<[String]>, Range<usize>)> = judged.collect();
    // So many unknown words mean another language.
    if unknown.len() > 1 && unknown.len() * 3 > words {
        return;
    }
    for (corrections, span) in unknown {
        let word = &value.text[span.clone()];
        let is_transcribed = value.text[span.end..]
            .split_whitespace()
            .take(2)
            .any(|next| next.to_lowercase().contains("[sic"));
        if is_transcribed
            || is_among(
                word,
                cell.record.plan.mapping.profile().vocabulary(WORD_LIST),
            )
        {
            continue;
        }
        let message = match corrections.first() {
            Some(best) => format!("\"{word}\" is not in the dictionary. Did you mean {best}?"),
            None => format!("\"{word}\" is not in the dictionary."),
        };
        let span = value.part(span);
        let fix = |correction: &String| Fix {
            value: [&cell.raw[..span.start], correction, &cell.raw[span.end..]].concat(),
            safe: false,
        };
        let fixes: Vec<Fix> = corrections.iter().map(fix).collect();
        cell.report(Some(span), &message, fixes);
    }
}

/// Words all in small letters. A capital may begin a name, and what holds a digit, a period or a
/// slash is a code, a file or an address.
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

fn verdict(word: &str) -> Verdict {
    VERDICTS.with_borrow_mut(|verdicts| {
        let hash = memo::hash(word, 0);
        if let Some(verdict) = verdicts.get(&hash) {
            return verdict.clone();
        }
        let is_term = || {
            ["lcsh", "tgm"].into_iter().any(|list| {
                is_among(word, vocab::get(list)) || is_among(&format!("{word}s"), vocab::get(list))
            })
        };
        let is_good = dictionary::knows(word) || dictionary::knows(&capitalize(word)) || is_term();
        let verdict: Verdict = (!is_good).then(|| dictionary::corrections(word).into());
        if verdicts.len() < REMEMBERED {
            verdicts.insert(hash, verdict.clone());
        }
        verdict
    })
}

fn is_among(word: &str, list: Option<Arc<Vocabulary>>) -> bool {
    list.is_some_and(|list| list.lookup(word) != Lookup::Unknown)
}
