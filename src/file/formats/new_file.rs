//! Writing a sheet as a new file, with nothing taken from an older one.

use std::io::{self, Write};

use rust_xlsxwriter::{
    Color, DataValidation, DataValidationErrorStyle, Format, FormatAlign, Formula, Note, Workbook,
    Worksheet, XlsxError,
};
use unicode_width::UnicodeWidthStr;

use super::text::{self, Dialect};
use super::xlsx;
use crate::file::safety::SaveError;
use crate::sheet::{MAX_ROWS, Sheet, column_letters};

/// The hidden worksheet behind the dropdowns.
pub const CHOICES_WORKSHEET: &str = "recto choices";

/// Help for whoever fills in a column.
#[derive(Clone, Debug, Default)]
pub struct ColumnGuide {
    /// Shown as a note on the header.
    pub note: Option<String>,
    /// Offered as a dropdown.
    pub choices: Vec<String>,
}

/// UTF-8 text, quoted where it has to be.
pub fn write_delimited(sheet: &Sheet, delimiter: u8, out: &mut dyn Write) -> io::Result<()> {
    text::stream(sheet, &Dialect::standard(delimiter, sheet), out)
}

/// An XLSX of text cells under a frozen, filterable header. `guides` go with the columns in order.
pub fn write_workbook(sheet: &Sheet, guides: &[ColumnGuide]) -> Result<Vec<u8>, SaveError> {
    Ok(write_worksheets(&[(sheet.clone(), false)], 0, guides)?.0)
}

/// Takes each worksheet with whether it is hidden. Returns the file, and the name given to the
/// worksheet at index `main`.
pub fn write_worksheets(
    worksheets: &[(Sheet, bool)],
    main: usize,
    guides: &[ColumnGuide],
) -> Result<(Vec<u8>, String), SaveError> {
    let mut workbook = Workbook::new();
    let mut names = Vec::new();
    for (position, (sheet, is_hidden)) in worksheets.iter().enumerate() {
        let worksheet = workbook.add_worksheet();
        worksheet.set_name(unused_name(sheet.name(), &mut names))?;
        worksheet
            .set_active(position == main)
            .set_hidden(*is_hidden);
        lay_out(worksheet, sheet)?;
    }
    let lists_name = unused_name(CHOICES_WORKSHEET, &mut names);
    let lists = add_guides(
        workbook.worksheet_from_index(main)?,
        &worksheets[main].0,
        guides,
        &lists_name,
    )?;
    if guides.iter().any(|guide| !guide.choices.is_empty()) {
        workbook.push_worksheet(lists);
    }
    let sheets: Vec<&Sheet> = worksheets.iter().map(|(sheet, _)| sheet).collect();
    let bytes = xlsx::fill(&workbook.save_to_buffer()?, &sheets)?;
    Ok((bytes, names.swap_remove(main)))
}

/// Everything but the cells, which the library would hold in several times their size.
fn lay_out(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), SaveError> {
    let text = Format::new()
        .set_num_format_index(49)
        .set_align(FormatAlign::Top);
    let lines = text.clone().set_text_wrap();
    let heading = text
        .clone()
        .set_bold()
        .set_background_color(Color::RGB(0xE7_EC_F2));
    for column in 0..sheet.column_count() {
        worksheet.set_column_format(column as u16, &text)?;
        worksheet.set_column_width(column as u16, column_width(sheet, column))?;
    }
    // The samples from which `xlsx::fill` takes its styles.
    worksheet.write_string_with_format(0, 0, "Text", &text)?;
    worksheet.write_blank(0, 1, &lines)?;
    worksheet.write_blank(0, 2, &heading)?;
    if let (Some(header), Some(last_column)) =
        (sheet.header_row(), sheet.column_count().checked_sub(1))
    {
        worksheet.set_freeze_panes((header + 1).min(MAX_ROWS - 1) as u32, 0)?;
        worksheet.autofilter(
            header as u32,
            0,
            sheet.row_count() as u32 - 1,
            last_column as u16,
        )?;
    }
    Ok(())
}

/// Wide enough for the header with its filter button, and for most of the first values.
fn column_width(sheet: &Sheet, column: usize) -> f64 {
    let mut widths: Vec<usize> = sheet
        .body()
        .take(500)
        .map(|row| sheet.cell(row, column).width())
        .filter(|&width| width > 0)
        .collect();
    widths.sort_unstable();
    let most = widths.get(widths.len() * 9 / 10).copied().unwrap_or(0);
    (most + 2)
        .max(sheet.header(column).width() + 4)
        .clamp(10, 60) as f64
}

/// Returns the hidden worksheet that holds the choices: a list written into the rule itself can
/// have neither commas nor more than 255 characters.
fn add_guides(
    worksheet: &mut Worksheet,
    sheet: &Sheet,
    guides: &[ColumnGuide],
    lists_name: &str,
) -> Result<Worksheet, XlsxError> {
    let mut lists = Worksheet::new();
    lists.set_name(lists_name)?.set_hidden(true);
    for (column, guide) in (0..).zip(guides) {
        if let (Some(note), Some(header)) = (&guide.note, sheet.header_row()) {
            let height = 40 + 18 * (note.len() / 45 + note.lines().count()) as u32;
            let note = Note::new(note)
                .add_author_prefix(false)
                .set_width(340)
                .set_height(height);
            worksheet.insert_note(header as u32, column, &note)?;
        }
        if guide.choices.is_empty() {
            continue;
        }
        lists.write_column(0, column, &guide.choices)?;
        let letters = column_letters(column.into());
        let range = format!(
            "'{lists_name}'!${letters}$1:${letters}${}",
            guide.choices.len()
        );
        // Only a warning, since a cell may hold several terms.
        let dropdown = DataValidation::new()
            .allow_list_formula(Formula::new(range))
            .set_error_style(DataValidationErrorStyle::Warning);
        let last = MAX_ROWS as u32 - 1;
        worksheet.add_data_validation(
            last.min(sheet.body().start as u32),
            column,
            last,
            column,
            &dropdown,
        )?;
    }
    Ok(lists)
}

/// A name that Excel accepts, which is added to `taken`.
fn unused_name(wanted: &str, taken: &mut Vec<String>) -> String {
    let allowed = |c: char| {
        if c.is_control() || "[]:*?/\\".contains(c) {
            '_'
        } else {
            c
        }
    };
    let shortened = |limit: usize| {
        let mut units = 0;
        let fits = |c: &char| {
            units += c.len_utf16();
            units <= limit
        };
        wanted
            .chars()
            .map(allowed)
            .take_while(fits)
            .collect::<String>()
            .trim_matches('\'')
            .to_owned()
    };
    let is_free = |name: &str| {
        let name = name.to_lowercase();
        !name.is_empty()
            && name != "history"
            && taken.iter().all(|other| other.to_lowercase() != name)
    };
    let mut name = shortened(31);
    let mut number = 1;
    while !is_free(&name) {
        number += 1;
        name = format!("{} {number}", shortened(25));
    }
    taken.push(name.clone());
    name
}

impl From<XlsxError> for SaveError {
    fn from(error: XlsxError) -> Self {
        Self::Unfaithful(error.to_string())
    }
}
