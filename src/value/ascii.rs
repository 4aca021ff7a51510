//! Writing text in ASCII as a person would: accents dropped, and symbols put into words.

use super::lexicon::is_among;
use super::text::strip_accents;

/// Before these a unit is singular, as in a 2 cent stamp.
const PRICED_OR_MEASURED: &str = "stamp stamps postage coin coins piece note notes banknote bill \
    fare ticket token store cigar cigars angle turn curve arc view panorama";

/// The text in ASCII, or `None` when it holds another script or a symbol with no stand-in.
pub fn to_ascii(text: &str) -> Option<String> {
    in_context("", text, "").map(|(ascii, _)| ascii)
}

/// The ASCII for `text` where it stands between `before` and `after`, and how many bytes of `after`
/// it replaces too: `£` takes in the amount that follows it.
pub fn in_context(before: &str, text: &str, after: &str) -> Option<(String, usize)> {
    // Enough of the text before to read a number from, without copying a long cell for each symbol.
    let word = before.trim_end().rfind(' ').map_or(0, |space| space + 1);
    let before = &before[word..];
    let (mut ascii, mut at) = (before.to_owned(), 0);
    while let Some(c) = text.get(at..).and_then(|rest| rest.chars().next()) {
        at += c.len_utf8();
        let rest = if at < text.len() { &text[at..] } else { after };
        at += append(&mut ascii, c, rest)?;
    }
    Some((ascii.split_off(before.len()), at - text.len()))
}

/// Returns how many bytes of `rest` it used.
fn append(ascii: &mut String, c: char, rest: &str) -> Option<usize> {
    let follows_number = ascii.trim_end().ends_with(|c: char| c.is_ascii_digit());
    match c {
        _ if c.is_ascii() => ascii.push(c),
        '‐'..='―' | '−' => ascii.push('-'),
        '¡' | '¿' | '\u{ad}' | '\u{200b}' | '\u{feff}' | '\u{300}'..='\u{36f}' => {}
        '°' | 'º' if ascii.ends_with(['N', 'n']) => append_word_end(ascii, "o.", rest),
        '°' | 'º' if follows_number && (c == '°' || rest.starts_with(['F', 'C'])) => {
            append_unit(ascii, "degree", "degrees", rest)
        }
        '¢' if follows_number => append_unit(ascii, "cent", "cents", rest),
        '£' | '€' | '¥' => {
            let (one, many) = match c {
                '£' => ("pound", "pounds"),
                '€' => ("euro", "euros"),
                _ => ("yen", "yen"),
            };
            let (amount, used) = leading_amount(rest).or(follows_number.then_some(("", 0)))?;
            if used > 0 {
                append_words(ascii, amount, "");
            }
            append_unit(ascii, one, many, &rest[used..]);
            return Some(used);
        }
        '¼'..='¾' | '⅐'..='⅞' => {
            let fraction = deunicode::deunicode_char(c)?.trim();
            match ascii.ends_with('-') {
                true => *ascii += fraction,
                false => append_words(ascii, fraction, rest),
            }
        }
        '×' => append_words(ascii, "x", rest),
        '§' => append_words(ascii, "section", rest),
        '¶' => append_words(ascii, "paragraph", rest),
        '№' => append_words(ascii, "No.", rest),
        '©' => append_words(ascii, "(c)", rest),
        '®' => *ascii += "(R)",
        '™' => *ascii += "(TM)",
        '±' => *ascii += "+/-",
        '⁄' => ascii.push('/'),
        '…' => *ascii += "...",
        '´' | '′' | '‘'..='‛' | 'ʹ' | 'ʻ'..='ʿ' => ascii.push('\''),
        '″' | '“'..='‟' | '«' | '»' => ascii.push('"'),
        'ʺ' => ascii.push('"'),
        'ﬀ'..='ﬆ' => *ascii += deunicode::deunicode_char(c)?,
        _ if c.is_whitespace() => ascii.push(' '),
        _ => {
            let mut letters = strip_accents(c.encode_utf8(&mut [0; 4]));
            if !letters.is_ascii() {
                return None;
            }
            // Æsop is Aesop, not AEsop.
            if letters.len() > 1 && rest.starts_with(char::is_lowercase) {
                letters[1..].make_ascii_lowercase();
            }
            *ascii += &letters;
        }
    }
    Some(0)
}

