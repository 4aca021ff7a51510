//! The state together with the dialogs that are open over it.
//!
//! Only code that opens or closes a dialog needs the [`App`]. Everything else takes the
//! [`State`], or a part of it such as the document.

use std::path::PathBuf;
use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::tui::state::State;
use crate::tui::terminal::Key;
use crate::tui::widgets::{ListLayout, ListState};

/// What the user was about to do when asked to save first.
pub type AfterSave = Option<Rc<dyn Fn(&mut App)>>;

pub struct App {
    pub state: State,
    /// A stack: the last one is drawn and gets every key.
    pub dialogs: Vec<Box<dyn Dialog>>,
    /// Runs when the save in progress succeeds.
    pub after_save: AfterSave,
}

impl App {
    pub fn new(state: State) -> Self {
        Self {
            state,
            dialogs: Vec::new(),
            after_save: None,
        }
    }

    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    /// See [`State::finish`].
    pub fn finish(self) -> anyhow::Result<Vec<PathBuf>> {
        self.state.finish()
    }
}

/// What drawing a dialog worked out that its next key depends on.
pub enum DialogLayout {
    None,
    List(ListLayout),
    /// Scrolled text: the first line shown, and the lines in a page.
    Text {
        top: usize,
        page: usize,
    },
    /// A text input, and the width that it was wrapped to.
    Input {
        wrap_width: usize,
    },
}

/// What became of a key, and of the dialog that got it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Stay,
    Close,
    /// The key cannot be handled yet. It stays in the queue until a job ends.
    Wait,
}

/// Keys and what they do, for the key bar.
pub type KeyHints = Vec<(&'static str, &'static str)>;

/// A window over the sheet.
pub trait Dialog {
    fn press(&mut self, key: Key, app: &mut App) -> Reply;

    fn draw(&self, frame: &mut Frame, area: Rect, state: &State) -> DialogLayout;

    /// Stores what `draw` returned.
    fn keep_layout(&mut self, layout: DialogLayout) {
        if let (DialogLayout::List(layout), Some(list)) = (layout, self.list()) {
            list.keep_layout(layout);
        }
    }

    fn keys(&self) -> KeyHints;

    fn paste(&mut self, _text: &str, _state: &State) -> Reply {
        Reply::Stay
    }

    /// The list that a click can choose from.
    fn list(&mut self) -> Option<&mut ListState> {
        None
    }

    /// Whether Esc closes it at once, ahead of any keys that are waiting.
    fn is_cancellable(&self) -> bool {
        false
    }

    /// Whether it is there only until a job ends.
    fn is_working(&self) -> bool {
        false
    }

    /// Collects the results of the dialog's own jobs.
    fn poll(&mut self, _app: &mut App) -> Reply {
        Reply::Stay
    }
}
