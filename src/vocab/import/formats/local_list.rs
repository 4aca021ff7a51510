//! A library's own list: one term a line, or a sheet with label, variant and note columns.

use std::collections::HashMap;
use std::io::BufRead;
use std::path::Path;

use super::lines::{decode, each_line};
use super::{ImportProblem, Sink};
use crate::file::{self, ReadOptions};
use crate::value::fold::fold_words;
use crate::vocab::import::raw_term::{Origin, RawTerm, Relation, Status};

/// A title or two may stand above the header.
const HEADER_ROWS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Label,
    Variant,
    Note,
    Id,
    Name,
    Link(Relation),
    Other,
}

impl Column {
    fn named(header: &str) -> Self {
        let words = fold_words(header);
        let words = words.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
        match words.strip_suffix('s').unwrap_or(words) {
            "label" | "term" | "heading" | "preferred term" | "preferred label" | "preflabel"
            | "authorized term" | "authorized heading" | "authorized form" => Self::Label,
            "variant" | "variant term" | "use for" | "used for" | "uf" | "altlabel"
            | "see from" | "alternate label" | "synonym" => Self::Variant,
            "note" | "scope note" | "definition" | "description" | "category" | "categorie" => {
                Self::Note
            }
            "id" | "uri" | "identifier" => Self::Id,
            "name" => Self::Name,
            "broader" | "broader term" | "bt" => Self::Link(Relation::Broader),
            "narrower" | "narrower term" | "nt" => Self::Link(Relation::Narrower),
            "related" | "related term" | "rt" => Self::Link(Relation::Related),
            _ => Self::Other,
        }
    }
}

fn header<S: AsRef<str>>(cells: impl IntoIterator<Item = S>) -> Option<Vec<Column>> {
    let mut columns: Vec<Column> = cells
        .into_iter()
        .map(|cell| Column::named(cell.as_ref()))
        .collect();
    // "Name, Variant, Note" heads a list of names.
    if !columns.contains(&Column::Label) && columns.len() > 1 {
        *columns.iter_mut().find(|column| **column == Column::Name)? = Column::Label;
    }
    columns.contains(&Column::Label).then_some(columns)
}

pub fn read_workbook(path: &Path, sink: Sink) -> Result<(), ImportProblem> {
    let (_, sheet) = file::open(path, &ReadOptions::default()).map_err(|_| {
        ImportProblem::damaged("the workbook cannot be opened; save it again as XLSX or CSV")
    })?;
    let rows = sheet.rows().iter();
    let rows = rows.map(|row| row.cells.iter().map(String::from).collect());
    read_rows(rows.collect(), sink)
}

pub fn read_text(
    input: &mut dyn BufRead,
    head: &str,
    name: &str,
    sink: Sink,
) -> Result<(), ImportProblem> {
    let Some(delimiter) = delimiter(head, &name.to_lowercase()) else {
        return each_line(input, |line| sink(line_record(line)));
    };
    let mut reader = table(input, delimiter);
    let rows = reader.byte_records().map(|row| {
        Ok(row
            .map_err(ImportProblem::damaged)?
            .iter()
            .map(|cell| decode(cell).into_owned())
            .collect())
    });
    read_rows(rows.collect::<Result<_, ImportProblem>>()?, sink)
}

fn table<R: std::io::Read>(input: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(input)
}

/// `None` for one term a line, where a comma is a part of the term.
fn delimiter(head: &str, name: &str) -> Option<u8> {
    let rows = |delimiter: u8| -> Vec<csv::StringRecord> {
        table(head.as_bytes(), delimiter)
            .records()
            .flatten()
            .take(HEADER_ROWS)
            .collect()
    };
    let is_sheet = name.ends_with(".csv") || name.ends_with(".tsv");
    let is_header = |row: &csv::StringRecord| row.len() > 1 && header(row).is_some();
    let headed = [b'\t', b',', b';'].into_iter().find(|&delimiter| {
        rows(delimiter)
            .iter()
            .take(if is_sheet { HEADER_ROWS } else { 1 })
            .any(is_header)
    });
    if headed.is_some() || !is_sheet {
        return headed;
    }
    // "Dallas, Texas" without quotation marks is still one term.
    let has_bare_comma = rows(b',')
        .iter()
        .any(|row| row.iter().skip(1).any(|cell| cell.starts_with(' ')));
    Some(if has_bare_comma || head.contains('\t') {
        b'\t'
    } else {
        b','
    })
}

/// CONTENTdm writes a cross-reference as `Cars USE Automobiles`.
fn line_record(line: &str) -> RawTerm {
    match line.split_once(" USE ") {
        Some((variant, term)) if line.chars().any(char::is_lowercase) => {
            let mut record = RawTerm::new(variant, Origin::LocalList);
            record.status = Status::Reference;
            record.link(Relation::Use, term);
            record
        }
        _ => RawTerm::new(line, Origin::LocalList),
    }
}

fn read_rows(rows: Vec<Vec<String>>, sink: Sink) -> Result<(), ImportProblem> {
    let filled = |row: &[String]| row.iter().filter(|cell| !cell.trim().is_empty()).count();
    let found = rows
        .iter()
        .take(HEADER_ROWS)
        .enumerate()
        .find_map(|(position, row)| {
            // Below the first row, a lone "Labels" or "Headings" is a term and not a header.
            let columns = header(row).filter(|_| position == 0 || filled(row) > 1)?;
            Some((position + 1, columns))
        });
    let (start, columns) = found.unwrap_or((0, vec![Column::Label, Column::Variant, Column::Note]));

    // A term may have a row for each of its variants.
    let mut records: Vec<RawTerm> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for row in &rows[start..] {
        let cells = || {
            columns
                .iter()
                .zip(row)
                .map(|(&column, cell)| (column, cell.trim()))
        };
        let Some((_, label)) = cells().find(|&(column, _)| column == Column::Label) else {
            continue;
        };
        let place = *places.entry(label).or_insert_with(|| {
            records.push(RawTerm::new(label, Origin::LocalList));
            records.len() - 1
        });
        let record = &mut records[place];
        for (column, cell) in cells().filter(|(_, cell)| !cell.is_empty()) {
            let several = cell.split(['|', ';', '\n']);
            match column {
                Column::Variant => record.variants.extend(several.map(String::from)),
                Column::Link(relation) => several.for_each(|label| record.link(relation, label)),
                Column::Note => record.notes.push(cell.into()),
                Column::Id => record.id = cell.into(),
                Column::Name => record.name = cell.into(),
                Column::Label | Column::Other => {}
            }
        }
    }
    records.into_iter().try_for_each(sink)
}
