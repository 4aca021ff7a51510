//! Standard output and error, with control characters escaped.
//!
//! File names, headers and cells are untrusted text, and a terminal would run any escape sequence
//! in them.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::mem;

struct EscapingWriter<W> {
    out: W,
    /// The tail of the last write, if it ended in the middle of a character or a CRLF.
    pending: Vec<u8>,
}

fn escaping(out: impl Write) -> impl Write {
    let pending = Vec::new();
    EscapingWriter { out, pending }
}

impl<W: Write> Write for EscapingWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend(bytes);
        let unfinished = match str::from_utf8(&self.pending) {
            Ok(text) => usize::from(text.ends_with('\r')),
            Err(error) if error.error_len().is_none() => self.pending.len() - error.valid_up_to(),
            Err(_) => 0,
        };
        let rest = self.pending.split_off(self.pending.len() - unfinished);
        let whole = mem::replace(&mut self.pending, rest);
        let text = String::from_utf8(whole)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        self.out.write_all(escape_controls(&text).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Standard output for reports. It is safe for JSON too, because the escapes are valid JSON.
pub fn stdout() -> impl Write {
    escaping(io::stdout())
}

pub fn stderr() -> impl Write {
    escaping(io::stderr())
}

/// Standard output for a converted sheet: exact to a file or a pipe, and escaped to a terminal.
pub fn data() -> Box<dyn Write> {
    match io::stdout().is_terminal() {
        true => Box::new(stdout()),
        false => Box::new(io::stdout()),
    }
}

/// Keeps tabs and line ends.
fn escape_controls(text: &str) -> Cow<'_, str> {
    // 0xC2 starts every C1 control. `fold` is used because the compiler vectorizes it, unlike
    // `any`.
    let is_suspect = |byte: u8| (byte < b' ') & (byte != b'\n') | (byte == 0x7F) | (byte == 0xC2);
    if !text.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        match c.is_control() && !matches!(c, '\t' | '\n') && !text[at..].starts_with("\r\n") {
            true => shown += &escape(c),
            false => shown.push(c),
        }
    }
    shown.into()
}

/// For one line of a report: also escapes line ends, tabs and the marks that reverse text.
pub fn printable(text: &str) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.to_owned();
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            true => shown += &escape(c),
            false => shown.push(c),
        }
    }
    shown
}

fn escape(c: char) -> String {
    match c {
        '\t' | '\n' | '\r' => c.escape_default().collect(),
        _ => format!("\\u{:04x}", u32::from(c)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_layout_is_left_of_the_control_characters() {
        for size in [1, 2, 3, 100] {
            let mut written = Vec::new();
            let mut out = escaping(&mut written);
            for piece in "é\x1b[2J\u{9b}\x7f\x07\rb\t©€\r\n".as_bytes().chunks(size) {
                out.write_all(piece).unwrap();
            }
            drop(out);
            assert_eq!(
                String::from_utf8(written).unwrap(),
                "é\\u001b[2J\\u009b\\u007f\\u0007\\rb\t©€\r\n"
            );
        }
    }

    #[test]
    fn escaped_json_means_the_same() {
        let text: String = ('\0'..='\u{ff}').collect();
        let json = serde_json::to_string(&text).unwrap();
        let escaped = escape_controls(&json);
        assert!(!escaped.contains(char::is_control));
        assert_eq!(serde_json::from_str::<String>(&escaped).unwrap(), text);
    }
}
