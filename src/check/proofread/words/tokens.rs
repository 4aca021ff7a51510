//! Splits text into words, leaving out addresses, file names and codes.

use std::iter;
use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use crate::value::text::past_ascii_letters;

/// What stands between a word and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    /// The start of the text, a number, or a mark that ends a phrase.
    Break,
    Space,
    Hyphen,
    Apostrophe,
    Comma,
    Period,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Lower,
    Capitalized,
    Upper,
    /// McKay, iPod.
    Mixed,
}

impl Join {
    #[inline]
    fn of(gap: &str) -> Self {
        match gap {
            " " | "  " => Self::Space,
            "-" => Self::Hyphen,
            "'" | "’" => Self::Apostrophe,
            ", " | "," => Self::Comma,
            ". " | "." => Self::Period,
            _ => Self::Break,
        }
    }
}

impl Case {
    pub fn of(word: &str) -> Self {
        if !word.chars().skip(1).any(char::is_uppercase) {
            match word.starts_with(char::is_uppercase) {
                true => Self::Capitalized,
                false => Self::Lower,
            }
        } else if word.contains(char::is_lowercase) {
            Self::Mixed
        } else {
            Self::Upper
        }
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Range<usize>, Join)> {
    let mut last_end = None;
    iter::from_fn(
        #[inline(always)]
        move || {
            let (span, join) =
                plain_word(text.as_bytes(), last_end).or_else(|| any_word(text, last_end))?;
            last_end = Some(span.end);
            Some((span, join))
        },
    )
}

/// A shortcut for most words: ASCII letters between ordinary punctuation.
#[inline(always)]
fn plain_word(bytes: &[u8], last_end: Option<usize>) -> Option<(Range<usize>, Join)> {
    let at = last_end.unwrap_or(0);
    let (start, join) = match bytes[at..] {
        [b'[', ..] if last_end.is_none() => (1, Join::Break),
        _ if last_end.is_none() => (0, Join::Break),
        [b' ', b'(', ..] => (at + 2, Join::Break),
        [b' ', ..] => (at + 1, Join::Space),
        [b',', b' ', ..] => (at + 2, Join::Comma),
        [b';', b' ', ..] | [b'-', b'-', ..] => (at + 2, Join::Break),
        _ => return None,
    };
    let end = past_ascii_letters(bytes, start);
    let ends_plainly = matches!(
        bytes[end..],
        [] | [b'.'] | [b'.', b' ' | b')', ..] | [b' ' | b',' | b';' | b'-' | b')', ..]
    );
    (end > start && ends_plainly).then_some((start..end, join))
}

fn any_word(text: &str, last_end: Option<usize>) -> Option<(Range<usize>, Join)> {
    let (bytes, mut at) = (text.as_bytes(), last_end.unwrap_or(0));
    loop {
        let start = end_of_run::<false>(text, at);
        at = end_of_run::<true>(text, past_ascii_letters(bytes, start));
        if start == at {
            return None;
        }
        let (before, after) = (&bytes[..start], &bytes[at..]);
        if after.starts_with(b"://") || (after.starts_with(b".") && &text[start..at] == "www") {
            at += text[at..].find(char::is_whitespace).unwrap_or(after.len());
        } else if !is_in_code(before, bytes[start], after) {
            let join = last_end.map_or(Join::Break, |end| Join::of(&text[end..start]));
            return Some((start..at, join));
        }
    }
}

/// Where the letters that start at `at` end, or where whatever else starts there does.
#[inline]
fn end_of_run<const LETTERS: bool>(text: &str, mut at: usize) -> usize {
    while let Some(&byte) = text.as_bytes().get(at) {
        let (is_letter, length) = if byte.is_ascii() {
            (byte.is_ascii_alphabetic(), 1)
        } else {
            let c = text[at..].chars().next().unwrap_or_default();
            (c.is_alphabetic() || is_combining_mark(c), c.len_utf8())
        };
        if is_letter != LETTERS {
            break;
        }
        at += length;
    }
    at
}

/// Brackets inside a word count too: they mark the letters that an editor supplied.
#[inline]
fn is_in_code(before: &[u8], first: u8, after: &[u8]) -> bool {
    let is_after_code = match before {
        [
            ..,
            b'0'..=b'9' | b'_' | b'@' | b'&' | b'#' | b'\\' | b'=' | b'<' | b']' | b')',
        ] => true,
        [.., b'<', b'/'] => true,
        [.., last, b'.'] => last.is_ascii_alphanumeric() && first.is_ascii_lowercase(),
        _ => false,
    };
    is_after_code
        || (first.is_ascii_uppercase()
            && matches!(after, [b'(', b'A'..=b'Z', b'A'..=b'Z' | b')', ..]))
        || matches!(
            after,
            [b'0'..=b'9' | b'_' | b'@' | b'=' | b'[', ..] | [b'.', b'a'..=b'z', ..]
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_and_addresses_are_no_words() {
        let text = "Café d'Alene, see http://x.org/a-b or map_1.tif 35mm [C]AESAR well-kept";
        let found: Vec<_> = tokens(text).map(|(span, _)| &text[span]).collect();
        assert_eq!(
            found,
            ["Café", "d", "Alene", "see", "or", "C", "well", "kept"]
        );
        let joins: Vec<Join> = tokens(text).map(|(_, join)| join).take(5).collect();
        use Join::*;
        assert_eq!(joins, [Break, Space, Apostrophe, Comma, Break]);
    }
}
