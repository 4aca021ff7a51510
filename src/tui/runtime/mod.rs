//! The event loop, and the dispatch of keys and clicks to commands and dialogs.

mod detection;
pub mod dispatch;
pub mod event_loop;
mod mouse;
