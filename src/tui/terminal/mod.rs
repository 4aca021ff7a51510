//! The terminal itself: its keys, what it can show, its clipboard, and restoring it.

pub mod capabilities;
pub mod graphics;
mod guard;
mod key;
pub mod keyboard;
mod osc52;
mod raw_input;

pub use capabilities::Colors;
pub use guard::TerminalGuard;
pub use key::{BadKey, Key};
pub use keyboard::Keyboard;
