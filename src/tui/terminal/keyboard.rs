//! Reads keys, and reassembles escape sequences that a slow link delivers in two pieces.
//!
//! crossterm waits for the rest of a sequence wherever it is cut, except just after its first byte,
//! which is also the Esc key. Up would then be Esc and the text `[A`, typed over the cell.

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use rustix::termios::{SpecialCodeIndex, tcgetattr};

use super::key::Key;

/// How long Esc, and each character after it, waits for more of a sequence. Too short to be felt.
const ESC_TIMEOUT: Duration = Duration::from_millis(40);
/// How long after an Esc was delivered the rest of its sequence is still recognized.
const LATE_TIMEOUT: Duration = Duration::from_millis(500);

/// Gives the next event, or `None` if there is none within the time allowed.
pub trait EventSource: FnMut(Option<Duration>) -> io::Result<Option<Event>> {}
impl<F: FnMut(Option<Duration>) -> io::Result<Option<Event>>> EventSource for F {}

pub fn from_terminal(timeout: Option<Duration>) -> io::Result<Option<Event>> {
    match timeout {
        Some(timeout) if !event::poll(timeout)? => Ok(None),
        _ => event::read().map(|event| Some(erase_as_backspace(event))),
    }
}

/// Some terminals send Ctrl-H for Backspace, and say so by making it their erase character.
pub(super) fn erase_as_backspace(event: Event) -> Event {
    let erases_with_ctrl_h = || {
        tcgetattr(io::stdin()).is_ok_and(|modes| modes.special_codes[SpecialCodeIndex::VERASE] == 8)
    };
    match event {
        Event::Key(key) if Key::from(key).is_ctrl('h') && erases_with_ctrl_h() => {
            Event::Key(KeyCode::Backspace.into())
        }
        other => other,
    }
}

pub struct Keyboard<S> {
    source: S,
    /// Events that have been read but not yet returned.
    ahead: VecDeque<Event>,
    /// When the last event was returned, if it was Esc.
    escaped: Option<Instant>,
}

/// The meaning of the characters that follow an Esc.
enum SequenceTail {
    Key(KeyEvent),
    /// A click, or a reply from the terminal.
    Ignored,
    PasteStart,
    Unfinished,
}

