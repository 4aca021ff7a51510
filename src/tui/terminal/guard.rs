//! Taking over the terminal, and restoring it however the editor ends.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::panic;
use std::sync::Mutex;

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::Print;
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use super::graphics::{Overlay, Placed};
use super::osc52;

/// A panic's message is printed only after the terminal is restored, where it can be read.
static PANIC_MESSAGE: Mutex<Option<String>> = Mutex::new(None);

/// Large enough for a frame to leave in one write.
const FRAME_BYTES: usize = 64 * 1024;

/// Buttons and drags only. Crossterm's own command also asks for every movement, which would keep
/// an idle connection busy.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";

pub struct TerminalGuard {
    /// Never dropped: ratatui's destructor panics when the terminal has gone away.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    has_mouse: bool,
    overlay: Overlay,
    _restore: Restore,
}

struct Restore;

impl TerminalGuard {
    pub fn enter() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let restore = Restore;
        panic::set_hook(Box::new(|panic| {
            if crate::media::is_catching_panic() {
                return;
            }
            if let Ok(mut message) = PANIC_MESSAGE.lock() {
                *message = Some(panic.to_string());
            }
        }));
        let mut out = BufWriter::with_capacity(FRAME_BYTES, io::stdout());
        execute!(out, EnterAlternateScreen, EnableBracketedPaste)?;
        let terminal = ManuallyDrop::new(Terminal::new(CrosstermBackend::new(out))?);
        Ok(Self {
            terminal,
            has_mouse: false,
            overlay: Overlay::default(),
            _restore: restore,
        })
    }

    /// `draw` returns the pictures that it left room for.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame) -> Vec<Placed>) -> io::Result<()> {
        let mut placed = Vec::new();
        let size = self
            .terminal
            .draw(|frame| placed = draw(frame))?
            .area
            .as_size();
        self.overlay
            .update(placed, size, self.terminal.backend_mut())
    }

    /// Sends a piece of the last frame's pictures, and returns whether more is left.
    pub fn send_picture_piece(&mut self) -> io::Result<bool> {
        self.overlay.send_piece(self.terminal.backend_mut())
    }

    /// A terminal that does not know a question may print it, so the top line needs drawing again.
    pub fn ask(&mut self, questions: &str) -> io::Result<()> {
        execute!(
            self.terminal.backend_mut(),
            cursor::MoveTo(0, 0),
            Print(questions)
        )
    }

    pub fn use_mouse(&mut self, wanted: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.has_mouse, wanted) == wanted {
            return Ok(());
        }
        execute!(
            self.terminal.backend_mut(),
            Print(if wanted { MOUSE_ON } else { MOUSE_OFF })
        )
    }

    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(
            self.terminal.backend_mut(),
            Print(osc52::copy_sequence(text))
        )
    }
}

impl Drop for TerminalGuard {
    fn drop(&mut self) {
        let _ = self.overlay.clear(self.terminal.backend_mut());
    }
}

impl Drop for Restore {
    fn drop(&mut self) {
        let _ = execute!(
            io::stdout(),
            Print(MOUSE_OFF),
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
            let _ = writeln!(io::stderr(), "recto stopped because of a bug: {message}");
        }
    }
}
