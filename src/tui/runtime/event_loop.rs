//! Keys, signals and finished jobs arrive on one channel; each burst of them makes one frame.

use std::io;
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use ratatui::Frame;
use ratatui::buffer::CellDiffOption;
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use super::detection::Detection;
use super::dispatch;
use crate::tui::app::App;
use crate::tui::render::{self, Panes};
use crate::tui::state::Message;
use crate::tui::terminal::graphics::Placed;
use crate::tui::terminal::graphics::query::{Listener, Query};
use crate::tui::terminal::{Keyboard, TerminalGuard};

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
    let query = Query::default();
    // Dropped after the screen, whose last sequences must still get through tmux.
    let mut detection = Detection::new(query.clone());
    let mut screen = TerminalGuard::enter()?;
    read_keys(Listener::new(query)?, sender.clone());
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
        let questions = detection.poll(&mut app.state)?;
        if let Some(questions) = &questions {
            screen.ask(questions)?;
        }
        screen.draw(|frame| {
            let pictures = draw(frame, app, &mut panes);
            if questions.is_some() {
                force_top_line(frame);
            }
            pictures
        })?;
        match next_message(&mut screen, messages)? {
            Some(message) => dispatch::receive(app, message),
            None => return Ok(()),
        }
    }
}

/// Sends the frame's pictures until a message comes, and then sleeps until one does.
fn next_message(
    screen: &mut TerminalGuard,
    messages: &Receiver<Message>,
) -> io::Result<Option<Message>> {
    while screen.send_picture_piece()? {
        if let Ok(message) = messages.try_recv() {
            return Ok(Some(message));
        }
    }
    Ok(messages.recv().ok())
}

fn force_top_line(frame: &mut Frame) {
    let width = usize::from(frame.area().width);
    for cell in frame.buffer_mut().content.iter_mut().take(width) {
        cell.set_diff_option(CellDiffOption::AlwaysUpdate);
    }
}

/// Draws a frame, and stores what drawing it worked out. Returns the pictures to send after it.
pub fn draw(frame: &mut Frame, app: &mut App, panes: &mut Panes) -> Vec<Placed> {
    panes.update(&app.state);
    let (mut layout, dialog_layout) = render::draw(frame, app, panes);
    let pictures = std::mem::take(&mut layout.pictures);
    app.state.keep_layout(layout);
    if let Some(dialog) = app.dialogs.last_mut() {
        dialog.keep_layout(dialog_layout);
    }
    pictures
}

fn take_burst(app: &mut App, messages: &Receiver<Message>) {
    let start = Instant::now();
    while !app.state.has_ended() && start.elapsed() < MAX_FRAME_DELAY {
        // A job that has run for longer is no quick one, and must not hold up every frame.
        let age = app.state.jobs.newest_pending().unwrap_or(JOB_WAIT);
        let timeout = JOB_WAIT.saturating_sub(age.max(start.elapsed()));
        match messages.recv_timeout(timeout) {
            Ok(message) => dispatch::receive(app, message),
            Err(_) => return,
        }
    }
}

/// The thread is never joined: crossterm's reader can spin for ever once the terminal is gone.
fn read_keys(mut listener: Listener, sender: Sender<Message>) {
    thread::spawn(move || {
        let mut keyboard = Keyboard::new(|timeout| listener.read(timeout));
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
