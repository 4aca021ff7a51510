//! Where a sheet came from, and how it was read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;

use super::fingerprint::Fingerprint;
use super::formats::common::BookKind;
use super::formats::text::Dialect;
use super::identity::real_path;
use super::options::ReadOptions;
use super::safety::{Lock, SavedFile};
use crate::sheet::{Address, ColumnId, RowId, Sheet};

#[derive(Clone, Debug)]
pub(super) enum Format {
    Text(Dialect),
    Book {
        kind: BookKind,
        worksheet: String,
    },
    /// A file of records, or a folder of such files, in the schema named.
    Xml(&'static str),
}

/// Cheap to clone, so that a save can run on another thread.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) path: PathBuf,
    pub(super) lock: Option<Lock>,
    pub(super) format: Format,
    pub(super) worksheets: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) saved: Sheet,
    pub(super) fingerprint: Fingerprint,
    pub(super) formulas: Arc<HashSet<(RowId, ColumnId)>>,
}

impl Source {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where [`save`](Self::save) writes: a new .xlsx beside a format that recto only reads.
    pub fn save_path(&self) -> PathBuf {
        match &self.format {
            Format::Book { kind, .. } if *kind != BookKind::Xlsx => {
                self.path.with_extension("xlsx")
            }
            Format::Xml(_) if self.path.is_dir() => {
                // A folder's name has no extension to replace, and may be given as `.`.
                let mut path = real_path(&self.path).into_os_string();
                path.push(".xlsx");
                path.into()
            }
            Format::Xml(_) => self.path.with_extension("xlsx"),
            _ => self.path.clone(),
        }
    }

    /// Stores the lock that keeps other writers out. Without one, each save takes its own.
    pub fn hold(&mut self, lock: Option<Lock>) {
        self.lock = lock;
    }

    pub fn lock(&self) -> Option<Lock> {
        self.lock.clone()
    }

    /// Empty for a text file.
    pub fn worksheets(&self) -> &[String] {
        &self.worksheets
    }

    pub fn is_text(&self) -> bool {
        matches!(self.format, Format::Text(_))
    }

    /// The options that read the file this way again.
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions {
            header_row: Some(self.saved.header_row().map_or(0, |row| row + 1)),
            has_second_header: self.saved.second_header_row().is_some(),
            ..ReadOptions::default()
        };
        match &self.format {
            Format::Text(dialect) => {
                options.encoding = Some(dialect.encoding_name().to_lowercase());
                options.delimiter = Some(dialect.delimiter_name());
            }
            Format::Book { worksheet, .. } => options.sheet = Some(worksheet.clone()),
            Format::Xml(_) => {}
        }
        options
    }

    /// Such as `CSV, UTF-8, comma, CRLF`.
    pub fn summary(&self) -> String {
        match &self.format {
            Format::Text(dialect) => dialect.to_string(),
            Format::Xml(schema) => format!("{schema} XML"),
            Format::Book { kind, worksheet } => {
                format!("{}, worksheet {worksheet}", kind.extension().to_uppercase())
            }
        }
    }

    /// Warnings from reading the file, such as a guessed encoding, in one sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What the file holds, as last read or written.
    pub fn saved(&self) -> &Sheet {
        &self.saved
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// Whether the file computes this cell. The sheet holds the last computed value.
    pub fn is_formula(&self, sheet: &Sheet, cell: Address) -> bool {
        ids_of(sheet, cell).is_some_and(|ids| self.formulas.contains(&ids))
    }
}

impl SavedFile for Source {
    fn path(&self) -> &Path {
        &self.path
    }

    fn options(&self) -> ReadOptions {
        Source::options(self)
    }

    fn saved(&self) -> &Sheet {
        &self.saved
    }

    fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }
}

fn ids_of(sheet: &Sheet, cell: Address) -> Option<(RowId, ColumnId)> {
    Some((
        sheet.rows().get(cell.row)?.id,
        *sheet.columns().get(cell.column)?,
    ))
}

/// The cells by their ids, which follow them when they move.
pub(super) fn cell_ids(sheet: &Sheet, cells: &[Address]) -> Arc<HashSet<(RowId, ColumnId)>> {
    Arc::new(
        cells
            .iter()
            .filter_map(|&cell| ids_of(sheet, cell))
            .collect(),
    )
}
