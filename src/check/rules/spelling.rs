//! `spelling`: words of free text that no dictionary, vocabulary or word list has.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;
use std::sync::Arc;

use crate::check::engine::{CellContext, Value, ValueFault, hash};
use crate::check::finding::Fix;
use crate::profile::{Severity, WORD_LIST};
use crate::value::language::{is_english_function_word, is_foreign_function_word};
use crate::value::text::{looks_transcribed, past_ascii_letters};
use crate::vocab::dictionary::{self, Rank};
use crate::vocab::slip::Slip;
use crate::vocab::{self, Lookup, Vocabulary};

/// Shorter words are mostly abbreviations.
const LENGTHS: Range<usize> = 4..30;

/// Whether the text has a phrase in another language, as an English note that quotes a caption does.
/// A single such word among English ones is more likely part of a name.
fn has_foreign_words(text: &str) -> bool {
    let (mut foreign, mut english) = (0, 0);
    for word in text.split(|c: char| !c.is_alphabetic() && !matches!(c, '\'' | '’')) {
        let lower = match word.contains(char::is_uppercase) {
            true => Cow::Owned(word.to_lowercase()),
            false => Cow::Borrowed(word),
        };
        let is_elided = ["l'", "d'", "qu'", "l’", "d’", "qu’"]
            .iter()
            .any(|start| lower.starts_with(start));
        let is_accented = lower == word && word.chars().any(|c| c.is_alphabetic() && !c.is_ascii());
        foreign += usize::from(is_elided || is_accented || is_foreign_function_word(&lower));
        english += usize::from(is_english_function_word(&lower));
    }
    foreign > 1 || foreign > english
}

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
    // Many words that are not English mean another language too.
    let are_many = || {
        let is_foreign = |span: &Range<usize>| {
            let word = &value.text[span.clone()];
            let look_up = || dictionary::entry(word).english == Rank::Absent;
            (cell.row.cache.tests).get_or_insert_with(hash::of_text(word, 0), look_up)
        };
        let others = plain_words(value.text).filter(is_foreign).count();
        others > 1 && others * 3 > words
    };
    if unknown.is_empty()
        || are_many()
        || has_foreign_words(value.text)
        || looks_transcribed(value.text)
    {
        return;
    }
    for (fault, span) in unknown {
        let word = &value.text[span.clone()];
        let is_transcribed = value.text[span.end..]
            .split_whitespace()
            .take(2)
            .any(|next| next.to_lowercase().contains("[sic"));
        let is_own_word = cell.step.rule.habit
            && !is_clear_typo(word, &value.text[..span.start], &fault.replacements);
        if is_transcribed
            || is_broken_word(value.text, &span)
            || is_own_word
            || is_in_list(word, cell.row.plan.mapping.profile().vocabulary(WORD_LIST))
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

/// The words that start small. A capitalized word may be a name, and one with a digit, a period or a
/// slash is a code, a file name or an address.
fn plain_words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let end_of_run = move |from: usize, is_in: fn(u8) -> bool| {
        from + bytes[from..].iter().take_while(|&&it| is_in(it)).count()
    };
    iter::from_fn(move || {
        while at < bytes.len() {
            let start = end_of_run(at, |it| matches!(it, b'(' | b'[' | b'"' | b'\''));
            let end = past_ascii_letters(bytes, start);
            let token_end = end_of_run(end, |it| !matches!(it, b' ' | b'-' | b'\n'));
            at = token_end + 1;
            let is_closing = |it: &u8| it.is_ascii_whitespace() || b".,;:!?)]\"'".contains(it);
            if LENGTHS.contains(&(end - start))
                && bytes[start].is_ascii_lowercase()
                && bytes[end..token_end].iter().all(is_closing)
            {
                return Some(start..end);
            }
        }
        None
    })
}

/// Either half of `evi-dence`, as it was printed at the end of a line.
fn is_broken_word(text: &str, span: &Range<usize>) -> bool {
    let is_part = |c: char| c.is_ascii_alphabetic() || c == '-';
    let start = text[..span.start].trim_end_matches(is_part).len();
    let end = text.len() - text[span.end..].trim_start_matches(is_part).len();
    let whole = text[start..end].replace('-', "").to_lowercase();
    whole.len() > span.len() && dictionary::entry(&whole).is_word()
}

fn find_fault(word: &str) -> Option<ValueFault> {
    let entry = dictionary::entry(word);
    let is_term = |text: &str| is_in_list(text, vocab::get("tgm"));
    if word.contains(char::is_uppercase)
        || entry.is_word()
        || entry.name >= Rank::Usual
        || is_term(word)
        || is_term(&format!("{word}s"))
        || dictionary::is_known_elsewhere(word)
    {
        return None;
    }
    let near = dictionary::near(word).into_iter();
    let usual = near.filter(|(_, entry)| entry.english >= Rank::Usual);
    let replacements: Vec<String> = usual.map(|(meant, _)| meant).take(4).collect();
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

/// Where no word list is kept, an unknown word is usually a name, a term of art or Latin. A typo
/// seldom changes the first letter, and a different last letter is more often another language.
fn is_clear_typo(word: &str, before: &str, corrections: &[String]) -> bool {
    let is_near = |meant: &String| {
        let slip = Slip::between(word, meant);
        !slip.is_at_start && (slip.keeps_letters() || !slip.is_at_end)
    };
    // A species follows its genus, or the genus's initial.
    let is_genus = |word: &str| {
        let name = word.trim_start_matches(['(', '[', '"']);
        let is_initial = name.len() == 2 && name.ends_with('.');
        let is_unknown = || {
            LENGTHS.contains(&name.len())
                && name.chars().all(char::is_alphabetic)
                && dictionary::entry(&name.to_lowercase()).english == Rank::Absent
        };
        name.starts_with(char::is_uppercase) && (is_initial || is_unknown())
    };
    word.len() > LENGTHS.start
        && corrections.iter().any(is_near)
        && !before.split_whitespace().next_back().is_some_and(is_genus)
}

fn is_in_list(word: &str, list: Option<Arc<Vocabulary>>) -> bool {
    list.is_some_and(|list| list.lookup(word) != Lookup::Unknown)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_language_is_told_by_its_short_words() {
        for text in [
            "Emprunt de la victoire",
            "L'armee nationale",
            "Poster with the words \"pour la patrie\"",
        ] {
            assert!(has_foreign_words(text), "{text}");
        }
        for text in ["Two wagnos at the gin", "View of the harbor at La Jolla"] {
            assert!(!has_foreign_words(text), "{text}");
        }
    }

    #[test]
    fn only_a_clear_typo_counts_where_no_word_list_is_kept() {
        let is_clear = |word, before, meant: &str| is_clear_typo(word, before, &[meant.to_owned()]);
        assert!(is_clear("recieves", "A player ", "receives"));
        assert!(!is_clear("elegans", "of ", "elegant"));
        assert!(!is_clear("ovalis", "Shells of B. ", "ovals"));
        assert!(!is_clear("duced", "re ", "educed"));
        assert!(!is_clear("zoot", "in ", "zoo"));
    }

    #[test]
    fn a_variant_spelling_is_no_typo() {
        for word in ["flyer", "behaviour", "travelling", "stereographs"] {
            assert!(find_fault(word).is_none(), "{word}");
        }
        assert!(
            is_broken_word("the evi-dence", &(8..13)) && !is_broken_word("two-wagnos", &(4..10))
        );
        assert_eq!(find_fault("wagnos").unwrap().replacements[0], "wagons");
    }
}
