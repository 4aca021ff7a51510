//! Splits the terminal's bytes into keys and replies, for the moment when crossterm cannot be used.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use memchr::memmem;

use super::keyboard;

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

pub enum Token {
    Event(Event),
    /// A reply, or anything else that is no key.
    Other(String),
}

/// The first token and its length, or `None` until more bytes come.
pub fn next(bytes: &[u8]) -> Option<(Token, usize)> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    if let Some(rest) = bytes.strip_prefix(PASTE_START) {
        let end = memmem::find(rest, PASTE_END)?;
        let length = PASTE_START.len() + end + PASTE_END.len();
        return Some((Token::Event(Event::Paste(text(&rest[..end]))), length));
    }
    match bytes {
        [] | [0x1b] | [0x1b, b'_' | b'P'] => None,
        [0x1b, b'_', b'G', ..] | [0x1b, b'P', b'>', ..] => {
            let length = memmem::find(bytes, b"\x1b\\")? + 2;
            Some((Token::Other(text(&bytes[..length])), length))
        }
        [0x1b, b'[' | b'O', rest @ ..] => {
            let length = 3 + rest.iter().position(|byte| (0x40..=0x7e).contains(byte))?;
            let sequence = text(&bytes[..length]);
            let key = keyboard::function_key(&sequence[1..]);
            Some((
                key.map_or(Token::Other(sequence), |key| Token::Event(Event::Key(key))),
                length,
            ))
        }
        [0x1b, 0x1b, ..] => key(bytes, KeyModifiers::NONE),
        [0x1b, rest @ ..] => {
            key(rest, KeyModifiers::ALT).map(|(token, length)| (token, length + 1))
        }
        _ => key(bytes, KeyModifiers::NONE),
    }
}

/// What the start of a sequence stood for, when the rest never came.
pub fn unfinished(bytes: &[u8]) -> Option<Event> {
    match bytes {
        [0x1b] => Some(Event::Key(KeyCode::Esc.into())),
        [0x1b, byte] => Some(Event::Key(KeyEvent::new(
            KeyCode::Char(char::from(*byte)),
            KeyModifiers::ALT,
        ))),
        _ => bytes
            .strip_prefix(PASTE_START)
            .map(|text| Event::Paste(String::from_utf8_lossy(text).into_owned())),
    }
}

fn key(bytes: &[u8], modifiers: KeyModifiers) -> Option<(Token, usize)> {
    let length = match bytes.first()? {
        0xf0.. => 4,
        0xe0.. => 3,
        0xc0.. => 2,
        _ => 1,
    };
    let Ok(text) = str::from_utf8(bytes.get(..length)?) else {
        return Some((Token::Other(String::new()), 1));
    };
    let control = |byte: u8| {
        (
            KeyCode::Char(byte.into()),
            modifiers | KeyModifiers::CONTROL,
        )
    };
    let (code, modifiers) = match bytes[0] {
        b'\r' => (KeyCode::Enter, modifiers),
        b'\t' => (KeyCode::Tab, modifiers),
        0x1b => (KeyCode::Esc, modifiers),
        0x7f => (KeyCode::Backspace, modifiers),
        0 => control(b' '),
        byte @ 1..=0x1a => control(byte - 1 + b'a'),
        byte @ 0x1c..=0x1f => control(byte - 0x1c + b'4'),
        _ => (KeyCode::Char(text.chars().next()?), modifiers),
    };
    let event = keyboard::erase_as_backspace(Event::Key(KeyEvent::new(code, modifiers)));
    Some((Token::Event(event), length))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::terminal::Key;

    #[test]
    fn keys_and_replies_are_told_apart_wherever_the_bytes_are_cut() {
        let bytes = "a\x1b_Gi=31;OK\x1b\\é\x1b[1;5B\x1bP>|foot(1.2)\x1b\\\x13\x1br\x1b[200~x\ty\x1b[201~\x1b[?62;4c\x1bOQ東\r".as_bytes();
        for size in 1..=bytes.len() {
            let (mut unparsed, mut names) = (Vec::new(), Vec::new());
            for piece in bytes.chunks(size) {
                unparsed.extend(piece);
                while let Some((token, length)) = next(&unparsed) {
                    unparsed.drain(..length);
                    names.push(match token {
                        Token::Event(Event::Key(key)) => Key::from(key).to_string().to_lowercase(),
                        Token::Event(other) => format!("{other:?}"),
                        Token::Other(_) => "reply".to_owned(),
                    });
                }
            }
            assert_eq!(
                names.join(" "),
                r#"a reply é ctrl-down reply ctrl-s alt-r Paste("x\ty") reply f2 東 enter"#
            );
        }
    }
}
