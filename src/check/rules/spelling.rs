//! `spelling`: words of free text that no dictionary, vocabulary or word list has.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::check::engine::{CellContext, Value, ValueFault, hash};
use crate::check::finding::Fix;
use crate::profile::{Severity, WORD_LIST};
use crate::value::case::capitalize;
use crate::vocab::{self, Lookup, Vocabulary, dictionary};

/// Shorter words are mostly abbreviations.
const LENGTHS: Range<usize> = 4..30;

/// Short words that are common in French, Spanish, Italian, Portuguese, German, Dutch or Latin.
const FOREIGN_WORDS: [&str; 42] = [
    "au", "aus", "aux", "avec", "con", "da", "dans", "das", "de", "dei", "del", "della", "dem",
    "der", "des", "di", "du", "een", "ein", "eine", "el", "en", "et", "het", "il", "im", "la",
    "las", "le", "les", "los", "mit", "nach", "para", "por", "pour", "que", "sur", "un", "und",
    "une", "zur",
];
const ENGLISH_WORDS: [&str; 12] = [
    "and", "at", "by", "for", "from", "is", "of", "on", "the", "to", "was", "with",
];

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
        foreign += usize::from(is_elided || is_accented || FOREIGN_WORDS.contains(&&*lower));
        english += usize::from(ENGLISH_WORDS.contains(&&*lower));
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
    // So many unknown words mean another language too.
    let are_many = unknown.len() > 1 && unknown.len() * 3 > words;
    if are_many || (!unknown.is_empty() && has_foreign_words(value.text)) {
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
    if dictionary::knows(word)
        || dictionary::is_listed(word)
        || dictionary::knows(&capitalize(word))
        || is_term()
    {
        return None;
    }
    if american_spellings(word).any(|word| dictionary::knows(&word)) {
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

/// Where no word list is kept, an unknown word is usually a name, a term of art or Latin. A typo
/// seldom changes the first letter, and a different last letter is more often another language.
fn is_clear_typo(word: &str, before: &str, corrections: &[String]) -> bool {
    let is_near = |meant: &String| {
        let has_other_ending =
            meant.len() == word.len() && meant.starts_with(&word[..word.len() - 1]);
        meant.starts_with(&word[..1]) && !has_other_ending
    };
    // A species follows its genus, or the genus's initial.
    let is_genus = |word: &str| {
        let name = word.trim_start_matches(['(', '[', '"']);
        let is_initial = name.len() == 2 && name.ends_with('.');
        let is_unknown = || {
            LENGTHS.contains(&name.len())
                && name.chars().all(char::is_alphabetic)
                && !dictionary::knows(name)
                && !dictionary::is_listed(&name.to_lowercase())
        };
        name.starts_with(char::is_uppercase) && (is_initial || is_unknown())
    };
    word.len() > LENGTHS.start
        && corrections.iter().any(is_near)
        && !before.split_whitespace().next_back().is_some_and(is_genus)
}

/// What the word would be in America, if it is British.
fn american_spellings(word: &str) -> impl Iterator<Item = String> {
    const PARTS: [(&str, &str); 9] = [
        ("our", "or"),
        ("ise", "ize"),
        ("isi", "izi"),
        ("isa", "iza"),
        ("yse", "yze"),
        ("tre", "ter"),
        ("elled", "eled"),
        ("elling", "eling"),
        ("eller", "eler"),
    ];
    PARTS.into_iter().filter_map(|(british, american)| {
        let at = word.rfind(british).filter(|&at| at >= 3)?;
        Some([&word[..at], american, &word[at + british.len()..]].concat())
    })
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
        assert!(dictionary::is_listed("flyer") && !dictionary::is_listed("wagnos"));
        assert!(american_spellings("behaviour").eq(["behavior"]));
    }
}
