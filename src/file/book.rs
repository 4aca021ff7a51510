//! Any kind of workbook, and which of its worksheets to open.

use super::error::Problem;
use super::header;
use super::legacy::{BinaryBook, OpenDocument};
use super::rows::{Preview, Sink};
use super::stream::SharedFile;
use super::xlsx::Workbook;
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
    fn read(&mut self, worksheet: &str, sink: &mut dyn Sink) -> Result<Vec<Address>, Problem>;
}

pub fn open(kind: BookKind, file: &SharedFile) -> Result<Box<dyn Book>, Problem> {
    Ok(match kind {
        BookKind::Xlsx => Box::new(Workbook::open(file)?),
        BookKind::Ods => Box::new(OpenDocument::open(file)?),
        BookKind::Xls | BookKind::Xlsb => Box::new(BinaryBook::open(kind, file)?),
    })
}

pub fn find_worksheet(tabs: &[Tab], wanted: &str) -> Result<String, Problem> {
    let names = || tabs.iter().map(|tab| tab.name.clone());
    let loosely = |name: &str| name.trim().to_lowercase();
    names()
        .find(|name| name == wanted)
        .or_else(|| names().find(|name| loosely(name) == loosely(wanted)))
        .ok_or_else(|| Problem::NoWorksheet {
            wanted: wanted.to_owned(),
            available: names().collect(),
        })
}

/// The first visible table of records; failing that, the first worksheet that holds anything.
pub fn choose_worksheet(book: &mut dyn Book, doubts: &mut Vec<String>) -> Result<String, Problem> {
    let tabs = book.tabs();
    let visible: Vec<&Tab> = tabs.iter().filter(|tab| !tab.is_hidden).collect();
    let mut passed_over: Option<&Tab> = None;
    if visible.len() > 1 {
        for &tab in &visible {
            let mut preview = Preview::default();
            book.read(&tab.name, &mut preview)?;
            if header::holds_records(&tab.name, &preview.0) {
                doubts.extend(passed_over.map(|first| {
                    format!(
                        "The worksheet {:?} is read, as {:?} does not look like records; to choose another, use --sheet.",
                        tab.name, first.name
                    )
                }));
                return Ok(tab.name.clone());
            }
            if preview.0.row_count() > 0 {
                passed_over.get_or_insert(tab);
            }
        }
    }
    let fallback = passed_over.or(visible.first().copied()).or(tabs.first());
    let tab = fallback.ok_or(Problem::NotASheet("a workbook with no worksheets"))?;
    Ok(tab.name.clone())
}
