//! The words that are written alike in every style: acronyms, initials, numerals, codes and units.

use super::words::{Word, Words};
use super::{Recased, capitalize};
use crate::value::lexicon::{Tag, is_among};
use crate::value::name::is_abbreviation;
use crate::value::text::roman_value;

const STATE_CODES: &str = "ak al ar az ca co ct dc de fl ga hi ia id il in ks ky la ma md me mi mn \
    mo ms mt nc nd ne nh nj nm nv ny oh ok or pa pr ri sc sd tn tx ut va vt wa wi wv wy";
/// With a period these are the older abbreviations, or Company and Court.
const SHORT_STATES: &str = "co ct ga ia ky la md me mo mt pa va vt";
const UNITS: &str = "mm cm km kg ft yd yds mi lb lbs oz mph rpm ips fps dpi ppi sq hp min sec pp";
/// A letter after one of these is a label, and not an article.
const LABELLED: &str = "appendix battery block box camp class co company exhibit fig \
    figure folder form grade group hall hepatitis item letter lot model no part plan plate schedule \
    section series side table track troop type unit vitamin vol volume ward wing";
pub const EDITORIAL: &str = "sic etc i.e e.g n.d n.p s.n s.l b&w";
const FILE_ENDINGS: &str = "com org edu gov net jpg jpeg tif tiff png pdf mp3 mp4 wav txt doc";

pub fn form(words: &Words, at: usize) -> Option<Recased> {
    let word = &words[at];
    let is_file = (word.key.rsplit_once('.')).is_some_and(|(_, end)| is_among(FILE_ENDINGS, end));
    if is_file || word.text.contains(['_', '@', '/']) {
        return Some(Recased::sure(word.text));
    }
    if word.text.contains(char::is_numeric) {
        return Some(Recased::sure(with_digits(word)));
    }
    if is_small(words, at) {
        let is_plain = word.is_emphasized
            || word.text == capitalize(&word.small()) && !word.text.contains('.');
        return Some(Recased::sure(if is_plain {
            word.small()
        } else {
            word.text.into()
        }));
    }
    if word.text.contains(['.', '&']) {
        return Some(Recased::sure(abbreviation(word)));
    }
    if let Some(form) = state(words, at) {
        return Some(form);
    }
    if word.length() == 1 {
        return letter(words, at);
    }
    let has_inner_capital = word.stem().chars().skip(1).any(char::is_uppercase);
    if has_inner_capital && !word.is_emphasized {
        return Some(Recased::sure(word.text));
    }
    if word.has_capital() && !word.is_emphasized {
        // World War Ii is what a spreadsheet's PROPER function leaves.
        let is_damaged = is_numeral(word)
            || word.is_acronym()
                && word.length() > 2
                && !word.has(Tag::English)
                && !has_vowel_pattern(word);
        return (is_damaged && !word.after.starts_with('.')).then(|| Recased::sure(upper(word)));
    }
    if is_numeral(word) {
        let is_page = words
            .previous(at)
            .is_some_and(|word| word.is("p pp page pages leaf"));
        return Some(Recased::sure(if is_page {
            word.text.into()
        } else {
            upper(word)
        }));
    }
    acronym(words, at)
}

fn upper(word: &Word) -> String {
    word.stem().to_uppercase() + &word.text[word.stem().len()..].to_lowercase()
}

/// `42ND`, `1920S`, `8X10` and `35MM` lose their capitals; `B17` and `221B` are codes.
fn with_digits(word: &Word) -> String {
    let mut letters = word
        .key
        .split(|c: char| !c.is_alphabetic())
        .filter(|part| !part.is_empty());
    let is_ending = |part: &str| is_among("st nd rd th s x in", part) || is_among(UNITS, part);
    let is_old_ordinal = word.key.ends_with("2d") && word.length() > 2;
    let is_circa = word.key.starts_with("ca.");
    match is_circa || word.is_number() && (letters.all(is_ending) || is_old_ordinal) {
        true => word.small(),
        false => word.text.into(),
    }
}

