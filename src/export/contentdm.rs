//! CONTENTdm's tab-delimited text, which has no quoting and takes the last field for the file.

use foldhash::HashMap;

use super::changes::{Changes, has_values};
use super::terms::values;
use super::{ExportError, Output, Written};
use crate::profile::Mapping;
use crate::sheet::{Address, Sheet, column_letters};

const MAX_FIELDS: usize = 125;
const MAX_NAME_LENGTH: usize = 60;
const FORBIDDEN: [char; 9] = ['\\', '/', ':', '*', '?', '"', '<', '>', '|'];
const SEPARATOR: &str = "; ";

/// One field of the file. Columns with the same header share one.
struct OutputField {
    name: String,
    columns: Vec<usize>,
}

pub fn write(
    sheet: &Sheet,
    rows: &[usize],
    mapping: &Mapping,
    output: Output,
) -> Result<Written, ExportError> {
    let (mut changes, mut refusals) = (Changes::new(sheet), Changes::new(sheet));
    let file_column = mapping.file_name_column();
    let outputs = outputs(sheet, rows, file_column, &mut changes, &mut refusals);
    if outputs.len() > MAX_FIELDS {
        refusals.lines.push(format!(
            "There are {} fields, and CONTENTdm takes {MAX_FIELDS}; delete or join some columns.",
            outputs.len()
        ));
    }
    match file_column {
        Some(column) => check_file_names(sheet, rows, column, &mut changes, &mut refusals),
        None => changes.lines.push(
            "No column holds file names, which CONTENTdm expects last; add one named File Name."
                .to_owned(),
        ),
    }
    refusals.refuse()?;

    let names: Vec<&str> = outputs.iter().map(|output| output.name.as_str()).collect();
    let files = output.file(|out| {
        out.write_all(names.join("\t").as_bytes())?;
        for &row in rows {
            let field = |output: &OutputField| {
                let cells = output.columns.iter().map(|&column| {
                    let is_file_name = file_column == Some(column);
                    let cell = Address::new(row, column);
                    cell_text(sheet, mapping, cell, is_file_name, &mut changes)
                });
                let filled: Vec<String> = cells.filter(|text| !text.trim().is_empty()).collect();
                filled.join(SEPARATOR)
            };
            write!(
                out,
                "\r\n{}",
                outputs.iter().map(field).collect::<Vec<_>>().join("\t")
            )?;
        }
        Ok(())
    })?;
    Ok(changes.written(files))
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

/// Bad file names are refused rather than corrected, because the file on disk would still have the
/// old name.
fn check_file_names(
    sheet: &Sheet,
    rows: &[usize],
    column: usize,
    changes: &mut Changes,
    refusals: &mut Changes,
) {
    let mut first_cells: HashMap<String, Address> = HashMap::default();
    for &row in rows {
        let (cell, name) = (Address::new(row, column), sheet.cell(row, column).trim());
        if name.is_empty() {
            changes.cell(cell, "empty, so the record goes without a file");
            continue;
        }
        let is_link = name.starts_with("http://") || name.starts_with("https://");
        let is_forbidden = |c: &char| is_unwritable(*c) || (!is_link && FORBIDDEN.contains(c));
        if let Some(c) = name.chars().find(is_forbidden) {
            let what = format!("{name:?} has {c:?}, which a file name may not; rename the file");
            refusals.cell(cell, what);
        }
        let first = *first_cells.entry(name.to_lowercase()).or_insert(cell);
        if first != cell {
            let what = format!("{name:?} is also in {first}; file names must differ beyond case");
            refusals.cell(cell, what);
        }
    }
}

fn cell_text(
    sheet: &Sheet,
    mapping: &Mapping,
    cell: Address,
    is_file_name: bool,
    changes: &mut Changes,
) -> String {
    let mut text = sheet.cell(cell.row, cell.column).to_owned();
    if is_file_name {
        if text.trim() != text {
            changes.cell(cell, "the spaces around the file name were taken out");
        }
        return text.trim().to_owned();
    }
    let separator = mapping.separator(cell.column);
    if let Some(separator) = separator.filter(|separator| separator.trim() != ";") {
        let values = values(sheet, mapping, cell);
        if values.len() > 1 {
            changes.cell(cell, format_args!("{separator:?} became {SEPARATOR:?}"));
            text = values.join(SEPARATOR);
        }
    }
    if text.contains(is_unwritable) {
        let what = match (text.contains(['\r', '\n']), text.contains('\t')) {
            (true, true) => "line breaks and tabs",
            (true, false) => "line breaks",
            (false, true) => "tabs",
            (false, false) => "control characters",
        };
        changes.cell(cell, format_args!("{what} became spaces"));
        text = one_line(&text);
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
