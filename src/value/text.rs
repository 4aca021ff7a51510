//! Tidying and ordering plain text.

use std::cmp::Ordering;

use unicode_normalization::char::is_combining_mark;

use super::fold::fold;

/// The text without the blank space around it, and the offset at which that starts.
#[inline]
pub fn trimmed(text: &str) -> (usize, &str) {
    match text.as_bytes() {
        // Avoid `trim` in the common cases: it decodes characters, which slows the check of a large
        // sheet.
        [b'!'..=b'~', .., b'!'..=b'~'] => (0, text),
        [b' ', b'!'..=b'~', .., b'!'..=b'~'] => (1, &text[1..]),
        _ => (text.len() - text.trim_start().len(), text.trim()),
    }
}

/// Where the ASCII letters that start at `at` end. Testing eight bytes at once spares a mispredicted
/// branch in every word.
#[inline]
pub fn past_ascii_letters(bytes: &[u8], mut at: usize) -> usize {
    const EACH: u64 = 0x0101_0101_0101_0101;
    while let Some(eight) = bytes[at..].first_chunk() {
        let eight = u64::from_le_bytes(*eight);
        let lower = (eight | (0x20 * EACH)) & (0x7f * EACH);
        // Each sum sets a byte's top bit from that character on.
        let (from_a, past_z) = (lower + (0x80 - 0x61) * EACH, lower + (0x80 - 0x7b) * EACH);
        let others = (!from_a | past_z | eight) & (0x80 * EACH);
        at += others.trailing_zeros() as usize / 8;
        if others != 0 {
            return at;
        }
    }
    at + bytes[at..]
        .iter()
        .take_while(|it| it.is_ascii_alphabetic())
        .count()
}

/// Where `test` first holds of `N` bytes in a row. It is tried on many places at once, and so must
/// not branch: use `|` and `&`.
#[inline(always)]
pub fn find_window<const N: usize>(bytes: &[u8], test: impl Fn([u8; N]) -> bool) -> Option<usize> {
    const LANES: usize = 32;
    let test_at = |bytes: &[u8], at: usize| test(std::array::from_fn(|n| bytes[at + n]));
    let mut start = 0;
    while let Some(chunk) = bytes.get(start..start + LANES + N - 1)
        && (0..LANES).fold(0, |any, at| any | u8::from(test_at(chunk, at))) == 0
    {
        start += LANES;
    }
    (start..(bytes.len() + 1).saturating_sub(N)).find(|&at| test_at(bytes, at))
}

fn is_latin_letter(c: char) -> bool {
    c.is_alphabetic() && matches!(c, 'A'..='z' | 'À'..='\u{24f}' | '\u{1e00}'..='\u{1eff}')
}

/// Takes the accents off Latin letters, and leaves every other character.
pub fn strip_accents(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        if !c.is_ascii()
            && is_latin_letter(c)
            && let Some(letters) = deunicode::deunicode_char(c)
        {
            plain += letters;
        } else if !(is_combining_mark(c) && plain.ends_with(is_latin_letter)) {
            plain.push(c);
        }
    }
    plain
}

/// Whether the text only says that there is no value, as `N/A` does.
pub fn is_placeholder(text: &str) -> bool {
    const WORDS: &str = "na no none not nil null nd tba tbd unk unknown notapplicable";
    let letters = || text.chars().filter(|c| c.is_alphanumeric());
    WORDS
        .split(' ')
        .any(|word| letters().map(|c| c.to_ascii_lowercase()).eq(word.chars()))
}

/// Whether the text is copied from a manuscript or a letter, by a transcriber's marks or a greeting.
pub fn looks_transcribed(text: &str) -> bool {
    const SIGNS: [&str; 8] = [
        "[illegible",
        "[stricken",
        "[unclear",
        "[crossed out",
        "Dear Sir",
        "Dear Mr",
        "Dear Miss",
        "Yours truly",
    ];
    SIGNS.iter().any(|sign| text.contains(sign))
}

