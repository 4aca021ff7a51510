//! XLSX and XLSM: read by streaming, and saved by patching the parts that have to change.

mod ahead;
mod area;
mod dom;
mod formula;
mod layout;
mod package;
mod patch;
mod read;
mod related;
mod row_writer;
mod shared_strings;
mod shortcut;
mod strings;
mod styles;
mod table;
mod workbook;
mod worksheet;

pub use dom::{Element, Node, local};
pub use package::Package;
pub use patch::patch;
pub use strings::{append_text, check_length};
pub use workbook::Workbook;
