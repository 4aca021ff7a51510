//! The escape sequence that puts text on the user's own clipboard, through SSH too.

use std::env;

use crossterm::Command;
use crossterm::clipboard::CopyToClipboard;

/// GNU screen buffers 768 bytes of a sequence, and prints the rest as text.
const SCREEN_LIMIT: usize = 750;
/// Small enough for old versions of screen, whose buffer holds 256 bytes.
const SCREEN_CHUNK: usize = 240;

pub fn copy_sequence(text: &str) -> String {
    let is_set = |name| env::var_os(name).is_some();
    let term = env::var("TERM").unwrap_or_default();
    // SSH passes TERM on but not STY, and tmux can call itself `screen` too.
    let may_be_screen = is_set("STY") || (term.starts_with("screen") && !is_set("TMUX"));
    encode(text, may_be_screen)
}

fn encode(text: &str, may_be_screen: bool) -> String {
    let mut plain = String::new();
    // Writing to a string cannot fail.
    let _ = CopyToClipboard::to_clipboard_from(text).write_ansi(&mut plain);
    if !may_be_screen {
        return plain;
    }
    // screen passes on what is wrapped in DCS … ST, so the sequence inside has to end with BEL.
    let inner = plain.replace("\x1b\\", "\x07");
    let mut wrapped: String = inner
        .as_bytes()
        .chunks(SCREEN_CHUNK)
        .map(|chunk| format!("\x1bP{}\x1b\\", String::from_utf8_lossy(chunk)))
        .collect();
    // tmux drops the wrapped form and takes this one, which screen drops if it is short.
    if plain.len() <= SCREEN_LIMIT {
        wrapped.push_str(&plain);
    }
    wrapped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_copy_reaches_screen_only_in_pieces_that_fit_its_buffer() {
        let text = "Depot at Marshall. ".repeat(200);
        let sent = encode(&text, true);
        let pieces: Vec<&str> = sent.split_terminator("\x1b\\").collect();
        assert!(pieces.iter().all(|piece| piece.len() < 256));
        let passed_on: String = pieces
            .iter()
            .map(|piece| piece.strip_prefix("\x1bP").unwrap())
            .collect();
        assert_eq!(passed_on, encode(&text, false).replace("\x1b\\", "\x07"));
    }

    #[test]
    fn a_short_copy_suits_both_screen_and_tmux() {
        assert_eq!(
            encode("1906", true),
            "\x1bP\x1b]52;c;MTkwNg==\x07\x1b\\\x1b]52;c;MTkwNg==\x1b\\"
        );
    }
}
