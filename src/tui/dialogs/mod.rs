//! Windows over the sheet. They form a stack, and the top one gets every key.

mod conflicts;
mod decisions;
mod form;
mod frame;
pub mod help;
mod list;
mod menu;
mod pager;
pub mod palette;
pub mod picker;
mod preview;
mod prompt;
mod question;
mod working;

use ratatui::Frame;
use ratatui::layout::Rect;

use super::app::App;
use super::key::Key;
pub use conflicts::Conflicts;
pub use decisions::{Case, Decisions};
pub use form::{Entry, Form};
pub use menu::{Item, Menu};
pub use pager::Pager;
pub use preview::Preview;
pub use prompt::Prompt;
pub use question::Question;
pub use working::Working;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Stay,
    Close,
    /// Offer the same key again when a job has ended.
    Wait,
}

/// Keys and what they do, for the key bar.
pub type KeyHints = Vec<(&'static str, &'static str)>;

pub trait Dialog {
    fn press(&mut self, key: Key, app: &mut App) -> Reply;

    fn draw(&mut self, frame: &mut Frame, area: Rect, app: &App);

    fn keys(&self) -> KeyHints;

    fn paste(&mut self, _text: &str, _app: &mut App) -> Reply {
        Reply::Stay
    }

    /// The list that a click can choose from.
    fn list(&mut self) -> Option<&mut list::ListPlace> {
        None
    }

    /// Whether Esc closes it at once, ahead of any keys that are waiting.
    fn can_be_stopped(&self) -> bool {
        false
    }

    /// Collects the results of the dialog's own jobs.
    fn poll(&mut self, _app: &mut App) -> Reply {
        Reply::Stay
    }
}
