//! Writing a sheet out in another form.

mod json;

use crate::file::{self, ColumnGuide, SaveError};
use crate::profile::{Field, Mapping};
use crate::sheet::Sheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// A clean workbook, with hints as header notes and dropdowns for closed lists
    Xlsx,
    /// UTF-8, separated by commas
    Csv,
    /// UTF-8, separated by tabs
    Tsv,
    /// The header and the records, with every cell as a string
    Json,
}

/// The bytes of the new file.
pub fn export(sheet: &Sheet, target: Target, mapping: &Mapping) -> Result<Vec<u8>, SaveError> {
    match target {
        Target::Xlsx => {
            let guides: Vec<_> = (0..sheet.column_count())
                .map(|column| mapping.field(column).map(guide).unwrap_or_default())
                .collect();
            file::write_workbook(sheet, &guides)
        }
        Target::Csv => file::write_delimited(sheet, b','),
        Target::Tsv => file::write_delimited(sheet, b'\t'),
        Target::Json => Ok(json::write(sheet)),
    }
}

fn guide(field: &Field) -> ColumnGuide {
    ColumnGuide {
        note: Some(field.hint.clone()).filter(|hint| !hint.is_empty()),
        choices: field.choices().unwrap_or_default(),
    }
}
