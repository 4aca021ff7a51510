//! Text that was garbled by being read in the wrong encoding.

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

/// Undoes UTF-8 that was read as Windows-1252 or Mac Roman, once or several times over.
pub fn repair(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let repaired = reread_whole(text)
        .or_else(|| reread(text, WINDOWS_1252))
        .or_else(|| reread(text, MACINTOSH))?;
    Some(repair(&repaired).unwrap_or(repaired))
}

/// Repairs non-Latin scripts. A long run of non-ASCII characters is very unlikely to be valid UTF-8
/// by chance.
fn reread_whole(text: &str) -> Option<String> {
    text.split(|c: char| c.is_ascii())
        .find(|run| run.chars().count() >= 4)?;
    let (bytes, _, has_unmappable) = WINDOWS_1252.encode(text);
    String::from_utf8(bytes.into_owned())
        .ok()
        .filter(|_| !has_unmappable)
}

/// Repairs Latin letters and punctuation one by one, since they may be mixed with correct text.
fn reread(text: &str, encoding: &'static Encoding) -> Option<String> {
    let byte = |c: char| match c {
        '\u{80}'..='\u{9f}' => Some(c as u8),
        _ => match encoding.encode(c.encode_utf8(&mut [0; 4])) {
            (bytes, _, false) => bytes.first().copied(),
            _ => None,
        },
    };
    let chars: Vec<char> = text.chars().collect();
    let mut repaired = String::with_capacity(text.len());
    let mut rest = &chars[..];
    while let [first, ..] = *rest {
        // Only these lead bytes count. The others are accented letters, which correct text can have
        // before punctuation.
        let length = match Some(first).filter(|c| !c.is_ascii()).and_then(byte) {
            Some(0xc2..=0xc5) => 2,
            Some(0xe2 | 0xef) => 3,
            _ => 0,
        };
        let bytes: Option<Vec<u8>> = rest
            .get(..length)
            .and_then(|run| run.iter().map(|&c| byte(c)).collect());
        let meant = bytes.and_then(|bytes| String::from_utf8(bytes).ok()?.chars().next());
        let closes_capitals = matches!(rest, ['Ã' | 'Â' | 'Ä' | 'Å', '”' | '’' | '»' | '…' | '—', after @ ..]
            if !after.first().is_some_and(|c| c.is_alphabetic()))
            && repaired.ends_with(char::is_uppercase);
        match meant {
            Some(c @ ('\u{80}'..='\u{17f}' | '\u{2000}'..='\u{215f}' | '\u{feff}'))
                if !closes_capitals =>
            {
                repaired.push(c);
                rest = &rest[length..];
            }
            _ => {
                repaired.push(first);
                rest = &rest[1..];
            }
        }
    }
    (repaired != text).then_some(repaired)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_mojibake_is_repaired() {
        for text in ["CafÃ©", "CafÃƒÂ©", "Caf√©"] {
            assert_eq!(repair(text).unwrap(), "Café");
        }
        assert_eq!(repair("ÐœÐ¸Ñ€").unwrap(), "Мир");
        assert_eq!(repair("é â€™").unwrap(), "é ’");
        assert_eq!(repair("SÃO “IRMÃ” CAFÉ’s"), None);
    }
}
