//! Commands that change cells and records.

pub mod clipboard;
pub mod editing;
pub mod forms;
pub mod new_record;
pub mod picker;
pub mod records;
pub mod text_tools;
