//! The project's sheet of proposed terms. Those marked approved join their field's local list.
//!
//! It is an ordinary sheet, read by its headers, so people can add columns and edit it anywhere.

use std::path::Path;

use super::ProfileError;
use super::project::LocalList;
use crate::file::{self, ReadOptions, SaveOptions, Source};
use crate::sheet::{Edit, Sheet};
use crate::value::date;
use crate::vocab::Term;

pub const AUTHORITY_SHEET: &str = "local-authorities.csv";
const HEADER: [&str; 7] = [
    "Term",
    "Field",
    "Status",
    "Note",
    "Proposed by",
    "Date",
    "Sheet",
];

pub struct Proposal<'a> {
    pub term: &'a str,
    pub field: &'a str,
    pub note: &'a str,
    pub sheet: &'a str,
}

pub(super) fn approved(path: &Path) -> Result<Vec<LocalList>, ProfileError> {
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let (_, sheet) = open(path).map_err(|cause| ProfileError::Unreadable {
        path: path.to_owned(),
        cause,
    })?;
    let text = |row: usize, header: &str| {
        column(&sheet, header).map_or("", |column| sheet.cell(row, column).trim())
    };
    let list = |row: usize| {
        let term = Term {
            note: text(row, "Note").to_owned(),
            ..Term::new(text(row, "Term"))
        };
        LocalList {
            name: text(row, "Field").to_owned(),
            terms: vec![term],
        }
    };
    Ok(sheet
        .records()
        .filter(|&row| text(row, "Status").eq_ignore_ascii_case("approved"))
        .map(list)
        .collect())
}

pub(super) fn propose(path: &Path, proposal: &Proposal) -> std::io::Result<()> {
    if !path.exists() {
        // Excel needs the byte-order mark to take the file for UTF-8.
        file::write_atomically(path, |out| writeln!(out, "\u{feff}{}", HEADER.join(",")))?;
    }
    let (mut source, sheet) = open(path)?;
    let (mut edit, row) = (
        Edit::new(&sheet),
        sheet.records().last().map_or(1, |last| last + 1),
    );
    let today = date::today();
    let user = std::env::var("USER").unwrap_or_default();
    for (header, text) in HEADER.into_iter().zip([
        proposal.term,
        proposal.field,
        "proposed",
        proposal.note,
        &user,
        &today,
        proposal.sheet,
    ]) {
        let at = column(edit.sheet(), header).unwrap_or(edit.sheet().column_count());
        if edit.sheet().header(at).is_empty() {
            edit.set(0, at, header);
        }
        edit.set(row, at, text);
    }
    source
        .save(
            edit.sheet(),
            &SaveOptions {
                as_utf8: true,
                ..SaveOptions::default()
            },
        )
        .map(drop)
        .map_err(std::io::Error::other)
}

fn open(path: &Path) -> std::io::Result<(Source, Sheet)> {
    let options = ReadOptions {
        header_row: Some(1),
        ..ReadOptions::default()
    };
    file::open(path, &options).map_err(|error| std::io::Error::other(error.problem))
}

fn column(sheet: &Sheet, header: &str) -> Option<usize> {
    (0..sheet.column_count())
        .find(|&column| sheet.header(column).trim().eq_ignore_ascii_case(header))
}
