//! A key with its modifiers, and its name: `ctrl-s` in a file, `Ctrl-S` on screen.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub code: KeyCode,
    pub ctrl: bool,
    pub alt: bool,
    /// Never set with a character, which carries its own case.
    pub shift: bool,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a key; keys are written like ctrl-s, alt-left, shift-f3, enter or x")]
pub struct BadKey(String);

const NAMES: [(&str, KeyCode); 15] = [
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PgUp", KeyCode::PageUp),
    ("PgDn", KeyCode::PageDown),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
];

impl Key {
    pub fn plain(code: KeyCode) -> Self {
        Self {
            code,
            ctrl: false,
            alt: false,
            shift: false,
        }
    }

    /// The character that this key types, if it is no shortcut.
    pub fn typed(self) -> Option<char> {
        match self.code {
            KeyCode::Char(c) if !self.ctrl && !self.alt && !c.is_control() => Some(c),
            _ => None,
        }
    }

    pub fn is_ctrl(self, letter: char) -> bool {
        self.ctrl && self.code == KeyCode::Char(letter)
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let held = |modifier| event.modifiers.contains(modifier);
        let (ctrl, alt) = (held(KeyModifiers::CONTROL), held(KeyModifiers::ALT));
        let (code, ctrl, shift) = match event.code {
            KeyCode::BackTab => (KeyCode::Tab, ctrl, true),
            // What some terminals send for a line feed in pasted text.
            KeyCode::Char('j') if ctrl => (KeyCode::Enter, false, false),
            KeyCode::Char(c) if ctrl => (KeyCode::Char(c.to_ascii_lowercase()), true, false),
            KeyCode::Char(_) => (event.code, ctrl, false),
            code => (code, ctrl, held(KeyModifiers::SHIFT)),
        };
        Self {
            code,
            ctrl,
            alt,
            shift,
        }
    }
}

impl FromStr for Key {
    type Err = BadKey;

    fn from_str(text: &str) -> Result<Self, BadKey> {
        let bad = || BadKey(text.to_owned());
        let mut modifiers = KeyModifiers::NONE;
        let mut rest = text;
        while let Some((modifier, key)) = rest.split_once(['-', '+']).filter(|(m, _)| !m.is_empty())
        {
            modifiers |= match modifier.to_ascii_lowercase().as_str() {
                "ctrl" => KeyModifiers::CONTROL,
                "alt" => KeyModifiers::ALT,
                "shift" => KeyModifiers::SHIFT,
                _ => return Err(bad()),
            };
            rest = key;
        }
        let named = NAMES
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(rest));
        let function = rest
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok());
        let code = match (named, function, rest.parse::<char>()) {
            (Some((_, code)), _, _) => *code,
            (_, Some(number @ 1..=12), _) => KeyCode::F(number),
            (_, _, Ok(c)) if modifiers == KeyModifiers::SHIFT => {
                KeyCode::Char(c.to_ascii_uppercase())
            }
            (_, _, Ok(c)) => KeyCode::Char(c),
            _ => return Err(bad()),
        };
        Ok(KeyEvent::new(code, modifiers).into())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (held, name) in [
            (self.ctrl, "Ctrl-"),
            (self.alt, "Alt-"),
            (self.shift, "Shift-"),
        ] {
            if held {
                f.write_str(name)?;
            }
        }
        match (NAMES.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (_, KeyCode::Char(c)) if self.ctrl => write!(f, "{}", c.to_ascii_uppercase()),
            (_, code) => write!(f, "{code}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_back() {
        for name in [
            "Ctrl-S",
            "Shift-F3",
            "Alt-Left",
            "Ctrl-Shift-End",
            "Ctrl-Space",
            "G",
            "-",
            "f",
        ] {
            assert_eq!(name.parse::<Key>().unwrap().to_string(), name);
        }
        assert_eq!("ctrl+s".parse::<Key>(), "Ctrl-S".parse());
    }

    #[test]
    fn other_text_is_refused() {
        for name in ["", "ctrl-", "hyper-x", "f13", "return"] {
            assert!(name.parse::<Key>().is_err(), "{name}");
        }
    }
}
