//! Dispatches keys, pastes and clicks to the top dialog or to a command.
//!
//! Input is handled in order. A key that needs a job's result waits in the queue, with the keys
//! behind it. That keeps fast typing correct without blocking the input thread.

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseEventKind};

use super::mouse;
use crate::tui::app::{App, Dialog, Reply};
use crate::tui::commands::batch::facets;
use crate::tui::commands::edit::{clipboard, editing};
use crate::tui::commands::file::{loading, read_only, saving};
use crate::tui::commands::{self, lessons, pictures, start};
use crate::tui::config::{Command, Scope};
use crate::tui::state::pictures::PictureMode;
use crate::tui::state::{Focus, Message, State, UserInput};
use crate::tui::terminal::Key;

pub fn receive(app: &mut App, message: Message) {
    match message {
        Message::Input(Event::Key(event)) if event.kind != KeyEventKind::Release => {
            handle_input(app, UserInput::Key(event.into()))
        }
        Message::Input(Event::Paste(text)) => handle_input(app, UserInput::Paste(text)),
        Message::Input(Event::Mouse(event)) => handle_input(app, UserInput::Mouse(event)),
        Message::Input(_) | Message::Wake => handle_pending(app),
        Message::HangUp => {
            editing::commit(&mut app.state);
            app.state.end(Ok(()));
        }
    }
}

pub fn handle_input(app: &mut App, input: UserInput) {
    if let UserInput::Key(key) = input {
        cancel_pending_input(app, key);
    }
    app.state.pending_input.push_back(input);
    handle_pending(app);
}

/// Someone who stops a slow job, or quits while a file loads, should not have to wait for it.
fn cancel_pending_input(app: &mut App, key: Key) {
    let quits = quit_command(&app.state, key).is_some();
    let stops = (quits || is_escape(key))
        && app
            .dialogs
            .pop_if(|dialog| dialog.is_cancellable())
            .is_some();
    let is_navigation = |input: &UserInput| match input {
        UserInput::Key(key) => key.typed().is_none() && !key.is_ctrl('s'),
        _ => false,
    };
    if stops
        || (quits
            && app.state.loading.is_some()
            && app.state.pending_input.iter().all(is_navigation))
    {
        app.state.pending_input.clear();
    }
}

fn handle_pending(app: &mut App) {
    poll(app);
    while let Some(input) = app
        .state
        .pending_input
        .pop_front()
        .filter(|_| !app.state.has_ended())
    {
        if handle(app, &input) == Reply::Wait {
            app.state.pending_input.push_front(input);
            return app.state.poll_pictures();
        }
        poll(app);
    }
    if !app.state.has_sheet() && app.state.loading.is_none() && app.dialogs.is_empty() {
        start::menu(app);
    }
    lessons::poll(app);
    app.state.poll_pictures();
}

fn poll(app: &mut App) {
    loading::poll(app);
    saving::poll(app);
    app.state.other_names.poll(&app.state.doc, &app.state.jobs);
    // A job's end may open another dialog, with a job of its own to start.
    while with_top_dialog(app, |dialog, app| dialog.poll(app)) == Some(Reply::Close) {}
    if app.state.has_sheet() {
        app.state
            .doc
            .checking
            .poll(&app.state.jobs, app.state.loading.is_some());
        app.state.poll_facets();
    }
}

fn with_top_dialog(
    app: &mut App,
    act: impl FnOnce(&mut dyn Dialog, &mut App) -> Reply,
) -> Option<Reply> {
    let mut dialog = app.dialogs.pop()?;
    let depth = app.dialogs.len();
    let reply = act(dialog.as_mut(), app);
    // A dialog that closed those under it is closed too.
    if reply != Reply::Close && depth <= app.dialogs.len() {
        app.dialogs.insert(depth, dialog);
    }
    Some(reply)
}

fn handle(app: &mut App, input: &UserInput) -> Reply {
    // Hold keys during a save: a failed save opens a dialog, and they must not answer it.
    if app.after_save.is_some() {
        return Reply::Wait;
    }
    // A command that had to wait must not wipe the message of the edit that it committed.
    let is_fresh = match input {
        UserInput::Key(_) | UserInput::Paste(_) => true,
        UserInput::Mouse(event) => matches!(event.kind, MouseEventKind::Down(_)),
        UserInput::Command(_) => false,
    };
    if is_fresh {
        app.state.notice = None;
    }
    match input {
        UserInput::Command(command) => run(app, *command),
        // While typing, Ctrl-H erases: some terminals send it for Backspace or Ctrl-Backspace.
        UserInput::Key(key)
            if key.is_ctrl('h') && (app.state.draft.is_some() || !app.dialogs.is_empty()) =>
        {
            handle(app, &UserInput::Key(Key::plain(KeyCode::Backspace)))
        }
        UserInput::Key(key) if app.dialogs.is_empty() => press(app, *key),
        UserInput::Key(key) => press_in_dialog(app, *key),
        UserInput::Paste(text) if app.dialogs.is_empty() && app.state.focus == Focus::Facets => {
            facets::paste(&mut app.state, text);
            Reply::Stay
        }
        // No cell is changed while it is out of sight.
        UserInput::Paste(_) if app.dialogs.is_empty() && hides_cells(&app.state) => Reply::Stay,
        UserInput::Paste(text) if app.dialogs.is_empty() => {
            when_editable(app, |app| clipboard::paste(&mut app.state, text))
        }
        UserInput::Paste(text) => {
            with_top_dialog(app, |dialog, app| dialog.paste(text, &app.state))
                .unwrap_or(Reply::Stay)
        }
        UserInput::Mouse(event) => mouse::handle(app, *event),
    }
}

