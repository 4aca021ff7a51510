//! CONTENTdm's tab-delimited text, which has no quoting and takes the last field for the file.

mod objects;

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashMap;

use super::changes::{Changes, has_values};
use super::compound::base_name;
use super::terms::values;
use super::{ExportError, Output, Written};
use crate::profile::{Families, Mapping};
use crate::sheet::{Address, Sheet, column_letters};
use crate::value::text::is_url;
pub use objects::write_objects;

const MAX_FIELDS: usize = 125;
const MAX_NAME_LENGTH: usize = 60;
const FORBIDDEN: [char; 9] = ['\\', '/', ':', '*', '?', '"', '<', '>', '|'];
const SEPARATOR: &str = "; ";
/// A monograph's levels, which must be its first two fields.
const LEVELS: [&str; 2] = ["CDM_LVL", "CDM_LVL_NAME"];
/// An exported object's file, which only lists its pages.
const OBJECT_ENDING: &str = ".cpd";

/// One field of the file. Columns with the same header share one.
struct OutputField {
    name: String,
    columns: Vec<usize>,
}

struct Table<'a> {
    sheet: &'a Sheet,
    mapping: &'a Mapping,
    families: &'a Families,
    file_column: Option<usize>,
    fields: Vec<OutputField>,
    /// Whether the files are copied to one folder, so that their own folders no longer apply.
    is_packaged: bool,
}

pub fn write(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    output: Output,
) -> Result<Written, ExportError> {
    let (mut changes, mut refusals) = (Changes::new(sheet), Changes::new(sheet));
    let (families, none) = (Families::find(sheet, mapping), Families::default());
    let is_top = |row: &&usize| families.page(**row).is_none();
    let tops: Vec<usize> = rows.iter().filter(is_top).take(2).copied().collect();
    let is_one_object = matches!(tops[..], [top] if families.is_parent(top) && !families.is_collection(top))
        && rows
            .iter()
            .all(|&row| row == tops[0] || families.parent(row) == Some(tops[0]));
    let ordered = match is_one_object {
        true => families.parents_first(rows),
        false => rows.to_vec(),
    };
    if ordered != rows {
        changes
            .lines
            .push("The object was put first, and its pages after it in order.".to_owned());
    } else if !is_one_object && rows.iter().any(|&row| families.page(row).is_some()) {
        let what = "A file holds single items or one compound object, so these pages would load as single items; export to contentdm-compound instead.";
        changes.lines.push(what.to_owned());
    }
    let families = if is_one_object { &families } else { &none };
    let table = Table::new(sheet, mapping, families, rows, &mut changes, &mut refusals);
    table.check_file_names(rows, &mut changes, &mut refusals);
    refusals.refuse()?;
    let files = output.file(|out| Ok(table.write(&ordered, out, &mut changes)?))?;
    Ok(changes.written(files))
}

impl<'a> Table<'a> {
    fn new(
        sheet: &'a Sheet,
        mapping: &'a Mapping,
        families: &'a Families,
        rows: &[usize],
        changes: &mut Changes,
        refusals: &mut Changes,
    ) -> Self {
        let file_column = mapping.file_name_column();
        let mut fields = outputs(sheet, rows, file_column, changes, refusals);
        if fields.len() > MAX_FIELDS {
            refusals.lines.push(format!(
                "There are {} fields, and CONTENTdm takes {MAX_FIELDS}; delete or join some columns.",
                fields.len()
            ));
        }
        for (place, name) in LEVELS.into_iter().enumerate() {
            if let Some(at) = fields
                .iter()
                .position(|it| it.name == name)
                .filter(|&at| at > place)
            {
                changes.column(
                    fields[at].columns[0],
                    "moved to the start, where a monograph's levels must be",
                );
                fields[place..=at].rotate_right(1);
            }
        }
        if file_column.is_none() {
            let what = "No column holds file names, which CONTENTdm expects last; add one named File Name.";
            changes.lines.push(what.to_owned());
        }
        Self {
            sheet,
            mapping,
            families,
            file_column,
            fields,
            is_packaged: false,
        }
    }

    fn write(&self, rows: &[usize], out: &mut dyn Write, changes: &mut Changes) -> io::Result<()> {
        let names: Vec<&str> = self.fields.iter().map(|it| it.name.as_str()).collect();
        out.write_all(names.join("\t").as_bytes())?;
        let mut line = String::new();
        for &row in rows {
            line.clear();
            for (position, field) in self.fields.iter().enumerate() {
                line.push_str(if position == 0 { "\r\n" } else { "\t" });
                let start = line.len();
                for &column in &field.columns {
                    let text = match self.file_column == Some(column) {
                        true => self.file_name(row).into(),
                        false => {
                            cell_text(self.sheet, self.mapping, Address::new(row, column), changes)
                        }
                    };
                    if !text.trim().is_empty() {
                        line.push_str(if line.len() > start { SEPARATOR } else { "" });
                        line.push_str(&text);
                    }
                }
            }
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    }

    fn is_object(&self, row: usize) -> bool {
        self.families.is_parent(row) && !self.families.is_collection(row)
    }

    /// An object has no file of its own.
    fn file_name(&self, row: usize) -> &'a str {
        match self
            .file_column
            .map_or("", |it| self.sheet.cell(row, it).trim())
        {
            _ if self.is_object(row) => "",
            name if self.is_packaged && !is_url(name) => base_name(name),
            name => name,
        }
    }

