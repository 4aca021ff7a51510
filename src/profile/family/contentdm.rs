//! CONTENTdm's forms, in which only a page's position ties it to its object.

use super::forms::{FORMS, Headers};
use super::label::Label;
use crate::profile::Mapping;
use crate::sheet::Sheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Monograph,
    Export,
    OneObject,
}

/// The sheet's layout, and each page's row with its object's.
pub fn read(
    sheet: &Sheet,
    mapping: &Mapping,
    headers: &Headers,
) -> Option<(Layout, Vec<(usize, usize)>)> {
    let (form, title) = (&FORMS.contentdm, mapping.title_column());
    if let Some(level) = headers.first(&form.level) {
        Some((Layout::Monograph, monograph(sheet, level)))
    } else if let Some(file) = headers.first(&form.file) {
        let number = headers.first(&form.number);
        Some((Layout::Export, export(sheet, file, number, title)))
    } else {
        let pages = one_object(sheet, mapping.file_name_column()?, title?)?;
        Some((Layout::OneObject, pages))
    }
}

fn monograph(sheet: &Sheet, level: usize) -> Vec<(usize, usize)> {
    let (mut object, mut pages) = (None, Vec::new());
    for row in sheet.records() {
        match sheet.cell(row, level).trim() {
            "" => object = Some(row),
            _ => pages.extend(object.map(|object| (row, object))),
        }
    }
    pages
}

/// Nothing parts an object's first page from the single items above it. So a row counts as a page
/// only if it is numbered in sequence, and is titled like a page or is much emptier than the object.
fn export(
    sheet: &Sheet,
    file: usize,
    number: Option<usize>,
    title: Option<usize>,
) -> Vec<(usize, usize)> {
    let ending = &FORMS.contentdm.object_ending;
    let is_object = |row: usize| sheet.cell(row, file).trim_end().ends_with(ending);
    let number = |row: usize| sheet.cell(row, number?).trim().parse::<u32>().ok();
    let title = |row: usize| title.map_or("", |title| sheet.cell(row, title).trim());
    let filled = |row: usize| sheet.row(row).filter(|it| !it.trim().is_empty()).count();
    let mut pages = Vec::new();
    for object in sheet.body().filter(|&row| is_object(row)) {
        let (name, cells) = (title(object), filled(object));
        let is_page = |&row: &usize| {
            let pair = number(row).zip(number(row + 1));
            let is_in_sequence = pair.is_none_or(|(own, next)| next.checked_sub(own) == Some(1));
            let looks_like_one = || {
                Label::read(title(row)).is_some()
                    || (!name.is_empty() && title(row).starts_with(name))
                    || filled(row) * 2 <= cells
            };
            !is_object(row) && !sheet.is_blank(row) && is_in_sequence && looks_like_one()
        };
        let above = (sheet.body().start..object).rev().take_while(is_page);
        pages.extend(above.map(|page| (page, object)));
    }
    pages
}

/// The first record is the object, with no file, and all the others have files. A single item that
/// lacks its file would look the same, so most of the others must be titled like pages.
fn one_object(sheet: &Sheet, file: usize, title: usize) -> Option<Vec<(usize, usize)>> {
    let has_file = |row: usize| !sheet.cell(row, file).trim().is_empty();
    let is_page = |row: usize| Label::read(sheet.cell(row, title)).is_some();
    let mut records = sheet.records();
    let object = records.next().filter(|&it| !has_file(it) && !is_page(it))?;
    let pages = records.map(|row| has_file(row).then_some((row, object)));
    let pages: Vec<(usize, usize)> = pages.collect::<Option<_>>()?;
    let sample = &pages[..pages.len().min(100)];
    let titled = sample.iter().filter(|(row, _)| is_page(*row)).count();
    (titled > 1 && titled * 2 > sample.len()).then_some(pages)
}
