//! The project's sheet of proposed terms. Those marked approved join their field's local list.
//!
//! It is an ordinary sheet, read by its headers, so people can add columns and edit it anywhere.

use std::io;
use std::path::{Path, PathBuf};

use crate::file::{self, Holder, Lock, ReadOptions, SaveError, SaveOptions, Source};
use crate::profile::error::{ProfileError, Skipped};
use crate::profile::schema::list::LocalList;
use crate::sheet::{Edit, Sheet};
use crate::value::date;
use crate::vocab::Term;

/// The second takes the proposals while Excel or LibreOffice has the first, as their save would
/// overwrite a new row.
pub(super) const AUTHORITY_SHEETS: [&str; 2] = ["local-authorities.csv", "local-authorities-2.csv"];
/// How often a proposal starts again because someone else saved first.
const ATTEMPTS: usize = 50;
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
    /// For a term that was chosen from an authority, and so needs no approval.
    pub uri: Option<&'a str>,
}

pub(super) fn approved(
    folder: &Path,
    skipped: &mut Skipped,
) -> Result<Vec<LocalList>, ProfileError> {
    let mut lists = Vec::new();
    for path in AUTHORITY_SHEETS.map(|name| folder.join(name)) {
        if path.is_file() {
            lists.extend(
                skipped
                    .if_unreadable(approved_in(&path))?
                    .unwrap_or_default(),
            );
        }
    }
    Ok(lists)
}