/// The amount that opens `text`, and where it ends. `None` for one such as `2/6` or `5m`, which a
/// unit cannot simply follow.
fn leading_amount(text: &str) -> Option<(&str, usize)> {
    let start = usize::from(text.starts_with(' '));
    let rest = &text[start..];
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == '.');
    let mut length = rest[..rest.len() - after.len()]
        .trim_end_matches([',', '.'])
        .len();
    let is_joined = |c: char| c.is_alphanumeric() || "/-–".contains(c);
    if length == 0 || rest[length..].starts_with(is_joined) {
        return None;
    }
    let mut scales = [" thousand", " million", " billion"].into_iter();
    length += scales
        .find(|scale| rest[length..].starts_with(scale))
        .map_or(0, str::len);
    Some((&rest[..length], start + length))
}

fn append_unit(ascii: &mut String, one: &str, many: &str, rest: &str) {
    let mut words = ascii.trim_end().rsplit([' ', '(', '[']);
    let number = words.next().unwrap_or_default();
    let is_mixed = words.next().is_some_and(|word| word.parse::<u32>().is_ok());
    let mut next = rest.trim_start().split(|c: char| !c.is_alphabetic());
    let describes = is_among(PRICED_OR_MEASURED, next.next().unwrap_or_default());
    let is_one = describes || number == "1" || (number.contains('/') && !is_mixed);
    append_words(ascii, if is_one { one } else { many }, rest);
}

/// Adds a space on each side where the words would run into their neighbours.
fn append_words(ascii: &mut String, words: &str, rest: &str) {
    if ascii.ends_with(char::is_alphanumeric) {
        ascii.push(' ');
    }
    append_word_end(ascii, words, rest);
}

fn append_word_end(ascii: &mut String, end: &str, rest: &str) {
    *ascii += match rest.starts_with('.') {
        true => end.trim_end_matches('.'),
        false => end,
    };
    if rest.starts_with(char::is_alphanumeric) {
        ascii.push(' ');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_become_words() {
        for (text, ascii) in [
            ("“8½” – ok", "\"8 1/2\" - ok"),
            ("2¼×3½in", "2 1/4 x 3 1/2 in"),
            (
                "1¢, 5¢, ½¢ or 2½¢",
                "1 cent, 5 cents, 1/2 cent or 2 1/2 cents",
            ),
            (
                "£1, £2,500. €3 million",
                "1 pound, 2,500 pounds. 3 million euros",
            ),
            ("2¢ stamp, 90° angle", "2 cent stamp, 90 degree angle"),
            ("98.6°F at 32°45′N", "98.6 degrees F at 32 degrees 45'N"),
            ("Nº5, N°. 6 ©1920", "No. 5, No. 6 (c) 1920"),
            ("Æsop, Que\u{301}bec, Straße", "Aesop, Quebec, Strasse"),
        ] {
            assert_eq!(to_ascii(text).as_deref(), Some(ascii));
        }
    }

    #[test]
    fn what_has_no_plain_spelling_gets_none() {
        for text in [
            "東京",
            "й",
            "10²",
            "£2/6",
            "the £ sign",
            "†1920",
            "5µm",
            "2º piso",
        ] {
            assert_eq!(to_ascii(text), None, "{text}");
        }
    }

    #[test]
    fn a_part_is_read_with_its_neighbours() {
        assert_eq!(in_context("size 2", "¼", " x"), Some((" 1/4".into(), 0)));
        assert_eq!(in_context("or ", "£", "20."), Some(("20 pounds".into(), 2)));
    }
}
