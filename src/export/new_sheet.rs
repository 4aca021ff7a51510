//! A new project sheet: the profile's fields, its fixed values, and a record for each file.

use std::iter;
use std::path::Path;

use anyhow::{Context, bail};

use super::{Target, prepare};
use crate::file;
use crate::profile::{SAMPLES, Setup};
use crate::sheet::Sheet;
use crate::value::text::file_stem;

/// No project uses every field of a profile larger than this, so its sample's columns are used
/// instead.
const MAX_FIELDS: usize = 60;
const FILE_NAME: &str = "File Name";

/// Writes the sheet, which must not exist yet, and returns it.
pub fn create_sheet(path: &Path, setup: &Setup, files: &[String]) -> anyhow::Result<Sheet> {
    let target = target_of(path)?;
    if path.symlink_metadata().is_ok() {
        bail!(
            "{} is already there, and new never replaces a file; choose another name",
            path.display()
        );
    }
    let sheet = starting_sheet(setup, files);
    let rows: Vec<usize> = sheet.records().collect();
    let delivery = prepare(&sheet, &rows, &setup.mapping(&sheet), target)?;
    file::create(path, &delivery.bytes()?)?;
    Ok(sheet)
}

fn target_of(path: &Path) -> anyhow::Result<Target> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let target = match extension.to_str() {
        Some("xlsx") => Some(Target::Xlsx),
        Some("csv") => Some(Target::Csv),
        Some("tsv") => Some(Target::Tsv),
        _ => None,
    };
    target.context("end the new sheet's name in .xlsx, .csv or .tsv")
}

fn starting_sheet(setup: &Setup, files: &[String]) -> Sheet {
    let mut headers = headers(setup);
    let has_file_column = |headers: &[&str]| {
        let mapping = setup.mapping(&Sheet::from_rows([headers]));
        mapping.file_name_column().is_some()
    };
    if !files.is_empty() && !has_file_column(&headers) {
        headers.push(FILE_NAME);
    }
    let empty = Sheet::from_rows([&headers]);
    let mapping = setup.mapping(&empty);
    let default = |column| mapping.field(column)?.default.as_deref();
    let defaults: Vec<&str> = (0..headers.len())
        .map(|column| default(column).unwrap_or(""))
        .collect();

    let stem_column = mapping.stem_column();
    let mut records = Vec::new();
    for name in files {
        let mut record = defaults.clone();
        for (column, text) in [
            (mapping.file_name_column(), &**name),
            (stem_column, file_stem(name)),
        ] {
            if let Some(column) = column {
                record[column] = text;
            }
        }
        records.push(record);
    }
    if records.is_empty() && defaults.iter().any(|text| !text.is_empty()) {
        records.push(defaults);
    }
    Sheet::from_rows(iter::once(headers).chain(records))
}

fn headers(setup: &Setup) -> Vec<&str> {
    let fields = &setup.profile().fields;
    let editable = fields.iter().filter(|field| !field.read_only);
    let sample = (fields.len() > MAX_FIELDS).then(|| sample_headers(setup));
    let Some(mut headers) = sample.flatten() else {
        return editable.map(|field| field.name.as_str()).collect();
    };
    // A library's own profile may require more than the one that it extends.
    let mapping = setup.mapping(&Sheet::from_rows([&headers]));
    let has_column = |name: &str| {
        let mut present = (0..headers.len()).filter_map(|column| mapping.field(column));
        present.any(|field| field.is_in(name))
    };
    let lacking: Vec<&str> = editable
        .filter(|field| field.is_required() || field.default.is_some())
        .map(|field| field.name.as_str())
        .filter(|name| !has_column(name))
        .collect();
    headers.extend(lacking);
    headers
}

/// The headers of the widest bundled sample that fits the profile in every column.
fn sample_headers(setup: &Setup) -> Option<Vec<&'static str>> {
    let first_lines = SAMPLES.iter().filter_map(|(_, text)| text.lines().next());
    let fits = |headers: &Vec<&str>| {
        let mapping = setup.mapping(&Sheet::from_rows([headers]));
        (0..headers.len()).all(|column| mapping.field(column).is_some())
    };
    first_lines
        .map(|line| line.split(',').collect())
        .filter(fits)
        .max_by_key(Vec::len)
}
