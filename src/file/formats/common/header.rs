//! Finding the row that names the fields, and the worksheet that holds the records.

use crate::sheet::Sheet;

/// The header is one of the first `CANDIDATES` non-blank rows, judged against the first `SAMPLE`.
const CANDIDATES: usize = 20;
const SAMPLE: usize = 100;

/// Words that name fields in any schema, and that are seldom a whole value.
const FIELD_WORDS: &[&str] = &[
    "abstract",
    "author",
    "contributor",
    "coverage",
    "creator",
    "date",
    "description",
    "extent",
    "file",
    "filename",
    "format",
    "genre",
    "id",
    "identifier",
    "keywords",
    "language",
    "location",
    "name",
    "note",
    "notes",
    "objectid",
    "publisher",
    "relation",
    "rights",
    "source",
    "subject",
    "subjects",
    "title",
    "type",
];

const SCHEMAS: &[&str] = &[
    "dc", "dct", "dcterms", "mods", "vra", "pbcore", "edm", "schema",
];

const GUIDE_WORDS: &[&str] = &[
    "about",
    "directions",
    "guide",
    "guidelines",
    "help",
    "instruction",
    "instructions",
    "legend",
    "lookup",
    "lookups",
    "read",
    "readme",
    "vocabularies",
    "vocabulary",
];

#[derive(Default)]
pub struct HeaderGuess {
    pub row: Option<usize>,
    pub has_second_header: bool,
    pub warning: Option<String>,
}

/// How much one row looks like a header.
struct RowStats {
    row: usize,
    filled: usize,
    /// The sample's filled cells that lie in the columns that this row fills.
    covered: usize,
    field_names: usize,
    /// Numbers, dates, addresses, sentences, and text that comes again lower in its column.
    values: usize,
}

impl RowStats {
    fn names_fields(&self) -> bool {
        self.field_names >= 2
            && self.field_names * 5 >= self.filled
            && self.values * 4 <= self.filled
    }
}

pub fn detect(sheet: &Sheet) -> HeaderGuess {
    let rows = row_stats(sheet);
    let Some(best) = choose(&rows) else {
        return HeaderGuess::default();
    };
    let number = best.row + 1;
    let is_record = best.values * 3 >= best.filled.max(1) && best.field_names * 8 < best.filled;
    if is_record {
        let warning = format!(
            "No row looks like a header, so all are read as records; if row {number} is one, use --header-row {number}."
        );
        return HeaderGuess {
            warning: Some(warning),
            ..HeaderGuess::default()
        };
    }
    if is_second_header(sheet, best.row + 1) {
        let next = number + 1;
        return HeaderGuess {
            row: Some(best.row),
            has_second_header: true,
            warning: Some(format!(
                "Row {next} is read as a second header, and kept; if it is a record, use --header-row {number}."
            )),
        };
    }
    let second_header = rows.iter().find(|other| {
        other.row == best.row + 1
            && other.names_fields()
            && other.field_names * 2 >= best.field_names
    });
    let warning = second_header.map(|_| {
        let next = number + 1;
        format!("Row {number} is read as the header, but row {next} looks like one too; to start below it, use --header-row {next}.")
    });
    HeaderGuess {
        row: Some(best.row),
        has_second_header: false,
        warning,
    }
}

/// Whether the row names the fields again, as labels under codes do, or codes under labels. This
/// is strict, because a record that is taken for a header would be left out of every export.
fn is_second_header(sheet: &Sheet, row: usize) -> bool {
    let (mut filled, mut names, mut values) = (0, 0, 0);
    for (column, cell) in sheet.row(row).map(str::trim).enumerate() {
        if cell.is_empty() {
            continue;
        }
        let mut below = (row + 1..row + SAMPLE).map(|row| sheet.cell(row, column));
        // `Title 1` over `Title 2` is a record.
        let recurs = below.any(|other| words(other).eq(words(cell)));
        let is_name = !recurs && (is_code(cell) || is_label(cell, sheet.cell(row - 1, column)));
        filled += 1;
        names += usize::from(is_name);
        values += usize::from(!is_name && (recurs || is_value(cell)));
    }
    names >= 2 && names * 5 >= filled * 2 && values * 10 <= filled
}

/// Such as `dc:title` or `<mods:note>`.
fn is_code(cell: &str) -> bool {
    let cell = cell.trim_start_matches(['<', '/']);
    let is_term = ["purl.org/dc/terms/", "purl.org/dc/elements/"].map(|uri| cell.contains(uri));
    let prefix = cell.split_once([':', '.', '/']).map(|(prefix, _)| prefix);
    is_term.contains(&true) || prefix.is_some_and(|prefix| SCHEMAS.contains(&prefix))
}

/// Whether the cell has only field words and words of the header above it.
fn is_label(cell: &str, above: &str) -> bool {
    let above = above.to_lowercase();
    let is_known = |word: &str| has_word(word, FIELD_WORDS) || above.contains(&word.to_lowercase());
    let mut long_words = words(cell).filter(|word| word.len() > 2).peekable();
    !is_value(cell) && long_words.peek().is_some() && long_words.all(is_known)
}

