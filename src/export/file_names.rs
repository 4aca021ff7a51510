//! File names for the formats that write one file per record.

use std::path::Path;

use foldhash::HashSet;

use crate::file::untl::FILE_HEADER;
use crate::profile::Mapping;
use crate::sheet::Sheet;

const MAX_STEM_LENGTH: usize = 100;

/// A name for each row: safe on any system, and unique whatever its case.
pub fn file_names(sheet: &Sheet, rows: &[usize], mapping: &Mapping) -> Vec<String> {
    let columns = || 0..sheet.column_count();
    let origin = columns().filter(|&column| sheet.header(column) == FILE_HEADER);
    let files: Vec<usize> = origin.chain(mapping.file_name_column()).collect();
    let is_identifier = |&column: &usize| {
        let field = mapping.field(column);
        field.is_some_and(|field| field.dc == "dcterms:identifier")
    };
    let mut identifiers: Vec<usize> = columns().filter(is_identifier).collect();
    // Prefer the column with the most distinct values: a call number may be the same for a whole
    // collection.
    identifiers.sort_by_cached_key(|&column| {
        let values: HashSet<&str> = rows.iter().map(|&row| sheet.cell(row, column)).collect();
        std::cmp::Reverse(values.len())
    });

    let mut taken = HashSet::default();
    let name = |&row: &usize| {
        let by_file = files.iter().filter_map(|&column| {
            let name = Path::new(sheet.cell(row, column).trim());
            name.file_stem()?.to_str()
        });
        let by_identifier = identifiers.iter().map(|&column| sheet.cell(row, column));
        let mut stems = by_file.chain(by_identifier).map(safe_stem);
        let mut stem = stems
            .find(|stem| !stem.is_empty())
            .unwrap_or_else(|| format!("row-{}", row + 1));
        while !taken.insert(stem.to_lowercase()) {
            stem = format!("{stem}-row-{}", row + 1);
        }
        stem + ".xml"
    };
    rows.iter().map(name).collect()
}

fn safe_stem(text: &str) -> String {
    let ascii = deunicode::deunicode(text);
    let words = ascii.split(|c: char| !c.is_ascii_alphanumeric() && !"._-".contains(c));
    let mut stem = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_");
    stem.truncate(MAX_STEM_LENGTH);
    let stem = stem.trim_matches(['.', '_', '-']);
    [if is_device(stem) { "_" } else { "" }, stem].concat()
}

/// Windows keeps these names for itself, with any extension.
fn is_device(stem: &str) -> bool {
    let first = stem.split('.').next().unwrap_or_default().to_lowercase();
    match first.strip_suffix(|c: char| c.is_ascii_digit()) {
        Some(port) => ["com", "lpt"].contains(&port),
        None => ["con", "prn", "aux", "nul"].contains(&first.as_str()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_in_its_folder_and_opens_anywhere() {
        assert_eq!(safe_stem("../../up"), "up");
        assert_eq!(safe_stem("ark:/67531/año 1"), "ark_67531_ano_1");
        assert_eq!(safe_stem("NUL"), "_NUL");
        assert_eq!(safe_stem(&"é".repeat(300)).len(), MAX_STEM_LENGTH);
    }
}
