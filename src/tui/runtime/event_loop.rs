//! Keys, signals and finished jobs arrive on one channel; each burst of them makes one frame.

use std::io;
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use ratatui::Frame;
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use super::dispatch;
use crate::tui::app::App;
use crate::tui::render::{self, Panes};
use crate::tui::state::Message;
use crate::tui::terminal::{Keyboard, TerminalGuard, keyboard};

/// How long a frame waits for a quick job, so that a key and its findings appear together.
const JOB_WAIT: Duration = Duration::from_millis(3);
/// The longest that a flood of input can put off the next frame.
const MAX_FRAME_DELAY: Duration = Duration::from_millis(30);

pub fn run(
    app: &mut App,
    sender: &Sender<Message>,
    messages: &Receiver<Message>,
) -> io::Result<()> {
    watch_for_hang_up(sender)?;
    let mut screen = TerminalGuard::enter()?;
    read_keys(sender.clone());
    let mut panes = Panes::default();
    loop {
        take_burst(app, messages);
        if app.state.has_ended() {
            return Ok(());
        }
        if let Some(text) = app.state.clipboard.take_outgoing() {
            screen.copy(&text)?;
        }
        screen.use_mouse(app.state.settings.mouse)?;
        screen.draw(|frame| draw(frame, app, &mut panes))?;
        match messages.recv() {
            Ok(message) => dispatch::receive(app, message),
            Err(_) => return Ok(()),
        }
    }
}

/// Draws a frame, and stores what drawing it worked out.
pub fn draw(frame: &mut Frame, app: &mut App, panes: &mut Panes) {
    panes.update(&app.state);
    let (layout, dialog_layout) = render::draw(frame, app, panes);
    app.state.keep_layout(layout);
    if let Some(dialog) = app.dialogs.last_mut() {
        dialog.keep_layout(dialog_layout);
    }
}

fn take_burst(app: &mut App, messages: &Receiver<Message>) {
    let start = Instant::now();
    while !app.state.has_ended() && start.elapsed() < MAX_FRAME_DELAY {
        let timeout = if app.state.jobs.are_pending() {
            JOB_WAIT
        } else {
            Duration::ZERO
        };
        match messages.recv_timeout(timeout.saturating_sub(start.elapsed())) {
            Ok(message) => dispatch::receive(app, message),
            Err(_) => return,
        }
    }
}

/// The thread is never joined: crossterm's reader can spin for ever once the terminal is gone.
fn read_keys(sender: Sender<Message>) {
    thread::spawn(move || {
        let mut keyboard = Keyboard::new(keyboard::from_terminal);
        while let Ok(event) = keyboard.read() {
            if sender.send(Message::Input(event)).is_err() {
                return;
            }
        }
        let _ = sender.send(Message::HangUp);
    });
}

fn watch_for_hang_up(sender: &Sender<Message>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let on_signal = sender.clone();
    thread::spawn(move || {
        signals
            .forever()
            .try_for_each(|_| on_signal.send(Message::HangUp))
    });

    // Under sudo or setsid the terminal can close without a signal being sent.
    let on_close = sender.clone();
    thread::spawn(move || {
        let terminal = io::stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            let _ = on_close.send(Message::HangUp);
        }
    });
    Ok(())
}
