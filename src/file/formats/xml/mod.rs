//! XML: a small tree for any document, and Dublin Core, MODS and UNTL records as a sheet.

mod read;

mod stream;

mod harvest;

mod dublin_core;

mod mods;

mod fields;

pub mod untl;

mod table;

mod omissions;

mod tag;

mod dom;

#[cfg(test)]
mod tests;

pub use dom::{Element, Node, append_text, local};
pub use read::read;
pub use stream::is_xml;
