//! Reading and writing each file format.

pub mod books;

pub mod new_file;

pub mod text;

pub mod legacy;

pub mod xlsx;

pub mod xml;

pub mod common;

pub use common::in_blocks;
pub use new_file::{CHOICES_WORKSHEET, ColumnGuide, write_delimited, write_workbook};
