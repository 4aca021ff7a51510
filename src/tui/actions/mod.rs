//! What the commands do, a file for each family.

pub mod clipboard;
pub mod delivery;
pub mod demo;
pub mod editing;
pub mod exceptions;
pub mod find;
pub mod guidelines;
pub mod lessons;
pub mod looking;
pub mod merging;
pub mod movement;
pub mod opening;
pub mod operations;
pub mod panes;
pub mod preferences;
pub mod problems;
pub mod recipes;
pub mod records;
pub mod review;
pub mod saving;
pub mod sharing;
pub mod start;
pub mod surveys;
pub mod versions;
pub mod vocabularies;
pub mod writing;
