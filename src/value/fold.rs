//! Comparing text without regard to case, accents or punctuation.
//!
//! The build script includes this file to index the bundled vocabularies, so it uses nothing else
//! in the crate.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// Lower case without accents; everything else is kept.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    text.chars().for_each(|c| fold_char(c, &mut folded));
    folded
}

/// Appends the folded form of one character, which may be zero or several characters.
pub fn fold_char(c: char, folded: &mut String) {
    decompose_compatible(c, |part| {
        for lower in part
            .to_lowercase()
            .filter(|&lower| !is_combining_mark(lower))
        {
            match lower {
                'æ' => folded.push_str("ae"),
                'œ' => folded.push_str("oe"),
                'ß' => folded.push_str("ss"),
                'þ' => folded.push_str("th"),
                'ø' => folded.push('o'),
                'ł' => folded.push('l'),
                'đ' | 'ð' => folded.push('d'),
                'ħ' => folded.push('h'),
                'ı' => folded.push('i'),
                // The marks that romanized headings use for ayn, alif and soft signs.
                '‘' | '’' | 'ʻ' | 'ʼ' | 'ʹ' | 'ʺ' | 'ʾ' | 'ʿ' => folded.push('\''),
                other => folded.push(other),
            }
        }
    });
}

/// The folded words with one space between them. An apostrophe does not split a word.
pub fn fold_words(text: &str) -> String {
    if text.is_ascii() {
        return ascii_words(text);
    }
    let folded = fold(text);
    let mut words = String::with_capacity(folded.len());
    let mut gap = false;
    for c in folded.chars().filter(|&c| c != '\'') {
        if c.is_alphanumeric() {
            if gap && !words.is_empty() {
                words.push(' ');
            }
            words.push(c);
        }
        gap = !c.is_alphanumeric();
    }
    words
}

/// The fast path for ASCII text.
fn ascii_words(text: &str) -> String {
    let mut words = Vec::with_capacity(text.len());
    for byte in text.bytes().filter(|&byte| byte != b'\'') {
        if byte.is_ascii_alphanumeric() {
            words.push(byte.to_ascii_lowercase());
        } else if words.last().is_some_and(|&last| last != b' ') {
            words.push(b' ');
        }
    }
    words.pop_if(|last| *last == b' ');
    String::from_utf8(words).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_and_case_go_however_they_are_written() {
        assert_eq!(
            fold("Querétaro, Łódź; Que\u{301}bec"),
            "queretaro, lodz; quebec"
        );
    }

    #[test]
    fn words_lose_their_punctuation() {
        assert_eq!(
            fold_words(" Hawaiʻi--Women's clubs (U.S.)"),
            "hawaii womens clubs u s"
        );
    }
}
