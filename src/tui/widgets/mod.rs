//! The parts that dialogs and panes are made of.

mod list;
pub mod popup;
mod rule;
mod text_input;

pub use list::{ListLayout, ListState};
pub use rule::titled_rule;
pub use text_input::TextInput;
