//! The editor's state, and the route from a key to whatever answers it.

use std::collections::VecDeque;
use std::path::Path;

use crossterm::event::{Event, KeyCode, KeyEventKind};

use super::actions::clipboard::{self, Clipboard};
use super::actions::saving::{self, Saving};
use super::actions::{editing, opening, sharing};
use super::commands::{Command, Scope};
use super::dialogs::{Dialog, Reply};
use super::document::Document;
use super::draft::Draft;
use super::jobs::{Jobs, Message};
use super::key::Key;
use super::keymap::Keymap;
use super::loading::{self, Loading, Request};
use super::text;
use super::theme::Theme;
use crate::profile::Setup;
use crate::sheet::{Address, Edit, Sheet, Transaction};

/// Something the user did.
pub enum Stroke {
    Key(Key),
    Paste(String),
    /// Chosen from the palette.
    Command(&'static Command),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Grid,
    Detail,
}

/// A remark that stays until the next key.
pub struct Notice {
    pub text: String,
    pub is_warning: bool,
}

pub struct App {
    pub doc: Document,
    pub draft: Option<Draft>,
    pub dialogs: Vec<Box<dyn Dialog>>,
    pub notice: Option<Notice>,
    pub focus: Pane,
    /// Whether the pane with the focus fills the screen.
    pub zoomed: bool,
    /// The column where a run of Tabs began, to which Enter returns.
    pub tab_origin: Option<usize>,
    pub last_search: String,
    pub clipboard: Clipboard,
    pub keymap: Keymap,
    pub theme: Theme,
    pub jobs: Jobs,
    pub loading: Option<Loading>,
    pub saving: Option<Saving>,
    /// Strokes in the order made. The first may be waiting for a job, which keeps fast typing
    /// right without ever blocking this thread.
    held: VecDeque<Stroke>,
    ending: Option<anyhow::Result<()>>,
}

impl App {
    pub fn new(jobs: Jobs) -> anyhow::Result<Self> {
        let nothing = Sheet::default();
        let setup = Setup::resolve(Path::new(""), &nothing, None)?;
        Ok(Self {
            doc: Document::new(Request::default(), nothing, setup),
            draft: None,
            dialogs: Vec::new(),
            notice: None,
            focus: Pane::default(),
            zoomed: false,
            tab_origin: None,
            last_search: String::new(),
            clipboard: Clipboard::default(),
            keymap: Keymap::default(),
            theme: Theme::default(),
            jobs,
            loading: None,
            saving: None,
            held: VecDeque::new(),
            ending: None,
        })
    }

    pub fn start(&mut self, request: Option<Request>) {
        match request {
            Some(request) => loading::start(self, request, None),
            None => opening::choose_file(self),
        }
    }

    pub fn receive(&mut self, message: Message) {
        match message {
            Message::Input(Event::Key(event)) if event.kind != KeyEventKind::Release => {
                self.stroke(Stroke::Key(event.into()))
            }
            Message::Input(Event::Paste(text)) => self.stroke(Stroke::Paste(text)),
            Message::Input(_) | Message::Wake => self.catch_up(),
            Message::HangUp => {
                editing::commit(self);
                self.end(Ok(()));
            }
        }
    }

    pub fn stroke(&mut self, stroke: Stroke) {
        // Someone who gives up on a slow file should not have to wait for it.
        let quits = matches!(stroke, Stroke::Key(key) if self.quit_command(key).is_some());
        let only_looked = !self
            .held
            .iter()
            .any(|held| matches!(held, Stroke::Key(key) if key.is_ctrl('s')));
        if quits && self.loading.is_some() && only_looked {
            self.held.clear();
        }
        let escapes =
            matches!(stroke, Stroke::Key(key) if key.code == KeyCode::Esc || key.is_ctrl('c'));
        if (escapes || quits)
            && self
                .dialogs
                .pop_if(|dialog| dialog.can_be_stopped())
                .is_some()
        {
            self.held.clear();
        }
        self.held.push_back(stroke);
        self.catch_up();
    }

    fn catch_up(&mut self) {
        self.poll();
        while let Some(stroke) = self.held.pop_front().filter(|_| !self.has_ended()) {
            if self.answer(&stroke) == Reply::Wait {
                return self.held.push_front(stroke);
            }
            self.poll();
        }
    }

