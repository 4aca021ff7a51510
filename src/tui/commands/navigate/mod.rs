//! Commands that move around the sheet and arrange its columns.

pub mod columns;
pub mod find;
pub mod folding;
pub mod movement;
