//! Text that was read in the wrong code page.
//!
//! Any bytes are valid in a code page, so a repair counts only if it turns nonsense into a word.

use foldhash::HashMap;

use super::role::Role;
use super::suspect::Suspect;
use super::table::{Column, Table, Value};
use crate::value::code_page::Misreading;
use crate::value::fold::fold;
use crate::value::mojibake;
use crate::vocab::dictionary;

/// Bounds the work on a large sheet in another language. A wrong encoding shows long before.
const MAX_WORDS: usize = 20_000;

pub fn check(table: &Table) -> Vec<Suspect> {
    let mut known: HashMap<&str, Option<(Misreading, u8)>> = HashMap::default();
    let mut suspects = Vec::new();
    let is_text =
        |it: &&Column| (it.role.has_words() || it.role == Role::Date) && !it.joined.is_ascii();
    for column in table.columns.iter().filter(is_text) {
        for value in column.values.iter().filter(|it| !it.text.is_ascii()) {
            let mut words = value.text.split(' ').filter(|word| !word.is_ascii());
            let found = words.find_map(|word| {
                if known.len() < MAX_WORDS {
                    known.entry(word).or_insert_with(|| diagnose(word));
                }
                Some((word, (*known.get(word)?)?))
            });
            if let Some((word, (misreading, confidence))) = found
                && mojibake::repair(value.text).is_none()
            {
                suspects.extend(suspect(column, value, word, misreading, confidence));
            } else if known.len() < MAX_WORDS {
                suspects.extend(beyond_repair(column, value));
            }
        }
    }
    suspects
}

/// `IdfÇ`: no code page gives the word back, but no language writes so.
fn beyond_repair(column: &Column, value: &Value) -> Option<Suspect> {
    let is_garbled = |word: &&str| {
        let chars: Vec<char> = word.chars().collect();
        let has_capital =
            |two: &[char]| two[0].is_ascii_lowercase() && matches!(two[1], 'À'..='Ö' | 'Ø'..='Þ');
        let has_symbol = |three: &[char]| {
            let is_symbol = matches!(three[1], '¢'..='©' | '¬' | '±' | '√' | '─'..='▟');
            is_symbol && three[0].is_alphabetic() && three[2].is_alphabetic()
        };
        // Irish puts one small letter before a capital: hÉireann.
        chars.windows(2).skip(1).any(has_capital) || chars.windows(3).any(has_symbol)
    };
    let word = value
        .text
        .split(' ')
        .filter(|it| !it.is_ascii())
        .find(is_garbled)?;
    let start = value
        .text
        .find(word)
        .filter(|_| mojibake::repair(value.text).is_none())?;
    let message = format!("\"{word}\" looks garbled by a wrong encoding. Retype it.");
    Some(Suspect::in_value("garbled", column, value, 75, message).at(start..start + word.len()))
}

fn suspect(
    column: &Column,
    value: &Value,
    word: &str,
    misreading: Misreading,
    confidence: u8,
) -> Option<Suspect> {
    // The rest of the cell may have been typed since, and be right.
    let repair = |word: &str| {
        let repaired = misreading.undo(word).filter(|it| is_well_formed(it));
        let is_garbled =
            misreading.is_of_utf8() || !is_well_formed(word) || !is_spelled_right(word);
        repaired
            .filter(|_| is_garbled)
            .unwrap_or_else(|| word.to_owned())
    };
    let repaired: Vec<String> = value.text.split(' ').map(repair).collect();
    let start = value.text.find(word)?;
    let meant = misreading.undo(word)?;
    let message =
        format!("\"{word}\" looks like \"{meant}\", garbled by a wrong encoding. Restore it.");
    let suspect = Suspect::in_value("garbled", column, value, confidence, message);
    Some(
        suspect
            .at(start..start + word.len())
            .fix(repaired.join(" ")),
    )
}

/// `word` is what stands between two spaces.
fn diagnose(word: &str) -> Option<(Misreading, u8)> {
    let is_odd = !is_well_formed(word);
    if word.len() > 120 || (!is_odd && is_spelled_right(word)) {
        return None;
    }
    Misreading::all().into_iter().find_map(|misreading| {
        let meant = misreading
            .undo(word)
            .filter(|it| it != word && is_well_formed(it))?;
        let cyrillic = meant.chars().filter(|&c| is_cyrillic(c)).count();
        let is_word =
            is_spelled_right(&meant) && meant.chars().filter(|c| c.is_alphabetic()).count() >= 4;
        let confidence = if misreading.is_of_utf8() {
            let is_western = meant.chars().all(
                |c| matches!(c, '\0'..='\u{17f}' | '\u{300}'..='\u{36f}' | '\u{2010}'..='\u{2122}'),
            );
            (cyrillic >= 3
                || (is_western && (is_odd || (is_word && word.contains(char::is_lowercase)))))
            .then_some(88)
        } else if cyrillic > 0 {
            // No Western word has so many letters and an accent on each.
            (cyrillic >= 5 && word.chars().all(|c| c < '\u{100}')).then_some(80)
        } else if is_odd {
            (is_word && (!meant.is_ascii() || meant.contains('’'))).then_some(82)
        } else {
            // One accented letter for another may only be a language that the dictionary lacks.
            let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).count();
            let is_possessive = meant
                .trim_end_matches(|c: char| c.is_ascii_punctuation())
                .ends_with("’s");
            let is_plain =
                letters(&meant) > letters(word) || (is_possessive && has_english_stem(&meant));
            (is_word && is_plain).then_some(60)
        };
        Some((misreading, confidence?))
    })
}

