//! A workbook's text: its escapes and its length limit.

use std::borrow::Cow;
use std::fmt::Write;

use crate::file::safety::SaveError;
use crate::sheet::Address;

const MAX_CELL_LENGTH: usize = 32_767;

pub fn check_length(text: &str, cell: Address) -> Result<(), SaveError> {
    if text.len() > MAX_CELL_LENGTH && text.encode_utf16().count() > MAX_CELL_LENGTH {
        return Err(SaveError::CellTooLong(cell));
    }
    Ok(())
}

/// The code unit of an escape such as `_x000D_` at the start of `text`.
fn escape_at(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("_x")?.get(..5)?.strip_suffix('_')?;
    u16::from_str_radix(digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'))
}

pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return Cow::Borrowed(text);
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some(c) = rest.chars().next() {
        if let Some(unit) = escape_at(rest) {
            units.push(unit);
            rest = &rest[7..];
        } else {
            units.extend(c.encode_utf16(&mut [0; 2]).iter());
            rest = &rest[c.len_utf8()..];
        }
    }
    Cow::Owned(String::from_utf16_lossy(&units))
}

/// Escapes what XML cannot hold, and what would be taken for an escape.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        // The closing underscore could also come from an escape that follows, so it is not required.
        let digits = || text[at..].strip_prefix("_x")?.get(..4);
        let is_lookalike = c == '_'
            && digits().is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let is_forbidden = matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
        let closes =
            || text[at + 6..].starts_with(|c: char| c == '_' || c.is_control() || c >= '\u{FFFE}');
        if is_forbidden || (is_lookalike && closes()) {
            let _ = write!(escaped, "_x{:04X}_", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_read_back() {
        for text in [
            "_x000D_",
            "_x005F_x000D_",
            "_x0041\u{1}",
            "a\r\n\0",
            "_x00é_",
            "box_x1234",
            "😀_x",
        ] {
            assert_eq!(unescape(&escape(text)), text);
        }
        assert_eq!(escape("box_x1234.tif"), "box_x1234.tif");
    }
}
