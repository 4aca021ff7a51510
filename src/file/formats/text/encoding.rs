//! Telling a text file's encoding.

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::code_page;
use super::utf16::is_utf16;
use crate::file::formats::common::ReadErrorKind;

pub fn named(name: &str, head: &[u8]) -> Result<&'static Encoding, ReadErrorKind> {
    let squashed: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let found = match squashed.to_ascii_lowercase().as_str() {
        "utf16" => detect_unicode(head)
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
        .ok_or_else(|| ReadErrorKind::Encoding(name.to_owned()))
}

/// By the byte-order mark, or by the zero bytes that UTF-16 has in every other place.
fn detect_unicode(head: &[u8]) -> Option<&'static Encoding> {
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

/// The encoding, and whether it is a guess.
pub fn detect(sample: &[u8], is_complete: bool) -> (&'static Encoding, bool) {
    if let Some(encoding) = detect_unicode(sample) {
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
    (code_page::guess(sample), true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_page_is_always_a_guess_and_unicode_never() {
        let text = "Peña, José; Müller’s café";
        for (encoding, is_guess) in [(WINDOWS_1252, true), (MACINTOSH, true), (UTF_8, false)] {
            assert_eq!(detect(&encoding.encode(text).0, true), (encoding, is_guess));
        }
    }
}
