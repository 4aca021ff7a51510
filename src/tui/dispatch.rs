//! The route from a key to whatever answers it.
//!
//! Strokes are answered in the order made. One that needs a job's result waits in the queue with
//! those behind it, which keeps fast typing right without ever blocking the input thread.

use crossterm::event::{Event, KeyCode, KeyEventKind};

use super::actions::saving::{self, Saving};
use super::actions::{clipboard, editing, lessons, sharing, start};
use super::app::{App, Stroke};
use super::commands::{Command, Scope};
use super::dialogs::{Dialog, Reply};
use super::jobs::Message;
use super::key::Key;
use super::{loading, mouse};

impl App {
    pub fn receive(&mut self, message: Message) {
        match message {
            Message::Input(Event::Key(event)) if event.kind != KeyEventKind::Release => {
                self.stroke(Stroke::Key(event.into()))
            }
            Message::Input(Event::Paste(text)) => self.stroke(Stroke::Paste(text)),
            Message::Input(Event::Mouse(event)) => self.stroke(Stroke::Mouse(event)),
            Message::Input(_) | Message::Wake => self.catch_up(),
            Message::HangUp => {
                editing::commit(self);
                self.end(Ok(()));
            }
        }
    }

    pub fn stroke(&mut self, stroke: Stroke) {
        if let Stroke::Key(key) = stroke {
            self.give_up_waiting(key);
        }
        self.held.push_back(stroke);
        self.catch_up();
    }

    /// Someone who stops a slow job, or quits while a file loads, should not have to wait for it.
    fn give_up_waiting(&mut self, key: Key) {
        let quits = self.quit_command(key).is_some();
        let stops = (quits || is_escape(key))
            && self
                .dialogs
                .pop_if(|dialog| dialog.can_be_stopped())
                .is_some();
        let only_looks = |held: &Stroke| match held {
            Stroke::Key(key) => key.typed().is_none() && !key.is_ctrl('s'),
            _ => false,
        };
        if stops || (quits && self.loading.is_some() && self.held.iter().all(only_looks)) {
            self.held.clear();
        }
    }

    fn catch_up(&mut self) {
        self.poll();
        while let Some(stroke) = self.held.pop_front().filter(|_| !self.has_ended()) {
            if self.answer(&stroke) == Reply::Wait {
                return self.held.push_front(stroke);
            }
            self.poll();
        }
        if !self.has_sheet() && self.loading.is_none() && self.dialogs.is_empty() {
            start::menu(self);
        }
        lessons::poll(self);
    }

    fn poll(&mut self) {
        loading::poll(self);
        saving::poll(self);
        // A job's end may open another dialog, with a job of its own to start.
        while self.with_top_dialog(|dialog, app| dialog.poll(app)) == Some(Reply::Close) {}
        if self.has_sheet() {
            self.doc.checking.poll(&self.jobs, self.loading.is_some());
        }
    }

    fn with_top_dialog(
        &mut self,
        act: impl FnOnce(&mut dyn Dialog, &mut Self) -> Reply,
    ) -> Option<Reply> {
        let mut dialog = self.dialogs.pop()?;
        let depth = self.dialogs.len();
        let reply = act(dialog.as_mut(), self);
        // It is not put back if it closed everything under it.
        if reply != Reply::Close && depth <= self.dialogs.len() {
            self.dialogs.insert(depth, dialog);
        }
        Some(reply)
    }

    fn answer(&mut self, stroke: &Stroke) -> Reply {
        // Hold keys during a save: a failed save opens a dialog, and they must not answer it.
        if self.saving.as_ref().is_some_and(Saving::leads_on) {
            return Reply::Wait;
        }
        if !matches!(stroke, Stroke::Mouse(_)) {
            self.notice = None;
        }
        match stroke {
            Stroke::Command(command) => self.run(command),
            // In text, Ctrl-H is Backspace from a terminal that does not say so, or Ctrl-Backspace.
            Stroke::Key(key)
                if key.is_ctrl('h') && (self.draft.is_some() || !self.dialogs.is_empty()) =>
            {
                self.answer(&Stroke::Key(Key::plain(KeyCode::Backspace)))
            }
            Stroke::Key(key) if self.dialogs.is_empty() => self.press(*key),
            Stroke::Key(key) => self.press_in_dialog(*key),
            Stroke::Paste(text) if self.dialogs.is_empty() => {
                self.editing(|app| clipboard::paste(app, text))
            }
            Stroke::Paste(text) => self
                .with_top_dialog(|dialog, app| dialog.paste(text, app))
                .unwrap_or(Reply::Stay),
            Stroke::Mouse(event) => {
                mouse::handle(self, *event);
                Reply::Stay
            }
        }
    }

