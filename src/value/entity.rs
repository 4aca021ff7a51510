//! HTML entities, which text keeps when it is copied out of a web page's source.

use std::ops::Range;
use std::sync::LazyLock;

use encoding_rs::WINDOWS_1252;
use foldhash::HashMap;
use unicode_normalization::char::compose;

/// The names that are a letter and one of these, such as `eacute`.
const ACCENTS: [(&str, char); 11] = [
    ("grave", '\u{300}'),
    ("acute", '\u{301}'),
    ("circ", '\u{302}'),
    ("tilde", '\u{303}'),
    ("macr", '\u{304}'),
    ("breve", '\u{306}'),
    ("uml", '\u{308}'),
    ("ring", '\u{30a}'),
    ("caron", '\u{30c}'),
    ("cedil", '\u{327}'),
    ("ogon", '\u{328}'),
];

/// The other names, each followed by its character.
const NAMED: &str = "amp& lt< gt> quot\" apos' nbsp\u{a0} shy\u{ad} ensp\u{2002} emsp\u{2003} \
    thinsp\u{2009} ndash– mdash— lsquo‘ rsquo’ sbquo‚ ldquo“ rdquo” bdquo„ laquo« raquo» hellip… \
    bull• middot· prime′ Prime″ dagger† copy© reg® trade™ sect§ para¶ deg° plusmn± times× divide÷ \
    minus− micro\u{b5} frac14¼ frac12½ frac34¾ sup2² sup3³ ordfª ordmº cent¢ pound£ euro€ yen¥ \
    iexcl¡ iquest¿ acute´ szligß aeligæ AEligÆ oeligœ OEligŒ oslashø OslashØ lstrokł LstrokŁ ethð \
    ETHÐ thornþ THORNÞ";

static BY_NAME: LazyLock<HashMap<&str, char>> = LazyLock::new(|| {
    let entry = |entry: &'static str| {
        let (at, character) = entry.char_indices().next_back()?;
        Some((&entry[..at], character))
    };
    NAMED.split(' ').filter_map(entry).collect()
});

/// What stands between `&` and `;`, as a character.
pub fn character(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => number.parse(),
        };
        return match code.ok()? {
            // HTML reads these as Windows-1252.
            code @ 0x80..=0x9f => WINDOWS_1252.decode(&[code as u8]).0.chars().next(),
            code => char::from_u32(code).filter(|&c| c != '\0'),
        };
    }
    if !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let accented = || {
        let (letter, accent) = name.split_at_checked(1)?;
        let (_, mark) = ACCENTS.iter().find(|(known, _)| *known == accent)?;
        compose(letter.chars().next()?, *mark)
    };
    BY_NAME.get(name).copied().or_else(accented)
}

/// Each entity's bytes and character. One that was escaped again, as `&amp;eacute;`, counts once.
pub fn find_all(text: &str) -> impl Iterator<Item = (Range<usize>, char)> {
    let at = |start: usize| {
        let rest = &text[start..];
        let length = rest.bytes().take(12).position(|byte| byte == b';')?;
        Some((start + length + 1, character(&rest[..length])?))
    };
    text.match_indices('&').filter_map(move |(start, _)| {
        let mut found = at(start + 1)?;
        while let Some(inner) = at(found.0).filter(|_| found.1 == '&') {
            found = inner;
        }
        Some((start..found.0, found.1))
    })
}

pub fn decode(text: &str) -> String {
    let (mut decoded, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, c) in find_all(text) {
        decoded += &text[copied..span.start];
        decoded.push(c);
        copied = span.end;
    }
    decoded + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_entities_are_decoded() {
        assert_eq!(
            decode("Jos&eacute; &amp; Bj&oslash;rn&#146;s &#x10D;aj &amp;Ntilde;"),
            "José & Bjørn’s čaj Ñ"
        );
        let plain = "AT&T; R&D; &; &#; &#xD800; &é; &qacute; a?b=1&copy=2";
        assert_eq!(decode(plain), plain);
    }
}