impl<S: EventSource> Keyboard<S> {
    pub fn new(source: S) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
            escaped: None,
        }
    }

    /// Sleeps until there is an event.
    pub fn read(&mut self) -> io::Result<Event> {
        loop {
            let is_escape = self.key_at(0, None)? == Some(Key::plain(KeyCode::Esc));
            let may_be_late = self
                .escaped
                .take()
                .is_some_and(|at| at.elapsed() < LATE_TIMEOUT);
            if self.skip_reply(may_be_late)? {
                continue;
            }
            let tail = if is_escape || may_be_late {
                self.take_tail(usize::from(is_escape))?
            } else {
                None
            };
            match tail {
                Some(SequenceTail::Key(key)) => return Ok(Event::Key(key)),
                Some(SequenceTail::PasteStart) => return self.take_paste().map(Event::Paste),
                // A lost click does no harm.
                Some(_) => {}
                None => {
                    self.escaped = is_escape.then(Instant::now);
                    return self
                        .ahead
                        .pop_front()
                        .ok_or(io::ErrorKind::UnexpectedEof.into());
                }
            }
        }
    }

    /// The key that many events ahead, if one comes in time.
    fn key_at(&mut self, index: usize, timeout: Option<Duration>) -> io::Result<Option<Key>> {
        if index == self.ahead.len() {
            self.ahead.extend((self.source)(timeout)?);
        }
        Ok(match self.ahead.get(index) {
            Some(Event::Key(event)) => Some(Key::from(*event)),
            _ => None,
        })
    }

    fn typed_at(&mut self, index: usize) -> io::Result<Option<char>> {
        Ok(self.key_at(index, Some(ESC_TIMEOUT))?.and_then(Key::typed))
    }

    /// Drops a reply about graphics that came after its query had given up. crossterm reads one as
    /// text between Alt-_ or Alt-P and Alt-\.
    fn skip_reply(&mut self, may_be_late: bool) -> io::Result<bool> {
        let opener = self.key_at(0, Some(Duration::ZERO))?;
        let expected = match opener
            .filter(|key| key.alt || may_be_late)
            .map(|key| key.code)
        {
            Some(KeyCode::Char('_')) => "Gi=",
            Some(KeyCode::Char('P')) => ">|",
            _ => return Ok(false),
        };
        for (n, expected) in expected.chars().enumerate() {
            let key = self.key_at(1 + n, Some(ESC_TIMEOUT))?;
            if key.and_then(Key::typed) != Some(expected) {
                return Ok(false);
            }
        }
        while let Some(key) = self.key_at(0, Some(LATE_TIMEOUT))? {
            self.ahead.pop_front();
            if key.code == KeyCode::Char('\\') {
                break;
            }
        }
        Ok(true)
    }

    /// If the rest of an escape sequence begins at `start`, consumes the events up to its end.
    fn take_tail(&mut self, start: usize) -> io::Result<Option<SequenceTail>> {
        let mut text = String::new();
        while let Some(typed) = self.typed_at(start + text.len())? {
            text.push(typed);
            let end = start + text.len();
            match decode(&text) {
                None => break,
                Some(SequenceTail::Unfinished) => {}
                // Some time after Esc, `[D` with more behind it is a title such as [Depot].
                Some(_) if start == 0 && end == 2 && self.typed_at(end)?.is_some() => break,
                tail => {
                    self.ahead.drain(..end);
                    return Ok(tail);
                }
            }
        }
        Ok(None)
    }

    /// crossterm swallows the closing mark of a paste that it did not see open, so a pause ends it.
    fn take_paste(&mut self) -> io::Result<String> {
        let mut text = String::new();
        while let Some(key) = self.key_at(0, Some(LATE_TIMEOUT))? {
            text.push(match (key.code, key.typed()) {
                (_, Some(typed)) => typed,
                (KeyCode::Tab, _) => '\t',
                // Kept apart, so that CR LF is still one line end.
                (KeyCode::Enter, _) if self.ahead[0] == Event::Key(KeyCode::Enter.into()) => '\r',
                (KeyCode::Enter, _) => '\n',
                _ => break,
            });
            self.ahead.pop_front();
        }
        Ok(text)
    }
}

/// The key that an xterm sequence stands for, without its leading Esc.
pub(super) fn function_key(text: &str) -> Option<KeyEvent> {
    match decode(text)? {
        SequenceTail::Key(key) => Some(key),
        _ => None,
    }
}

