//! A word, or a pair of words, typed twice: `the the`, `of the of the`. Also a value of a list.

use foldhash::HashSet;

use super::concordance::{Concordance, Occurrence, Token};
use super::tokens::{Case, Join};
use crate::check::proofread::suspect::Suspect;
use crate::check::proofread::table::Column;
use crate::value::language::is_english_function_word;
use crate::value::lexicon::is_among;
use crate::vocab::dictionary::Rank;

/// Words that English does double.
const MEANT_TWICE: &str = "had that her very many long far no so ha bye yes well never again more \
    go can boo pom tom choo hula chop hush";

pub fn check(words: &Concordance) -> Vec<Suspect> {
    let starts_twice = |tokens: &[Token], length: usize| {
        tokens.len() >= 2 * length
            && (0..length).all(|at| tokens[at].word() == tokens[at + length].word())
            && tokens[1..2 * length]
                .iter()
                .all(|it| it.join() == Join::Space)
    };
    let mut suspects = Vec::new();
    for first in words.find(|tokens| starts_twice(tokens, 1) || starts_twice(tokens, 2)) {
        let tokens = &words.tokens(first.cell)[first.index..];
        let length = if starts_twice(tokens, 1) { 1 } else { 2 };
        let Some(confidence) = weigh(first, length).filter(|_| !first.is_vouched_for()) else {
            continue;
        };
        let (text, span) = (first.cell.value.text, first.span_of(2 * length));
        let once = &text[first.span_of(length)];
        let message = format!("\"{once}\" is typed twice. Remove one.");
        let confidence = if first.is_quoted() { 50 } else { confidence };
        let suspect = first.suspect("doubled", confidence, message);
        suspects.push(suspect.word(&text[span.clone()]).replace(text, span, once));
    }
    suspects.extend(words.tables[0].columns.iter().flat_map(repeated_values));
    suspects
}

/// A field has a rule for this. Without one, a column that often repeats a value means to: it lists
/// a role for each name.
fn repeated_values(column: &Column) -> Vec<Suspect> {
    let Some(separator) = column.separator.filter(|_| column.field.is_none()) else {
        return Vec::new();
    };
    let (mut lists, mut suspects, mut seen) = (0, Vec::new(), HashSet::default());
    for value in column
        .values
        .iter()
        .filter(|it| it.text.contains(separator.trim()))
    {
        lists += 1;
        seen.clear();
        let mut last_end = 0;
        for (span, item) in column.items(value.text) {
            if !seen.insert(item) && item.len() > 3 {
                let message = "This value is in the cell twice. Remove one.".to_owned();
                let suspect = Suspect::in_value("doubled", column, value, 60, message);
                suspects.push(suspect.replace(value.text, last_end..span.end, "").at(span));
                break;
            }
            last_end = span.end;
        }
    }
    if suspects.len() * 10 > lists {
        suspects.clear();
    }
    suspects
}

fn weigh(first: Occurrence, length: usize) -> Option<u8> {
    let second = first.step(length as isize)?;
    let next = first.step(2 * length as isize);
    let is_short = |word: Occurrence| {
        is_english_function_word(word.key())
            || matches!(word.key(), "a" | "an" | "in" | "as" | "or")
    };
    // `in In Cold Blood`, `walk-in in`, `Class A a`, `on on-site`, or a refrain.
    let is_meant =
        (first.case() == Case::Lower && second.case() != Case::Lower && first.key() != "the")
            || matches!(first.join(), Join::Hyphen | Join::Apostrophe)
            || (first.key().len() == 1 && first.case() != Case::Lower)
            || next.is_some_and(|it| it.join() == Join::Hyphen || it.id() == first.id())
            || first.step(-1).is_some_and(|it| it.id() == first.id())
            || is_among(MEANT_TWICE, first.key())
            || first.is_among_foreign_words();
    if is_meant {
        return None;
    }
    if length == 2 {
        // `on and on and on`, `row after row after row`.
        let other = first.step(1)?;
        let is_refrain = first.step(-1).is_some_and(|it| it.id() == other.id());
        return (!is_refrain && (is_short(first) || is_short(other))).then_some(80);
    }
    let word = first.word();
    let is_ordinary = word.entry.english == Rank::Common && word.key.len() > 3;
    match first.case() {
        _ if is_short(first) => Some(92),
        Case::Lower if is_ordinary => Some(80),
        // With capitals it is a name or a song: Sing Sing, Wild Wild Women.
        _ => None,
    }
}