fn approved_in(path: &Path) -> Result<Vec<LocalList>, ProfileError> {
    let (_, sheet) = open(path).map_err(|cause| ProfileError::Unreadable {
        path: path.to_owned(),
        cause,
    })?;
    let text = |row: usize, header: &str| {
        column(&sheet, header).map_or("", |column| sheet.cell(row, column).trim())
    };
    let list = |row: usize| {
        let term = Term {
            id: text(row, "URI").to_owned(),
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

/// Returns the sheet that took the proposal.
pub(super) fn propose(folder: &Path, proposal: &Proposal) -> Result<PathBuf, ProfileError> {
    let [first, second] = AUTHORITY_SHEETS.map(|name| folder.join(name));
    let path = if Holder::office(&first).is_some() {
        second
    } else {
        first
    };
    match append(&path, proposal) {
        Ok(()) => Ok(path),
        Err(cause) => Err(ProfileError::Unwritable { path, cause }),
    }
}

fn append(path: &Path, proposal: &Proposal) -> io::Result<()> {
    if let Some(holder) = Holder::office(path) {
        return Err(io::Error::other(format!("{holder}; {}", holder.advice())));
    }
    if !path.exists() {
        // Excel needs the byte-order mark to take the file for UTF-8.
        match file::create(path, format!("\u{feff}{}\n", HEADER.join(",")).as_bytes()) {
            Ok(()) | Err(SaveError::AlreadyThere(_)) => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    }
    let options = SaveOptions {
        as_utf8: true,
        ..SaveOptions::default()
    };
    for _ in 0..ATTEMPTS {
        let (mut source, sheet) = open(path)?;
        // An approver's editor may hold the sheet. Its own save will merge this row in.
        source.hold(Some(Lock::unheld(path)));
        match source.save(&with_proposal(&sheet, proposal), &options) {
            Err(SaveError::ChangedOnDisk) => {}
            saved => return saved.map(drop).map_err(io::Error::other),
        }
    }
    Err(io::Error::other("others keep changing it; try again"))
}

fn with_proposal(sheet: &Sheet, proposal: &Proposal) -> Sheet {
    let text = |row: usize, header: &str| {
        column(sheet, header).map_or("", |column| sheet.cell(row, column).trim())
    };
    let is_listed = |&row: &usize| {
        proposal
            .uri
            .is_some_and(|uri| ["", uri].contains(&text(row, "URI")))
            && (text(row, "Term"), text(row, "Field")) == (proposal.term, proposal.field)
            && text(row, "Status").eq_ignore_ascii_case("approved")
    };
    let (today, user) = (date::today(), std::env::var("USER").unwrap_or_default());
    let status = if proposal.uri.is_some() {
        "approved"
    } else {
        "proposed"
    };
    let whole = [
        proposal.term,
        proposal.field,
        status,
        proposal.note,
        &user,
        &today,
        proposal.sheet,
    ];
    let (row, mut cells) = match sheet.records().find(is_listed) {
        Some(row) => (row, Vec::new()),
        None => (
            sheet.records().last().map_or(1, |last| last + 1),
            HEADER.into_iter().zip(whole).collect(),
        ),
    };
    cells.extend(proposal.uri.map(|uri| ("URI", uri)));
    let mut edit = Edit::new(sheet);
    for (header, text) in cells {
        let at = column(edit.sheet(), header).unwrap_or(edit.sheet().column_count());
        if edit.sheet().header(at).is_empty() {
            edit.set(0, at, header);
        }
        edit.set(row, at, text);
    }
    edit.sheet().clone()
}

fn open(path: &Path) -> io::Result<(Source, Sheet)> {
    let options = ReadOptions {
        header_row: Some(1),
        ..ReadOptions::default()
    };
    file::open(path, &options).map_err(|error| io::Error::other(error.problem))
}

fn column(sheet: &Sheet, header: &str) -> Option<usize> {
    (0..sheet.column_count())
        .find(|&column| sheet.header(column).trim().eq_ignore_ascii_case(header))
}

#[cfg(test)]
mod tests {
    use std::{fs, thread};

    use super::*;

    fn propose_term(folder: &Path, term: &str) -> PathBuf {
        let proposal = Proposal {
            term,
            field: "Subject",
            note: "",
            sheet: "items.csv",
            uri: None,
        };
        propose(folder, &proposal).unwrap()
    }

    #[test]
    fn simultaneous_proposals_survive_while_the_approver_has_the_sheet() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, path) = (folder.path(), folder.path().join(AUTHORITY_SHEETS[0]));
        let _approver = Lock::take(&path).unwrap();
        let terms = ["Docks", "Gins", "Mills", "Wharves"];
        thread::scope(|scope| {
            for term in terms {
                scope.spawn(move || propose_term(folder, term));
            }
        });
        let (_, sheet) = open(&path).unwrap();
        let mut proposed: Vec<&str> = sheet.records().map(|row| sheet.cell(row, 0)).collect();
        proposed.sort_unstable();
        assert_eq!(proposed, terms);
    }

    #[test]
    fn a_term_from_an_authority_is_approved_once_with_its_uri() {
        let folder = tempfile::tempdir().unwrap();
        propose_term(folder.path(), "Docks");
        for uri in ["urn:1", "urn:1", "urn:2"] {
            let chosen = Proposal {
                term: "Docks",
                field: "Subject",
                note: "",
                sheet: "",
                uri: Some(uri),
            };
            propose(folder.path(), &chosen).unwrap();
        }
        let lists = approved(folder.path(), &mut Skipped::default()).unwrap();
        assert_eq!(
            Vec::from_iter(lists.iter().map(|list| &list.terms[0].id)),
            ["urn:1", "urn:2"]
        );
    }

    #[test]
    fn a_proposal_keeps_out_of_a_sheet_that_excel_would_overwrite() {
        let folder = tempfile::tempdir().unwrap();
        let first = propose_term(folder.path(), "Docks");
        fs::write(folder.path().join(format!("~${}", AUTHORITY_SHEETS[0])), "").unwrap();
        let second = propose_term(folder.path(), "Gins");
        assert_ne!(first, second);
        let text = fs::read_to_string(&second).unwrap();
        fs::write(&second, text.replace("proposed", "approved")).unwrap();
        let lists = approved(folder.path(), &mut Skipped::default()).unwrap();
        assert_eq!(lists[0].terms[0].label, "Gins");
    }
}