    /// Runs a command next, as soon as it can run.
    pub fn queue(&mut self, command: &'static Command) {
        self.held.push_front(Stroke::Command(command));
    }

    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            is_warning: false,
        });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            is_warning: true,
        });
    }

    pub fn has_sheet(&self) -> bool {
        !self.doc.path.as_os_str().is_empty()
    }

    pub fn edit(&self) -> Edit {
        Edit::new(self.doc.sheet())
    }

    /// Makes the edit one undo step, and returns whether it changed anything.
    pub fn apply(&mut self, edit: Edit, label: impl Into<String>) -> bool {
        match edit.finish(label) {
            Ok(transaction) if transaction.cells().any(|(cell, ..)| self.refuses(cell)) => false,
            Ok(transaction) => {
                let comment = format!("# by hand: {}", text::fit(&transaction.label, 200));
                !transaction.is_empty() && self.commit(transaction, vec![comment])
            }
            Err(full) => {
                self.warn(format!("Nothing changed: {full}."));
                false
            }
        }
    }

    /// Whether the cell is of a read-only field, which the user is then told.
    pub fn refuses(&mut self, cell: Address) -> bool {
        let refusal = self
            .doc
            .read_only_field(cell)
            .map(|field| format!("{field} is kept by the repository, so it is not changed here."));
        refusal.map(|refusal| self.warn(refusal)).is_some()
    }

    /// `recipe` is the transaction as a recipe has it. Returns whether it was made.
    pub fn commit(&mut self, transaction: Transaction, recipe: Vec<String>) -> bool {
        let committed = self.doc.commit(transaction, recipe);
        match (&committed, self.doc.journal_failure()) {
            (Err(error), _) => self.warn(format!("Nothing changed: {error}.")),
            (_, Some(failure)) => self.warn(format!("Save soon: these edits would not survive a dropped connection, as the journal cannot be written ({failure}).")),
            _ => {}
        }
        committed.is_ok()
    }

    pub fn end(&mut self, result: anyhow::Result<()>) {
        self.ending.get_or_insert(result);
    }

    pub fn has_ended(&self) -> bool {
        self.ending.is_some()
    }

    /// Unsaved edits stay in the journal, unless quitting discarded them.
    pub fn finish(mut self) -> anyhow::Result<()> {
        if let Some(saving) = self.saving.take() {
            saving.complete(&mut self.doc);
        }
        if !self.doc.is_modified() {
            self.doc.discard_journal();
        }
        self.ending.unwrap_or(Ok(()))
    }

    fn quit_command(&self, key: Key) -> Option<&'static Command> {
        self.keymap
            .command(key, Scope::Sheet)
            .filter(|command| key.ctrl && command.name == "quit")
    }

    fn poll(&mut self) {
        loading::poll(self);
        saving::poll(self);
        if self.has_sheet() {
            self.doc.checking.poll(&self.jobs);
        }
        // A job's end may open another dialog, with a job of its own to start.
        while self.with_top_dialog(|dialog, app| dialog.poll(app)) == Some(Reply::Close) {}
    }

    fn with_top_dialog(
        &mut self,
        act: impl FnOnce(&mut dyn Dialog, &mut Self) -> Reply,
    ) -> Option<Reply> {
        let mut dialog = self.dialogs.pop()?;
        let depth = self.dialogs.len();
        let reply = act(dialog.as_mut(), self);
        if reply != Reply::Close {
            self.dialogs.insert(depth.min(self.dialogs.len()), dialog);
        }
        Some(reply)
    }

    fn answer(&mut self, stroke: &Stroke) -> Reply {
        // What a save comes to decides what the next key means.
        if self.saving.as_ref().is_some_and(Saving::leads_on) {
            return Reply::Wait;
        }
        self.notice = None;
        match stroke {
            Stroke::Command(command) => self.run(command),
            Stroke::Key(key) if self.dialogs.is_empty() => self.press(*key),
            Stroke::Key(key) => self.press_in_dialog(*key),
            Stroke::Paste(text) if self.dialogs.is_empty() => {
                self.editing(|app| clipboard::paste(app, text))
            }
            Stroke::Paste(text) => {
                let pasted = self.with_top_dialog(|dialog, app| dialog.paste(text, app));
                pasted.unwrap_or(Reply::Stay)
            }
        }
    }

    fn press_in_dialog(&mut self, key: Key) -> Reply {
        if let Some(command) = self.quit_command(key) {
            self.dialogs.clear();
            return self.run(command);
        }
        let key = if key.is_ctrl('c') {
            Key::plain(KeyCode::Esc)
        } else {
            key
        };
        self.with_top_dialog(|dialog, app| dialog.press(key, app))
            .unwrap_or(Reply::Stay)
    }

    fn press(&mut self, key: Key) -> Reply {
        if self.draft.is_some() {
            if let Some(command) = self.keymap.command(key, Scope::Typing) {
                return self.run(command);
            }
            if editing::press(self, key) {
                return Reply::Stay;
            }
        }
        match (self.keymap.command(key, Scope::Sheet), key.typed()) {
            (Some(command), _) => self.run(command),
            (None, Some(typed)) => self.editing(|app| editing::replace_with(app, typed)),
            (None, None) => Reply::Stay,
        }
    }

    fn run(&mut self, command: &Command) -> Reply {
        if command.scope == Scope::Sheet {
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
        if command.needs.writing {
            return self.editing(|app| command.run(app));
        }
        command.run(self);
        Reply::Stay
    }

    fn is_busy(&self) -> bool {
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