/// Whether it is a unit or an editor's mark.
fn is_small(words: &Words, at: usize) -> bool {
    let word = &words[at];
    let follows_number = word.before == " " && words.previous(at).is_some_and(Word::is_number);
    let precedes_number = words.get(at + 1).is_some_and(Word::is_number);
    let is_last = word.after != " " && word.after != "-";
    match word.key.as_str() {
        "in" => {
            follows_number && (is_last || words.get(at + 1).is_some_and(|next| next.key == "x"))
        }
        "x" => {
            precedes_number
                && (follows_number
                    || words
                        .previous(at)
                        .is_some_and(|unit| unit.is("in ft cm mm")))
        }
        "a.m" | "p.m" => follows_number,
        "ca" => precedes_number && (word.after.starts_with('.') || !word.has_capital()) && at > 0,
        "c" | "p" | "b" | "d" => precedes_number && !word.has_capital(),
        "et" => words.joined_next(at).is_some_and(|next| next.key == "al"),
        "al" => words
            .joined_previous(at)
            .is_some_and(|previous| previous.key == "et"),
        "b&w" => !word.has_capital(),
        // A plural, as in Photograph(s).
        "s" => word.before == "(",
        _ => word.is(EDITORIAL) && at > 0 || follows_number && word.is(UNITS),
    }
}

/// `U.S.`, `A&M`, `Ph.D.`, and words that lack the space after a period.
fn abbreviation(word: &Word) -> String {
    if word.has_capital() && !word.is_emphasized {
        return word.text.into();
    }
    let parts = word.stem().split_inclusive(['.', '&']);
    let is_initials = word.stem().split('&').all(|part| part.len() <= 2);
    let stem: String = match is_initials {
        true => word.stem().to_uppercase(),
        false => parts.map(|part| capitalize(&part.to_lowercase())).collect(),
    };
    stem + &word.text[word.stem().len()..].to_lowercase()
}

/// Whether the word is a state's code by its place in the text: `Gary, IN`.
pub fn is_state(words: &Words, at: usize) -> bool {
    let word = &words[at];
    if word.key.len() != 2 || !word.is(STATE_CODES) {
        return false;
    }
    let next = words
        .joined_next(at)
        .filter(|_| !word.after.starts_with('.'));
    let ends = next.is_none_or(|next| {
        next.is_number() && next.length() == 5 || next.is("and to") && !word.is("in or")
    });
    let follows_town = words.previous(at).is_some_and(|town| {
        let is_town = town.entry.is_proper()
            || town.has(Tag::Town)
            || !town.entry.is_known()
            || words.phrase_at(at - 1).is_some();
        match word.before.trim_start_matches('.') {
            ", " | "," | " (" => is_town && !town.is_number() || !word.is("in or me oh hi ok"),
            " " => town.entry.is_proper() && !word.is("in or me oh hi ok co ct de la ma pa al"),
            _ => false,
        }
    });
    ends && follows_town
}

fn state(words: &Words, at: usize) -> Option<Recased> {
    let word = &words[at];
    if !is_state(words, at) {
        return None;
    }
    let is_short_form = word.after.starts_with('.') && word.is(SHORT_STATES);
    Some(Recased::sure(
        match word.has_capital() && !word.is_emphasized {
            true if word.is_upper() || word.is(SHORT_STATES) => word.text.into(),
            _ if is_short_form => capitalize(&word.small()),
            _ => upper(word),
        },
    ))
}

