//! Telling which columns were not recognized, and so were hardly checked.

use std::io::{self, Write};

use super::CheckedSheet;
use crate::cli::wording::{counted, printable};
use crate::sheet::column_letters;

const MAX_LISTED: usize = 20;

pub fn write_unmatched(out: &mut impl Write, file: &CheckedSheet) -> io::Result<()> {
    let mapping = file.report.mapping();
    let describe = |column: usize| {
        let suggestion = mapping.suggestion(column).filter(|it| !it.is_guess);
        let hint = suggestion.map(|it| format!(" ({}?)", it.field.name));
        let header = printable(file.sheet.header(column).trim());
        format!(
            "{} {header}{}",
            column_letters(column),
            hint.unwrap_or_default()
        )
    };
    let families = file.report.families();
    let unmatched = || {
        mapping
            .unmatched()
            .filter(|&it| !families.is_link_column(it))
    };
    let listed: Vec<String> = unmatched().take(MAX_LISTED).map(describe).collect();
    let count = unmatched().count();
    if count == 0 {
        return Ok(());
    }
    let more = if count > MAX_LISTED { ", ..." } else { "" };
    writeln!(
        out,
        "  {} not recognized, and only proofread and checked for damage: {}{more}",
        counted(count, "column"),
        listed.join(", ")
    )?;
    writeln!(
        out,
        "      To give a column a field, use map-columns in the editor."
    )
}