/// Decodes an xterm sequence without its leading Esc. Returns `None` for ordinary text.
fn decode(text: &str) -> Option<SequenceTail> {
    let rest = text.strip_prefix(['[', 'O'])?;
    let Some(parameters) = rest.strip_suffix(|c: char| !c.is_ascii_digit() && !";<?".contains(c))
    else {
        return Some(SequenceTail::Unfinished);
    };
    let last = &rest[parameters.len()..];
    let (number, held) = parameters.split_once(';').unwrap_or((parameters, "1"));
    let is_function = text.starts_with('O') || !number.is_empty();
    let code = match (number, last) {
        (_, "M" | "m") if number.starts_with('<') => return Some(SequenceTail::Ignored),
        (_, "c") if number.starts_with('?') => return Some(SequenceTail::Ignored),
        ("6", "t") => return Some(SequenceTail::Ignored),
        ("200", "~") => return Some(SequenceTail::PasteStart),
        ("" | "1", "A") => KeyCode::Up,
        ("" | "1", "B") => KeyCode::Down,
        ("" | "1", "C") => KeyCode::Right,
        ("" | "1", "D") => KeyCode::Left,
        ("" | "1", "H") | ("1" | "7", "~") => KeyCode::Home,
        ("" | "1", "F") | ("4" | "8", "~") => KeyCode::End,
        ("" | "1", "P" | "Q" | "R" | "S") if is_function => {
            KeyCode::F(last.as_bytes()[0] - b'P' + 1)
        }
        ("", "Z") => KeyCode::BackTab,
        (_, "~") => match number.parse().ok()? {
            2 => KeyCode::Insert,
            3 => KeyCode::Delete,
            5 => KeyCode::PageUp,
            6 => KeyCode::PageDown,
            n @ 11..=15 => KeyCode::F(n - 10),
            n @ 17..=21 => KeyCode::F(n - 11),
            n @ 23..=24 => KeyCode::F(n - 12),
            _ => return None,
        },
        _ => return None,
    };
    let bits = held.parse::<u8>().ok()?.checked_sub(1)?;
    let mut modifiers = KeyModifiers::NONE;
    modifiers.set(KeyModifiers::SHIFT, bits & 1 != 0);
    modifiers.set(KeyModifiers::ALT, bits & 2 != 0);
    modifiers.set(KeyModifiers::CONTROL, bits & 4 != 0);
    Some(SequenceTail::Key(KeyEvent::new(code, modifiers)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is read from characters that crossterm took one by one. A `|` outlasts any wait.
    fn read(arriving: &str) -> String {
        let mut arriving = arriving.chars();
        let mut keyboard = Keyboard::new(|timeout: Option<Duration>| {
            let code = match arriving.find(|&c| c != '|' || timeout.is_some()) {
                None | Some('|') => return Ok(None),
                Some('\x1b') => KeyCode::Esc,
                Some('\t') => KeyCode::Tab,
                Some('\r') => KeyCode::Enter,
                Some(c) => KeyCode::Char(c),
            };
            Ok(Some(Event::Key(code.into())))
        });
        let name = |event| match event {
            Event::Key(key) => Key::from(key).to_string(),
            other => format!("{other:?}"),
        };
        let names: Vec<String> = std::iter::from_fn(|| keyboard.read().ok())
            .map(name)
            .collect();
        names.join(" ")
    }

    #[test]
    fn a_sequence_cut_after_its_first_byte_is_reassembled() {
        assert_eq!(read("\x1b[Ax\x1bOB\x1b[Z"), "Up x Down Shift-Tab");
        assert_eq!(
            read("\x1b[1;6F\x1b[3~\x1bOQ\x1b[24~"),
            "Ctrl-Shift-End Delete F2 F12"
        );
        assert_eq!(read("\x1b\x1b[D"), "Esc Left");
        assert_eq!(read("\x1b[<0;12;5Mx"), "x");
        assert_eq!(read("\x1b[200~a\tb\rc|x"), r#"Paste("a\tb\rc") x"#);
    }

    #[test]
    fn a_tail_that_comes_after_esc_was_let_through_is_still_a_key() {
        assert_eq!(read("\x1b|[A|x"), "Esc Up x");
        assert_eq!(read("\x1b|[6~x"), "Esc PgDn x");
    }

    #[test]
    fn a_late_reply_about_graphics_is_not_typed() {
        assert_eq!(
            read("a\x1b_Gi=31;OK\x1b\\b\x1b[?62;4c\x1b[6;20;10tc"),
            "a Esc b c"
        );
        assert_eq!(read("\x1bParis"), "Esc P a r i s");
    }

    #[test]
    fn what_is_typed_after_esc_stays_text() {
        assert_eq!(read("\x1b|[Dam]"), "Esc [ D a m ]");
        assert_eq!(read("\x1b|[|D"), "Esc [ D");
        assert_eq!(read("\x1b[19]"), "Esc [ 1 9 ]");
        assert_eq!(read("\x1bOé\x1b東"), "Esc O é Esc 東");
        assert_eq!(read("[A\x1b"), "[ A Esc");
    }
}
