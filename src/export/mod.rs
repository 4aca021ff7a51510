//! Writing a sheet out in another form.
//!
//! [`prepare`] builds the export in memory and lists the changes that the format required, so that
//! nothing is written until the whole export is known to be possible.

mod changes;
mod contentdm;
mod delivery;
mod dublin_core;
mod file_names;
mod json;
mod new_sheet;
mod plain;
mod terms;
mod untl;
mod xml;

use std::path::{Path, PathBuf};

use crate::file::{self, SaveError};
use crate::profile::Mapping;
use crate::sheet::Sheet;
pub use delivery::Delivery;
pub use dublin_core::dublin_core;
pub use new_sheet::create_sheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// A workbook with hints and dropdowns
    Xlsx,
    /// UTF-8, separated by commas
    Csv,
    /// UTF-8, separated by tabs
    Tsv,
    /// Records with every cell as a string
    Json,
    /// Tab-delimited, with the file name last
    Contentdm,
    /// Simple Dublin Core XML: one file, or a folder
    OaiDc,
    /// A folder with an XML file for each record
    Untl,
}

impl Target {
    pub fn title(self) -> &'static str {
        match self {
            Self::Xlsx => "Clean workbook (XLSX)",
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Json => "JSON",
            Self::Contentdm => "CONTENTdm",
            Self::OaiDc => "Dublin Core (oai_dc)",
            Self::Untl => "UNTL",
        }
    }

    /// Whether this is a repository's ingest format, for which the sheet's errors are reported.
    pub fn is_for_repository(self) -> bool {
        matches!(self, Self::Contentdm | Self::OaiDc | Self::Untl)
    }

    /// A path in the sheet's folder that never equals the sheet's own.
    pub fn suggested_path(self, sheet_path: &Path) -> PathBuf {
        let mut name = sheet_path.file_stem().unwrap_or_default().to_owned();
        name.push(match self {
            Self::Xlsx => "-export.xlsx",
            Self::Csv => "-export.csv",
            Self::Tsv => "-export.tsv",
            Self::Json => "-export.json",
            Self::Contentdm => "-contentdm.txt",
            Self::OaiDc => "-dc.xml",
            Self::Untl => "-untl",
        });
        sheet_path.with_file_name(name)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    /// One line for each cause, saying how to fix it.
    #[error("nothing was exported:\n  {}", .0.join("\n  "))]
    Refused(Vec<String>),
    #[error("the {0} records each need a file of their own; name a folder to hold them")]
    NeedsFolder(usize),
    #[error("cannot make the folder {}: {}; name another", path.display(), cause.kind())]
    Folder {
        path: PathBuf,
        cause: std::io::Error,
    },
    #[error(transparent)]
    Save(#[from] SaveError),
}

/// Builds the export. If the format cannot hold the data without guessing, the error lists every
/// cause. `rows` are the records to export, in order.
pub fn prepare(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    target: Target,
) -> Result<Delivery, ExportError> {
    if target.is_for_repository() && sheet.header_row().is_none() {
        return Err(refusal("The sheet has no field names; set its header row."));
    }
    if target.is_for_repository() && rows.is_empty() {
        return Err(refusal("There are no records."));
    }
    let part = || plain::part(sheet, rows);
    let bytes = match target {
        Target::Xlsx => plain::workbook(&part(), mapping)?,
        Target::Csv => file::write_delimited(&part(), b',')?,
        Target::Tsv => file::write_delimited(&part(), b'\t')?,
        Target::Json => json::write(&part()),
        Target::Contentdm => return contentdm::prepare(sheet, rows, mapping),
        Target::OaiDc => return dublin_core::prepare(sheet, rows, mapping),
        Target::Untl => return untl::prepare(sheet, rows, mapping),
    };
    Ok(Delivery::of_one_file(bytes, Vec::new()))
}

fn refusal(cause: &str) -> ExportError {
    ExportError::Refused(vec![cause.to_owned()])
}
