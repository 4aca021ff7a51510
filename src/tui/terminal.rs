//! Taking over the terminal, and giving it back however the editor ends.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::panic;
use std::sync::Mutex;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

/// Held back until the screen is restored, where it can be read.
static PANIC_MESSAGE: Mutex<Option<String>> = Mutex::new(None);

/// Large enough for a frame to leave in one write.
const FRAME_BYTES: usize = 64 * 1024;

pub struct Screen {
    /// Never dropped: ratatui's destructor panics when the terminal has gone away.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    _restore: Restore,
}

struct Restore;

impl Screen {
    pub fn enter() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let restore = Restore;
        panic::set_hook(Box::new(|panic| {
            if let Ok(mut message) = PANIC_MESSAGE.lock() {
                *message = Some(panic.to_string());
            }
        }));
        let mut out = BufWriter::with_capacity(FRAME_BYTES, io::stdout());
        execute!(out, EnterAlternateScreen, EnableBracketedPaste)?;
        let terminal = ManuallyDrop::new(Terminal::new(CrosstermBackend::new(out))?);
        Ok(Self {
            terminal,
            _restore: restore,
        })
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(draw).map(drop)
    }

    /// OSC 52, which reaches the user's own clipboard through SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(
            self.terminal.backend_mut(),
            CopyToClipboard::to_clipboard_from(text)
        )
    }
}

impl Drop for Restore {
    fn drop(&mut self) {
        let _ = execute!(
            io::stdout(),
            DisableBracketedPaste,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
        let message = PANIC_MESSAGE
            .lock()
            .ok()
            .and_then(|mut message| message.take());
        if let Some(message) = message.filter(|_| std::thread::panicking()) {
            let _ = writeln!(
                io::stderr(),
                "recto stopped on a fault of its own: {message}"
            );
        }
    }
}
