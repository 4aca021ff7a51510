//! Opening any kind of workbook, and choosing which of its worksheets to read.

use super::common::{Book, BookKind, Preview, ReadErrorKind, SharedFile, Tab, header};
use super::legacy::{BinaryBook, OpenDocument};
use super::xlsx::Workbook;

pub fn open(kind: BookKind, file: &SharedFile) -> Result<Box<dyn Book>, ReadErrorKind> {
    Ok(match kind {
        BookKind::Xlsx => Box::new(Workbook::open(file)?),
        BookKind::Ods => Box::new(OpenDocument::open(file)?),
        BookKind::Xls | BookKind::Xlsb => Box::new(BinaryBook::open(kind, file)?),
    })
}

pub fn find_worksheet(tabs: &[Tab], wanted: &str) -> Result<String, ReadErrorKind> {
    let names = || tabs.iter().map(|tab| tab.name.clone());
    let normalized = |name: &str| name.trim().to_lowercase();
    names()
        .find(|name| name == wanted)
        .or_else(|| names().find(|name| normalized(name) == normalized(wanted)))
        .ok_or_else(|| ReadErrorKind::NoWorksheet {
            wanted: wanted.to_owned(),
            available: names().collect(),
        })
}

/// The first visible worksheet that is a table of records, or else the first that is not empty.
pub fn choose_worksheet(
    book: &mut dyn Book,
    warnings: &mut Vec<String>,
) -> Result<String, ReadErrorKind> {
    let tabs = book.tabs();
    let visible: Vec<&Tab> = tabs.iter().filter(|tab| !tab.is_hidden).collect();
    let mut skipped: Option<&Tab> = None;
    if visible.len() > 1 {
        for &tab in &visible {
            let mut preview = Preview::default();
            book.read(&tab.name, &mut preview)?;
            if header::holds_records(&tab.name, &preview.0) {
                warnings.extend(skipped.map(|first| {
                    format!(
                        "The worksheet {:?} is read, as {:?} does not look like records; to choose another, use --sheet.",
                        tab.name, first.name
                    )
                }));
                return Ok(tab.name.clone());
            }
            if preview.0.row_count() > 0 {
                skipped.get_or_insert(tab);
            }
        }
    }
    let fallback = skipped.or(visible.first().copied()).or(tabs.first());
    let tab = fallback.ok_or(ReadErrorKind::NotASheet("a workbook with no worksheets"))?;
    Ok(tab.name.clone())
}
