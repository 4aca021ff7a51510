//! A new project sheet: the profile's fields, its fixed values, and a record for each file.

use std::iter;
use std::path::Path;

use anyhow::{Context, bail};
use foldhash::HashSet;

use super::{Target, prepare};
use crate::file;
use crate::profile::{ItemFiles, Mapping, RecordFacts, SAMPLES, Setup};
use crate::sheet::Sheet;
use crate::value::text::file_stem;

/// No project uses every field of a profile larger than this, so its sample's columns are used
/// instead.
const MAX_FIELDS: usize = 60;
const FILE_NAME: &str = "File Name";

/// Writes the sheet, which must not exist yet, and returns it. `files` are names in the setup's
/// folder of files.
pub fn create_sheet(path: &Path, setup: &Setup, files: &[String]) -> anyhow::Result<Sheet> {
    let target = target_of(path)?;
    if path.symlink_metadata().is_ok() {
        bail!(
            "{} is already there, and new never replaces a file; choose another name",
            path.display()
        );
    }
    let folder = setup.files().filter(|_| !files.is_empty());
    let items = folder
        .map(|folder| ItemFiles::in_folder(&folder))
        .transpose();
    let sheet = starting_sheet(setup, files, items.map_err(anyhow::Error::msg)?.as_ref());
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

fn starting_sheet(setup: &Setup, files: &[String], items: Option<&ItemFiles>) -> Sheet {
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
    let defaults: Vec<String> = (0..headers.len())
        .map(|column| default(column).unwrap_or("").to_owned())
        .collect();

    // Where the profile has a field for masters, they go there and get no record of their own.
    let master_column = ItemFiles::master_column(&empty, &mapping);
    let masters = |name: &str| match items.filter(|_| master_column.is_some()) {
        Some(items) => items.masters_behind(name),
        None => Vec::new(),
    };
    let listed: HashSet<&str> = files.iter().flat_map(|name| masters(name)).collect();
    let separator = master_column.and_then(|column| mapping.separator(column));
    let stem_column = mapping.stem_column();
    let mut records = Vec::new();
    for name in files.iter().filter(|name| !listed.contains(name.as_str())) {
        let mut record = defaults.clone();
        let master_names: Vec<&str> = masters(name)
            .into_iter()
            .filter_map(|path| path.rsplit('/').next())
            .collect();
        for (column, text) in [
            (mapping.file_name_column(), name.clone()),
            (stem_column, file_stem(name).to_owned()),
            (master_column, master_names.join(separator.unwrap_or("; "))),
        ] {
            if let Some(column) = column {
                record[column] = text;
            }
        }
        if let Some(items) = items {
            add_facts(&mut record, &headers, &mapping, items);
        }
        records.push(record);
    }
    if records.is_empty() && defaults.iter().any(|text| !text.is_empty()) {
        records.push(defaults);
    }
    let headers = headers.into_iter().map(str::to_owned).collect();
    Sheet::from_rows(iter::once(headers).chain(records))
}

fn add_facts(record: &mut [String], headers: &[&str], mapping: &Mapping, items: &ItemFiles) {
    let cells: Vec<&str> = record.iter().map(String::as_str).collect();
    let sheet = Sheet::from_rows([headers, &cells]);
    let facts = RecordFacts::read(&items.of_record(&sheet, mapping, 1));
    for (column, cell) in record.iter_mut().enumerate() {
        if let Some(text) = mapping
            .field(column)
            .and_then(|field| facts.text_for(field))
        {
            *cell = text;
        }
    }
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
