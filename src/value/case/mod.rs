//! Title case and sentence case.
//!
//! Both split the text into `words`, and settle first the ones that have a `fixed` form, such as
//! acronyms and units. `title` or `sentence` decides the rest.

mod cues;
mod fixed;
mod learn;
mod sentence;
#[cfg(test)]
mod tests;
mod title;
mod words;

use std::ops::Range;

use super::lexicon::Lexicon;
use super::text::roman_value;
use words::Words;

pub use learn::learn_capitals;
pub use title::title_case_if_needed;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Style {
    /// APA's: a capital on every word but the short joining ones.
    #[default]
    Title,
    /// Capitals only on the first word and on names.
    Sentence,
}

/// A changed text, or one word of it.
pub struct Recased {
    pub text: String,
    /// Whether a word could as well have been written another way.
    pub is_guess: bool,
}

impl Recased {
    fn sure(text: impl Into<String>) -> Self {
        Self::guess_if(false, text)
    }

    fn guess_if(is_guess: bool, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { text, is_guess }
    }
}

pub fn recase(text: &str, style: Style, lexicon: &Lexicon) -> Recased {
    let words = Words::new(text, lexicon);
    join(text, &words, forms(&words, style))
}

fn join(text: &str, words: &Words, forms: Vec<Recased>) -> Recased {
    let mut recased = Recased::sure(words.first().map_or(text, |word| word.before));
    for (word, form) in words.iter().zip(forms) {
        recased.text.extend([&form.text, word.after]);
        recased.is_guess |= form.is_guess;
    }
    recased
}

fn forms(words: &Words, style: Style) -> Vec<Recased> {
    let fixed = (0..words.len()).map(|at| fixed::form(words, at)).collect();
    match style {
        Style::Title => title::forms(words, fixed),
        Style::Sentence => sentence::forms(words, fixed),
    }
}

pub fn title_case(text: &str) -> String {
    recase(text, Style::Title, &Lexicon::default()).text
}

/// Whether the text is words in capitals, as opposed to acronyms or a code.
pub fn is_all_capitals(text: &str) -> bool {
    if text.contains(char::is_lowercase) {
        return false;
    }
    let lexicon = Lexicon::default();
    let words = Words::new(text, &lexicon);
    let lengths = words
        .iter()
        .filter(|word| word.is_upper() && word.text.chars().all(char::is_alphabetic))
        .filter(|word| !word.is_acronym() && roman_value(word.text).is_none_or(|n| n >= 50))
        .map(|word| word.length());
    lengths.clone().sum::<usize>() >= 6
        && lengths.max() >= Some(3)
        && words
            .iter()
            .any(|word| word.is_ordinary() || word.length() > 6)
}

/// In a text that has small letters too: the span of the words in capitals that are not acronyms,
/// and the text with those recased.
pub fn words_in_capitals(text: &str, style: Style) -> Option<(Range<usize>, String)> {
    let mut run = 0;
    let ends_run_of_three = |c: char| {
        run = if c.is_uppercase() { run + 1 } else { 0 };
        run == 3
    };
    // A fold has no early exit, so the compiler can vectorize it.
    let pairs = text.bytes().zip(text.as_bytes().get(1..)?.iter().copied());
    let may_be_capital = |byte: u8| byte.is_ascii_uppercase() | !byte.is_ascii();
    if !pairs.fold(false, |any, (a, b)| {
        any | (may_be_capital(a) & may_be_capital(b))
    }) || !text.contains(char::is_lowercase)
        || !text.chars().any(ends_run_of_three)
    {
        return None;
    }
    let lexicon = Lexicon::default();
    let words = Words::new(text, &lexicon);
    let start = words.iter().find(|word| word.is_emphasized)?.start;
    let (mut recased, mut end) = (words[0].before.to_owned(), None);
    for (word, form) in words.iter().zip(forms(&words, style)) {
        let is_changed = word.is_emphasized && form.text != word.text;
        recased.extend([if is_changed { &form.text } else { word.text }, word.after]);
        if is_changed {
            end = Some(word.start + word.text.len());
        }
    }
    Some((start..end?, recased))
}

/// Makes the first letter a capital, unless a digit comes before it.
pub fn capitalize(text: &str) -> String {
    match text.char_indices().find(|(_, c)| c.is_alphanumeric()) {
        Some((at, c)) => {
            let mut capitalized = String::with_capacity(text.len());
            capitalized += &text[..at];
            capitalized.extend(c.to_uppercase());
            capitalized + &text[at + c.len_utf8()..]
        }
        None => text.to_owned(),
    }
}