    fn quit_command(&self, key: Key) -> Option<&'static Command> {
        self.keymap
            .command(&[key], Scope::Sheet)
            .filter(|command| key.ctrl && command.name == "quit")
    }

    fn press_in_dialog(&mut self, key: Key) -> Reply {
        if let Some(command) = self.quit_command(key) {
            self.dialogs.clear();
            return self.run(command);
        }
        let key = if is_escape(key) {
            Key::plain(KeyCode::Esc)
        } else {
            key
        };
        self.with_top_dialog(|dialog, app| dialog.press(key, app))
            .unwrap_or(Reply::Stay)
    }

    fn press(&mut self, key: Key) -> Reply {
        if self.draft.is_some() {
            if let Some(command) = self.keymap.command(&[key], Scope::Typing) {
                return self.run(command);
            }
            if editing::press(self, key) {
                return Reply::Stay;
            }
        }
        let mut keys = std::mem::take(&mut self.begun);
        keys.push(key);
        let in_lesson = self
            .sitting
            .as_ref()
            .and_then(|_| self.keymap.command(&keys, Scope::Lesson));
        match (
            in_lesson.or(self.keymap.command(&keys, Scope::Sheet)),
            key.typed(),
        ) {
            // Queued, so that it is the command that waits rather than the last of its keys.
            (Some(command), _) => self.queue(Stroke::Command(command)),
            _ if self.keymap.awaits_more(&keys) => self.begun = keys,
            // A space would blank the cell with nothing to show for it.
            (None, Some(typed)) if typed.is_whitespace() => {}
            (None, Some(typed)) if self.keymap.overtypes && keys.len() == 1 => {
                return self.editing(|app| editing::replace_with(app, typed));
            }
            // A terminal sends Esc and a quick letter just as it sends Alt with that letter.
            (None, None)
                if key.alt
                    && !key.ctrl
                    && matches!(key.code, KeyCode::Char(_))
                    && !self.keymap.overtypes =>
            {
                self.queue(Stroke::Key(Key { alt: false, ..key }));
                self.queue(Stroke::Key(Key::plain(KeyCode::Esc)));
            }
            (None, _) => {}
        }
        Reply::Stay
    }

    fn run(&mut self, command: &'static Command) -> Reply {
        if command.scope != Scope::Typing && self.draft.is_some() {
            editing::commit(self);
            self.poll();
        }
        if command.needs.sheet && !self.has_sheet() {
            return if self.loading.is_some() {
                Reply::Wait
            } else {
                Reply::Stay
            };
        }
        let unchecked = self.loading.is_some() || !self.doc.checking.is_current();
        if (command.needs.findings && unchecked) || (command.needs.rest && self.is_busy()) {
            return Reply::Wait;
        }
        if let Some(sitting) = &mut self.sitting {
            // The same thing done while typing counts too.
            sitting
                .used
                .extend([command.name, command.name.trim_end_matches("-text")]);
            if command.needs.file {
                self.say("That is for real sheets; a lesson has no file.");
                return Reply::Stay;
            }
        }
        if command.needs.writing {
            return self.editing(|app| command.run(app));
        }
        command.run(self);
        Reply::Stay
    }

    /// Whether a file is being read or written, when the sheet must not change.
    pub fn is_busy(&self) -> bool {
        self.loading.is_some() || self.saving.is_some()
    }

    /// Runs what changes the sheet, once the sheet may change.
    fn editing(&mut self, change: impl FnOnce(&mut Self)) -> Reply {
        if self.is_busy() {
            return Reply::Wait;
        }
        match self.doc.holder.clone() {
            Some(holder) => sharing::explain(self, holder),
            None if self.has_sheet() => change(self),
            None => {}
        }
        Reply::Stay
    }
}

fn is_escape(key: Key) -> bool {
    key.code == KeyCode::Esc || key.is_ctrl('c')
}