fn quit_command(state: &State, key: Key) -> Option<Command> {
    state
        .keymap
        .command(&[key], Scope::Sheet)
        .filter(|command| key.ctrl && *command == Command::Quit)
}

fn press_in_dialog(app: &mut App, key: Key) -> Reply {
    if let Some(command) = quit_command(&app.state, key) {
        app.dialogs.clear();
        return run(app, command);
    }
    let key = if is_escape(key) {
        Key::plain(KeyCode::Esc)
    } else {
        key
    };
    with_top_dialog(app, |dialog, app| dialog.press(key, app)).unwrap_or(Reply::Stay)
}

fn hides_cells(state: &State) -> bool {
    state.pictures.mode == PictureMode::ContactSheet
}

fn press(app: &mut App, key: Key) -> Reply {
    if app.state.focus == Focus::Facets {
        let key = if is_escape(key) {
            Key::plain(KeyCode::Esc)
        } else {
            key
        };
        if let Some(reply) = facets::press(app, key) {
            return reply;
        }
    }
    if let Some(command) = pictures::command_for(&app.state, key) {
        return run(app, command);
    }
    if app.state.draft.is_some() {
        if let Some(command) = app.state.keymap.command(&[key], Scope::Typing) {
            return run(app, command);
        }
        if editing::press(&mut app.state, key) {
            return Reply::Stay;
        }
    }
    let mut keys = std::mem::take(&mut app.state.pending_keys);
    keys.push(key);
    let in_lesson = app
        .state
        .lesson
        .as_ref()
        .and_then(|_| app.state.keymap.command(&keys, Scope::Lesson));
    match (
        in_lesson.or(app.state.keymap.command(&keys, Scope::Sheet)),
        key.typed(),
    ) {
        // Queue the command itself: if it has to wait, its key sequence must not be read again.
        (Some(command), _) => app.state.queue(UserInput::Command(command)),
        _ if app.state.keymap.is_prefix(&keys) => app.state.pending_keys = keys,
        // Typing a space over a cell would erase its text with no visible sign.
        (None, Some(typed)) if typed.is_whitespace() || hides_cells(&app.state) => {}
        (None, Some(typed)) if app.state.keymap.overtypes && keys.len() == 1 => {
            return when_editable(app, |app| editing::replace_with(&mut app.state, typed));
        }
        // A terminal sends Esc and a quick letter just as it sends Alt with that letter.
        (None, None)
            if key.alt
                && !key.ctrl
                && matches!(key.code, KeyCode::Char(_))
                && !app.state.keymap.overtypes =>
        {
            app.state.queue(UserInput::Key(Key { alt: false, ..key }));
            app.state.queue(UserInput::Key(Key::plain(KeyCode::Esc)));
        }
        (None, _) => {}
    }
    Reply::Stay
}

fn run(app: &mut App, command: Command) -> Reply {
    if matches!(command.scope(), Scope::Sheet | Scope::Lesson) && app.state.draft.is_some() {
        if matches!(command, Command::NextField | Command::PreviousField) {
            editing::take_completion(&mut app.state);
        }
        editing::commit(&mut app.state);
        poll(app);
    }
    if command.needs().sheet && !app.state.has_sheet() {
        return if app.state.loading.is_some() {
            Reply::Wait
        } else {
            Reply::Stay
        };
    }
    if app.state.focus == Focus::Facets && !facets::keeps_focus(command) {
        app.state.focus = Focus::Grid;
    }
    if pictures::intercept(&mut app.state, command) {
        return Reply::Stay;
    }
    let unchecked = app.state.loading.is_some() || !app.state.doc.checking.is_current();
    if (command.needs().findings && unchecked) || (command.needs().idle && app.state.is_busy()) {
        return Reply::Wait;
    }
    if let Some(lesson_state) = &mut app.state.lesson {
        // A lesson that asks for `fix` also accepts `fix-text`.
        lesson_state
            .used
            .extend([command, command.sheet_equivalent()]);
        if command.needs().file {
            app.state
                .say("That command needs a file, and a lesson has none.");
            return Reply::Stay;
        }
    }
    if command.needs().writing {
        return when_editable(app, |app| commands::run(command, app));
    }
    commands::run(command, app);
    Reply::Stay
}

/// Runs `change` if the sheet can be edited. Waits during a load or a save, and explains a
/// read-only sheet.
fn when_editable(app: &mut App, change: impl FnOnce(&mut App)) -> Reply {
    if app.state.is_busy() {
        return Reply::Wait;
    }
    match app.state.doc.holder.clone() {
        Some(holder) => read_only::explain(app, holder),
        None if app.state.has_sheet() => change(app),
        None => {}
    }
    Reply::Stay
}

fn is_escape(key: Key) -> bool {
    key.code == KeyCode::Esc || key.is_ctrl('c')
}
