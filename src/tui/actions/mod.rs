//! What the commands do, a file for each family.

pub mod clipboard;
pub mod editing;
pub mod exceptions;
pub mod find;
pub mod guidelines;
pub mod merging;
pub mod movement;
pub mod opening;
pub mod panes;
pub mod problems;
pub mod records;
pub mod saving;
pub mod sharing;
pub mod versions;
