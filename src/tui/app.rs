//! The editor's state.

use std::collections::VecDeque;
use std::path::PathBuf;

use crossterm::event::MouseEvent;

use super::actions::clipboard::Clipboard;
use super::actions::demo::Demo;
use super::actions::lessons::Sitting;
use super::actions::saving::Saving;
use super::commands::{self, Command};
use super::dialogs::{Dialog, Question};
use super::document::Document;
use super::draft::Draft;
use super::jobs::Jobs;
use super::key::Key;
use super::keymap::Keymap;
use super::loading::{Loading, Request};
use super::mouse::Targets;
use super::settings::Settings;
use super::text;
use super::theme::Theme;
use crate::profile::Setup;
use crate::sheet::{Address, Edit, Sheet, Transaction};

/// Something the user did.
pub enum Stroke {
    Key(Key),
    Paste(String),
    Mouse(MouseEvent),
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
    pub settings: Settings,
    /// Mistakes in the user's settings, until they have been shown.
    complaints: Vec<String>,
    pub sitting: Option<Sitting>,
    pub demos: Vec<Demo>,
    pub targets: Targets,
    /// The keys so far of a command that takes several.
    pub begun: Vec<Key>,
    /// Strokes that are not answered yet.
    pub(super) held: VecDeque<Stroke>,
    ending: Option<anyhow::Result<()>>,
}

impl App {
    /// `config` is the user's settings file, which need not exist.
    pub fn new(jobs: Jobs, config: Option<PathBuf>) -> anyhow::Result<Self> {
        let (settings, mistake) = Settings::load(config);
        let (keymap, mut complaints) = Keymap::new(settings.keymap, &settings.keys);
        complaints.extend(mistake.map(|mistake| mistake.to_string()));
        let theme = Theme::load(&settings.theme, settings.colors).or_else(|error| {
            complaints.push(text::sentence(error));
            Theme::load("default", settings.colors)
        });
        let nothing = Sheet::default();
        let setup = Setup::for_excerpt("base")?;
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
            keymap,
            theme: theme.unwrap_or_default(),
            jobs,
            loading: None,
            saving: None,
            settings,
            complaints,
            sitting: None,
            demos: Vec::new(),
            targets: Targets::new(),
            begun: Vec::new(),
            held: VecDeque::new(),
            ending: None,
        })
    }

    /// Tells of mistakes in the settings, once.
    pub fn complain(&mut self) {
        let complaints = std::mem::take(&mut self.complaints).join("\n");
        if complaints.is_empty() {
            return;
        }
        if self.has_sheet() {
            self.warn(format!(
                "In your settings: {}",
                complaints.replace('\n', " ")
            ));
        } else {
            self.open(Question::alert("In your settings", complaints));
        }
    }

    /// Answers this stroke next, as soon as it can be answered.
    pub fn queue(&mut self, stroke: Stroke) {
        self.held.push_front(stroke);
    }

    /// As [`queue`](Self::queue), for a command of the table.
    pub fn queue_command(&mut self, name: &str) {
        if let Some(command) = commands::named(name) {
            self.queue(Stroke::Command(command));
        }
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
        let Some(field) = self.doc.read_only_field(cell) else {
            return false;
        };
        self.warn(format!(
            "{field} is kept by the repository, so it is not changed here."
        ));
        true
    }

    /// `recipe` is the transaction as a recipe has it. Returns whether it was made.
    pub fn commit(&mut self, transaction: Transaction, recipe: Vec<String>) -> bool {
        let committed = self.doc.commit(transaction, recipe);
        match (&committed, self.doc.journal_failure()) {
            (Err(error), _) => self.warn(format!("Nothing changed: {error}.")),
            (_, Some(failure)) => self.warn(format!(
                "Save soon: these edits would not survive a dropped connection, \
                 as the journal cannot be written ({failure})."
            )),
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

    /// Unsaved edits stay in the journal, unless quitting discarded them. Gives the folders in which
    /// something was saved from a demo.
    pub fn finish(mut self) -> anyhow::Result<Vec<PathBuf>> {
        if let Some(saving) = self.saving.take() {
            saving.complete(&mut self.doc);
        }
        if !self.doc.is_modified() {
            self.doc.discard_journal();
        }
        drop(self.doc);
        self.ending.unwrap_or(Ok(()))?;
        Ok(self.demos.into_iter().filter_map(Demo::finish).collect())
    }
}
