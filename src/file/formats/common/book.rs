//! What the readers of all kinds of workbook have in common.

use super::error::ReadErrorKind;
use super::sink::RowSink;
use crate::sheet::Address;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BookKind {
    Xlsx,
    Xls,
    Xlsb,
    Ods,
}

impl BookKind {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Xlsx => "xlsx",
            Self::Xls => "xls",
            Self::Xlsb => "xlsb",
            Self::Ods => "ods",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

pub const PROTECTED: &str =
    "This worksheet is protected. recto can still change it, so ask its owner first.";

pub trait Book {
    /// The worksheets, leaving out charts and macro sheets.
    fn tabs(&self) -> Vec<Tab>;

    /// Returns the cells that hold formulas.
    fn read(
        &mut self,
        worksheet: &str,
        sink: &mut dyn RowSink,
    ) -> Result<Vec<Address>, ReadErrorKind>;
}