/// What a control character stood for: a space, a Windows quotation mark or dash, or nothing.
/// `None` where it is what is left of a lost character.
pub fn without_control(c: char) -> Option<&'static str> {
    Some(match c {
        '\x0b' | '\x0c' | '\x1c'..='\x1f' => " ",
        '\u{85}' => "…",
        '\u{91}' => "‘",
        '\u{92}' | '\x19' => "’",
        '\u{93}' => "“",
        '\u{94}' => "”",
        '\u{96}' => "–",
        '\u{97}' => "—",
        '\x1a' | '\x1b' | '\u{80}'..='\u{9f}' => return None,
        _ => "",
    })
}

/// Trims, makes each run of spaces one plain space, and drops zero-width spaces. Line breaks
/// and tabs inside the text stay.
pub fn tidy_spaces(text: &str) -> String {
    let is_invisible = |c: char| matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}');
    let mut tidy = String::with_capacity(text.len());
    for c in text
        .trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
        .chars()
    {
        let is_space = matches!(c, ' ' | '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}');
        if !(is_invisible(c) || is_space && tidy.ends_with(' ')) {
            tidy.push(if is_space { ' ' } else { c });
        }
    }
    tidy
}

/// Orders "Box 2" before "Box 10", ignoring case and accents.
pub fn natural_cmp(a: &str, b: &str) -> Ordering {
    natural_key(a).cmp(&natural_key(b))
}

/// What [`natural_cmp`] compares: the folded text, with each number as a zero, its length and its digits.
pub fn natural_key(text: &str) -> Vec<u8> {
    let mut key = Vec::with_capacity(text.len() + 4);
    for unit in fold(text)
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
    {
        let zeros = unit.iter().take_while(|&&byte| byte == b'0').count();
        if unit[0].is_ascii_digit() {
            key.extend([b'0', u8::try_from(unit.len() - zeros).unwrap_or(u8::MAX)]);
        }
        key.extend(&unit[zeros..]);
    }
    key
}

/// The value of a well-formed Roman numeral, in either case.
pub fn roman_value(text: &str) -> Option<u32> {
    const PLACES: [[&str; 9]; 4] = [
        ["M", "MM", "MMM", "", "", "", "", "", ""],
        ["C", "CC", "CCC", "CD", "D", "DC", "DCC", "DCCC", "CM"],
        ["X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC"],
        ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"],
    ];
    if !text.bytes().all(|byte| b"IVXLCDMivxlcdm".contains(&byte)) {
        return None;
    }
    let (mut rest, mut value) = (text, 0);
    for numerals in PLACES {
        let begins = |numeral: &&str| {
            !numeral.is_empty()
                && rest
                    .get(..numeral.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(numeral))
        };
        value *= 10;
        if let Some(index) = numerals.iter().rposition(begins) {
            value += index as u32 + 1;
            rest = &rest[numerals[index].len()..];
        }
    }
    (rest.is_empty() && value > 0).then_some(value)
}

pub fn is_url(text: &str) -> bool {
    text.starts_with("http://") || text.starts_with("https://")
}

/// `1 record`, `3 records`. There is no thousands separator, because scripts parse these.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A file's name without its extension.
pub fn file_stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_is_found_wherever_it_is() {
        let find = |text: &str| find_window(text.as_bytes(), |pair| pair == *b"ab");
        for (before, after) in (0..70).flat_map(|before| [(before, 0), (before, 40)]) {
            let text = ["a".repeat(before), "ab".into(), "a".repeat(after)].concat();
            assert_eq!(find(&text), Some(before));
            assert_eq!(find(&text[..before]), None);
        }
    }

    #[test]
    fn text_is_made_plain() {
        assert_eq!(strip_accents("Łódź, Que\u{301}bec й"), "Lodz, Quebec й");
        assert!(is_placeholder("N/A") && is_placeholder("No") && !is_placeholder("nor"));
        assert_eq!(tidy_spaces(" a\u{a0} \u{200b}b\nc "), "a b\nc");
    }

    #[test]
    fn numbers_go_by_value() {
        assert!(natural_cmp("box 2", "Box 10").is_lt());
        assert_eq!(
            ["MCMXIX", "iv", "IIX"].map(roman_value),
            [Some(1919), Some(4), None]
        );
    }
}
