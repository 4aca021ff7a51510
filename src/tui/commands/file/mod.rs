//! Commands that open, save, merge and export files.

pub mod delivery;
pub mod demo;
pub mod loading;
mod merging;
pub mod opening;
pub mod paths;
pub mod read_only;
mod renames;
pub mod saving;
pub mod versions;
