//! Commands that work on whole columns: filters, facets, batch operations and recipes.

pub mod facets;
pub mod filter_sort;
pub mod operations;
pub mod overview;
pub mod recipes;
pub mod replace;
pub mod review;
pub mod rule_menu;