/// An initial or a label. `None` for a word of one letter.
fn letter(words: &Words, at: usize) -> Option<Recased> {
    let word = &words[at];
    let next = words.joined_next(at);
    let follows_label = words
        .joined_previous(at)
        .is_some_and(|previous| previous.is(LABELLED));
    let is_typed_small = !word.has_capital() && words.iter().skip(1).any(Word::has_capital);
    let is_joining = word.after == " " && next.is_some();
    let is_between = |test: fn(&Word) -> bool| {
        words.joined_previous(at).is_some_and(test) && next.is_some_and(test)
    };
    match word.key.as_str() {
        "v" if is_between(|side| side.length() > 1)
            && (!word.has_capital()
                || word.is_emphasized && !follows_label && !words[at - 1].has(Tag::Forename)) =>
        {
            Some(Recased::sure("v"))
        }
        "a" if word.before == "-" && word.after == "-" => None,
        "a" if is_joining && !words.is_foreign => {
            let precedes_joining =
                next.is_some_and(|next| next.is_minor || next.is("major minor flat sharp is was"));
            // A capital in the middle of a sentence was meant.
            let is_meant = word.has_capital()
                && !word.is_emphasized
                && !word.is_first
                && words
                    .iter()
                    .any(|other| other.is_minor && !other.is_first && !other.has_capital());
            (precedes_joining || is_meant || follows_label && !is_typed_small)
                .then(|| Recased::sure(upper(word)))
        }
        "y" if is_joining
            && is_between(|side| !side.is_minor || side.is_particle())
            && !follows_label =>
        {
            None
        }
        _ if is_joining && word.is_minor && words.is_foreign => None,
        // An accented letter is a word, and no initial.
        _ if !word.text.is_ascii() && !word.has_capital() && !word.is_first => {
            Some(Recased::sure(word.text))
        }
        "i" => Some(Recased::sure(upper(word))),
        _ if is_typed_small || word.before.ends_with(['\'', '’']) && !word.is_first => {
            Some(Recased::sure(word.text))
        }
        "n" if word.after.starts_with(['\'', '’']) => Some(Recased::sure(word.small())),
        _ => Some(Recased::sure(upper(word))),
    }
}

fn is_numeral(word: &Word) -> bool {
    roman_value(word.stem()).is_some_and(|value| {
        value < 50 && !word.is("xi vi")
            || word.length() > 4
            || value < 50 && (word.is_upper() || !word.has_capital())
    })
}

/// For a word that was typed all in capitals or all in small letters.
fn acronym(words: &Words, at: usize) -> Option<Recased> {
    let word = &words[at];
    let is_abbreviated = word.after.starts_with('.') && is_abbreviation(&word.key);
    if word.is_minor
        || word.is_particle()
        || is_abbreviated
        || word.is("mr mrs ms dr st jr sr mt ft co")
    {
        return None;
    }
    if word.key == "us" {
        let follows_the = words
            .joined_previous(at)
            .is_some_and(|previous| previous.key == "the");
        let is_modifier = |next: &Word| {
            next.is_number() || next.has(Tag::Corporate) && !next.is_minor || word.is_first
        };
        let is_country = follows_the || words.joined_next(at).is_some_and(is_modifier);
        return is_country.then(|| Recased::sure(upper(word)));
    }
    if word.is_acronym() {
        let is_word_too = word.has(Tag::English) || word.length() == 2 && has_vowel_pattern(word);
        return (word.has_capital() || !is_word_too)
            .then(|| Recased::guess_if(is_word_too, upper(word)));
    }
    if word.entry.is_known()
        || !word.has_capital()
        || !word.key.is_ascii()
        || word.key.contains('\'')
    {
        return None;
    }
    let is_short = word.length() <= 3 && !words.is_foreign && !word.after.starts_with('.');
    let is_unspeakable =
        word.length() <= 6 && !has_vowel_pattern(word) && !word.after.starts_with('.');
    (is_short || is_unspeakable || words.len() == 1 && word.length() <= 5)
        .then(|| Recased::guess_if(!is_unspeakable, upper(word)))
}

/// Whether its vowels and consonants fall as they could in a word.
fn has_vowel_pattern(word: &Word) -> bool {
    let key = word.key.trim_end_matches("'s");
    let is_vowel = |c: char| "aeiou".contains(c);
    let onset = key.split(|c| is_vowel(c) || c == 'y').next().unwrap_or(key);
    let is_onset = onset.len() <= 1
        || onset.starts_with("mc")
        || onset.ends_with(['h', 'l', 'r', 'w']) && onset.len() <= 3
        || is_among("sc sk sm sn sp st sq kn gn ps pf", onset);
    is_onset
        && onset.len() < key.len()
        && !key.starts_with("yw")
        && !key.starts_with("ym")
        && key
            .split(|c| is_vowel(c) || c == 'y')
            .all(|run| run.len() <= 4)
}
