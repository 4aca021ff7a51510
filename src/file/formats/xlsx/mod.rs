//! XLSX and XLSM: read by streaming, and saved by patching the parts that have to change.

mod fill;

mod save;

mod read;

mod formula;

mod workbook;

mod table;

mod styles;

mod package;

mod read_ahead;

mod fast_path;

mod strings;

mod area;

#[cfg(test)]
mod tests;

pub use fill::fill;
pub use package::Package;
pub use save::patch;
pub use workbook::Workbook;
