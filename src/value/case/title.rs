//! Title case.

use super::words::{Word, Words};
use super::{Recased, Style};
use crate::value::lexicon::{Lexicon, Tag, is_among};

/// Some styles leave longer prepositions small, so either case passes.
const EITHER_CASE: &str = "near into over onto upon out";

pub fn forms(words: &Words, fixed: Vec<Option<Recased>>) -> Vec<Recased> {
    let forms = fixed.into_iter().enumerate();
    forms
        .map(|(at, fixed)| fixed.unwrap_or_else(|| form(words, at)))
        .collect()
}

fn form(words: &Words, at: usize) -> Recased {
    let word = &words[at];
    if let Some(particle) = particle(words, at) {
        return particle;
    }
    // Drive-In and On-Site, but Mother-in-Law.
    let ends_compound = (word.before == "-") != (word.after == "-");
    let is_last = at + 1 == words.len() || word.after.contains([':', '?', '!']);
    let is_kept = word.is("up off") && word.has_capital() && !word.is_emphasized;
    let is_adverb = word.is("up off")
        && words
            .joined_next(at)
            .is_none_or(|next| next.is_minor && !next.is("the a an"));
    if word.is_minor && !(word.is_first || is_last || ends_compound || is_kept || is_adverb) {
        return Recased::sure(word.small());
    }
    let could_be_acronym = word.is_emphasized
        && !words.is_foreign
        && !word.entry.is_known()
        && (2..=4).contains(&word.length());
    Recased::guess_if(
        could_be_acronym,
        elided(words, at).unwrap_or_else(|| word.capitalized()),
    )
}

/// The form of `de`, `la`, `von` and the like. `None` for any other word.
pub fn particle(words: &Words, at: usize) -> Option<Recased> {
    let word = &words[at];
    let next = words
        .joined_next(at)
        .filter(|_| word.is_particle() && !word.is_first)?;
    let is_english = word.is("van den al")
        && !words.is_foreign
        && words.phrase_at(at).is_none()
        && !next.is_particle()
        && (next.is_minor || next.has(Tag::English) && !next.entry.is_proper() || word.is("al"))
        && !words
            .joined_previous(at)
            .is_some_and(|previous| previous.is_particle());
    if is_english {
        return None;
    }
    // Where other words show the typist's choice of case, so does this one.
    let is_as_typed = !word.is_emphasized
        && match word.has_capital() {
            true => {
                words
                    .iter()
                    .any(|other| !other.has_capital() && !other.is_number())
                    || !words.is_foreign && !word.is("y")
            }
            false => words.iter().skip(1).any(Word::has_capital),
        };
    let is_capital = if is_as_typed {
        word.has_capital()
    } else {
        words.starts_name(at)
    };
    let is_guess = !is_as_typed
        && !words.is_foreign
        && words.phrase_at(at).is_none()
        && word.is("van la le du di da");
    Some(Recased::guess_if(
        is_guess,
        if is_capital {
            word.capitalized()
        } else {
            word.small()
        },
    ))
}

/// In `Coeur d'Alene` and `Vue de l'Église`, the capital follows the apostrophe.
pub fn elided(words: &Words, at: usize) -> Option<String> {
    let word = &words[at];
    let is_elided = word.key.starts_with("l'") || word.key.starts_with("d'");
    let is_small = match word.has_capital() && !word.is_emphasized {
        true => word.text.starts_with(char::is_lowercase),
        false => words.is_foreign || !word.entry.is_proper(),
    };
    if !is_elided || !is_small || word.is_first {
        return None;
    }
    let capitalized = word.capitalized();
    let (first, rest) = capitalized.split_at_checked(1)?;
    Some(first.to_lowercase() + rest)
}

/// The text in title case, if a word that needs a capital lacks one. A capital on a minor word is
/// accepted.
pub fn title_case_if_needed(text: &str) -> Option<String> {
    let is_small = |word: &str| {
        let word = word.trim_matches(|c: char| !c.is_alphanumeric());
        word.starts_with(char::is_lowercase)
            && !is_among("of and in at the with on to from a", word)
    };
    // Most titles pass here, without a look at the lexicon.
    let starts_small = text
        .chars()
        .find(|c| c.is_alphanumeric())
        .is_some_and(char::is_lowercase);
    if !starts_small && !text.split([' ', '/']).any(is_small) {
        return None;
    }
    let lexicon = Lexicon::default();
    let words = Words::new(text, &lexicon);
    let forms = super::forms(&words, Style::Title);
    let is_right = |(at, (word, form)): (usize, (&Word, &Recased))| {
        let is_optional = || {
            word.is_minor
                || word.is_particle()
                || word.is(EITHER_CASE)
                || word.length() == 1
                || word.before == "-"
                || word.text.contains('.')
                || word.is("ca cm mm km ft mph")
        };
        word.has_capital() || form.text == word.text || at > 0 && is_optional()
    };
    let is_title_case = words.iter().zip(&forms).enumerate().all(is_right);
    (!is_title_case).then(|| super::join(text, &words, forms).text)
}