    /// Bad file names are refused rather than corrected, because the file on disk would still have
    /// the old name.
    fn check_file_names(&self, rows: &[usize], changes: &mut Changes, refusals: &mut Changes) {
        let Some(column) = self.file_column else {
            return;
        };
        let mut first_cells: HashMap<String, Address> = HashMap::default();
        for &row in rows {
            let (cell, whole, name) = (
                Address::new(row, column),
                self.sheet.cell(row, column),
                self.file_name(row),
            );
            match whole.trim() {
                "" if self.is_object(row) => {}
                "" => changes.cell(cell, "empty, so the record goes without a file"),
                own if name.is_empty() && own.ends_with(OBJECT_ENDING) => {
                    changes.cell(cell, "left out, as CONTENTdm makes this file anew")
                }
                _ if name.is_empty() => changes.cell(
                    cell,
                    "left out, as an object's files are its pages; add a page for it",
                ),
                own if own != name => {
                    changes.cell(cell, "the folder before the file's name was taken out")
                }
                own if own != whole => {
                    changes.cell(cell, "the spaces around the file name were taken out")
                }
                _ => {}
            }
            if name.is_empty() {
                continue;
            }
            let is_forbidden =
                |c: &char| is_unwritable(*c) || (FORBIDDEN.contains(c) && !is_url(name));
            if let Some(c) = name.chars().find(is_forbidden) {
                let what =
                    format!("{name:?} has {c:?}, which a file name may not; rename the file");
                refusals.cell(cell, what);
            }
            let first = *first_cells.entry(name.to_lowercase()).or_insert(cell);
            if first != cell {
                let what =
                    format!("{name:?} is also in {first}; file names must differ beyond case");
                refusals.cell(cell, what);
            }
        }
    }
}

fn outputs(
    sheet: &Sheet,
    rows: &[usize],
    file_column: Option<usize>,
    changes: &mut Changes,
    refusals: &mut Changes,
) -> Vec<OutputField> {
    let others = (0..sheet.column_count()).filter(|&column| Some(column) != file_column);
    let mut outputs: Vec<OutputField> = Vec::new();
    let mut positions: HashMap<String, usize> = HashMap::default();
    for column in others.chain(file_column) {
        let header = sheet.header(column);
        if header.trim().is_empty() && !has_values(sheet, column, rows) {
            continue;
        }
        let name = field_name(header, column);
        let position = *positions
            .entry(name.to_lowercase())
            .or_insert(outputs.len());
        let Some(existing) = outputs.get_mut(position) else {
            if name != header {
                changes.column(column, format_args!("the field name became {name:?}"));
            }
            let columns = vec![column];
            outputs.push(OutputField { name, columns });
            continue;
        };
        let first = existing.columns[0];
        let letters = column_letters(first);
        let is_repeat = sheet.header(first).trim().to_lowercase() == header.trim().to_lowercase();
        if is_repeat && Some(column) != file_column {
            let what = format!("joined to column {letters}, which has the same name");
            changes.column(column, what);
            existing.columns.push(column);
        } else {
            let what = format!("it and column {letters} would both be {name:?}; rename one");
            refusals.column(column, what);
        }
    }
    let is_moved = |&file: &usize| outputs.iter().any(|output| output.columns[0] > file);
    if let Some(column) = file_column.filter(is_moved) {
        changes.column(column, "moved to the end, where the file name must be");
    }
    outputs
}

fn field_name(header: &str, column: usize) -> String {
    let allowed = one_line(header)
        .replace(": ", " - ")
        .replace(['*', '?', '"', '<', '>', '\u{FEFF}'], "")
        .replace(FORBIDDEN, "-");
    let short: String = allowed.trim().chars().take(MAX_NAME_LENGTH).collect();
    match short.trim_end() {
        "" => format!("Column {}", column_letters(column)),
        name => name.to_owned(),
    }
}

fn cell_text<'a>(
    sheet: &'a Sheet,
    mapping: &Mapping,
    cell: Address,
    changes: &mut Changes,
) -> Cow<'a, str> {
    let mut text = Cow::from(sheet.cell(cell.row, cell.column));
    let separator = mapping.separator(cell.column);
    if let Some(separator) = separator.filter(|separator| separator.trim() != ";") {
        let values = values(sheet, mapping, cell);
        if values.len() > 1 {
            changes.cell(cell, format_args!("{separator:?} became {SEPARATOR:?}"));
            text = values.join(SEPARATOR).into();
        }
    }
    // `fold` is used because the compiler vectorizes it, unlike `any`.
    let is_suspect = |any, byte: u8| any | !(b' '..=b'~').contains(&byte);
    if text.bytes().fold(false, is_suspect) && text.contains(is_unwritable) {
        let what = match (text.contains(['\r', '\n']), text.contains('\t')) {
            (true, true) => "line breaks and tabs",
            (true, false) => "line breaks",
            (false, true) => "tabs",
            (false, false) => "control characters",
        };
        changes.cell(cell, format_args!("{what} became spaces"));
        text = one_line(&text).into();
    }
    text
}

fn is_unwritable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

fn one_line(text: &str) -> String {
    let pieces = text.split(is_unwritable).map(str::trim);
    let pieces: Vec<&str> = pieces.filter(|piece| !piece.is_empty()).collect();
    pieces.join(" ")
}