/// The first row that spans the table, unless another is far richer in field names.
fn choose(rows: &[RowStats]) -> Option<&RowStats> {
    let most = rows.iter().map(|row| row.covered).max()?;
    let spanning = rows.iter().find(|row| row.covered * 10 >= most * 7)?;
    let richer = rows.iter().find(|row| {
        let margin = if row.row < spanning.row { 1 } else { 3 };
        row.names_fields() && row.field_names > spanning.field_names * margin
    });
    // With no field names to go by, only a much shorter row above the table is taken for a title.
    let first = rows.first().filter(|first| {
        spanning.field_names == 0 && first.filled > 1 && first.filled * 2 >= spanning.filled
    });
    richer.or(first).or(Some(spanning))
}

fn row_stats(sheet: &Sheet) -> Vec<RowStats> {
    let sample: Vec<(usize, Vec<&str>)> = (0..sheet.row_count())
        .filter(|&row| !sheet.is_blank(row))
        .take(SAMPLE)
        .map(|row| (row, sheet.row(row).map(str::trim).collect()))
        .collect();
    let weights: Vec<usize> = (0..sheet.column_count())
        .map(|column| {
            sample
                .iter()
                .filter(|(_, cells)| !cells[column].is_empty())
                .count()
        })
        .collect();
    let describe = |(at, (row, cells)): (usize, &(usize, Vec<&str>))| {
        let filled = || {
            cells
                .iter()
                .enumerate()
                .filter(|(_, cell)| !cell.is_empty())
        };
        let recurs = |column: usize| {
            sample[at + 1..]
                .iter()
                .any(|(_, below)| below[column] == cells[column])
        };
        RowStats {
            row: *row,
            filled: filled().count(),
            covered: filled().map(|(column, _)| weights[column]).sum(),
            field_names: filled().filter(|(_, cell)| is_field_name(cell)).count(),
            values: filled()
                .filter(|&(column, cell)| {
                    !is_field_name(cell) && (is_value(cell) || recurs(column))
                })
                .count(),
        }
    };
    sample
        .iter()
        .enumerate()
        .take(CANDIDATES)
        .map(describe)
        .collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
}

fn has_word(text: &str, list: &[&str]) -> bool {
    words(text).any(|word| list.iter().any(|listed| word.eq_ignore_ascii_case(listed)))
}

fn is_field_name(cell: &str) -> bool {
    // "Date:" labels the cell beside it, in the lines above a table.
    !is_value(cell)
        && !cell.ends_with(':')
        && words(cell).count() <= 4
        && has_word(cell, FIELD_WORDS)
}

fn is_value(cell: &str) -> bool {
    let digits = cell.bytes().filter(u8::is_ascii_digit).count();
    cell.len() > 80
        || digits >= 4
        || (digits > 0 && words(cell).next().is_none())
        || cell.contains("://")
}

/// Whether a worksheet is a table of records, rather than instructions or a cover page.
pub fn holds_records(name: &str, first_rows: &Sheet) -> bool {
    let rows = row_stats(first_rows);
    let is_table = choose(&rows)
        .is_some_and(|header| header.filled >= 3 || header.field_names == header.filled);
    is_table && !has_word(name, GUIDE_WORDS)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header_of(text: &str) -> Option<usize> {
        detect(&Sheet::from_rows(text.lines().map(|line| line.split(',')))).row
    }

    #[test]
    fn the_header_is_found_below_titles_and_group_labels() {
        for (text, row) in [
            ("Title,Date\nDepot,1906", 0),
            ("a,b,c\n1,2,3", 0),
            ("Title", 0),
            ("Titel,Datum,Ort\nBahnhof,1906,Bonn", 0),
            ("Title,Date,,,\nDepot,undated,Waco,Texas,Postcards", 0),
            ("Postcards\n\nTitle,Date\nDepot,1906", 2),
            (
                "Creator:,Lange,Date:,1936\nTitle,Date,Type,Place,Box,Size\nDepot,1906,Image,Waco,1,2",
                1,
            ),
            (
                "Describe,Describe,Manage\nTitle,Date,Rights\nDepot,1906,Free",
                1,
            ),
            (
                "Title,Date,Rights\ndc:title,dc:date,dc:rights\nDepot,1906,Free",
                0,
            ),
        ] {
            assert_eq!(header_of(text), Some(row), "{text}");
        }
    }

    #[test]
    fn codes_and_labels_are_two_header_rows() {
        for (text, expected) in [
            ("title,date,rights\nTitle,Date,Use\nDepot,1906,Free", true),
            ("Title,Date\ndc:title,dc:date\nDepot,1906", true),
            ("Titel,Datum\n<mods:title>,<mods:dateIssued>", true),
            ("Title,Creator\nTitle 1,Creator 1\nTitle 2,Creator 2", false),
            ("Title,Creator\nTest title,Test creator", false),
            ("Title,Subject,Date\nTitle,Subject,1906", false),
            ("Title,Note\nTitle page,Rights of man", false),
            ("Title,Date", false),
        ] {
            let sheet = Sheet::from_rows(text.lines().map(|line| line.split(',')));
            assert_eq!(detect(&sheet).has_second_header, expected, "{text}");
        }
    }

    #[test]
    fn records_are_not_taken_for_a_header() {
        assert_eq!(
            header_of("Depot,1906,Postcards\nElm Street,1885,Postcards"),
            None
        );
        assert_eq!(header_of(""), None);
    }
}