fn has_english_stem(word: &str) -> bool {
    let stem = word.split('’').next().unwrap_or_default();
    dictionary::entry(&fold(stem)).english == dictionary::Rank::Common
}

fn is_cyrillic(c: char) -> bool {
    matches!(c, '\u{400}'..='\u{4ff}')
}

/// Whether the dictionary has every run of letters. One or two beside an apostrophe pass.
fn is_spelled_right(word: &str) -> bool {
    let folded = fold(word);
    let mut parts = folded.split(|c: char| !c.is_alphabetic());
    parts.all(|part| part.len() < 2 || (part.is_ascii() && dictionary::is_listed(part)))
}

/// Whether it has the look of writing: one alphabet, no accented capital after a small letter,
/// and no symbol against a letter.
fn is_well_formed(word: &str) -> bool {
    let is_foreign_letter = |c: char| matches!(c, '\u{370}'..='\u{4ff}' | 'ƒ');
    let is_usual_mark = |c: char| "‘’“”„«»‹›–—‐‑…°©®™¿¡£€×·′″½¼¾²³ºª\u{a0}\u{ad}".contains(c);
    let is_symbol = |c: char| {
        !c.is_ascii()
            && !c.is_alphabetic()
            && !is_usual_mark(c)
            && !matches!(c, '\u{300}'..='\u{36f}')
    };
    let chars: Vec<char> = word.chars().collect();
    let has_odd_pair = chars.windows(2).any(|pair| {
        let (one, next) = (pair[0], pair[1]);
        let are_letters = one.is_alphabetic() && next.is_alphabetic();
        (are_letters && is_foreign_letter(one) != is_foreign_letter(next))
            || (one.is_lowercase() && next.is_uppercase() && !next.is_ascii())
            || (is_symbol(one) && (next.is_alphabetic() || is_symbol(next)))
            || (one.is_alphabetic() && is_symbol(next))
    });
    let has_odd_middle = chars.windows(3).any(|three| {
        let is_inside = three[0].is_alphabetic() && three[2].is_alphabetic();
        (is_inside && "“”„°©®™¿¡£€½¼¾²³".contains(three[1]))
            || (!three[0].is_ascii()
                && three[0].is_uppercase()
                && three[1].is_uppercase()
                && three[2].is_lowercase())
    });
    !has_odd_pair && !has_odd_middle
}

#[cfg(test)]
mod tests {
    use super::super::testing::suspects;
    use super::*;

    fn repaired(text: &str) -> Option<String> {
        let found = suspects(check, &[["Title"], [text]]).pop()?;
        found.1.fixes.into_iter().next()
    }

    #[test]
    fn other_code_pages_are_undone() {
        for (garbled, meant) in [
            ("Caf├⌐ in Köln", "Café in Köln"),
            ("M├╝llerÔÇÖs", "Müller’s"),
            ("QuĂ©bec", "Québec"),
            ("РњРѕСЃРєРІР°", "Москва"),
            ("seГ±or", "señor"),
            ("CafŽ in Köln", "Café in Köln"),
            ("DonÕt go", "Don’t go"),
            ("EspaÒa", "España"),
            ("childrenís club", "children’s club"),
            ("Montr‚al", "Montréal"),
            ("Ìîñêâà", "Москва"),
            ("Wroc³aw", "Wrocław"),
        ] {
            assert_eq!(repaired(garbled).as_deref(), Some(meant));
        }
    }

    #[test]
    fn other_languages_are_left_alone() {
        for text in [
            "PĂŞUNE și DĹŽKA",
            "Москва, ВІД Αθήνα 東京",
            "¿Qué país? «L’été»—1½ km², 5 µm ±2°",
            "Þórshöfn Győr Łódź Ærøskøbing Hawaiʻi",
            "ΤΙΒΕΡΙΟΣ ΚΑΙΣΑP",
        ] {
            assert_eq!(repaired(text), None, "{text}");
        }
    }

    #[test]
    fn a_word_beyond_repair_is_still_pointed_out() {
        let found = |text| {
            suspects(check, &[["Title"], [text]])
                .pop()
                .map(|it| it.1.span)
        };
        assert_eq!(found("At EdfÇ, Egypt"), Some(Some(3..9)));
        assert_eq!(found("Poblacht na hÉireann"), None);
        assert_eq!(repaired("Rene╠ü Roe").as_deref(), Some("Rene\u{301} Roe"));
    }
}
