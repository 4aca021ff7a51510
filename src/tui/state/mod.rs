//! The editor's state: the open sheet, the user's place in it, and the work in progress.
//!
//! Nothing here knows about dialogs, drawing, or what commands do.

mod checking;
mod clipboard;
mod column_widths;
mod completion;
mod demo;
mod document;
mod draft;
mod facets;
mod file_jobs;
mod filter_sort;
pub mod jobs;
mod layout;
mod lesson;
mod other_names;
pub mod pictures;
mod position;
mod record_scroll;
mod search;
mod viewport;

use std::collections::VecDeque;
use std::path::PathBuf;

use crossterm::event::MouseEvent;
use ratatui::layout::{Position, Rect};

use crate::profile::Setup;
use crate::sheet::{Address, Edit, Sheet, Transaction};
use crate::tui::config::{Command, Keymap, Settings, Theme};
use crate::tui::terminal::Key;
use crate::tui::terminal::graphics::Graphics;
use crate::tui::text;
pub use checking::is_fixable;
pub use clipboard::Block;
use clipboard::Clipboard;
pub use column_widths::WIDTHS;
pub use demo::Demo;
pub use document::watch::FileWatch;
pub use document::{Document, Request};
pub use draft::Draft;
pub use facets::FacetList;
pub use file_jobs::{Loaded, Loading, Saving};
pub use filter_sort::FilterSort;
pub use jobs::{Jobs, Message, Task};
pub use layout::{ClickTarget, FrameLayout, GridLayout};
pub use lesson::LessonState;
use other_names::OtherNames;
use pictures::{PictureMode, Pictures};
pub use position::GridPosition;
pub use search::{Search, SearchScope};
pub use viewport::Viewport;

/// Something the user did.
pub enum UserInput {
    Key(Key),
    Paste(String),
    Mouse(MouseEvent),
    Command(Command),
}

/// Which pane gets the keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Focus {
    #[default]
    Grid,
    Record,
    Facets,
}

/// A message that stays on screen until the next key.
pub struct Notice {
    pub text: String,
    pub is_warning: bool,
}

pub struct State {
    pub doc: Document,
    pub draft: Option<Draft>,
    pub other_names: OtherNames,
    pub notice: Option<Notice>,
    pub focus: Focus,
    /// Whether the pane with the focus fills the screen.
    pub zoomed: bool,
    /// The column where a run of Tabs began, to which Enter returns.
    pub tab_origin: Option<usize>,
    pub last_search: Search,
    pub clipboard: Clipboard,
    pub keymap: Keymap,
    pub theme: Theme,
    pub jobs: Jobs,
    pub loading: Option<Loading>,
    pub saving: Option<Saving>,
    pub settings: Settings,
    /// Mistakes in the user's settings, until they have been shown.
    pub config_errors: Vec<String>,
    pub lesson: Option<LessonState>,
    pub demos: Vec<Demo>,
    pub pictures: Pictures,
    /// What a click does on each part of the last frame.
    pub targets: Vec<(Rect, ClickTarget)>,
    /// Where the mouse button went down, and on what, while it is held.
    pub pressed: Option<(Position, ClickTarget)>,
    /// The keys pressed so far of a key sequence, such as vim's `d d`.
    pub pending_keys: Vec<Key>,
    /// Input that has not been handled yet, oldest first.
    pub pending_input: VecDeque<UserInput>,
    ending: Option<anyhow::Result<()>>,
}

impl State {
    /// `config` is the user's settings file, which need not exist.
    pub fn new(jobs: Jobs, config: Option<PathBuf>) -> anyhow::Result<Self> {
        let (settings, mistake) = Settings::load(config);
        let (keymap, mut config_errors) = Keymap::new(settings.keymap, &settings.keys);
        config_errors.extend(mistake.map(|mistake| mistake.to_string()));
        let theme = Theme::load(&settings.theme, settings.colors).or_else(|error| {
            config_errors.push(text::sentence(error));
            Theme::load("default", settings.colors)
        });
        let nothing = Sheet::default();
        let setup = Setup::for_excerpt("base")?;
        Ok(Self {
            doc: Document::new(Request::default(), nothing, setup),
            draft: None,
            other_names: OtherNames::default(),

            notice: None,
            focus: Focus::default(),
            zoomed: false,
            tab_origin: None,
            last_search: Search::default(),
            clipboard: Clipboard::default(),
            keymap,
            theme: theme.unwrap_or_default(),
            jobs,
            loading: None,
            saving: None,
            pictures: Pictures::new(Graphics::blocks(settings.colors, settings.ascii)),
            settings,
            config_errors,
            lesson: None,
            demos: Vec::new(),
            targets: Vec::new(),
            pressed: None,
            pending_keys: Vec::new(),
            pending_input: VecDeque::new(),
            ending: None,
        })
    }

