//! Writing a sheet out in another form.
//!
//! Each format first looks for what it must refuse, and then streams its records to an [`Output`],
//! listing the changes that it required.

mod changes;
mod compound;
mod contentdm;
mod destination;
mod dublin_core;
mod file_names;
mod json;
mod mods;
mod new_sheet;
mod output;
mod plain;
mod records;
mod revision;
mod target;
mod terms;
mod untl;
mod xml;

use std::path::{Path, PathBuf};

use crate::file::{self, SaveError};
use crate::profile::Mapping;
use crate::sheet::Sheet;
pub use destination::{Delivered, Destination, Request};
pub use dublin_core::dublin_core;
pub use new_sheet::create_sheet;
pub use output::Output;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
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
    /// MODS 3.8 XML: one file, or a folder
    Mods,
}

impl Format {
    pub fn title(self) -> &'static str {
        match self {
            Self::Xlsx => "Clean workbook (XLSX)",
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Json => "JSON",
            Self::Contentdm => "CONTENTdm",
            Self::OaiDc => "Dublin Core (oai_dc)",
            Self::Untl => "UNTL",
            Self::Mods => "MODS",
        }
    }

    /// Whether this is a repository's ingest format, for which the sheet's errors are reported.
    pub fn is_for_repository(self) -> bool {
        matches!(
            self,
            Self::Contentdm | Self::OaiDc | Self::Untl | Self::Mods
        )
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
            Self::Mods => "-mods.xml",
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
    #[error("{} is there already, and the repository would load whatever is in it; name a new folder", .0.display())]
    FolderInUse(PathBuf),
    #[error("{} is the file being converted; give the export another name", .0.display())]
    IsInput(PathBuf),
    #[error("cannot write the export")]
    Write(#[from] std::io::Error),
    #[error(transparent)]
    Save(#[from] SaveError),
}

pub struct Written {
    pub files: usize,
    /// A line for each change that the format required and each column left out, naming the cell.
    pub changes: Vec<String>,
}

/// If the format cannot hold the data without guessing, nothing is written and the error lists
/// every cause. `rows` are the records to export, in order.
fn write(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    format: Format,
    output: Output,
) -> Result<Written, ExportError> {
    let part = || plain::part(sheet, rows);
    let files = match format {
        Format::Xlsx => output.file(|out| Ok(out.write_all(&plain::workbook(&part(), mapping)?)?)),
        Format::Csv => output.file(|out| Ok(file::write_delimited(&part(), b',', out)?)),
        Format::Tsv => output.file(|out| Ok(file::write_delimited(&part(), b'\t', out)?)),
        Format::Json => output.file(|out| Ok(json::write(sheet, rows, out)?)),
        Format::Contentdm => return contentdm::write(sheet, rows, mapping, output),
        Format::OaiDc => return dublin_core::write(sheet, rows, mapping, output),
        Format::Untl => return untl::write(sheet, rows, mapping, output),
        Format::Mods => return mods::write(sheet, rows, mapping, output),
    }?;
    let changes = Vec::new();
    Ok(Written { files, changes })
}

fn refusal(cause: &str) -> ExportError {
    ExportError::Refused(vec![cause.to_owned()])
}
