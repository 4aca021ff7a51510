//! Finds out what graphics the terminal has, once there is a picture to show. No step waits.

use std::env;
use std::io;
use std::time::{Duration, Instant};

use ratatui::layout::Size;

use crate::tui::state::{State, Task};
use crate::tui::terminal::Colors;
use crate::tui::terminal::graphics::query::{self, Query};
use crate::tui::terminal::graphics::tmux::{self, Passthrough};
use crate::tui::terminal::graphics::{self, Graphics, Protocol};

/// How long the first picture waits for the answer, before it is shown in half blocks meanwhile.
const GRACE: Duration = Duration::from_millis(250);
/// The least time between two looks at whether tmux has given this pane the keyboard.
const RETRY_AFTER: Duration = Duration::from_secs(1);

enum Stage {
    Idle,
    /// Gives whether this pane has the keyboard.
    PreparingTmux(Option<Task<(Passthrough, bool)>>),
    Postponed(Instant),
    Asking,
    /// With the cell size that the terminal gave.
    Known(Protocol, Option<Size>),
}

pub struct Detection {
    query: Query,
    stage: Stage,
    began: Option<Instant>,
    passthrough: Option<Passthrough>,
}

impl Detection {
    pub fn new(query: Query) -> Self {
        Self {
            query,
            stage: Stage::Idle,
            began: None,
            passthrough: None,
        }
    }

    /// Takes the next step. Returns the questions to write to the terminal, when it is time.
    pub fn poll(&mut self, state: &mut State) -> io::Result<Option<String>> {
        let chosen = state.settings.pictures.protocol();
        let variable = |name: &str| env::var(name).ok();
        match &mut self.stage {
            Stage::Idle if state.pictures.room.is_none() => return Ok(None),
            Stage::Idle => {
                self.began = Some(Instant::now());
                state.jobs.wake_after(GRACE);
                if tmux::is_local() && chosen != Some(Protocol::Blocks) {
                    self.prepare_tmux(state);
                } else {
                    self.ask(chosen)?;
                }
            }
            Stage::PreparingTmux(task) => {
                if let Some((passthrough, has_keyboard)) = Task::finished(task) {
                    self.passthrough = Some(passthrough);
                    if has_keyboard || chosen.is_some() {
                        self.ask(chosen)?;
                    } else {
                        self.stage = Stage::Postponed(Instant::now());
                    }
                }
            }
            Stage::Postponed(since) if since.elapsed() > RETRY_AFTER => self.prepare_tmux(state),
            Stage::Asking => {
                if let Some(answer) = self.query.answer() {
                    let protocol = answer.protocol(
                        state.settings.colors != Colors::None,
                        tmux::is_around(),
                        variable,
                    );
                    self.stage = Stage::Known(protocol, answer.cell);
                }
            }
            Stage::Postponed(_) | Stage::Known(..) => {}
        }
        let is_due = matches!(self.stage, Stage::PreparingTmux(_) | Stage::Asking);
        let awaits_terminal = is_due && self.began.is_some_and(|began| began.elapsed() < GRACE);
        let pictures = &mut state.pictures;
        let graphics = self.graphics(pictures.graphics);
        if (pictures.graphics, pictures.awaits_terminal) != (graphics, awaits_terminal) {
            (pictures.graphics, pictures.awaits_terminal) = (graphics, awaits_terminal);
            state.jobs.wake();
        }
        Ok(self.query.take_questions())
    }

    fn prepare_tmux(&mut self, state: &State) {
        let allowed = self.passthrough.take();
        let prepare = || {
            (
                allowed.unwrap_or_else(Passthrough::allow),
                tmux::has_keyboard(),
            )
        };
        self.stage = Stage::PreparingTmux(Some(state.jobs.spawn(prepare)));
    }

    fn ask(&mut self, chosen: Option<Protocol>) -> io::Result<()> {
        self.stage = match chosen {
            Some(protocol) => Stage::Known(protocol, None),
            None if query::is_worth_asking(&env::var("TERM").unwrap_or_default()) => {
                self.query.begin()?;
                Stage::Asking
            }
            None => Stage::Known(Protocol::Blocks, None),
        };
        Ok(())
    }

    fn graphics(&self, current: Graphics) -> Graphics {
        match self.stage {
            Stage::Known(protocol, answered) if protocol != Protocol::Blocks => {
                // The kernel's figure follows a change of font, but tmux makes one up if it has none.
                let (in_tmux, measured) = (tmux::is_around(), graphics::cell_size());
                let cell = if in_tmux {
                    answered.or(measured)
                } else {
                    measured.or(answered)
                };
                Graphics {
                    protocol,
                    cell: cell.unwrap_or(Graphics::USUAL_CELL),
                    in_tmux,
                    ..current
                }
            }
            _ => current,
        }
    }
}
