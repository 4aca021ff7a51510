//! What users configure, and the table of commands that their keymaps refer to.

mod command;
mod keymap;
pub mod lookups;
pub mod recent;
mod settings;
pub mod theme;

pub use command::{Command, Scope, When};
pub use keymap::{Keymap, Preset};
pub use settings::Settings;
pub use theme::Theme;
