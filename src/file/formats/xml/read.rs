//! Reading an XML file of records, or a folder of such files, as a sheet.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::fields::Fields;
use super::harvest::Harvest;
use super::omissions::Omissions;
use super::stream::{self, OTHER_XML, Record, Schema};
use super::table::{self, RecordCells, Table};
use super::tag::Tag;
use super::{dublin_core, mods, untl};
use crate::file::fingerprint::Fingerprint;
use crate::file::formats::common::ReadErrorKind;
use crate::file::identity::extension_of;
use crate::sheet::Sheet;
use crate::value::text::{counted, natural_cmp};

/// The parts of an OAI-PMH header, with their columns. These must match no field, or exports would
/// add them to the records.
const HEADER: [(&str, &str); 3] = [
    ("identifier", "OAI Record"),
    ("datestamp", "OAI Datestamp"),
    ("setSpec", "OAI Set"),
];

pub struct Records {
    pub sheet: Sheet,
    /// Such as `MODS`.
    pub schema: &'static str,
    pub warnings: Vec<String>,
    /// Of all the files together.
    pub fingerprint: Fingerprint,
}

/// A folder's records are those of its own `.xml` files, in the order of their names.
pub fn read(path: &Path) -> Result<Records, ReadErrorKind> {
    let is_folder = path.is_dir();
    let files = match is_folder {
        true => xml_files(path)?,
        false => vec![path.to_owned()],
    };
    let (mut harvest, mut outside) = (Harvest::default(), Omissions::default());
    let mut tables: BTreeMap<Schema, (Table, Omissions)> = BTreeMap::new();
    for file in &files {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let mut take = |record: Record| {
            let (table, omissions) = tables.entry(record.schema).or_default();
            add(&record, &name, is_folder, table, omissions)
        };
        match stream::find_records(file, &mut harvest, &mut outside, &mut take) {
            Err(problem) if !is_folder => return Err(problem),
            Ok(0) | Err(ReadErrorKind::NotASheet(_)) => {
                let sentence = format!("{name:?} has no record, so it is skipped.");
                outside.sentences.insert(sentence);
            }
            Ok(_) => {}
            Err(problem) => return Err(ReadErrorKind::InFile(name.into_owned(), problem.into())),
        }
    }

    tables.retain(|_, (table, _)| table.record_count() > 0);
    // Beside a UNTL record, a repository keeps copies of it in other formats.
    let weight = |(&schema, (table, _)): (&Schema, &(Table, Omissions))| {
        (schema == Schema::Untl, table.record_count(), schema)
    };
    let chosen = tables.iter().map(weight).max();
    let Some((schema, (table, omissions))) = chosen.and_then(|it| tables.remove_entry(&it.2))
    else {
        return Err(match harvest.why_empty() {
            Some(cause) => ReadErrorKind::NoRecords(cause),
            None if is_folder => ReadErrorKind::NotASheet("a folder"),
            None => OTHER_XML,
        });
    };
    let mut warnings = harvest.warnings();
    warnings.extend(tables.iter().map(|(other, (table, _))| {
        let (count, other) = (counted(table.record_count(), "record"), other.title());
        format!("Skipped {count} in {other}, since a sheet holds one format.")
    }));
    warnings.extend(omissions.into_sentences(outside));
    let all_bytes = Concatenated {
        waiting: &files,
        current: None,
    };
    Ok(Records {
        sheet: table.into_sheet(&path.file_stem().unwrap_or_default().to_string_lossy()),
        schema: schema.title(),
        warnings,
        fingerprint: Fingerprint::of(all_bytes)?,
    })
}

fn add(
    record: &Record,
    file_name: &str,
    is_in_folder: bool,
    table: &mut Table,
    omissions: &mut Omissions,
) -> Result<(), ReadErrorKind> {
    let header = |name: &'static str| record.header.into_iter().flat_map(move |it| it.all(name));
    let identifier = header("identifier").next().map(Tag::text);
    let mut cells = match record.schema {
        Schema::Untl => untl::cells(record.root, table, omissions),
        schema => {
            let mut fields = Fields {
                table,
                omissions,
                cells: RecordCells::new(),
                joins_values: false,
            };
            match (schema, identifier.as_deref().unwrap_or_default()) {
                (Schema::Mods, _) => mods::read(record.root, &mut fields),
                (_, identifier) => dublin_core::read(record.root, identifier, &mut fields),
            }
            fields.omissions.note_unread(record.root, "");
            fields.cells
        }
    };
    let mut add_last = |position: usize, header: &str, text: String| {
        let column = table.column(usize::MAX - 10 + position, header.to_owned());
        cells.insert(column, text);
    };
    for (position, (part, column)) in HEADER.into_iter().enumerate() {
        let texts: Vec<String> = header(part).map(Tag::text).collect();
        if !texts.is_empty() {
            add_last(position, column, texts.join(table::SEPARATOR));
        }
    }
    if record.schema == Schema::Untl {
        let last_part = identifier.as_deref().and_then(|it| it.rsplit('/').next());
        let name = match record.is_whole_file {
            true => file_name.to_owned(),
            false => last_part.map_or(String::new(), |stem| format!("{stem}.xml")),
        };
        add_last(HEADER.len(), untl::FILE_HEADER, name);
    } else if is_in_folder && record.is_whole_file {
        add_last(HEADER.len(), "XML File", file_name.to_owned());
    }
    if cells.values().all(String::is_empty) {
        let sentence = "A record with nothing that has a column is left out.";
        omissions.sentences.insert(sentence.to_owned());
        return Ok(());
    }
    table.push(cells)
}

impl Schema {
    fn title(self) -> &'static str {
        match self {
            Self::DublinCore => "Dublin Core",
            Self::Mods => "MODS",
            Self::Untl => "UNTL",
        }
    }
}

fn xml_files(folder: &Path) -> Result<Vec<PathBuf>, ReadErrorKind> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let path = entry.path();
        if !is_hidden && extension_of(&path) == "xml" && path.is_file() {
            files.push(path);
        }
    }
    files.sort_by(|a, b| natural_cmp(&a.to_string_lossy(), &b.to_string_lossy()));
    Ok(files)
}

/// Reads files one after another, with only one open at a time.
struct Concatenated<'a> {
    waiting: &'a [PathBuf],
    current: Option<File>,
}

impl Read for Concatenated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.current.as_mut().map_or(Ok(0), |it| it.read(buffer))?;
            match self.waiting {
                [next, rest @ ..] if count == 0 => {
                    (self.current, self.waiting) = (Some(File::open(next)?), rest);
                }
                _ => return Ok(count),
            }
        }
    }
}
