//! Title case and sentence case.

use std::borrow::Cow;

use super::text::roman_value;

const MINOR_WORDS: [&str; 26] = [
    "a", "an", "the", "and", "but", "or", "nor", "for", "as", "at", "by", "in", "of", "on", "to",
    "per", "via", "vs", "v", "with", "from", "if", "so", "yet", "up", "off",
];
const LONGEST_MINOR: usize = 4;
/// Name particles, units and editorial marks, which keep the case that they have.
const CASE_KEPT_WORDS: [&str; 27] = [
    "de", "del", "della", "di", "da", "du", "des", "la", "las", "los", "le", "el", "y", "von",
    "van", "der", "den", "sic", "ca", "cm", "mm", "km", "ft", "mph", "x", "etc", "al",
];
/// Some styles leave longer prepositions small, so either case passes.
const EITHER_CASE_WORDS: [&str; 6] = ["near", "into", "over", "onto", "upon", "out"];
const ACRONYMS: [&str; 14] = [
    "USA", "USS", "YMCA", "YWCA", "NAACP", "NASA", "ROTC", "WWI", "WWII", "WPA", "TV", "FBI",
    "NYC", "UFO",
];

/// APA title case. Acronyms and names such as McDonald stay, unless all the text is in capitals.
pub fn title_case(text: &str) -> String {
    let is_upper_case = is_all_capitals(text);
    recase(text, |word, starts_phrase, ends_phrase| {
        let keeps_case = match is_upper_case {
            true => stays_capital(word),
            false => word.len() > LONGEST_MINOR && !word.starts_with(char::is_lowercase),
        };
        if keeps_case {
            return word.into();
        }
        let lower = word.to_lowercase();
        let is_minor = !starts_phrase && !ends_phrase && MINOR_WORDS.contains(&lower.as_str());
        Cow::Owned(match (is_upper_case, is_minor) {
            (true, true) => lower,
            (true, false)
                if !starts_phrase && ["de", "del", "von", "y", "sic"].contains(&lower.as_str()) =>
            {
                lower
            }
            (true, false) => match ["mc", "o'", "o’"]
                .iter()
                .find(|&&prefix| lower.starts_with(prefix))
            {
                Some(prefix) => capitalize(prefix) + &capitalize(&lower[prefix.len()..]),
                None => capitalize(&lower),
            },
            // A lone capital may be a label (Company A), and Up or Off a part of a verb.
            (false, true)
                if word.len() > 1
                    && word == capitalize(&lower)
                    && !matches!(word, "Up" | "Off") =>
            {
                lower
            }
            _ if lacks_capital(word, starts_phrase) => capitalize(word),
            _ => return word.into(),
        })
    })
}

/// Whether every word that needs a capital has one. A capital on a minor word is accepted.
pub fn is_title_case(text: &str) -> bool {
    let mut words = text
        .split([' ', '/'])
        .map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()));
    !words.next().is_some_and(|word| lacks_capital(word, true))
        && words.all(|word| !lacks_capital(word, false) || EITHER_CASE_WORDS.contains(&word))
}

fn lacks_capital(word: &str, starts_phrase: bool) -> bool {
    word.starts_with(char::is_lowercase)
        && !word.contains(|c: char| c.is_uppercase() || c.is_ascii_digit() || c == '.')
        && (starts_phrase || !MINOR_WORDS.contains(&word) && !CASE_KEPT_WORDS.contains(&word))
}

fn stays_capital(word: &str) -> bool {
    let is_numeral = roman_value(word).is_some_and(|value| value < 50);
    is_numeral || ACRONYMS.contains(&word) || word.contains(['.', '&'])
}

/// Capitalizes only the first word. Acronyms are kept. Proper nouns cannot be detected, so they are
/// lower-cased.
pub fn sentence_case(text: &str) -> String {
    let is_upper_case = is_all_capitals(text);
    recase(text, |word, starts_phrase, _| {
        let has_inner_capital = word.chars().skip(1).any(char::is_uppercase);
        if stays_capital(word) || (has_inner_capital && !is_upper_case) {
            word.into()
        } else if starts_phrase {
            capitalize(&word.to_lowercase()).into()
        } else {
            word.to_lowercase().into()
        }
    })
}

/// Calls `change` with each word, whether it starts a phrase, and whether it ends one.
fn recase(text: &str, change: impl Fn(&str, bool, bool) -> Cow<str>) -> String {
    let mut recased = String::with_capacity(text.len());
    let mut starts_phrase = true;
    for chunk in
        text.split_inclusive(|c: char| c.is_whitespace() || matches!(c, '-' | '–' | '—' | '/'))
    {
        let rest = chunk.trim_start_matches(|c: char| !c.is_alphanumeric());
        let word = rest.trim_end_matches(|c: char| !c.is_alphanumeric());
        let (before, after) = (&chunk[..chunk.len() - rest.len()], &rest[word.len()..]);
        let is_quoted = before.contains(['"', '“']) || before.contains("''");
        recased.extend([
            before,
            &change(word, starts_phrase || is_quoted, after.is_empty()),
            after,
        ]);
        let ends_sentence = after.starts_with('.') && word.len() > 4;
        starts_phrase = (starts_phrase && word.is_empty())
            || after.contains([':', '?', '!', '—'])
            || ends_sentence;
    }
    recased
}

/// Whether the text is words in capitals, as opposed to an acronym or a code.
pub fn is_all_capitals(text: &str) -> bool {
    if text.contains(char::is_lowercase) {
        return false;
    }
    let words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| word.chars().all(char::is_uppercase) && !stays_capital(word));
    let lengths: Vec<usize> = words
        .map(|word| word.chars().count())
        .filter(|&length| length > 1)
        .collect();
    lengths.iter().sum::<usize>() >= 6 && lengths.iter().any(|&length| length >= 3)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_get_their_capitals_once() {
        for (text, title) in [
            (
                "[cattle at a water tank, 3rd of May]",
                "[Cattle at a Water Tank, 3rd of May]",
            ),
            (
                "MCDONALD'S YMCA ON 5TH ST., PART II",
                "McDonald's YMCA on 5th St., Part II",
            ),
            (
                "plaza de armas: a veiw [sic]",
                "Plaza de Armas: A Veiw [sic]",
            ),
        ] {
            assert_eq!(title_case(text), title);
            assert_eq!(title_case(title), title);
            assert!(is_title_case(title));
        }
        assert!(!is_title_case("[Cattle at a water tank]") && !is_all_capitals("NASA"));
        assert_eq!(sentence_case("Old YMCA Buildings"), "Old YMCA buildings");
    }
}
