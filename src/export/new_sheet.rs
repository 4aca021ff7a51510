//! A new project sheet: the profile's fields, its fixed values, and a record for each file.

use std::iter;
use std::path::Path;

use anyhow::{Context, bail};
use foldhash::HashSet;

use super::{Format, Output};
use crate::file;
use crate::profile::{Families, ItemFiles, Mapping, ObjectFolder, RecordFacts, SAMPLES, Setup};
use crate::sheet::Sheet;
use crate::value::text::file_stem;

/// No project uses every field of a profile larger than this, so its sample's columns are used
/// instead.
const MAX_FIELDS: usize = 60;
const FILE_NAME: &str = "File Name";
const IDENTIFIER: &str = "Identifier";
const RECORD_ID: &str = "Record ID";
const PARENT: &str = "Parent";

/// Writes the sheet, which must not exist yet, and returns it. `files` are the names directly in
/// the setup's folder of files, whose subfolders then become compound objects.
pub fn create_sheet(path: &Path, setup: &Setup, files: Option<&[String]>) -> anyhow::Result<Sheet> {
    let format = format_of(path)?;
    if path.symlink_metadata().is_ok() {
        bail!(
            "{} is already there, and new never replaces a file; choose another name",
            path.display()
        );
    }
    let folder = setup.files().filter(|_| files.is_some());
    let items = folder
        .map(|folder| ItemFiles::in_folder(&folder))
        .transpose();
    let items = items.map_err(anyhow::Error::msg)?;
    let sheet = starting_sheet(setup, files.unwrap_or_default(), items.as_ref());
    let (mapping, rows) = (setup.mapping(&sheet), Vec::from_iter(sheet.records()));
    let rows = Families::find(&sheet, &mapping).parents_first(&rows);
    let (mapping, mut bytes) = (setup.mapping(&sheet), Vec::new());
    super::write(&sheet, &rows, &mapping, format, Output::Stream(&mut bytes))?;
    file::create(path, &bytes)?;
    Ok(sheet)
}

fn format_of(path: &Path) -> anyhow::Result<Format> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let format = match extension.to_str() {
        Some("xlsx") => Some(Format::Xlsx),
        Some("csv") => Some(Format::Csv),
        Some("tsv") => Some(Format::Tsv),
        _ => None,
    };
    format.context("end the new sheet's name in .xlsx, .csv or .tsv")
}

fn starting_sheet(setup: &Setup, files: &[String], items: Option<&ItemFiles>) -> Sheet {
    let mut headers = headers(setup);
    let objects = items.map_or_else(Vec::new, |it| ItemFiles::object_folders(it.folder()));
    let mapping = setup.mapping(&Sheet::from_rows([&headers]));
    if items.is_some() && mapping.file_name_column().is_none() {
        headers.push(FILE_NAME);
    }
    let (mut id_column, mut parent_column) = (mapping.stem_column(), None);
    if !objects.is_empty() {
        let mut column_for = |name: &'static str| {
            let present = headers.iter().position(|header| *header == name);
            present.unwrap_or_else(|| {
                headers.push(name);
                headers.len() - 1
            })
        };
        // An identifier that takes a qualifier would be faulted for lacking one.
        let is_qualified = |column| mapping.qualifier_column(column).is_some();
        let header = match mapping.columns_of(IDENTIFIER).any(is_qualified) {
            true => RECORD_ID,
            false => IDENTIFIER,
        };
        id_column = id_column.or_else(|| Some(column_for(header)));
        parent_column = Some(column_for(PARENT));
    }
    let empty = Sheet::from_rows([&headers]);
    let mapping = setup.mapping(&empty);
    let default = |column| mapping.field(column)?.default.as_deref();
    let mut list = RecordList {
        headers: &headers,
        mapping: &mapping,
        defaults: (0..headers.len())
            .map(|column| default(column).unwrap_or("").to_owned())
            .collect(),
        master_column: ItemFiles::master_column(&empty, &mapping),
        id_column,
        parent_column,
        ids: HashSet::default(),
        records: Vec::new(),
    };
    if let Some(items) = items {
        list.add_folder(items, files, &objects, "");
    }
    let (mut records, defaults) = (list.records, list.defaults);
    if records.is_empty() && defaults.iter().any(|text| !text.is_empty()) {
        records.push(defaults);
    }
    let headers = headers.into_iter().map(str::to_owned).collect();
    Sheet::from_rows(iter::once(headers).chain(records))
}

/// The records of a new sheet, as they are added.
struct RecordList<'a> {
    headers: &'a [&'a str],
    mapping: &'a Mapping,
    defaults: Vec<String>,
    master_column: Option<usize>,
    id_column: Option<usize>,
    /// `None` if there are no compound objects.
    parent_column: Option<usize>,
    ids: HashSet<String>,
    records: Vec<Vec<String>>,
}

impl RecordList<'_> {
    /// `parent` is the identifier of the folder's own record, or empty for the top folder.
    fn add_folder(
        &mut self,
        items: &ItemFiles,
        files: &[String],
        objects: &[ObjectFolder],
        parent: &str,
    ) {
        // Where the profile has a field for masters, they go there and get no record of their own.
        let (mapping, master_column) = (self.mapping, self.master_column);
        let masters = |name: &str| match master_column {
            Some(_) => items.masters_behind(name),
            None => Vec::new(),
        };
        let listed: HashSet<&str> = files.iter().flat_map(|name| masters(name)).collect();
        let separator = master_column.and_then(|column| mapping.separator(column));
        for name in files.iter().filter(|name| !listed.contains(name.as_str())) {
            let (_, mut record) = self.start_record(file_stem(base_name(name)), parent);
            // Pages of different objects often have the same names.
            let as_listed = |path| {
                if parent.is_empty() {
                    base_name(path)
                } else {
                    path
                }
            };
            let master_names: Vec<&str> = masters(name).into_iter().map(as_listed).collect();
            for (column, text) in [
                (mapping.file_name_column(), name.clone()),
                (master_column, master_names.join(separator.unwrap_or("; "))),
            ] {
                if let Some(column) = column {
                    record[column] = text;
                }
            }
            add_facts(&mut record, self.headers, mapping, items);
            self.records.push(record);
        }
        for object in objects {
            let (id, record) = self.start_record(base_name(&object.path), parent);
            self.records.push(record);
            self.add_folder(items, &object.files, &object.parts, &id);
        }
    }

    /// Returns its identifier too. A child gets no fixed values, since it inherits them.
    fn start_record(&mut self, name: &str, parent: &str) -> (String, Vec<String>) {
        let stem = match name.starts_with(parent) {
            true => name.trim().to_owned(),
            false => format!("{parent}_{}", name.trim()),
        };
        let (mut id, mut copy) = (stem.clone(), 1);
        while self.parent_column.is_some() && !self.ids.insert(id.to_lowercase()) {
            copy += 1;
            id = format!("{stem}_{copy}");
        }
        let mut record = match parent {
            "" => self.defaults.clone(),
            _ => vec![String::new(); self.headers.len()],
        };
        for (column, text) in [(self.id_column, &*id), (self.parent_column, parent)] {
            if let Some(column) = column {
                record[column] = text.to_owned();
            }
        }
        (id, record)
    }
}

fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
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
