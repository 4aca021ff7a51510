//! XLSX and XLSM: read by streaming, and saved by patching the parts that have to change.

mod ahead;
mod area;
mod array;
mod dom;
mod formula;
mod layout;
mod package;
mod patch;
mod query_table;
mod read;
mod related;
mod rich_text;
mod row_writer;
mod shared_strings;
mod shortcut;
mod strings;
mod structured;
mod styles;
mod table;
mod template;
#[cfg(test)]
mod tests;
mod totals;
mod workbook;
mod worksheet;

pub use dom::{Element, Node, local};
pub use package::Package;
pub use patch::patch;
pub use strings::{append_text, check_length};
pub use workbook::Workbook;
