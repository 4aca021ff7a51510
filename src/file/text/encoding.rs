//! Telling a text file's encoding, and passing UTF-16 through UTF-8 and back.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Decoder, DecoderResult, Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};

use crate::file::error::Problem;

pub fn is_utf16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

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

/// Gives UTF-16 as UTF-8, and any other encoding as it is.
pub fn working_bytes<'a>(file: impl Read + 'a, encoding: &'static Encoding) -> Box<dyn Read + 'a> {
    if !is_utf16(encoding) {
        return Box::new(file);
    }
    Box::new(FromUtf16 {
        file,
        decoder: Some(encoding.new_decoder_without_bom_handling()),
        ready: io::Cursor::default(),
    })
}

pub fn stored_bytes(working: Vec<u8>, encoding: &'static Encoding) -> Vec<u8> {
    if !is_utf16(encoding) {
        return working;
    }
    let to_bytes = if encoding == UTF_16LE {
        u16::to_le_bytes
    } else {
        u16::to_be_bytes
    };
    String::from_utf8_lossy(&working)
        .encode_utf16()
        .flat_map(to_bytes)
        .collect()
}

struct FromUtf16<R> {
    file: R,
    /// `None` after the end.
    decoder: Option<Decoder>,
    ready: io::Cursor<String>,
}

impl<R: Read> Read for FromUtf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            let Some(decoder) = self
                .decoder
                .as_mut()
                .filter(|_| count == 0 && !buffer.is_empty())
            else {
                return Ok(count);
            };
            let mut block = [0; 1 << 15];
            let length = self.file.read(&mut block)?;
            let mut text = String::with_capacity(length * 2 + 16);
            let (result, _) = decoder.decode_to_string_without_replacement(
                &block[..length],
                &mut text,
                length == 0,
            );
            if result != DecoderResult::InputEmpty {
                return Err(io::Error::other("it is not valid UTF-16"));
            }
            self.ready = io::Cursor::new(text);
            if length == 0 {
                self.decoder = None;
            }
        }
    }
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
