//! The repeated values in one cell.

use std::iter;
use std::ops::Range;

use super::entity;
use super::text::{is_url, trimmed};

/// The trimmed values with their byte ranges, leaving out empty ones.
///
/// `separator` is as written between values, such as `"; "`, and its spaces are optional. A
/// semicolon inside brackets, an HTML entity or a URL does not separate.
pub fn items<'a>(text: &'a str, separator: &str) -> impl Iterator<Item = (Range<usize>, &'a str)> {
    let mark = match separator.trim() {
        "" => separator,
        mark => mark,
    };
    let mut start = 0;
    iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length = match mark {
            "" => None,
            ";" => next_semicolon(rest),
            _ => rest.find(mark),
        };
        let raw = &rest[..length.unwrap_or(rest.len())];
        let (blank, item) = trimmed(raw);
        let from = start + blank;
        start += raw.len() + mark.len();
        Some((from..from + item.len(), item))
    })
    .filter(|(_, item)| !item.is_empty())
}

/// The label and the URI of one value written as `Label | http://…`.
pub fn label_and_uri(value: &str) -> Option<(&str, &str)> {
    let (label, uri) = value.split_once('|')?;
    let (label, uri) = (label.trim(), uri.trim());
    // Some sheets write `Barns | URI: http://…`.
    let uri = uri.strip_prefix("URI:").map_or(uri, str::trim_start);
    let is_pair = is_url(uri) && !uri.contains(['|', ' ']) && !label.is_empty() && !is_url(label);
    is_pair.then_some((label, uri))
}

/// The text with one more value, in place of any separator or space that trails it.
pub fn appended(text: &str, separator: &str, value: &str) -> String {
    match items(text, separator).last() {
        Some((last, _)) => [&text[..last.end], separator, value].concat(),
        None => value.to_owned(),
    }
}

fn next_semicolon(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let first = first_mark(bytes)?;
    if bytes[first] == b';' {
        return Some(first);
    }
    memchr::memchr_iter(b';', bytes).find(|&at| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        !(is_bracketed(before, after) || ends_in_entity(before) || is_in_url(before, after))
    })
}

/// The first semicolon, or mark that may keep one from separating. Values are short, so testing
/// eight bytes at once is quicker than a search.
fn first_mark(bytes: &[u8]) -> Option<usize> {
    const MARKS: [u8; 5] = *b";([&/";
    const EACH: u64 = 0x0101_0101_0101_0101;
    let (chunks, rest) = bytes.as_chunks::<8>();
    for (n, &eight) in chunks.iter().enumerate() {
        // The lowest bit that this sets is in the first byte that is zero.
        let zeros = |word: u64| word.wrapping_sub(EACH) & !word & (0x80 * EACH);
        let matching = |mark: u8| zeros(u64::from_le_bytes(eight) ^ (u64::from(mark) * EACH));
        let found = MARKS.into_iter().fold(0, |all, mark| all | matching(mark));
        if found != 0 {
            return Some(n * 8 + found.trailing_zeros() as usize / 8);
        }
    }
    let in_rest = rest.iter().position(|byte| MARKS.contains(byte))?;
    Some(chunks.len() * 8 + in_rest)
}

fn is_bracketed(before: &str, after: &str) -> bool {
    let count = |mark: u8| memchr::memchr_iter(mark, before.as_bytes()).count();
    [(b'(', b')'), (b'[', b']')]
        .into_iter()
        .any(|(open, close)| {
            count(open) > count(close)
                && after.bytes().find(|&it| it == open || it == close) == Some(close)
        })
}

fn ends_in_entity(before: &str) -> bool {
    let name = before.rsplit_once('&').map(|(_, name)| name);
    name.and_then(entity::character).is_some()
}

fn is_in_url(before: &str, after: &str) -> bool {
    let word = || before.rsplit(char::is_whitespace).next();
    let next = after.split([' ', ';']).next().unwrap_or_default();
    !next.is_empty() && word().is_some_and(|word| word.contains("://")) && !next.contains("://")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_told_from_its_uri() {
        let pair = Some(("Barns", "http://x/1"));
        assert_eq!(label_and_uri("Barns | http://x/1"), pair);
        assert_eq!(label_and_uri("Barns|http://x/1"), pair);
        assert_eq!(label_and_uri("Barns | URI: http://x/1"), pair);
        for list in ["a|b", "http://x|http://y", "a|http://x|b", "|http://x"] {
            assert_eq!(label_and_uri(list), None, "{list}");
        }
    }

    #[test]
    fn only_real_separators_split() {
        let text = " a (b; c);; AT&T;d &amp; e; http://x/a;b=1;http://y; (f; g (h)";
        let found: Vec<_> = items(text, "; ").map(|(range, _)| &text[range]).collect();
        assert_eq!(
            found,
            [
                "a (b; c)",
                "AT&T",
                "d &amp; e",
                "http://x/a;b=1",
                "http://y",
                "(f",
                "g (h)"
            ]
        );
    }
}
