//! Telling a text file's encoding.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::utf16::is_utf16;
use crate::file::error::Problem;

pub fn named(name: &str, head: &[u8]) -> Result<&'static Encoding, Problem> {
    let squashed: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let found = match squashed.to_ascii_lowercase().as_str() {
        "utf16" => marked(head)
            .filter(|&found| is_utf16(found))
            .or(Some(UTF_16LE)),
        "utf8sig" | "utf8bom" => Some(UTF_8),
        "macroman" => Some(MACINTOSH),
        "ansi" => Some(WINDOWS_1252),
        squashed => {
            Encoding::for_label(name.as_bytes()).or(Encoding::for_label(squashed.as_bytes()))
        }
    };
    found
        .filter(|&found| found.is_ascii_compatible() || is_utf16(found))
        .ok_or_else(|| Problem::Encoding(name.to_owned()))
}

/// By the byte-order mark, or by the zero bytes that UTF-16 has in every other place.
fn marked(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Some(encoding);
    }
    let head = &head[..head.len().min(4096)];
    let zeros = |from| {
        head.iter()
            .skip(from)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 8 && odd > even * 4 => Some(UTF_16LE),
        (even, odd) if even > head.len() / 8 && even > odd * 4 => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding, and whether it is only the likeliest of several.
pub fn detect(sample: &[u8], is_complete: bool) -> (&'static Encoding, bool) {
    if let Some(encoding) = marked(sample) {
        return (encoding, false);
    }
    // The sample may end inside a character.
    let sample = if is_complete {
        sample
    } else {
        &sample[..sample.iter().rposition(u8::is_ascii).unwrap_or(0)]
    };
    let (mut valid, mut invalid) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    // Other encodings seldom make valid UTF-8 by chance, so this is UTF-8 with some stray bytes.
    if valid >= invalid {
        return (UTF_8, false);
    }
    let lines = sample
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .filter(|line| !line.is_ascii());
    let evidence: Vec<u8> = lines.flatten().copied().take(1 << 16).collect();
    let (windows, mac) = (
        plausibility(&evidence, WINDOWS_1252),
        plausibility(&evidence, MACINTOSH),
    );
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // The detector does not know Mac Roman, and a few accents can lead it far afield.
    let high = evidence.iter().filter(|byte| !byte.is_ascii()).count() as i64;
    let is_western = high < 12 || windows.max(mac) * 2 > high * 3;
    match guess {
        _ if mac > windows && (is_western || guess == WINDOWS_1252) => (MACINTOSH, true),
        _ if is_western || guess == WINDOWS_1252 => (WINDOWS_1252, windows - mac < 4),
        other => (other, true),
    }
}

/// How much the bytes beyond ASCII look like Western European writing: about 2 for each that does.
fn plausibility(bytes: &[u8], encoding: &'static Encoding) -> i64 {
    let text: Vec<char> = format!(" {} ", encoding.decode_without_bom_handling(bytes).0)
        .chars()
        .collect();
    let score = |around: &[char]| {
        let (before, c, after) = (around[0], around[1], around[2]);
        let in_word = before.is_alphabetic() && after.is_alphabetic();
        let by_letter = before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
        let is_accented = c
            .to_lowercase()
            .all(|c| "áàâäãåçéèêëíìîïñóòôöõøúùûüßæœ".contains(c));
        match c {
            _ if c.is_ascii() => 0,
            _ if c.is_uppercase() && before.is_lowercase() => -2,
            _ if is_accented && c.is_lowercase() && by_letter => 2,
            _ if is_accented && by_letter => {
                1 + i64::from(before.is_uppercase() || after.is_uppercase())
                    - i64::from(c == 'Ò' || c == 'Õ')
            }
            'à' => 2,
            '’' => 2 + i64::from(in_word && after == 's'),
            '–' | '—' => 2 - i64::from(in_word),
            '“' | '‘' | '¿' | '¡' | '«' if !before.is_alphabetic() => 3,
            '”' | '»' | '…' | '°' | '©' | '®' | '£' | '€' | '½' | '¼' | '¾' | '×' | '§' | '•'
            | '\u{A0}'
                if !in_word =>
            {
                3
            }
            _ => -1,
        }
    };
    text.windows(3).map(score).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_and_mac_are_told_apart() {
        for text in [
            "Café",
            "Peña, José",
            "Müller",
            "The mayor’s house",
            "“Depot”, 1906–1910",
            "São Paulo",
            "© 1920",
            "Émile Zola, à Paris",
        ] {
            for encoding in [WINDOWS_1252, MACINTOSH, UTF_8] {
                let bytes = encoding.encode(text).0;
                assert_eq!(detect(&bytes, true).0.decode(&bytes).0, text);
            }
        }
    }

    #[test]
    fn other_alphabets_are_recognized() {
        let (bytes, ..) =
            encoding_rs::WINDOWS_1251.encode("Вид на Москву с Воробьёвых гор, открытка");
        assert_eq!(detect(&bytes, true), (encoding_rs::WINDOWS_1251, true));
    }
}
