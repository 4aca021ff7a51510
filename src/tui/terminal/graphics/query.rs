//! Asks the terminal which graphics it has, while the user goes on typing.
//!
//! crossterm throws the replies away, and ratatui-image's own query would read the keys along with
//! them. So until the last reply comes, the keyboard's thread reads the bytes itself.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode};
use ratatui::layout::Size;
use ratatui_image::picker::cap_parser::{Parser, Response};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use signal_hook::consts::SIGWINCH;

use super::{Protocol, plausible_cell, tmux};
use crate::tui::terminal::keyboard;
use crate::tui::terminal::raw_input::{self, Token};

/// kitty's graphics, the terminal's name, a cell's size, and the device attributes. Those list
/// sixels, and come last because every terminal answers them.
const QUESTIONS: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\x1b[>q\x1b[16t\x1b[c";
/// A reply that comes later than this is dropped by the keyboard.
const PATIENCE: Duration = Duration::from_secs(3);
/// How long an Esc waits to see whether it begins a reply.
const ESC_TIMEOUT: Duration = Duration::from_millis(200);
/// Terminals that take iTerm2's protocol, for which there is no question.
const ITERM2_NAMES: [&str; 5] = ["iterm", "wezterm", "mintty", "konsole", "warp"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    name: Option<String>,
    has_kitty: bool,
    has_sixel: bool,
    pub cell: Option<Size>,
}

impl Answer {
    /// iTerm2's protocol comes first, since it takes JPEG. `variable` gives an environment variable.
    pub fn protocol(
        &self,
        has_colors: bool,
        in_tmux: bool,
        variable: impl Fn(&str) -> Option<String>,
    ) -> Protocol {
        // A variable may be left from another terminal, so a reply counts for more.
        let names = match &self.name {
            Some(name) => name.clone(),
            None => ["TERM_PROGRAM", "LC_TERMINAL"]
                .into_iter()
                .filter_map(variable)
                .collect(),
        };
        if ITERM2_NAMES
            .iter()
            .any(|name| names.to_lowercase().contains(name))
        {
            Protocol::Iterm2
        } else if self.has_kitty && has_colors && self.has_placeholders() {
            Protocol::Kitty
        } else if self.has_sixel {
            Protocol::Sixel
        } else if self.has_kitty && !in_tmux {
            Protocol::KittyAtCursor
        } else {
            Protocol::Blocks
        }
    }

    /// There is no question for this either. kitty has had them since 0.28.
    fn has_placeholders(&self) -> bool {
        let Some(name) = self.name.as_deref().map(str::to_lowercase) else {
            return true;
        };
        match name.strip_prefix("kitty(0.") {
            Some(version) => {
                version
                    .split(['.', ')'])
                    .next()
                    .and_then(|minor| minor.parse::<u32>().ok())
                    >= Some(28)
            }
            None => name.starts_with("kitty") || name.contains("ghostty"),
        }
    }

    /// Returns whether it was the last reply.
    fn add(&mut self, reply: &str) -> bool {
        if let Some(name) = reply.strip_prefix("\x1bP>|") {
            self.name = Some(name.to_owned());
        }
        let mut parser = Parser::new();
        for response in reply.chars().flat_map(|c| parser.push(c)) {
            match response {
                Response::Kitty => self.has_kitty = true,
                Response::Sixel => self.has_sixel = true,
                Response::CellSize(Some((width, height))) => {
                    self.cell = plausible_cell(width, height)
                }
                _ => {}
            }
        }
        reply.starts_with("\x1b[?") && reply.ends_with('c')
    }
}

/// GNU screen would put the first question in its title, and the others have no graphics.
pub fn is_worth_asking(term: &str) -> bool {
    tmux::is_around()
        || !["screen", "linux", "dumb", "vt1", "vt2", "putty"]
            .iter()
            .any(|name| term.starts_with(name))
}

#[derive(Default, PartialEq)]
enum Stage {
    #[default]
    Idle,
    Requested,
    /// The keyboard's thread is ready for the replies.
    Listening,
    Answered(Answer),
}

/// What the event loop and the keyboard's thread share.
#[derive(Clone, Default)]
pub struct Query(Arc<Mutex<Stage>>);

impl Query {
    pub fn begin(&self) -> io::Result<()> {
        *self.stage() = Stage::Requested;
        // Nothing else but a key would bring that thread out of crossterm's read.
        signal_hook::low_level::raise(SIGWINCH)
    }

    /// What to write to the terminal, once its replies would be heard.
    pub fn take_questions(&self) -> Option<String> {
        self.advance(Stage::Listening, Stage::Idle)
            .then(|| tmux::wrap(QUESTIONS, tmux::is_around()))
    }

    pub fn answer(&self) -> Option<Answer> {
        match &*self.stage() {
            Stage::Answered(answer) => Some(answer.clone()),
            _ => None,
        }
    }

    fn advance(&self, from: Stage, to: Stage) -> bool {
        let mut stage = self.stage();
        let is_there = *stage == from;
        if is_there {
            *stage = to;
        }
        is_there
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The terminal's events: from crossterm, except while a query waits for its replies.
pub struct Listener {
    query: Query,
    /// When to stop waiting, if replies are due.
    deadline: Option<Instant>,
    answer: Answer,
    unparsed: Vec<u8>,
    last_read: Instant,
    events: VecDeque<Event>,
}

impl Listener {
    pub fn new(query: Query) -> io::Result<Self> {
        // The first use of crossterm makes it watch for the signal that `Query::begin` raises.
        event::poll(Duration::ZERO)?;
        Ok(Self {
            query,
            deadline: None,
            answer: Answer::default(),
            unparsed: Vec::new(),
            last_read: Instant::now(),
            events: VecDeque::new(),
        })
    }

    /// Gives the next event, or `None` if there is none within the time allowed.
    pub fn read(&mut self, timeout: Option<Duration>) -> io::Result<Option<Event>> {
        let limit = timeout.map(|timeout| Instant::now() + timeout);
        while self.events.is_empty() {
            let Some(deadline) = self.deadline else {
                let event = keyboard::from_terminal(timeout)?;
                // crossterm reports a new size only when it holds no keys, so none changes places.
                if matches!(event, Some(Event::Resize(..)))
                    && self.query.advance(Stage::Requested, Stage::Listening)
                {
                    self.deadline = Some(Instant::now() + PATIENCE);
                }
                return Ok(event);
            };
            let due = match self.unparsed[..] {
                [] => deadline,
                [0x1b] | [0x1b, _] => self.last_read + ESC_TIMEOUT,
                _ => self.last_read + PATIENCE,
            };
            let until = limit.map_or(due, |limit| limit.min(due));
            if self.receive(until.saturating_duration_since(Instant::now()))? {
                self.parse();
            } else if until < due {
                return Ok(None);
            } else if self.unparsed.is_empty() {
                self.finish();
            } else {
                self.events.extend(raw_input::unfinished(&self.unparsed));
                self.unparsed.clear();
            }
        }
        Ok(self.events.pop_front())
    }

    /// Returns false if the time ran out.
    fn receive(&mut self, timeout: Duration) -> io::Result<bool> {
        let (terminal, mut bytes) = (io::stdin(), [0; 1024]);
        let timeout = Timespec::try_from(timeout).unwrap_or_default();
        match poll(&mut [PollFd::new(&terminal, PollFlags::IN)], Some(&timeout)) {
            Ok(0) => return Ok(false),
            Err(rustix::io::Errno::INTR) => return Ok(true),
            ready => ready?,
        };
        let length = rustix::io::read(&terminal, &mut bytes)?;
        if length == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        // Alt and a key come together, so an Esc that came alone was the key itself.
        if self.unparsed == [0x1b] && !b"[O_P".contains(&bytes[0]) {
            self.unparsed.clear();
            self.events.push_back(Event::Key(KeyCode::Esc.into()));
        }
        self.unparsed.extend(&bytes[..length]);
        self.last_read = Instant::now();
        Ok(true)
    }

    fn parse(&mut self) {
        while let Some((token, length)) = raw_input::next(&self.unparsed) {
            self.unparsed.drain(..length);
            match token {
                Token::Event(event) => self.events.push_back(event),
                // Listening goes on just until what has been read so far is complete.
                Token::Other(reply) if self.answer.add(&reply) => {
                    self.deadline = Some(Instant::now())
                }
                Token::Other(_) => {}
            }
        }
    }

    fn finish(&mut self) {
        self.deadline = None;
        *self.query.stage() = Stage::Answered(std::mem::take(&mut self.answer));
        // Any event wakes the event loop, which then finds the answer.
        self.events.push_back(Event::FocusGained);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_replies_decide_the_protocol() {
        let kitty = "\x1b_Gi=31;OK\x1b\\";
        for (replies, program, protocol) in [
            (
                &[kitty, "\x1bP>|kitty(0.35)\x1b\\", "\x1b[?62;c"][..],
                "iTerm.app",
                Protocol::Kitty,
            ),
            (
                &[kitty, "\x1bP>|WezTerm 2024\x1b\\", "\x1b[?65;4;6c"],
                "",
                Protocol::Iterm2,
            ),
            (&["\x1b[?62;4c"], "iTerm.app", Protocol::Iterm2),
            (&["\x1b[6;20;10t", "\x1b[?61;4;6;7c"], "", Protocol::Sixel),
            (
                &["\x1b_Gi=31;ENOTSUPPORTED\x1b\\", "\x1b[?64;14;42c"],
                "",
                Protocol::Blocks,
            ),
            (&["\x1b[?6c"], "", Protocol::Blocks),
            (
                &[kitty, "\x1bP>|kitty(0.26.5)\x1b\\", "\x1b[?62;c"],
                "",
                Protocol::KittyAtCursor,
            ),
        ] {
            let mut answer = Answer::default();
            let last = replies.iter().position(|reply| answer.add(reply));
            assert_eq!(last, Some(replies.len() - 1));
            assert_eq!(
                answer.protocol(true, false, |_| Some(program.to_owned())),
                protocol,
                "{replies:?}"
            );
        }
    }

    #[test]
    fn an_absurd_cell_size_is_ignored() {
        let mut answer = Answer::default();
        answer.add("\x1b[6;17;8t");
        assert_eq!(answer.cell, Some(Size::new(8, 17)));
        answer.add("\x1b[6;60000;60000t");
        assert_eq!(answer.cell, None);
    }
}