    /// Puts input at the front of the queue, so that it is handled next.
    pub fn queue(&mut self, input: UserInput) {
        self.pending_input.push_front(input);
    }

    /// Runs a command next, once what it needs is ready.
    pub fn queue_command(&mut self, command: Command) {
        self.queue(UserInput::Command(command));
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

    /// Makes the edit one undo step, and returns whether it changed anything.
    pub fn apply(&mut self, edit: Edit, label: impl Into<String>) -> bool {
        match edit.finish(label) {
            Ok(transaction)
                if transaction
                    .cells()
                    .any(|(cell, ..)| self.warn_if_read_only(cell)) =>
            {
                false
            }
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

    /// Returns whether the cell is in a read-only field, and warns the user if it is.
    pub fn warn_if_read_only(&mut self, cell: Address) -> bool {
        let Some(field) = self.doc.read_only_field(cell) else {
            return false;
        };
        self.warn(format!(
            "{field} is kept by the repository, so it is not changed here."
        ));
        true
    }

    /// Returns whether the transaction was committed. `recipe` is its lines in the history.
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

    /// Whether a file is being read or written. The sheet must not change meanwhile.
    pub fn is_busy(&self) -> bool {
        self.loading.is_some() || self.saving.is_some()
    }

    /// Keeps the pictures in step with the cursor.
    pub fn poll_pictures(&mut self) {
        let is_loading = self.loading.is_some();
        if let Some(failure) = self.pictures.finder.poll(&self.doc, &self.jobs, is_loading) {
            self.warn(text::sentence(failure));
        }
        self.pictures.poll(&self.doc, &self.jobs);
    }

    /// Keeps the facets in step with the sheet.
    pub fn poll_facets(&mut self) {
        self.doc.poll_facets(&self.jobs);
        if self.focus == Focus::Facets && self.doc.facets.lists.is_empty() {
            self.focus = Focus::Grid;
        }
    }

    /// Whether the record pane is the one in which a cell is typed.
    pub fn types_in_record(&self) -> bool {
        self.focus == Focus::Record || self.pictures.mode == PictureMode::FullScreen
    }

    /// Stores what drawing a frame worked out, for the next key and the next frame.
    pub fn keep_layout(&mut self, layout: FrameLayout) {
        self.targets = layout.targets;
        if std::mem::replace(&mut self.pictures.room, layout.picture_room) != layout.picture_room {
            self.jobs.wake();
        }
        if let Some(grid) = layout.grid {
            let sheet = self.doc.sheet().clone();
            let viewport = &mut self.doc.viewport;
            (viewport.scroll, viewport.page) = (grid.scroll, grid.page);
            for (column, width) in grid.widths {
                viewport.widths.keep(&sheet, column, width);
            }
        }
        for (n, top, page) in layout.facet_scrolls {
            let list = &mut self.doc.facets.lists[n];
            (list.top, list.page) = (top, page);
        }
        if let Some(scroll) = layout.record_scroll {
            self.doc.viewport.record_scroll = scroll;
        }
        if let (Some(draft), Some(width)) = (&mut self.draft, layout.draft_width) {
            draft.input.set_wrap_width(width);
        }
    }

    pub fn end(&mut self, result: anyhow::Result<()>) {
        self.ending.get_or_insert(result);
    }

    pub fn has_ended(&self) -> bool {
        self.ending.is_some()
    }

    /// Unsaved edits stay in the journal, unless quitting discarded them. Returns the demo folders
    /// in which the user saved something.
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
