//! Showing the item's picture: in its pane, on the whole screen, as a thumbnail, or in a browser.

use crate::tui::app::App;
use crate::tui::browser::Server;
use crate::tui::commands::edit::editing;
use crate::tui::config::{Command, Scope};
use crate::tui::dialogs::Question;
use crate::tui::state::pictures::{PictureMode, PictureRoom, Pictures};
use crate::tui::state::{GridPosition, State};
use crate::tui::terminal::Key;

/// How much of what is in sight one key pans by.
const PAN_STEP: f64 = 1.0 / 3.0;

/// The picture's command for a key that has no other use. Pan keys are theirs while it is zoomed.
pub fn command_for(state: &State, key: Key) -> Option<Command> {
    let keymap = &state.keymap;
    let is_text = state.draft.is_some() && key.typed().is_some();
    let command = keymap
        .command(&[key], Scope::Picture)
        .filter(|_| !is_text && state.pending_keys.is_empty())?;
    let applies = match command {
        Command::PanUp | Command::PanDown | Command::PanLeft | Command::PanRight => {
            state.pictures.is_zoomed()
        }
        _ => {
            let is_typing_key =
                state.draft.is_some() && keymap.command(&[key], Scope::Typing).is_some();
            !is_typing_key
                && keymap.command(&[key], Scope::Sheet).is_none()
                && !keymap.is_prefix(&[key])
        }
    };
    applies.then_some(command)
}

/// Whether there are files to show. If not, says how to get them, and looks once more.
fn have_files(state: &mut State) -> bool {
    if state.lesson.is_some() {
        state.say("A lesson has no pictures.");
        return false;
    }
    let finder = &mut state.pictures.finder;
    if !finder.found_nothing() {
        return true;
    }
    finder.search(&state.doc, &state.jobs);
    let advice = "The items' files were not found. Put them in a folder beside the sheet, with their names \
        in a File Name column, or start recto with --files FOLDER.";
    let message = finder.failure.clone().unwrap_or(advice.to_owned());
    state.warn(message);
    false
}

/// Switches to `mode`, or back from it.
pub fn toggle(state: &mut State, mode: PictureMode) {
    if state.pictures.mode == mode {
        state.pictures.mode = PictureMode::Pane;
    } else if have_files(state) {
        state.pictures.mode = mode;
        if mode == PictureMode::ContactSheet {
            editing::commit(state);
            move_by(state, 0);
        }
    }
}

pub fn toggle_pane(state: &mut State) {
    if have_files(state) {
        let is_shown = state.pictures.mode == PictureMode::Pane && state.pictures.room.is_some();
        (state.pictures.mode, state.pictures.wants_pane) = (PictureMode::Pane, Some(!is_shown));
        state.zoomed &= is_shown;
    }
}

/// Changes how the picture is shown, and brings it on screen if it is not.
pub fn adjust(state: &mut State, change: impl FnOnce(&mut Pictures)) {
    if have_files(state) {
        if !matches!(state.pictures.room, Some(PictureRoom::One(_))) {
            state.pictures.mode = PictureMode::FullScreen;
        }
        change(&mut state.pictures);
    }
}

pub fn pan(state: &mut State, right: f64, down: f64) {
    if state.pictures.view.is_zoomed() {
        adjust(state, |pictures| {
            pictures.pan((right * PAN_STEP, down * PAN_STEP))
        });
    } else {
        let key = state.keymap.how_to_run(Command::ZoomIn);
        state.say(format!("The whole picture is in sight. {key} zooms in."));
    }
}

pub fn turn_page(state: &mut State, steps: isize) {
    if state.pictures.pages().is_some() && !state.pictures.has_more_pages() {
        return state.say("This record has only one picture.");
    }
    adjust(state, |pictures| pictures.turn_page(steps));
}

/// Runs a command that means something else while pictures fill the screen, and returns whether it
/// was one.
pub fn intercept(state: &mut State, command: Command) -> bool {
    let mode = state.pictures.mode;
    if mode != PictureMode::Pane && matches!(command, Command::Deselect | Command::Zoom) {
        state.pictures.mode = PictureMode::Pane;
        return true;
    }
    if mode != PictureMode::ContactSheet {
        return false;
    }
    let (columns, rows) = match state.pictures.room {
        Some(PictureRoom::Thumbnails { columns, rows, .. }) => (columns as isize, rows as isize),
        _ => (1, 1),
    };
    match command {
        Command::Left | Command::PreviousField => move_by(state, -1),
        Command::Right | Command::NextField => move_by(state, 1),
        Command::Up => move_by(state, -columns),
        Command::Down => move_by(state, columns),
        Command::PageUp => move_by(state, -columns * rows),
        Command::PageDown => move_by(state, columns * rows),
        Command::FirstField => move_by(state, isize::MIN),
        Command::LastField => move_by(state, isize::MAX),
        // No cell is changed while it is out of sight.
        _ if command.needs().changes_cells() => state.pictures.mode = PictureMode::Pane,
        _ => return false,
    }
    true
}

fn move_by(state: &mut State, records: isize) {
    let viewport = &mut state.doc.viewport;
    let line = viewport.cursor.line.saturating_add_signed(records);
    let line = line
        .min(viewport.last_line().saturating_sub(1))
        .max(viewport.first_record());
    viewport.move_to(GridPosition {
        line,
        ..viewport.cursor
    });
}

/// Starts the page if it is not running, and says how to reach it.
pub fn open_browser(app: &mut App) {
    let state = &mut app.state;
    if state.pictures.browser.is_none() && !have_files(state) {
        return;
    }
    let server = match state.pictures.browser.take().map_or_else(Server::start, Ok) {
        Ok(server) => state.pictures.browser.insert(server),
        Err(error) => {
            return state.warn(format!(
                "The page for the browser cannot be started: {error}."
            ));
        }
    };
    let (address, port) = (server.address(), server.port());
    let ssh = server.ssh_command(|name| std::env::var(name).ok());
    let message = format!(
        "On your own computer, run this and leave it running:\n{ssh}\n\
         In PuTTY, go instead to Change Settings, SSH, Tunnels, and add source port {port} with destination 127.0.0.1:{port}.\n\
         Then open this address, and keep it to yourself:\n{address}\n\
         The page follows the cursor until you quit."
    );
    let copy = |text: String| {
        move |app: &mut App| {
            app.state.clipboard.put(vec![vec![text]]);
            open_browser(app);
        }
    };
    let question = Question::alert("The picture in your browser", message)
        .choice('c', "Copy the command", copy(ssh))
        .choice('a', "Copy the address", copy(address))
        .choice('s', "Stop the page", |app| {
            app.state.pictures.browser = None
        });
    app.open(question.default_to_cancel());
}
