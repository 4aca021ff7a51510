//! XML: a small tree for any document, and UNTL records.

pub mod untl;

mod dom;

pub use dom::{Element, Node, append_text, local};
